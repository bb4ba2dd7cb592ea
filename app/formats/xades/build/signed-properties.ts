import { xml } from 'xadesjs';
import { fromBase64 } from '../../../common/bytes.js';
import { isoTime } from '../../../common/text.js';
import { digest } from '../../../webcrypto/digest.js';
import type { HashName } from '../../../webcrypto/schemes.js';
import { DIGEST_URIS } from '../../../xmldsig/algorithms.js';
import { COMMITMENTS, isOid, type SignaturePolicy, type SignatureProperties } from '../../../signature/choices.js';
import { partId, type SignatureDraft } from './draft.js';
import { CustomElement, filled } from './element-model.js';

/** ETSI EN 319 132-1, 4.3.2. */
export function signedProperties(draft: SignatureDraft): xml.SignedProperties {
  const properties = filled(new xml.SignedProperties(), { Id: partId(draft.id, 'properties') });
  describeSignature(properties.SignedSignatureProperties, draft);
  describeData(properties.SignedDataObjectProperties, draft);
  return properties;
}

function describeSignature(target: xml.SignedSignatureProperties, draft: SignatureDraft): void {
  const { policy, place, roles = [] } = draft.properties;
  const version = draft.firstVersionProperties ? '' : 'V2';
  // The model's own time would carry milliseconds, which some national portals refuse.
  target.SigningTime = new CustomElement({ localName: 'SigningTime' }, isoTime(draft.time)) as never;
  identifyCertificate(target, draft);
  if (policy) identifyPolicy(target.SignaturePolicyIdentifier.SignaturePolicyId, policy);
  const parts = placeParts(place);
  if (parts.length > 0) {
    target.SignatureProductionPlace = new CustomElement(
      { localName: `SignatureProductionPlace${version}` },
      parts,
    ) as never;
  }
  if (roles.length > 0) {
    target.SignerRole = new xml.SignerRole({ localName: `SignerRole${version}` });
    for (const role of roles) target.SignerRole.ClaimedRoles.Add(filled(new xml.ClaimedRole(), { Value: role }));
  }
}

function identifyCertificate(target: xml.SignedSignatureProperties, draft: SignatureDraft): void {
  // The V2 form should leave out the issuer and serial number (6.3), which the digest makes needless.
  const reference = draft.firstVersionProperties ? new xml.Cert() : new xml.CertV2();
  reference.CertDigest.DigestMethod.Algorithm = DIGEST_URIS[draft.hash];
  reference.CertDigest.DigestValue = digest(draft.hash, draft.certificate.der);
  if (!(reference instanceof xml.Cert)) return target.SigningCertificateV2.Add(reference);
  reference.IssuerSerial.X509IssuerName = draft.certificate.issuer.toString();
  reference.IssuerSerial.X509SerialNumber = draft.certificate.serialNumber.toString();
  target.SigningCertificate.Add(reference);
}

function identifyPolicy(target: xml.SignaturePolicyId, policy: SignaturePolicy): void {
  identify(target.SigPolicyId, policy.id);
  target.SigPolicyHash.DigestMethod.Algorithm = DIGEST_URIS[policy.hash as HashName];
  target.SigPolicyHash.DigestValue = fromBase64(policy.digest);
  if (!policy.url) return;
  const qualifier = new xml.SigPolicyQualifier();
  qualifier.Add(filled(new xml.SPURI(), { Value: policy.url }));
  target.SigPolicyQualifiers.Add(qualifier);
}

/** 5.1.2: an OID is written as a URN. */
function identify({ Identifier }: xml.ObjectIdentifier, id: string): void {
  Identifier.Value = isOid(id) ? `urn:oid:${id}` : id;
  if (/^urn:oid:/i.test(Identifier.Value)) Identifier.Qualifier = 'OIDAsURN';
}

function placeParts(place: SignatureProperties['place'] = {}): CustomElement[] {
  const parts = {
    City: place.city,
    StreetAddress: place.street,
    StateOrProvince: place.region,
    PostalCode: place.postalCode,
    CountryName: place.country,
  };
  return Object.entries(parts).flatMap(([localName, text]) => (text ? [new CustomElement({ localName }, text)] : []));
}

function describeData(target: xml.SignedDataObjectProperties, { references, properties }: SignatureDraft): void {
  for (const { id, format } of references) {
    if (!format) continue;
    const values = { ObjectReference: `#${id}`, Description: format.description, MimeType: format.mimeType };
    target.DataObjectFormats.Add(filled(new xml.DataObjectFormat(), values));
  }
  if (!properties.commitment) return;
  const indication = filled(new xml.CommitmentTypeIndication(), { AllSignedDataObjects: true });
  identify(indication.CommitmentTypeId, COMMITMENTS.get(properties.commitment) ?? properties.commitment);
  target.CommitmentTypeIndications.Add(indication);
}
