/** A signature's level says what it holds, not whether that is valid. */
import { message } from '../../../messages/message.js';
import { levelReached } from '../../../signature/level.js';
import type { Levels } from '../../../signature/model.js';
import { keyInfoCertificates } from '../../../xmldsig/key-info.js';
import { countersignedBy, dataReferences, isKeyInfoSigned, manifestsOf } from './data-references.js';
import { xadesChildren, xadesPath } from './properties.js';
import type { TimestampType } from './timestamps.js';
import type { Xades } from './xades.js';

type Form = 'B' | 'T' | 'LT' | 'LTA' | 'BES' | 'EPES' | 'C' | 'X' | 'XL' | 'A';

/** The level with no trust anchor in view. */
export const levelOf = (xades: Xades): string => levelReached(levelsOf(xades), xades.certificate, xades.evidence);

export function levelsOf(xades: Xades): Levels {
  const { properties, statements, certificate } = xades;
  const isXades = properties?.signed && (statements.certificates || isKeyInfoSigned(xades));
  if (!isXades) return { withEvidence: 'XMLDSig', withoutEvidence: 'XMLDSig', notAdvanced: message('xades.plain') };
  if (certificate?.selfIssued) {
    // Nobody can revoke it, so any validation data will do.
    const level = formOf(
      xades,
      xadesChildren(properties.unsigned, 'CertificateValues', 'TimeStampValidationData').length > 0,
    );
    return { withEvidence: level, withoutEvidence: level, notAdvanced: undefined };
  }
  return { withEvidence: formOf(xades, true), withoutEvidence: formOf(xades, false), notAdvanced: undefined };
}

/** The baseline level of ETSI EN 319 132-1, 6.3, or else the form of EN 319 132-2. */
function formOf(xades: Xades, isLongTerm: boolean): Form {
  const { properties, statements, timestamps, certificate } = xades;
  const has = (type: TimestampType): boolean => timestamps.some((each) => each.type === type && each.token);
  const isStampedTooLate = timestamps.some(
    ({ type, token }) => type === 'signature' && token && certificate && token.time > certificate.notAfter,
  );
  if (!has('signature') || isStampedTooLate) {
    if (meetsBaseline(xades)) return 'B';
    return statements.policy ? 'EPES' : 'BES';
  }
  if (xadesChildren(properties?.unsigned, 'CompleteCertificateRefs', 'CompleteCertificateRefsV2').length > 0) {
    if (isLongTerm && has('archive')) return 'A';
    if (has('references')) return isLongTerm ? 'XL' : 'X';
    return 'C';
  }
  if (!isLongTerm) return 'T';
  if (has('archive')) return meetsBaseline(xades) ? 'LTA' : 'A';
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
