import { message, verbatim, type Message } from '../messages/message.js';
import { inEnglish, worded } from '../messages/words.js';

/** Stable identifiers: programs branch on the code, never on the message. */
export type ErrorCode = `ERR_${string}`;

/** Plain data about an error, such as a line number or the PIN tries left. */
export type ErrorDetails = Readonly<Record<string, string | number | boolean>>;

/** An error as it crosses a thread, a process or `--json`. */
export interface ErrorData {
  readonly code: ErrorCode;
  readonly message: string;
  readonly details?: ErrorDetails;
  /** `message` as an id with parameters. */
  readonly messages?: { readonly message: Message };
}

/**
 * The error that every verb throws. Its message says what happened and what to do next.
 *
 * @example
 * try { await verify('a.xml'); } catch (error) {
 *   if (error instanceof SealwrightError && error.code === 'ERR_NO_SIGNATURE') console.log('unsigned');
 * }
 */
export class SealwrightError extends Error {
  override readonly name: string = 'SealwrightError';
  readonly code: ErrorCode;
  readonly details: ErrorDetails | undefined;
  /** `message` as an id with parameters. */
  readonly messages: { readonly message: Message };

  constructor(code: ErrorCode, text: Message | string, options: { cause?: unknown; details?: ErrorDetails } = {}) {
    const isData = typeof text === 'object';
    super(isData ? inEnglish(text) : text, options.cause === undefined ? undefined : { cause: options.cause });
    this.messages = { message: isData ? text : verbatim(this.message) };
    this.code = code;
    this.details = options.details;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What an error says, to go into another message. */
export function reasonOf(error: unknown): Message {
  return error instanceof SealwrightError ? error.messages.message : verbatim(messageOf(error));
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

export function toErrorData(error: unknown): ErrorData {
  if (!(error instanceof SealwrightError)) {
    return { code: 'ERR_INTERNAL', ...worded({ message: message('common.unexpected', { reason: reasonOf(error) }) }) };
  }
  const { code, details, messages } = error;
  return { code, message: error.message, ...(details && { details }), messages };
}

export function fromErrorData(data: ErrorData): SealwrightError {
  return new SealwrightError(data.code, data.messages?.message ?? data.message, { details: data.details });
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new SealwrightError('ERR_CANCELLED', message('common.cancelled'));
}

/** Runs `work`, and puts the name of the file that it was about before any error's message. */
export async function naming<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (!(cause instanceof SealwrightError)) throw cause;
    const named = message('text.about-file', { file, message: reasonOf(cause) });
    throw new SealwrightError(cause.code, named, { cause, details: cause.details });
  }
}
