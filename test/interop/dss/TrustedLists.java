import eu.europa.esig.dss.model.FileDocument;
import eu.europa.esig.dss.model.x509.CertificateToken;
import eu.europa.esig.dss.spi.tsl.TrustedListsCertificateSource;
import eu.europa.esig.dss.spi.x509.CommonCertificateSource;
import eu.europa.esig.dss.tsl.job.TLValidationJob;
import eu.europa.esig.dss.tsl.source.TLSource;
import eu.europa.esig.dss.xades.validation.XMLDocumentValidator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** National trusted lists in files. The caller vouches for them, so each is checked against its own signer. */
final class TrustedLists {
  private static final Map<List<String>, TrustedListsCertificateSource> LOADED = new HashMap<>();

  static TrustedListsCertificateSource of(List<String> paths) {
    return LOADED.computeIfAbsent(paths, TrustedLists::load);
  }

  private static TrustedListsCertificateSource load(List<String> paths) {
    TrustedListsCertificateSource services = new TrustedListsCertificateSource();
    TLValidationJob job = new TLValidationJob();
    job.setTrustedListCertificateSource(services);
    job.setTrustedListSources(paths.stream().map(TrustedLists::source).toArray(TLSource[]::new));
    // A list's address is its path, so nothing is downloaded.
    job.setOfflineDataLoader(FileDocument::new);
    job.offlineRefresh();
    for (var list : job.getSummary().getOtherTLInfos()) {
      if (!list.getParsingCacheInfo().isResultExist()) throw new IllegalStateException("Not read: " + list.getUrl());
    }
    return services;
  }

  private static TLSource source(String path) {
    CommonCertificateSource signers = new CommonCertificateSource();
    var signature = new XMLDocumentValidator(new FileDocument(path)).getSignatures().get(0);
    for (CertificateToken certificate : signature.getCertificates()) signers.addCertificate(certificate);
    TLSource source = new TLSource();
    source.setUrl(path);
    source.setCertificateSource(signers);
    return source;
  }
}
