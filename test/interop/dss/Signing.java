import eu.europa.esig.dss.asic.cades.ASiCWithCAdESSignatureParameters;
import eu.europa.esig.dss.asic.cades.ASiCWithCAdESTimestampParameters;
import eu.europa.esig.dss.asic.cades.signature.ASiCWithCAdESService;
import eu.europa.esig.dss.asic.xades.ASiCWithXAdESSignatureParameters;
import eu.europa.esig.dss.asic.xades.signature.ASiCWithXAdESService;
import eu.europa.esig.dss.cades.CAdESSignatureParameters;
import eu.europa.esig.dss.cades.signature.CAdESCounterSignatureParameters;
import eu.europa.esig.dss.cades.signature.CAdESService;
import eu.europa.esig.dss.enumerations.ASiCContainerType;
import eu.europa.esig.dss.enumerations.CertificationPermission;
import eu.europa.esig.dss.enumerations.DigestAlgorithm;
import eu.europa.esig.dss.enumerations.EncryptionAlgorithm;
import eu.europa.esig.dss.enumerations.SignatureLevel;
import eu.europa.esig.dss.enumerations.SignaturePackaging;
import eu.europa.esig.dss.model.DSSDocument;
import eu.europa.esig.dss.model.SerializableCounterSignatureParameters;
import eu.europa.esig.dss.model.SignatureValue;
import eu.europa.esig.dss.model.ToBeSigned;
import eu.europa.esig.dss.pades.PAdESSignatureParameters;
import eu.europa.esig.dss.pades.PAdESTimestampParameters;
import eu.europa.esig.dss.pades.SignatureFieldParameters;
import eu.europa.esig.dss.pades.signature.PAdESService;
import eu.europa.esig.dss.service.tsp.OnlineTSPSource;
import eu.europa.esig.dss.signature.AbstractSignatureParameters;
import eu.europa.esig.dss.signature.CounterSignatureService;
import eu.europa.esig.dss.signature.DocumentSignatureService;
import eu.europa.esig.dss.signature.MultipleDocumentsSignatureService;
import eu.europa.esig.dss.token.DSSPrivateKeyEntry;
import eu.europa.esig.dss.token.Pkcs12SignatureToken;
import eu.europa.esig.dss.validation.SignedDocumentValidator;
import eu.europa.esig.dss.xades.XAdESSignatureParameters;
import eu.europa.esig.dss.xades.signature.XAdESCounterSignatureParameters;
import eu.europa.esig.dss.xades.signature.XAdESService;
import java.io.IOException;
import java.security.KeyStore.PasswordProtection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Signs, counter-signs, extends and timestamps with DSS's defaults. */
final class Signing {
  private record Key(Pkcs12SignatureToken token, DSSPrivateKeyEntry entry) {}

  // Opening a keystore costs more than a signature, which would be unfair in a benchmark.
  private static final Map<String, Key> KEYS = new HashMap<>();

  private static final Map<String, CertificationPermission> PERMISSIONS = Map.of(
      "no-changes", CertificationPermission.NO_CHANGE_PERMITTED,
      "forms", CertificationPermission.MINIMAL_CHANGES_PERMITTED,
      "annotations", CertificationPermission.CHANGES_PERMITTED);

  private final Request request;
  private final List<DSSDocument> documents;

  Signing(Request request) {
    this.request = request;
    this.documents = Request.documents(request.files);
  }

  DSSDocument run() throws IOException {
    return switch (request.packaging) {
      case "pades" -> pdf();
      case "cades" -> cms(SignaturePackaging.ENVELOPING);
      case "cades-detached" -> cms(SignaturePackaging.DETACHED);
      case "asice-cades" -> cmsContainer(ASiCContainerType.ASiC_E);
      case "asics-cades" -> cmsContainer(ASiCContainerType.ASiC_S);
      case "asice" -> xmlContainer();
      default -> xml(SignaturePackaging.valueOf(request.packaging.toUpperCase(Locale.ROOT)));
    };
  }

  private DSSDocument xml(SignaturePackaging packaging) throws IOException {
    XAdESService service = withTsa(new XAdESService(request.verifier()));
    if (request.verb.equals("countersign")) return countersign(service, new XAdESCounterSignatureParameters(), "XAdES");
    XAdESSignatureParameters parameters = fill(new XAdESSignatureParameters(), "XAdES");
    parameters.setSignaturePackaging(packaging);
    return signOrExtend(service, parameters);
  }

  private DSSDocument xmlContainer() throws IOException {
    ASiCWithXAdESSignatureParameters parameters = fill(new ASiCWithXAdESSignatureParameters(), "XAdES");
    parameters.aSiC().setContainerType(ASiCContainerType.ASiC_E);
    return signOrExtendAll(withTsa(new ASiCWithXAdESService(request.verifier())), parameters);
  }

  private DSSDocument cms(SignaturePackaging packaging) throws IOException {
    CAdESService service = withTsa(new CAdESService(request.verifier()));
    if (request.verb.equals("countersign")) return countersign(service, new CAdESCounterSignatureParameters(), "CAdES");
    CAdESSignatureParameters parameters = fill(new CAdESSignatureParameters(), "CAdES");
    parameters.setSignaturePackaging(packaging);
    return signOrExtend(service, parameters);
  }

