import java.io.File;
import java.util.List;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.PDFAParser;
import org.verapdf.pdfa.flavours.PDFAFlavour;
import org.verapdf.pdfa.results.TestAssertion;

/** veraPDF, with its own parser. It shares DSS's JVM because starting another costs more than its work. */
final class PdfA {
  static {
    VeraGreenfieldFoundryProvider.initialise();
  }

  /** The rules of the request's flavour that the file breaks. */
  static List<String> brokenRules(Request request) throws Exception {
    PDFAFlavour flavour = PDFAFlavour.byFlavourId(request.flavour);
    var foundry = Foundries.defaultInstance();
    try (PDFAParser parser = foundry.createParser(new File(request.files.get(0)), flavour)) {
      var result = foundry.createValidator(flavour, false).validate(parser);
      return result.getTestAssertions().stream().map(PdfA::describe).distinct().toList();
    }
  }

  private static String describe(TestAssertion failed) {
    return failed.getRuleId().getClause() + "-" + failed.getRuleId().getTestNumber() + ": " + failed.getMessage();
  }
}
