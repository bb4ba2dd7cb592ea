import { createHmac, randomBytes } from 'node:crypto';
import { returnCode, type Pin, type PinState } from '../../../native-bridge/protocol.js';
import { SealwrightError } from '../../common/errors.js';
import type { TokenInfo } from './types.js';

const REFUSALS = ['CKR_PIN_INCORRECT', 'CKR_PIN_INVALID', 'CKR_PIN_LEN_RANGE', 'CKR_PIN_LOCKED'];

const WARNINGS: Readonly<Record<Exclude<PinState, 'locked'>, string>> = {
  ok: '',
  low: ' Few tries are left before the card locks.',
  'final-try': ' One try is left: another wrong PIN locks the card.',
};

/** A PIN, and what it is for: the token, or one of its keys. */
export interface PinUse {
  readonly token: TokenInfo;
  readonly keyId?: string;
  /** Empty when none was given. */
  readonly pin: Pin;
}

export const isPinRefusal = (error: unknown): boolean => REFUSALS.includes(returnCode(error) ?? '');

/** Keeps from the card every PIN that could only cost a try. It remembers keyed hashes, never the PINs. */
export class PinGuard {
  readonly #secret = randomBytes(32);
  readonly #refused = new Map<string, Set<string>>();

  fingerprint({ token, keyId, pin }: PinUse): string {
    return createHmac('sha256', this.#secret)
      .update(JSON.stringify([token.id, keyId, pin]))
      .digest('base64');
  }

  check(use: PinUse): void {
    const { token, pin } = use;
    if (token.pinState === 'locked') throw lockedError(token);
    if (pin === null) return;
    if (pin === '') throw new SealwrightError('ERR_PIN_REQUIRED', `Give the PIN for "${token.label}".`);
    // The token's bounds are those of its own PIN, not of a key's.
    const fault = use.keyId === undefined ? pinFault(token, pin) : controlFault(pin);
    if (fault) throw incorrectError(use, `${fault}. It was not sent, so no try was spent.`, false);
    if (this.wasRefused(use)) {
      const reason = 'the card has refused it before. No further try was spent. If it has changed, reinsert the card.';
      throw incorrectError(use, reason, false);
    }
  }

  /** `use.token` is as read after the refusal. */
  refused(use: PinUse, cause: unknown): SealwrightError {
    const { token } = use;
    if (token.pinState === 'locked' || returnCode(cause) === 'CKR_PIN_LOCKED') return lockedError(token);
    if (use.pin === null) return incorrectError({ token, pin: null }, 'the card refused it.', true);
    this.remember(use);
    const reason =
      use.keyId === undefined
        ? 'the card refused it.'
        : "the signing key refused it. That key has a PIN of its own: try again, and give it beside the card's.";
    return incorrectError(use, reason, true);
  }

  remember(use: PinUse): void {
    const refused = this.#refused.get(use.token.id) ?? new Set<string>();
    this.#refused.set(use.token.id, refused.add(this.fingerprint(use)));
  }

  wasRefused(use: PinUse): boolean {
    return this.#refused.get(use.token.id)?.has(this.fingerprint(use)) ?? false;
  }

  /** After a change of its PIN, one that was wrong may be right. */
  forget(token: TokenInfo): void {
    this.#refused.delete(token.id);
  }

  /** A card that was away may have a new PIN. */
  keepOnly(present: readonly TokenInfo[]): void {
    for (const id of this.#refused.keys()) {
      if (!present.some((token) => token.id === id)) this.#refused.delete(id);
    }
  }
}

/** Such as the carriage return that a settings file from Windows leaves in a variable. */
export const controlFault = (pin: string): string | undefined =>
  /\p{Cc}/u.test(pin) ? 'it holds a line end or another control character' : undefined;

/** Why this cannot be the token's PIN. */
export function pinFault({ minPinLength, maxPinLength }: TokenInfo, pin: string): string | undefined {
  const length = Buffer.byteLength(pin);
  if (minPinLength !== null && length < minPinLength) return `it has at least ${minPinLength} characters`;
  if (maxPinLength !== null && length > maxPinLength) return `it has at most ${maxPinLength} characters`;
  return controlFault(pin);
}

function incorrectError({ token: { label, pinState }, keyId }: PinUse, reason: string, sent: boolean): SealwrightError {
  const warning = pinState === 'locked' ? '' : WARNINGS[pinState];
  return new SealwrightError('ERR_PIN_INCORRECT', `Wrong PIN for "${label}": ${reason}${warning}`, {
    details: { pinState, sent, keyPin: keyId !== undefined },
  });
}

function lockedError({ label }: TokenInfo): SealwrightError {
  const message = `The PIN for "${label}" is locked. Unblock it with the PUK.`;
  return new SealwrightError('ERR_PIN_LOCKED', message, { details: { pinState: 'locked' } });
}

export function keyPinRequired({ label }: TokenInfo): SealwrightError {
  const message = `The signing key on "${label}" has a PIN of its own. Give it beside the card's. No try was spent.`;
  return new SealwrightError('ERR_PIN_REQUIRED', message, { details: { sent: false, keyPin: true } });
}