  private DSSDocument cmsContainer(ASiCContainerType type) throws IOException {
    ASiCWithCAdESService service = withTsa(new ASiCWithCAdESService(request.verifier()));
    if (request.verb.equals("countersign")) return countersign(service, new CAdESCounterSignatureParameters(), "CAdES");
    if (request.verb.equals("timestamp")) {
      ASiCWithCAdESTimestampParameters parameters = new ASiCWithCAdESTimestampParameters();
      parameters.aSiC().setContainerType(type);
      return service.timestamp(documents, parameters);
    }
    ASiCWithCAdESSignatureParameters parameters = fill(new ASiCWithCAdESSignatureParameters(), "CAdES");
    parameters.aSiC().setContainerType(type);
    return signOrExtendAll(service, parameters);
  }

  private DSSDocument pdf() throws IOException {
    PAdESService service = withTsa(new PAdESService(request.verifier()));
    if (request.verb.equals("timestamp")) {
      PAdESTimestampParameters parameters = new PAdESTimestampParameters();
      parameters.setPasswordProtection(request.pdfPassword());
      return service.timestamp(documents.get(0), parameters);
    }
    PAdESSignatureParameters parameters = fill(new PAdESSignatureParameters(), "PAdES");
    parameters.setPasswordProtection(request.pdfPassword());
    if (request.certify != null) parameters.setPermission(PERMISSIONS.get(request.certify));
    SignatureFieldParameters field = parameters.getImageParameters().getFieldParameters();
    if (request.field != null) field.setFieldId(request.field);
    if (request.visible != null) {
      field.setPage(request.visible[0]);
      field.setOriginX(request.visible[1]);
      field.setOriginY(request.visible[2]);
      field.setWidth(request.visible[3]);
      field.setHeight(request.visible[4]);
      parameters.getImageParameters().getTextParameters().setText("Signed with DSS");
    }
    return signOrExtend(service, parameters);
  }

  private <S extends DocumentSignatureService<?, ?>> S withTsa(S service) {
    if (request.tsa != null) service.setTspSource(new OnlineTSPSource(request.tsa));
    return service;
  }

  private <P extends AbstractSignatureParameters<?>> DSSDocument signOrExtend(
      DocumentSignatureService<P, ?> service, P parameters) throws IOException {
    DSSDocument first = documents.get(0);
    if (request.verb.equals("extend")) return service.extendDocument(first, parameters);
    return service.signDocument(first, parameters, sign(service.getDataToSign(first, parameters), parameters));
  }

  private <P extends AbstractSignatureParameters<?>> DSSDocument signOrExtendAll(
      MultipleDocumentsSignatureService<P, ?> service, P parameters) throws IOException {
    if (request.verb.equals("extend")) return service.extendDocument(documents.get(0), parameters);
    return service.signDocument(documents, parameters, sign(service.getDataToSign(documents, parameters), parameters));
  }

  /** Signs the file's first signature. */
  private <P extends AbstractSignatureParameters<?> & SerializableCounterSignatureParameters> DSSDocument countersign(
      CounterSignatureService<P> service, P parameters, String format) throws IOException {
    DSSDocument first = documents.get(0);
    fill(parameters, format);
    SignedDocumentValidator validator = SignedDocumentValidator.fromDocument(first);
    validator.setCertificateVerifier(request.verifier());
    parameters.setSignatureIdToCounterSign(validator.getSignatures().get(0).getId());
    SignatureValue value = sign(service.getDataToBeCounterSigned(first, parameters), parameters);
    return service.counterSignSignature(first, parameters, value);
  }

  private <P extends AbstractSignatureParameters<?>> P fill(P parameters, String format) throws IOException {
    parameters.setSignatureLevel(SignatureLevel.valueOf(format + "_BASELINE_" + request.level));
    if (!request.detached.isEmpty()) parameters.setDetachedContents(Request.documents(request.detached));
    if (request.p12 == null) return parameters;
    DSSPrivateKeyEntry entry = key().entry();
    parameters.setSigningCertificate(entry.getCertificate());
    parameters.setCertificateChain(entry.getCertificateChain());
    parameters.setDigestAlgorithm(DigestAlgorithm.SHA256);
    if (request.pss) parameters.setEncryptionAlgorithm(EncryptionAlgorithm.RSASSA_PSS);
    return parameters;
  }

  private SignatureValue sign(ToBeSigned data, AbstractSignatureParameters<?> parameters) throws IOException {
    Key key = key();
    return key.token().sign(data, parameters.getSignatureAlgorithm(), key.entry());
  }

  private Key key() throws IOException {
    if (!KEYS.containsKey(request.p12)) {
      var token = new Pkcs12SignatureToken(request.p12, new PasswordProtection(request.password.toCharArray()));
      KEYS.put(request.p12, new Key(token, token.getKeys().get(0)));
    }
    return KEYS.get(request.p12);
  }
}
