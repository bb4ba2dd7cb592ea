import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';

export const allowsSigning = (certificate: Certificate): boolean =>
  certificate.allows('nonRepudiation') || certificate.allows('digitalSignature');

/**
 * Refuses a certificate that is not for signing, has expired or is not yet valid. It needs no key, so call it
 * before asking for a PIN.
 *
 * @example
 * assertFitToSign(identity.certificate); // may throw ERR_CERTIFICATE_EXPIRED
 */
export function assertFitToSign(certificate: Certificate, at: Date = new Date()): void {
  const { subject, keyUsage = [], notBefore, notAfter } = certificate;
  const name = subject.displayName;
  if (!allowsSigning(certificate)) {
    throw new SealwrightError(
      'ERR_CERTIFICATE_NOT_FOR_SIGNING',
      message('keys.unfit.not-for-signing', { name, uses: keyUsage }),
    );
  }
  if (at < notBefore)
    throw new SealwrightError(
      'ERR_CERTIFICATE_NOT_YET_VALID',
      message('keys.unfit.not-yet-valid', { name, notBefore }),
    );
  if (!certificate.isValidAt(at))
    throw new SealwrightError('ERR_CERTIFICATE_EXPIRED', message('keys.unfit.expired', { name, notAfter }));
}
