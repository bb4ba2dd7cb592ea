import { messageOf, reasonOf, SealwrightError } from '../common/errors.js';
import { message, verbatim, type Message } from '../messages/message.js';

export function damaged(reason: Message, cause?: unknown): SealwrightError {
  return new SealwrightError('ERR_KEYSTORE_DAMAGED', reason, { cause });
}

/** For code that does not know the file's name: `blamingFile` adds that. */
export function malformedPart(fault: Message): SealwrightError {
  return new SealwrightError('ERR_KEYSTORE_MALFORMED', fault);
}

export function passwordRefused(file: string, password: string | undefined): SealwrightError {
  return password === undefined
    ? new SealwrightError('ERR_PASSWORD_REQUIRED', message('keys.password.required', { file }))
    : new SealwrightError('ERR_WRONG_PASSWORD', message('keys.password.wrong', { file }));
}

export function unsupportedProtection(reason: Message): SealwrightError {
  return new SealwrightError('ERR_UNSUPPORTED_ALGORITHM', reason);
}

/** Our own errors already name their cause; anything a parser throws means that the file is damaged. */
export async function blamingFile<T>(file: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof SealwrightError && !error.code.endsWith('_MALFORMED')) throw error;
    throw damaged(message('keys.damaged.unreadable', { file, fault: withoutFullStop(error) }), error);
  }
}

function withoutFullStop(error: unknown): Message {
  const said = messageOf(error);
  return said.endsWith('.') ? verbatim(said.slice(0, -1)) : reasonOf(error);
}
