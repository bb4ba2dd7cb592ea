import eu.europa.esig.dss.diagnostic.CertificateWrapper;
import eu.europa.esig.dss.diagnostic.SignatureWrapper;
import eu.europa.esig.dss.diagnostic.TimestampWrapper;
import eu.europa.esig.dss.jaxb.object.Message;
import eu.europa.esig.dss.model.FileDocument;
import eu.europa.esig.dss.pades.validation.PDFDocumentValidator;
import eu.europa.esig.dss.pdf.IPdfObjFactory;
import eu.europa.esig.dss.pdf.ServiceLoaderPdfObjFactory;
import eu.europa.esig.dss.pdf.modifications.DefaultPdfDifferencesFinder;
import eu.europa.esig.dss.simplereport.SimpleReport;
import eu.europa.esig.dss.spi.client.http.IgnoreDataLoader;
import eu.europa.esig.dss.spi.policy.SignaturePolicyProvider;
import eu.europa.esig.dss.validation.SignedDocumentValidator;
import eu.europa.esig.dss.validation.reports.Reports;
import eu.europa.esig.dss.xades.validation.XMLDocumentValidator;
import java.time.Instant;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Validation under DSS's default policy. */
final class Validation {
  record Timestamp(String type, boolean intact) {}

  record Verdict(
      String id,
      String entry,
      String field,
      String signer,
      boolean isCounterSignature,
      String indication,
      String subIndication,
      String level,
      String qualification,
      boolean intact,
      List<Timestamp> timestamps,
      List<String> schemaErrors,
      List<String> errors,
      List<String> warnings) {}

  record TimestampVerdict(String indication, String subIndication, List<String> errors) {}

  static List<Verdict> verify(Request request) {
    Reports reports = validate(request);
    return reports.getDiagnosticData().getSignatures().stream()
        .map(signature -> verdict(signature, reports.getSimpleReport()))
        .toList();
  }

  /** The timestamps that belong to no signature. */
  static List<TimestampVerdict> verifyTimestamps(Request request) {
    SimpleReport report = validate(request).getSimpleReport();
    return report.getTimestampIdList().stream()
        .map(id -> new TimestampVerdict(report.getIndication(id).name(), subIndication(report, id), errors(report, id)))
        .toList();
  }

  private static Reports validate(Request request) {
    SignedDocumentValidator validator = validatorFor(new FileDocument(request.files.get(0)));
    validator.setCertificateVerifier(request.verifier());
    validator.setSignaturePolicyProvider(policies(request));
    validator.setEnableEtsiValidationReport(false);
    if (!request.detached.isEmpty()) validator.setDetachedContents(Request.documents(request.detached));
    if (request.at != null) validator.setValidationTime(Date.from(Instant.parse(request.at)));
    if (validator instanceof PDFDocumentValidator pdf) {
      pdf.setPasswordProtection(request.pdfPassword());
      if (!request.comparePages) pdf.setPdfObjFactory(withoutDrawing());
    }
    return validator.validateDocument();
  }

  private static IPdfObjFactory withoutDrawing() {
    DefaultPdfDifferencesFinder finder = new DefaultPdfDifferencesFinder();
    finder.setMaximalPagesAmountForVisualComparison(0);
    ServiceLoaderPdfObjFactory factory = new ServiceLoaderPdfObjFactory();
    factory.setPdfDifferencesFinder(finder);
    return factory;
  }

  private static SignedDocumentValidator validatorFor(FileDocument file) {
    try {
      return SignedDocumentValidator.fromDocument(file);
    } catch (UnsupportedOperationException unrecognised) {
      // DSS reads XML in UTF-16 well enough, but does not recognise it by its first bytes.
      return new XMLDocumentValidator(file);
    }
  }

  private static SignaturePolicyProvider policies(Request request) {
    SignaturePolicyProvider provider = new SignaturePolicyProvider();
    provider.setDataLoader(new IgnoreDataLoader());
    if (request.policyId != null) {
      provider.setSignaturePoliciesById(Map.of(request.policyId, new FileDocument(request.policyFile)));
    }
    return provider;
  }

  private static Verdict verdict(SignatureWrapper signature, SimpleReport report) {
    String id = signature.getId();
    return new Verdict(
        signature.getDAIdentifier(),
        signature.getFilename(),
        signature.getFirstFieldName(),
        fingerprint(signature.getSigningCertificate()),
        signature.isCounterSignature(),
        report.getIndication(id).name(),
        subIndication(report, id),
        String.valueOf(signature.getSignatureFormat()),
        String.valueOf(report.getSignatureQualification(id)),
        signature.isSignatureValid(),
        signature.getTimestampList().stream().map(Validation::timestamp).toList(),
        signature.getStructuralValidationMessages(),
        errors(report, id),
        report.getAdESValidationWarnings(id).stream().map(Message::getValue).toList());
  }

  private static String subIndication(SimpleReport report, String id) {
    return report.getSubIndication(id) == null ? null : report.getSubIndication(id).name();
  }

  private static List<String> errors(SimpleReport report, String id) {
    return report.getAdESValidationErrors(id).stream().map(Message::getValue).toList();
  }

  /** SHA-256, in hexadecimal. */
  private static String fingerprint(CertificateWrapper certificate) {
    return certificate == null ? null : HexFormat.of().formatHex(certificate.getDigestAlgoAndValue().getDigestValue());
  }

  private static Timestamp timestamp(TimestampWrapper token) {
    return new Timestamp(token.getType().name(), token.isMessageImprintDataIntact() && token.isSignatureValid());
  }
}
