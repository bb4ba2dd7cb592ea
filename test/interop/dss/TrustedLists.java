import eu.europa.esig.dss.model.DSSDocument;
import eu.europa.esig.dss.model.FileDocument;
import eu.europa.esig.dss.model.InMemoryDocument;
import eu.europa.esig.dss.spi.DSSUtils;
import eu.europa.esig.dss.spi.tsl.TrustedListsCertificateSource;
import eu.europa.esig.dss.spi.x509.CommonCertificateSource;
import eu.europa.esig.dss.tsl.job.TLValidationJob;
import eu.europa.esig.dss.tsl.source.TLSource;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** National trusted lists in files. The caller vouches for them, so their own signatures are not checked. */
final class TrustedLists {
  private static final Map<List<String>, TrustedListsCertificateSource> LOADED = new HashMap<>();
  private static final Pattern SIGNATURE = Pattern.compile("(?s)<((?:\\w+:)?Signature)[\\s>].*</\\1>");

  static TrustedListsCertificateSource of(List<String> paths) {
    return LOADED.computeIfAbsent(paths, TrustedLists::load);
  }

  private static TrustedListsCertificateSource load(List<String> paths) {
    TrustedListsCertificateSource services = new TrustedListsCertificateSource();
    TLValidationJob job = new TLValidationJob();
    job.setTrustedListCertificateSource(services);
    job.setTrustedListSources(paths.stream().map(TrustedLists::source).toArray(TLSource[]::new));
    // A list's address is its path, so nothing is downloaded.
    job.setOfflineDataLoader(TrustedLists::withoutSignature);
    job.offlineRefresh();
    for (var list : job.getSummary().getOtherTLInfos()) {
      if (!list.getParsingCacheInfo().isResultExist()) throw new IllegalStateException("Not read: " + list.getUrl());
    }
    return services;
  }

  private static TLSource source(String path) {
    TLSource source = new TLSource();
    source.setUrl(path);
    source.setCertificateSource(new CommonCertificateSource());
    return source;
  }

  /** Checking a list's signature costs DSS far more than reading the list, and its default policy only warns. */
  private static DSSDocument withoutSignature(String path) {
    String list = new String(DSSUtils.toByteArray(new FileDocument(path)), StandardCharsets.UTF_8);
    return new InMemoryDocument(SIGNATURE.matcher(list).replaceFirst("").getBytes(StandardCharsets.UTF_8));
  }
}
