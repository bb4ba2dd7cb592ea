import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';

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
