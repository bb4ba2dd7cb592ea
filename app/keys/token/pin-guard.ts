import { createHmac, randomBytes } from 'node:crypto';
import { returnCode, type Pin, type PinState } from '../../../native-bridge/protocol.js';
import { SealwrightError } from '../../common/errors.js';
import { message, paragraph, type Message } from '../../messages/message.js';
import type { TokenInfo } from './types.js';

const REFUSALS = ['CKR_PIN_INCORRECT', 'CKR_PIN_INVALID', 'CKR_PIN_LEN_RANGE', 'CKR_PIN_LOCKED'];

const WARNINGS: Readonly<Partial<Record<PinState, Message>>> = {
  low: message('cards.pin.few-tries'),
  'final-try': message('cards.pin.final-try'),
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
    if (pin === '')
      throw new SealwrightError('ERR_PIN_REQUIRED', message('cards.pin.required', { label: token.label }));
    const { label } = token;
    // The token's bounds are those of its own PIN, not of a key's.
    const fault = use.keyId === undefined ? lengthFault(token, pin) : undefined;
    if (fault)
      throw incorrectError(use, message(`cards.wrong-pin.${fault.kind}`, { label, length: fault.bound }), {
        sent: false,
      });
    if (hasControlCharacter(pin))
      throw incorrectError(use, message('cards.wrong-pin.control-character', { label }), { sent: false });
    if (this.wasRefused(use))
      throw incorrectError(use, message('cards.wrong-pin.refused-before', { label }), { sent: false });
  }

  /** `use.token` is as read after the refusal. */
  refused(use: PinUse, cause: unknown): SealwrightError {
    const { token } = use;
    if (token.pinState === 'locked' || returnCode(cause) === 'CKR_PIN_LOCKED') return lockedError(token);
    const byCard = message('cards.wrong-pin.refused', { label: token.label });
    if (use.pin === null) return incorrectError({ token, pin: null }, byCard, { sent: true });
    this.remember(use);
    const byKey = message('cards.wrong-pin.refused-by-key', { label: token.label });
    return incorrectError(use, use.keyId === undefined ? byCard : byKey, { sent: true });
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
export const hasControlCharacter = (pin: string): boolean => /\p{Cc}/u.test(pin);

interface LengthFault {
  readonly kind: 'too-short' | 'too-long';
  readonly bound: number;
}

/** Which of the token's bounds this PIN breaks, if any. */
export function lengthFault({ minPinLength, maxPinLength }: TokenInfo, pin: string): LengthFault | undefined {
  const length = Buffer.byteLength(pin);
  if (minPinLength !== null && length < minPinLength) return { kind: 'too-short', bound: minPinLength };
  if (maxPinLength !== null && length > maxPinLength) return { kind: 'too-long', bound: maxPinLength };
  return undefined;
}

function incorrectError(
  { token: { pinState }, keyId }: PinUse,
  reason: Message,
  { sent }: { sent: boolean },
): SealwrightError {
  const warning = WARNINGS[pinState];
  return new SealwrightError('ERR_PIN_INCORRECT', warning ? paragraph([reason, warning]) : reason, {
    details: { pinState, sent, keyPin: keyId !== undefined },
  });
}

function lockedError({ label }: TokenInfo): SealwrightError {
  return new SealwrightError('ERR_PIN_LOCKED', message('cards.pin.locked', { label }), {
    details: { pinState: 'locked' },
  });
}

export function keyPinRequired({ label }: TokenInfo): SealwrightError {
  return new SealwrightError('ERR_PIN_REQUIRED', message('cards.pin.key-pin-required', { label }), {
    details: { sent: false, keyPin: true },
  });
}
