/** A sentence for people, as data: an id in the catalogue, and what goes into its gaps. */
import type { GetICUArgs } from '@schummar/icu-type-parser';
import type { EnglishText, MessageId } from './catalogue.js';

export type { MessageId };

/** A string is somebody's own text, such as a name, or a time in ISO 8601. A list is shown with commas. */
export type MessageParameter = string | number | Message | readonly (string | Message)[];

/** Plain JSON. A program can branch on the id, which stays when the words change. */
export interface Message {
  readonly id: MessageId;
  readonly parameters: Readonly<Record<string, MessageParameter>>;
}

/** Read by the type checker from the English text. */
type ParametersOf<Id extends MessageId> = GetICUArgs<
  EnglishText<Id>,
  { ICUArgument: MessageParameter; ICUNumberArgument: number; ICUDateArgument: Date }
>;

/** Where the id is one of several, the parameters must serve them all. */
type ParametersOfAll<Id extends MessageId> = (Id extends unknown ? (given: ParametersOf<Id>) => void : never) extends (
  given: infer All,
) => void
  ? All
  : never;

export type ArgumentsOf<Id extends MessageId> = [Extract<EnglishText<Id>, `${string}{${string}`>] extends [never]
  ? []
  : [parameters: ParametersOfAll<Id>];

/**
 * @example
 * message('text.more', { names: ['a.xml', 'b.xml'], count: 3 });
 */
export function message<Id extends MessageId>(id: Id, ...given: ArgumentsOf<Id>): Message;
export function message(id: MessageId, given: unknown = {}): Message {
  const parameters: Record<string, MessageParameter> = {};
  for (const [name, value] of Object.entries(given as Record<string, MessageParameter | Date>)) {
    parameters[name] = value instanceof Date ? value.toISOString() : value;
  }
  return { id, parameters };
}

/** Text that is not ours to translate: a name, or what another program said. */
export const verbatim = (text: string): Message => message('text.verbatim', { text });

/** Whole sentences, one after another. */
export function paragraph(sentences: readonly Message[]): Message {
  return sentences.length === 1 ? sentences[0]! : message('text.paragraph', { sentences });
}

const NAMES_SHOWN = 5;

/** A few names for a sentence; a report's own lists hold them all. */
export function listed(names: readonly (string | Message)[]): MessageParameter {
  if (names.length <= NAMES_SHOWN) return names;
  return message('text.more', { names: names.slice(0, NAMES_SHOWN), count: names.length - NAMES_SHOWN });
}

/** Equal for equal messages, so that a set or a map can hold each once. */
export const keyOf = ({ id, parameters }: Message): string => JSON.stringify([id, parameters]);

export function distinctMessages(messages: Iterable<Message>): Message[] {
  return [...new Map(Array.from(messages, (each) => [keyOf(each), each])).values()];
}
