/** The one place where the windows put messages into words. Call these while rendering, so that no words are kept. */
import { message, type ArgumentsOf, type Message, type MessageId } from '../../app/messages/message.js';
import { inEnglish } from '../../app/messages/words.js';
import type { ErrorData } from '../../main/ipc/contract.js';

/** For a message that came as data: from main, from a report, or from the window's state. */
export function inWords(text: Message): string {
  return inEnglish(text);
}

/**
 * @example
 * t('frame.files', { count: 3 }); // '3 files'
 */
export function t<Id extends MessageId>(id: Id, ...parameters: ArgumentsOf<Id>): string {
  return inWords(message(id, ...parameters));
}

export const errorMessage = (error: ErrorData): Message =>
  error.messages?.message ?? message('text.verbatim', { text: error.message });

export const errorText = (error: ErrorData): string => inWords(errorMessage(error));
