/** A signature's level says what it holds, not whether that is valid. */
import { ATTRIBUTE, ofType } from '../../cms/attributes.js';
import type { SignedData } from '../../cms/signed-data.js';
import type { SignerInfo } from '../../cms/signer-info.js';
import { equalBytes } from '../../common/bytes.js';
import { message } from '../../messages/message.js';
import type { Levels, Signature, Timestamp } from '../../signature/model.js';

type Form = 'B' | 'T' | 'LT' | 'LTA' | 'BES' | 'EPES' | 'C' | 'X' | 'XL' | 'A';
type Held = Pick<Signature, 'signer' | 'statements' | 'timestamps'>;

export function levelsOf(info: SignerInfo, held: Held, signedData: SignedData): Levels {
  const { certificate, whenUnnamed } = held.signer;
  if (whenUnnamed) return { withEvidence: 'CMS', withoutEvidence: 'CMS', notAdvanced: message('cades.plain') };
  const isCarried = !!certificate && signedData.certificates.some(({ raw }) => equalBytes(raw, certificate.der));
  const isBaseline = isCarried && held.statements.signingTime !== undefined;
  const withEvidence = formOf(info, held, isBaseline, true);
  // Nobody can revoke a self-issued certificate, so an archive timestamp needs no evidence about it.
  const needsNone = certificate?.selfIssued && held.timestamps.some(({ type }) => type === 'archive');
  const withoutEvidence = needsNone ? withEvidence : formOf(info, held, isBaseline, false);
  return { withEvidence, withoutEvidence, notAdvanced: undefined };
}

/** The baseline level of ETSI EN 319 122-1, 6.3, or else the form of EN 319 122-2. */
function formOf({ unsigned }: SignerInfo, held: Held, isBaseline: boolean, isLongTerm: boolean): Form {
  const { signer, statements, timestamps } = held;
  const has = (type: Timestamp['type']): boolean => timestamps.some((each) => each.type === type && each.token);
  const hasAttribute = (...types: string[]): boolean => ofType(unsigned, ...types).length > 0;
  const expiry = signer.certificate?.notAfter;
  const isStampedTooLate = timestamps.some(
    ({ type, token }) => type === 'signature' && token && expiry && token.time > expiry,
  );
  if (!has('signature') || isStampedTooLate) {
    if (isBaseline) return 'B';
    return statements.policy ? 'EPES' : 'BES';
  }
  if (hasAttribute(ATTRIBUTE.certificateReferences)) {
    if (isLongTerm && has('archive')) return 'A';
    if (has('references')) return isLongTerm ? 'XL' : 'X';
    return 'C';
  }
  if (!isLongTerm) return 'T';
  if (!has('archive')) return 'LT';
  const isOlderForm = hasAttribute(ATTRIBUTE.certificateValues, ATTRIBUTE.revocationValues);
  return isBaseline && !isOlderForm && hasAttribute(ATTRIBUTE.archiveTimestampV3) ? 'LTA' : 'A';
}
