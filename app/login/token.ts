/** The Web eID token, and the request that it answers. */
import { concatBytes, utf8, type Bytes } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import { digest } from '../webcrypto/digest.js';
import type { SignatureScheme } from '../webcrypto/schemes.js';

/** A token's signature algorithm, as RFC 7518 names it. */
export type TokenAlgorithm = `${'ES' | 'PS' | 'RS'}${256 | 384 | 512}`;

/** A Web eID authentication token. It holds neither origin nor nonce: the service uses its own. */
export interface WebEidToken {
  /** DER in base64. */
  readonly unverifiedCertificate: string;
  readonly algorithm: TokenAlgorithm;
  /** Base64. */
  readonly signature: string;
  readonly format: string;
  readonly appVersion?: string;
}

export const TOKEN_FORMAT = 'web-eid:1.0';

/** RFC 7518, 3.1. */
export function schemeOf(algorithm: TokenAlgorithm): SignatureScheme & { hash: 'SHA-256' | 'SHA-384' | 'SHA-512' } {
  const bits = Number(algorithm.slice(2)) as 256 | 384 | 512;
  const hash = `SHA-${bits}` as const;
  if (algorithm.startsWith('ES')) return { kind: 'ecdsa', hash, encoding: 'raw' };
  if (algorithm.startsWith('PS')) return { kind: 'rsa-pss', hash, mgfHash: hash, saltLength: bits / 8 };
  return { kind: 'rsa-pkcs1', hash };
}

/** The two are hashed apart, so that no part of one can pass for part of the other. */
export function signedMessage(algorithm: TokenAlgorithm, { origin, nonce }: LoginRequest): Bytes {
  const { hash } = schemeOf(algorithm);
  return concatBytes([digest(hash, utf8(origin)), digest(hash, utf8(nonce))]);
}

/** What a service asks for. */
export interface LoginRequest {
  /** `https://host[:port]`, with no trailing slash. */
  readonly origin: string;
  /** The service's challenge: 44 to 128 characters. */
  readonly nonce: string;
}

const ORIGIN_CHARACTERS = 255;
// 44 characters are 256 bits in base64.
const NONCE_CHARACTERS = { min: 44, max: 128 };

/** Refuses a bad request, so that no PIN is asked for it. */
export function checkLoginRequest({ origin, nonce }: LoginRequest): void {
  checkOrigin(origin);
  checkNonce(nonce);
}

/** Only the form that a browser gives passes: both sides hash the text, and the user must be able to read it. */
export function checkOrigin(origin: string): void {
  if (origin.length > ORIGIN_CHARACTERS) {
    throw new SealwrightError(
      'ERR_LOGIN_ORIGIN_INVALID',
      message('login.request.origin-too-long', { max: ORIGIN_CHARACTERS }),
    );
  }
  const url = URL.canParse(origin) ? new URL(origin) : undefined;
  if (url?.protocol !== 'https:') {
    throw new SealwrightError('ERR_LOGIN_ORIGIN_NOT_HTTPS', message('login.request.origin-not-https', { origin }));
  }
  if (origin !== url.origin && origin !== `https://${url.hostname}:${url.port || 443}`) {
    throw new SealwrightError(
      'ERR_LOGIN_ORIGIN_INVALID',
      message('login.request.origin-not-bare', { origin, bare: url.origin }),
    );
  }
}

export function checkNonce({ length }: string): void {
  const { min, max } = NONCE_CHARACTERS;
  if (length >= min && length <= max) return;
  throw new SealwrightError(
    length < min ? 'ERR_LOGIN_NONCE_TOO_SHORT' : 'ERR_LOGIN_NONCE_TOO_LONG',
    message('login.request.nonce-length', { min, max, length }),
  );
}
