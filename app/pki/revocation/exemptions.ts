/** Which certificates need no evidence that they are unrevoked. Evidence that they are revoked always counts. */
import type { Certificate } from '../certificate.js';
import { ACCESS_METHOD, EXTENSION, PURPOSE } from '../oids.js';
import type { Link } from '../verdict.js';
import type { Inquiry } from './inquiry.js';

const isFor = ({ extendedKeyUsage }: Certificate, purpose: string): boolean =>
  extendedKeyUsage?.includes(purpose) ?? false;

export const isOcspSigner = (certificate: Certificate): boolean => isFor(certificate, PURPOSE.ocspSigning);

export const namesCrl = ({ extensions }: Certificate): boolean => extensions.has(EXTENSION.crlDistributionPoints);

/** By any protocol, including those that we cannot use. */
function namesRevocationSource(certificate: Certificate): boolean {
  const { extensions } = certificate;
  const methods = extensions.read(EXTENSION.authorityInfoAccess, (value) =>
    value.children().map((access) => access.child(0).oid()),
  );
  const namesResponder = methods?.includes(ACCESS_METHOD.ocsp) ?? extensions.has(EXTENSION.authorityInfoAccess);
  return namesResponder || namesCrl(certificate);
}

/**
 * RFC 6960, 4.2.2.2.1, and ETSI EN 319 412-1, 5.2. A CA that names no source for its own responder or timestamp
 * authority has left nobody to ask; a signer gets no such benefit.
 */
export function isExempt({ certificate, options }: Inquiry): boolean {
  const { extensions, isCa } = certificate;
  if (isCa) return false;
  if (extensions.has(EXTENSION.validityAssured)) return true;
  if (isOcspSigner(certificate) && extensions.has(EXTENSION.ocspNoCheck)) return true;
  const isService = isOcspSigner(certificate) || isFor(certificate, PURPOSE.timeStamping);
  return isService && options.currentAt !== undefined && !namesRevocationSource(certificate);
}

/** A link of a valid chain that passed only for want of anyone to ask, which strict validators do not accept. */
export function wentUnchecked({ certificate, revocation }: Link): boolean {
  const declaresNoCheck = [EXTENSION.ocspNoCheck, EXTENSION.validityAssured].some((oid) =>
    certificate.extensions.has(oid),
  );
  if (revocation || declaresNoCheck) return false;
  if (certificate.isCa || certificate.selfIssued) return false;
  return !namesRevocationSource(certificate);
}
