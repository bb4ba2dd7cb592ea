import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import { PURPOSE } from '../pki/oids.js';

const MINIMUM_BITS: Partial<Record<string, number>> = { rsa: 2048, ec: 256 };

/** Whether its extensions allow a login: `digitalSignature`, and `clientAuth` when it lists purposes. */
export function isForAuthentication(certificate: Certificate): boolean {
  return certificate.allows('digitalSignature') && (certificate.extendedKeyUsage?.includes(PURPOSE.clientAuth) ?? true);
}

/** Refuses a certificate that no service would accept, so that no PIN is asked for it. */
export function assertFitToLogIn(certificate: Certificate, at: Date = new Date()): void {
  const name = certificate.subject.displayName;
  if (!isForAuthentication(certificate)) throw notForAuthentication(certificate);
  if (certificate.key.bits < (MINIMUM_BITS[certificate.key.type] ?? Infinity)) throw unfitKey();
  if (at < certificate.notBefore) {
    const reason = message('login.certificate.not-yet-valid', { name, at: certificate.notBefore });
    throw new SealwrightError('ERR_CERTIFICATE_NOT_YET_VALID', reason);
  }
  if (!certificate.isValidAt(at)) {
    const reason = message('login.certificate.expired', { name, at: certificate.notAfter });
    throw new SealwrightError('ERR_CERTIFICATE_EXPIRED', reason);
  }
}

export function notForAuthentication({ subject }: Certificate): SealwrightError {
  return new SealwrightError(
    'ERR_CERTIFICATE_NOT_FOR_AUTHENTICATION',
    message('login.certificate.wrong-purpose', { name: subject.displayName }),
  );
}

export function unfitKey(): SealwrightError {
  return new SealwrightError('ERR_LOGIN_KEY_UNFIT', message('login.certificate.unfit-key'));
}
