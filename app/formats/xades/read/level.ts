/** A signature's level says what it holds, not whether that is valid. */
import type { Certificate } from '../../../pki/certificate.js';
import { answersAbout } from '../../../pki/revocation/ocsp-response.js';
import { keyInfoCertificates } from '../../../xmldsig/key-info.js';
import { countersignedBy, dataReferences, isKeyInfoSigned, manifestsOf } from './data-references.js';
import { xadesChildren, xadesPath } from './properties.js';
import type { TimestampType } from './timestamps.js';
import type { Xades } from './xades.js';

type SignatureLevel = 'B' | 'T' | 'LT' | 'LTA' | 'BES' | 'EPES' | 'C' | 'X' | 'XL' | 'A' | 'XMLDSig';

/**
 * The baseline level of ETSI EN 319 132-1, 6.3, or else the form of EN 319 132-2.
 * A signature need not carry the trust anchor, so give `anchor` when it is known.
 */
export function levelOf(xades: Xades, anchor?: Certificate): SignatureLevel {
  const { properties, statements, timestamps, certificate } = xades;
  if (!properties?.signed || !(statements.certificates || isKeyInfoSigned(xades))) return 'XMLDSig';
  const has = (type: TimestampType): boolean => timestamps.some((each) => each.type === type && each.token);
  const baseline = meetsBaseline(xades);
  const stampedTooLate = timestamps.some(
    ({ type, token }) => type === 'signature' && token && certificate && token.time > certificate.notAfter,
  );
  if (!has('signature') || stampedTooLate) return baseline ? 'B' : statements.policy ? 'EPES' : 'BES';

  const longTerm = holdsValidationData(xades, anchor);
  if (xadesChildren(properties.unsigned, 'CompleteCertificateRefs', 'CompleteCertificateRefsV2').length > 0) {
    if (longTerm && has('archive')) return 'A';
    if (has('references')) return longTerm ? 'XL' : 'X';
    return 'C';
  }
  if (!longTerm) return 'T';
  if (has('archive')) return baseline ? 'LTA' : 'A';
  return 'LT';
}

function meetsBaseline(xades: Xades): boolean {
  const { signature, properties, statements, certificate } = xades;
  const formats = xadesPath(properties?.signed, 'SignedDataObjectProperties', 'DataObjectFormat');
  const described = new Set(formats.map((format) => format.attribute('ObjectReference')));
  const needingFormat = dataReferences(xades).filter(
    (result) => result.reference.id && !countersignedBy(result) && manifestsOf(result).length === 0,
  );
  return (
    statements.signingTime !== undefined &&
    statements.certificates !== undefined &&
    signature.references.length >= 2 &&
    keyInfoCertificates(signature).some((each) => certificate?.equals(each)) &&
    formats.every((format) => xadesChildren(format, 'MimeType').length === 1) &&
    needingFormat.every(({ reference }) => described.has(`#${reference.id}`))
  );
}

/** Evidence for the signer's certificate. What the CAs above it need depends on which of them is the anchor. */
function holdsValidationData({ certificate, evidence, properties }: Xades, anchor: Certificate | undefined): boolean {
  if (!certificate) return false;
  if (certificate.selfIssued) {
    return xadesChildren(properties?.unsigned, 'CertificateValues', 'TimeStampValidationData').length > 0;
  }
  const answersFor = (issuer: Certificate): boolean =>
    evidence.ocspResponses.some((response) => answersAbout(response, certificate, issuer).length > 0);
  const issuers = [...evidence.certificates, ...(anchor ? [anchor] : [])].filter(({ subject }) =>
    subject.equals(certificate.issuer),
  );
  return issuers.some(answersFor) || evidence.crls.some(({ issuer }) => issuer.equals(certificate.issuer));
}
