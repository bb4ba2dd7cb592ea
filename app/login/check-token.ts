import { fromBase64 } from '../common/bytes.js';
import { reasonOf, SealwrightError } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import { message } from '../messages/message.js';
import { Certificate } from '../pki/certificate.js';
import { verifySignature } from '../webcrypto/verify-signature.js';
import { assertFitToLogIn, notForAuthentication } from './purpose.js';
import type { LoginRequest } from './request.js';
import { schemeOf, signedMessage, type WebEidToken } from './token.js';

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
