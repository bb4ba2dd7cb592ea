import { hasCode, toErrorData, type ErrorData } from '../../app/common/errors.js';
import type { ConsentAnswer, ConsentPrompt, SecretUse } from '../ipc/contract.js';
import { cancelled } from '../ipc/errors.js';
import { Signal } from '../signal.js';
import { openConsentWindow } from './window.js';

/** Faults that the user can mend without leaving the window. Each new try is their own act. */
const TRY_AGAIN = [
  'ERR_WRONG_PASSWORD',
  'ERR_PASSWORD_REQUIRED',
  'ERR_PIN_INCORRECT',
  'ERR_PIN_LOCKED',
  'ERR_PIN_REQUIRED',
  'ERR_PUK_INCORRECT',
  'ERR_PUK_LOCKED',
  'ERR_PUK_REQUIRED',
  'ERR_NEW_PIN_INVALID',
  'ERR_TOKEN_CANCELLED',
];

export interface Question<T> {
  describe(): Pick<ConsentPrompt, 'subject' | 'identities' | 'cards'>;
  /** Calls the listener when `describe` would say something new. Returns the function that stops it. */
  watch?(listener: () => void): () => void;
  /** Whether the window could rightly have sent this answer; others are ignored. */
  accepts?(answer: ConsentAnswer): boolean;
  attempt(answer: ConsentAnswer): Promise<T>;
  /** Undoes an attempt that succeeded after the user had closed the window. */
  discard?(value: T): Promise<void>;
  readonly signal?: AbortSignal;
}

const dismissed = new Signal();
let queue: Promise<unknown> = Promise.resolve();

/** Cancels the open question and those that wait behind it. */
export const dismissQuestions = (): void => dismissed.emit();

/** Asks in the consent window, one question at a time, until an attempt succeeds or the user cancels. */
export function ask<T>(question: Question<T>): Promise<T> {
  const canceller = new AbortController();
  const stop = dismissed.listen(() => canceller.abort());
  const signal = AbortSignal.any([canceller.signal, ...(question.signal ? [question.signal] : [])]);
  const answer = queue.then(() => askNow(question, signal)).finally(stop);
  queue = answer.catch(() => undefined);
  return answer;
}

async function askNow<T>(question: Question<T>, signal: AbortSignal): Promise<T> {
  if (signal.aborted) throw cancelled();
  let [busy, open] = [false, true];
  let error: ErrorData | null = null;
  let refused: ConsentAnswer['identity'];
  let settle!: { resolve(value: T): void; reject(reason: unknown): void };
  const outcome = new Promise<T>((resolve, reject) => (settle = { resolve, reject }));
  const show = (): void => window.show({ ...question.describe(), busy, error, refused });

  const answered = async (answer: ConsentAnswer): Promise<void> => {
    // A double click must not spend a second PIN try.
    if (busy || question.accepts?.(answer) === false) return;
    [busy, error] = [true, null];
    show();
    try {
      const value = await question.attempt(answer);
      if (open) settle.resolve(value);
      else await question.discard?.(value);
    } catch (failure) {
      if (!hasCode(failure, ...TRY_AGAIN)) return settle.reject(failure);
      [busy, error, refused] = [false, toErrorData(failure), answer.identity];
      show();
    }
  };
  const closed = (): void => {
    open = false;
    settle.reject(cancelled());
  };

  const window = openConsentWindow({ answered: (answer) => void answered(answer), closed });
  const stopWatching = question.watch?.(show);
  signal.addEventListener('abort', closed);
  try {
    show();
    return await outcome;
  } finally {
    signal.removeEventListener('abort', closed);
    stopWatching?.();
    window.close();
  }
}

/** Asks for a password until `attempt` stops throwing ERR_WRONG_PASSWORD. Rejects with ERR_CANCELLED. */
export function askSecret<T>(
  subject: SecretUse,
  attempt: (secret: string) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  return ask({
    describe: () => ({ subject, identities: null }),
    attempt: ({ secret = '' }) => attempt(secret),
    signal,
  });
}
