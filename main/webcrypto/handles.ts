import { randomUUID } from 'node:crypto';
import { LIMITS, limitError } from '../../app/common/limits.js';
import type { Handle } from './messages.js';

/** What one page holds, under names that mean nothing to any other. */
export class Handles<T> {
  readonly #held = new Map<string, T>();

  add(value: T): Handle {
    if (this.#held.size >= LIMITS.webcryptoHandles.max) {
      throw new DOMException(limitError('webcryptoHandles').message, 'QuotaExceededError');
    }
    const handle = randomUUID();
    this.#held.set(handle, value);
    return { handle };
  }

  get({ handle }: Handle): T {
    const value = this.#held.get(handle);
    if (value === undefined)
      throw new DOMException(
        'This handle is void: it was used up, or the page or login has ended.',
        'InvalidAccessError',
      );
    return value;
  }

  release({ handle }: Handle): void {
    this.#held.delete(handle);
  }
}
