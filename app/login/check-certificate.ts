import { SealwrightError, type ErrorCode } from '../common/errors.js';
import type { Certificate } from '../pki/certificate.js';
import type { PkiContext } from '../pki/context.js';
import { validateCertificate } from '../pki/validate.js';
import type { CertificateValidation, ProblemCode } from '../pki/verdict.js';
import { message } from '../messages/message.js';
import { judgeStrength, usesInChain } from '../validation/strength.js';

const REFUSALS: Readonly<Record<ProblemCode, ErrorCode>> = {
  NO_CERTIFICATE_CHAIN_FOUND: 'ERR_CERTIFICATE_UNTRUSTED',
  CERTIFICATE_CHAIN_GENERAL_FAILURE: 'ERR_CERTIFICATE_INVALID',
  CHAIN_CONSTRAINTS_FAILURE: 'ERR_CERTIFICATE_INVALID',
  REVOKED_NO_POE: 'ERR_CERTIFICATE_REVOKED',
  REVOKED_CA_NO_POE: 'ERR_CERTIFICATE_REVOKED',
  NOT_YET_VALID: 'ERR_CERTIFICATE_NOT_YET_VALID',
  OUT_OF_BOUNDS_NOT_REVOKED: 'ERR_CERTIFICATE_EXPIRED',
  OUT_OF_BOUNDS_NO_POE: 'ERR_CERTIFICATE_EXPIRED',
  REVOCATION_OUT_OF_BOUNDS_NO_POE: 'ERR_REVOCATION_UNAVAILABLE',
  TRY_LATER: 'ERR_REVOCATION_UNAVAILABLE',
};

/** Validates now, asking the servers anew: a card that was reported lost a minute ago must not get in. */
export function validateNow(certificate: Certificate, context: PkiContext): Promise<CertificateValidation> {
  const at = new Date();
  return validateCertificate(certificate, { ...context, at }, { issuedAfter: at });
}

export function assertValid({ problems: [problem], chain }: CertificateValidation): void {
  if (problem) {
    const suspended = problem.code === 'TRY_LATER' && chain[0]?.revocation?.status === 'revoked';
    const code = suspended ? 'ERR_CERTIFICATE_REVOKED' : REFUSALS[problem.code];
    throw new SealwrightError(code, message('login.refused', { reason: problem.reason }));
  }
  const now = new Date();
  const strength = judgeStrength(usesInChain(chain, now, () => now));
  if (strength.status === 'indeterminate') {
    throw new SealwrightError('ERR_CERTIFICATE_INVALID', message('login.refused', { reason: strength.detail }));
  }
}
