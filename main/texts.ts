/** The one place where the menus' and the native dialogs' messages are put into words. */
import { message, type ArgumentsOf, type Message, type MessageId } from '../app/messages/message.js';
import { inEnglish } from '../app/messages/words.js';

export const inWords: (text: Message) => string = inEnglish;

export function say<Id extends MessageId>(id: Id, ...parameters: ArgumentsOf<Id>): string {
  return inWords(message(id, ...parameters));
}
