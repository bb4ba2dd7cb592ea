/** What a login must pass: first the token, then its certificate. */
import { fromBase64 } from '../common/bytes.js';
import { reasonOf, SealwrightError, type ErrorCode } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import { message } from '../messages/message.js';
import { Certificate } from '../pki/certificate.js';
import type { PkiContext } from '../pki/context.js';
import { validateCertificate } from '../pki/validate.js';
import type { CertificateValidation, ProblemCode } from '../pki/verdict.js';
import { judgeStrength, usesInChain } from '../validation/strength.js';
import { verifySignature } from '../webcrypto/verify-signature.js';
import { assertFitToLogIn, notForAuthentication } from './certificate.js';
import { schemeOf, signedMessage, type LoginRequest, type WebEidToken } from './token.js';

const BASE64 = /^[A-Za-z0-9+/]+={0,2}$/;

const FIELDS = {
  // Minor versions only add fields.
  format: /^web-eid:1(\.\d+)?$/,
  algorithm: /^[EPR]S(256|384|512)$/,
  unverifiedCertificate: BASE64,
  signature: BASE64,
};

/** Every check that needs no trust. Gives the certificate whose key signed this origin and nonce. */
export async function checkToken(input: unknown, request: LoginRequest): Promise<Certificate> {
  const { token, certificate } = parse(input);
  // A service asks for more than a client does: the certificate must say that it is for this.
  if (!certificate.keyUsage || certificate.isCa) throw notForAuthentication(certificate);
  assertFitToLogIn(certificate);
  const signed = signedMessage(token.algorithm, request);
  if (!(await verifySignature(schemeOf(token.algorithm), certificate.spki, fromBase64(token.signature), signed))) {
    throw new SealwrightError(
      'ERR_LOGIN_SIGNATURE_INVALID',
      message('login.token.bad-signature', { origin: request.origin }),
    );
  }
  return certificate;
}

function parse(input: unknown): { token: WebEidToken; certificate: Certificate } {
  try {
    if (typeof input === 'string') enforceLimit('loginTokenCharacters', input.length);
    const fields: Record<string, unknown> = Object(typeof input === 'string' ? JSON.parse(input) : input);
    for (const [name, pattern] of Object.entries(FIELDS)) {
      const value = fields[name];
      if (typeof value === 'string') enforceLimit('loginTokenCharacters', value.length);
      if (typeof value !== 'string' || !pattern.test(value))
        throw new SealwrightError('ERR_LOGIN_TOKEN_MALFORMED', message('login.token.bad-field', { name }));
    }
    const token = fields as unknown as WebEidToken;
    return { token, certificate: Certificate.fromDer(fromBase64(token.unverifiedCertificate)) };
  } catch (cause) {
    const reason = cause instanceof SyntaxError ? message('login.token.not-json') : reasonOf(cause);
    throw new SealwrightError('ERR_LOGIN_TOKEN_MALFORMED', message('login.token.malformed', { reason }), { cause });
  }
}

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
