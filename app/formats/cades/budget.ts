import { limitError, LIMITS } from '../../common/limits.js';
import type { Source } from '../../common/source.js';

/** Even a tiny file may cost as much as one of this size. */
const SMALLEST_SIZE = 2 * 1024 * 1024;

/** The work that a file's size justifies, in bytes hashed. Its signers could otherwise multiply each other's cost. */
export class WorkBudget {
  left: number;
  readonly #counted = new WeakSet<Source>();

  constructor(fileSize: number) {
    this.left = LIMITS.referencePasses.max * Math.max(fileSize, SMALLEST_SIZE);
  }

  /** Data from outside the file justifies work too. */
  allowFor(source: Source): void {
    if (!this.#counted.has(source)) this.left += LIMITS.referencePasses.max * source.size;
    this.#counted.add(source);
  }

  spend(bytes: number): void {
    this.left -= bytes;
    if (this.left < 0) throw limitError('referencePasses');
  }
}
