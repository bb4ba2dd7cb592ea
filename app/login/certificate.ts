/** Whether a certificate may log in, and whose it is. */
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

/**
 * What the official Web eID validators refuse by default. A phone signs whatever hash it is sent, so a Mobile-ID
 * signature does not prove which site the user visited.
 *
 * @example
 * await createTokenValidator({ origin, trust, challenges, disallowedPolicies: ESTONIAN_MOBILE_ID_POLICIES });
 */
export const ESTONIAN_MOBILE_ID_POLICIES: readonly string[] = Object.freeze([
  '1.3.6.1.4.1.10015.1.3',
  '1.3.6.1.4.1.10015.1.3.1',
  '1.3.6.1.4.1.10015.1.3.2',
  '1.3.6.1.4.1.10015.1.3.3',
]);

const OID = /^[0-2](\.(0|[1-9]\d*))+$/;

/** A misspelt policy would refuse nobody, and nobody would notice. */
export function checkPolicyIds(policies: readonly string[]): void {
  if (!Array.isArray(policies)) throw new SealwrightError('ERR_USAGE', message('login.policy.not-an-array'));
  for (const policy of policies) {
    if (OID.test(policy)) continue;
    throw new SealwrightError('ERR_USAGE', message('login.policy.not-an-oid', { policy }));
  }
}

export function assertPoliciesAllowed({ policies }: Certificate, disallowed: readonly string[]): void {
  const policy = policies.find((each) => disallowed.includes(each));
  if (policy === undefined) return;
  throw new SealwrightError('ERR_CERTIFICATE_POLICY_DISALLOWED', message('login.policy.disallowed', { policy }), {
    details: { policy },
  });
}

/** On identity cards the common name often carries a code or the key's role, so the name's parts come first. */
export function holderName({ subject }: Certificate): string {
  const [given, family] = [subject.get('givenName'), subject.get('SN')];
  return given && family ? `${given} ${family}` : subject.displayName;
}

/** By the personal identifier (ETSI EN 319 412-1, 5.1.3) where both have one, else by name. */
export function isSameHolder(a: Certificate, b: Certificate): boolean {
  const [first, second] = [a, b].map(({ subject }) => subject.get('serialNumber'));
  if (a.subject.get('C') !== b.subject.get('C')) return false;
  return first && second ? first === second : holderName(a) === holderName(b);
}
