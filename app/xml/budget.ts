import { createContext, Script, type Context } from 'node:vm';
import { costOfKey, enforceLimit, limitError, LIMITS } from '../common/limits.js';
import type { Engine } from './engine.js';

const MEBIBYTE = 1024 * 1024;
// A small file may be read any number of times up to this much in all.
const SMALLEST_COUNTED_SIZE = MEBIBYTE;
const BYTES_PER_NODE = 160;
const BYTES_PER_LINK = 16;

let watchdog: { readonly script: Script; readonly context: Context } | undefined;

/** The work that one file has caused. Documents parsed on its behalf share it. */
export class WorkBudget {
  readonly #counted = new WeakSet<object>();
  #size = 0;
  #processed = 0;
  #steps = 0;
  #milliseconds = 0;

  /** Counts data that the user brought, once: the more of it, the more work is reasonable. */
  allow(data: object, bytes: number): void {
    if (!this.#counted.has(data)) this.#size += bytes;
    this.#counted.add(data);
  }

  spendBytes(bytes: number): void {
    this.#processed += bytes;
    enforceLimit('referencePasses', this.#processed / Math.max(this.#size, SMALLEST_COUNTED_SIZE));
  }

  /** How many more bytes may be spent. */
  get bytesLeft(): number {
    return LIMITS.referencePasses.max * Math.max(this.#size, SMALLEST_COUNTED_SIZE) - this.#processed;
  }

  /** For nodes that are looked at one by one, without being written. */
  spendNodes(count: number): void {
    this.spendBytes(count * BYTES_PER_NODE);
  }

  /** For steps from one node to the next. */
  spendLinks(count: number): void {
    this.spendBytes(count * BYTES_PER_LINK);
  }

  spendOnKey(spki: Uint8Array): void {
    this.spendBytes(costOfKey(spki));
  }

  get stepsLeft(): number {
    return Math.max(1, LIMITS.xpathOperations.max - this.#steps);
  }

  spendSteps(steps: number): void {
    this.#steps += steps;
    if (this.#steps >= LIMITS.xpathOperations.max) throw limitError('xpathOperations');
  }

  /** Stops `work` when the file's time is up: one XPath step, such as string(/), can cost as much as the document. */
  timed<T>(engine: Engine, work: () => T): T {
    const secondsForSize = LIMITS.xpathSecondsPerMebibyte.max * Math.max(1, this.#size / MEBIBYTE);
    const limit = secondsForSize < LIMITS.xpathSeconds.max ? 'xpathSecondsPerMebibyte' : 'xpathSeconds';
    const timeout = Math.ceil(Math.min(secondsForSize, LIMITS.xpathSeconds.max) * 1000 - this.#milliseconds);
    if (timeout <= 0) throw limitError(limit);
    watchdog ??= { script: new Script('work()'), context: createContext() };
    const start = performance.now();
    watchdog.context.work = work;
    try {
      return watchdog.script.runInContext(watchdog.context, { timeout, displayErrors: false }) as T;
    } catch (error) {
      // The time-out is an Error of the other context, which instanceof does not recognise.
      if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      engine.interrupted = true;
      throw limitError(limit);
    } finally {
      watchdog.context.work = undefined;
      this.#milliseconds += performance.now() - start;
    }
  }
}
