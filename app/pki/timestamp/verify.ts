import { equalBytes } from '../../common/bytes.js';
import { TAG, type Der } from '../../common/der.js';
import { message, type Message } from '../../messages/message.js';
import { digest } from '../../webcrypto/digest.js';
import { readHash } from '../x509/signed.js';
import type { Certificate } from '../certificate.js';
import type { PkiContext } from '../context.js';
import { Evidence } from '../evidence.js';
import { CMS, EXTENSION, PURPOSE } from '../oids.js';
import { checkSignature } from '../signatures.js';
import { validateCertificate } from '../validate.js';
import type { CertificateValidation, ValidationOptions } from '../verdict.js';
import type { TimestampToken } from './token.js';

export interface TokenCheck {
  /** The certificate that the token names as its signer, if it was found. */
  readonly authority?: Certificate;
  /** What is wrong with the token itself, in one sentence. */
  readonly fault?: Message;
  /** The token's own signature alone. `unchecked`: its certificate is missing, or its form is not supported. */
  readonly integrity: 'intact' | 'broken' | 'unchecked';
}

export interface TimestampValidation extends TokenCheck {
  /** Of the authority's certificate; absent when the token's signature is not good. */
  readonly validation?: CertificateValidation;
  /** The token proves its time. Whether its imprint is of the right data is the caller's to check. */
  readonly trusted: boolean;
}

/** `provenAt` is when the token itself is proven to have existed, by a later timestamp. */
export async function validateTimestamp(
  token: TimestampToken,
  context: PkiContext,
  options: ValidationOptions = {},
): Promise<TimestampValidation> {
  const check = await checkToken(token, context);
  const { authority, fault } = check;
  if (!authority || fault) return { ...check, trusted: false };
  const evidence = new Evidence(token, context.evidence);
  const validation = await validateCertificate(
    authority,
    { ...context, evidence },
    { ...options, currentAt: token.time, askFirst: true },
  );
  // Trusted lists hold authorities from before the rule was enforced, but a listed CA's customers are not among them.
  const vouchedFor =
    validation.anchor?.service?.type.startsWith('TSA') || validation.anchor?.certificate.equals(authority);
  if (!vouchedFor && !isOnlyForTimestamps(authority))
    return { ...check, fault: NOT_RESERVED, validation, trusted: false };
  return { ...check, validation, trusted: validation.problems.length === 0 };
}

const UNSUPPORTED: TokenCheck = { fault: message('pki.timestamp.unsupported-algorithm'), integrity: 'unchecked' };
const NOT_RESERVED = message('pki.timestamp.not-reserved');

/** RFC 3161, 2.3, and the key usage must agree (RFC 5280, 4.2.1.12). */
function isOnlyForTimestamps(authority: Certificate): boolean {
  const { extendedKeyUsage, extensions } = authority;
  const maySign = authority.allows('digitalSignature') || authority.allows('nonRepudiation');
  return maySign && extendedKeyUsage?.length === 1 && extensions.isCritical(EXTENSION.extendedKeyUsage);
}

/** Everything about a token that does not depend on whom we trust. */
export async function checkToken(token: TimestampToken, context?: PkiContext): Promise<TokenCheck> {
  let authority: Certificate | undefined;
  try {
    authority = findAuthority(token, context);
    const refusal = checkAttributes(token);
    if (refusal) return { authority, ...refusal };
  } catch {
    return { fault: message('pki.timestamp.damaged-attributes'), integrity: 'unchecked' };
  }
  if (!authority) return { fault: message('pki.timestamp.authority-not-found'), integrity: 'unchecked' };
  const signature = await checkSignature(token.signature, authority);
  if (signature === 'unsupported') return { authority, ...UNSUPPORTED };
  if (signature === 'invalid') return { authority, fault: message('pki.timestamp.bad-signature'), integrity: 'broken' };
  return { authority, fault: faultOfWellSigned(token, authority), integrity: 'intact' };
}

function checkAttributes({ attributes, content, contentHash }: TimestampToken): TokenCheck | undefined {
  if (attributes.get(CMS.contentType)!.oid() !== CMS.tstInfo) {
    return { fault: message('pki.timestamp.other-content'), integrity: 'broken' };
  }
  if (!contentHash) return UNSUPPORTED;
  const isUnchanged = equalBytes(attributes.get(CMS.messageDigest)!.octets(), digest(contentHash, content));
  return isUnchanged ? undefined : { fault: message('pki.timestamp.changed'), integrity: 'broken' };
}

function faultOfWellSigned(
  { time, hasCriticalExtension }: TimestampToken,
  authority: Certificate,
): Message | undefined {
  if (hasCriticalExtension) return message('pki.timestamp.critical-extension');
  if (!authority.extendedKeyUsage?.includes(PURPOSE.timeStamping)) {
    return message('pki.timestamp.wrong-purpose');
  }
  return authority.isValidAt(time) ? undefined : message('pki.timestamp.outside-validity');
}

/** The signed ESS identifier (RFC 2634, RFC 5035) decides: the SignerInfo's own is not covered by the signature. */
function findAuthority(
  { attributes, certificates, authorityName }: TimestampToken,
  context?: PkiContext,
): Certificate | undefined {
  const [first, second] = [CMS.signingCertificate, CMS.signingCertificateV2].map((oid) => attributes.get(oid));
  if (!first && !second) throw new Error('no signing certificate attribute');
  const isNamed = (certificate: Certificate): boolean =>
    (!first || identifies(first, 'SHA-1', certificate)) && (!second || identifies(second, 'SHA-256', certificate));
  const anchors = (): Certificate[] =>
    (authorityName ? (context?.anchors.bySubject(authorityName) ?? []) : []).map((each) => each.certificate);
  return certificates.find(isNamed) ?? context?.evidence.certificates.find(isNamed) ?? anchors().find(isNamed);
}

function identifies(signingCertificate: Der, defaultHash: 'SHA-1' | 'SHA-256', { der }: Certificate): boolean {
  const id = signingCertificate.child(0).child(0);
  const namesHash = id.child(0).tag === TAG.sequence;
  const hash = namesHash ? readHash(id.child(0)) : defaultHash;
  return hash !== undefined && equalBytes(id.child(namesHash ? 1 : 0).octets(), digest(hash, der));
}
