import { randomBytes } from 'node:crypto';
import { SealwrightError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { message } from '../messages/message.js';

/**
 * Keeps each browser session's challenge. Tying it to the session stops an attacker from logging a victim in as
 * the attacker. A service that runs in several processes implements this over its shared storage.
 */
export interface ChallengeStore {
  /** A new nonce, which replaces the session's earlier one. */
  issue(session: string): Promise<string>;
  /** The session's nonce, once. Throws ERR_LOGIN_NONCE_UNKNOWN, _REPLAYED or _EXPIRED. */
  take(session: string): Promise<string>;
}

interface Challenge {
  /** Undefined once it is used. */
  nonce: string | undefined;
  readonly expiresAt: number;
}

const LIFETIME_MS = 5 * 60_000;

export const newNonce = (): string => randomBytes(32).toString('base64');

/**
 * A challenge store in memory: 256-bit nonces, for one use within five minutes.
 *
 * @example
 * const challenges = createChallengeStore();
 * response.end(JSON.stringify({ nonce: await challenges.issue(sessionId) }));
 */
export function createChallengeStore({ lifetimeMs = LIFETIME_MS }: { lifetimeMs?: number } = {}): ChallengeStore {
  // Two generations bound the memory with no sweep: when the newer is full or old, the older is dropped whole.
  let [newer, older] = [new Map<string, Challenge>(), new Map<string, Challenge>()];
  let turnsAt = 0;
  return {
    async issue(session) {
      const now = Date.now();
      if (now >= turnsAt || newer.size >= LIMITS.loginChallenges.max / 2) {
        [newer, older, turnsAt] = [new Map(), newer, now + lifetimeMs];
      }
      const nonce = newNonce();
      newer.set(session, { nonce, expiresAt: now + lifetimeMs });
      return nonce;
    },
    async take(session) {
      const challenge = newer.get(session) ?? older.get(session);
      if (!challenge) throw new SealwrightError('ERR_LOGIN_NONCE_UNKNOWN', message('login.challenge.unknown'));
      const { nonce } = challenge;
      if (nonce === undefined)
        throw new SealwrightError('ERR_LOGIN_NONCE_REPLAYED', message('login.challenge.replayed'));
      challenge.nonce = undefined;
      if (Date.now() >= challenge.expiresAt)
        throw new SealwrightError('ERR_LOGIN_NONCE_EXPIRED', message('login.challenge.expired'));
      return nonce;
    },
  };
}
