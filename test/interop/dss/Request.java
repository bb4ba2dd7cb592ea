import eu.europa.esig.dss.model.DSSDocument;
import eu.europa.esig.dss.model.FileDocument;
import eu.europa.esig.dss.service.crl.OnlineCRLSource;
import eu.europa.esig.dss.service.ocsp.OnlineOCSPSource;
import eu.europa.esig.dss.spi.DSSUtils;
import eu.europa.esig.dss.spi.validation.CertificateVerifier;
import eu.europa.esig.dss.spi.validation.CommonCertificateVerifier;
import eu.europa.esig.dss.spi.x509.CommonTrustedCertificateSource;
import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** One line of input. Files are paths. */
final class Request {
  /** verify, verifyTimestamps, brokenPdfRules, sign, countersign, extend or timestamp. */
  String verb;
  List<String> files = List.of();
  List<String> detached = List.of();
  List<String> trust = List.of();
  List<String> trustedLists = List.of();
  /** URLs of the loopback servers that DSS may contact. With none, it has no way to fetch anything. */
  List<String> servers = List.of();
  /** The policy document of a signature that names one. */
  String policyId;
  String policyFile;
  String at;
  String output;
  String p12;
  String password;
  /** As the command names it, or asics-cades. */
  String packaging = "enveloped";
  String level = "B";
  String tsa;
  boolean pss;
  /** What opens an encrypted PDF. */
  String pdfPassword;
  /** For a PDF: no-changes, forms or annotations. */
  String certify;
  /** A PDF's empty signature field. */
  String field;
  /** A new field's page, x, y, width and height, from the top left. */
  int[] visible;
  /** Draw a PDF's pages before and after each signature. It is slow, and a difference gives only a warning. */
  boolean comparePages;
  /** A profile of veraPDF, such as 2a or ua1. */
  String flavour;

  char[] pdfPassword() {
    return pdfPassword == null ? null : pdfPassword.toCharArray();
  }

  static List<DSSDocument> documents(List<String> paths) {
    List<DSSDocument> documents = new ArrayList<>();
    for (String path : paths) documents.add(new FileDocument(path));
    return documents;
  }

  CertificateVerifier verifier() {
    // The simple form has no source of issuers, which DSS would otherwise download.
    CommonCertificateVerifier verifier = new CommonCertificateVerifier(true);
    CommonTrustedCertificateSource anchors = new CommonTrustedCertificateSource();
    for (String path : trust) anchors.addCertificate(DSSUtils.loadCertificate(new File(path)));
    verifier.setTrustedCertSources(anchors);
    if (!trustedLists.isEmpty()) verifier.addTrustedCertSources(TrustedLists.of(trustedLists));
    if (!servers.isEmpty()) {
      verifier.setOcspSource(new OnlineOCSPSource());
      verifier.setCrlSource(new OnlineCRLSource());
    }
    return verifier;
  }
}
