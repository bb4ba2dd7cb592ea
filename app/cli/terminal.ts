/** Results go to standard output; progress and messages to standard error. Control characters reach neither. */
import type { ErrorData } from '../common/errors.js';
import { printable, unicodeEscape } from '../common/text.js';
import type { Message } from '../messages/message.js';
import { inEnglish } from '../messages/words.js';

// The library's messages know nothing of flags.
const HINTS: Readonly<Record<string, string>> = {
  ERR_OUTPUT_EXISTS: 'The flag for that is --force.',
  ERR_KEY_AMBIGUOUS: 'Use --key-name.',
  ERR_TOKEN_AMBIGUOUS: 'Use --token.',
  ERR_PIN_LOCKED: 'Use "sealwright pin unblock".',
  ERR_TOKEN_PIN_EXPIRED: 'Use "sealwright pin change".',
  ERR_CERTIFICATE_EXPIRED: 'When signing, the override is --allow-unfit.',
  ERR_CERTIFICATE_NOT_YET_VALID: 'When signing, the override is --allow-unfit.',
  ERR_CERTIFICATE_NOT_FOR_SIGNING: 'When signing, the override is --allow-unfit.',
  ERR_CERTIFICATE_UNTRUSTED: 'Use --trust, "sealwright trust add" or "sealwright trust update".',
};

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

/** For text that a view has made printable line by line. */
export function printView(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  // JSON.stringify escapes only the first 32 control characters.
  const json = JSON.stringify(value).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, unicodeEscape);
  process.stdout.write(`${json}\n`);
}

export function say(line: string | Message): void {
  process.stderr.write(`${printable(typeof line === 'string' ? line : inEnglish(line))}\n`);
}

export function reportError({ code, message }: ErrorData, file?: string, hint = HINTS[code]): void {
  const about = file === undefined || message.includes(file) ? '' : `${file}: `;
  say([`sealwright: ${about}${message}`, hint, `[${code}]`].filter(Boolean).join(' '));
}

export function reportFailure(
  { file, error }: { file: string; error: ErrorData },
  json: boolean | undefined,
  hint?: string,
): void {
  if (json) printJson({ file, error });
  reportError(error, file, hint);
}
