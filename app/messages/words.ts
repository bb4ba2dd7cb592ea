/** Puts messages into words. Only the edges do that: results as they leave the library, the views and the window. */
import { parse, type MessageFormatElement } from '@formatjs/icu-messageformat-parser';
import { formatToParts, type Formats, type Formatters } from 'intl-messageformat';
import { englishText } from './catalogue.js';
import type { Message, MessageId, MessageParameter } from './message.js';

// Reports give times in UTC, so that they read the same everywhere.
const day = (time: string): string => time.slice(0, time.indexOf('T'));
const moment = (time: string): string => time.replace('T', ' ').replace(/(\.\d+)?Z$/, ' UTC');
const grouped = (number: number): string => String(number).replace(/(?<=^-?\d+)(?=(\d{3})+(\.|$))/g, ',');

// These stand in for Intl, whose first use would add 25 ms to every command.
const WITH_TIME: Intl.DateTimeFormatOptions = { timeStyle: 'long' };
const FORMATS: Formats = { number: {}, date: {}, time: { medium: WITH_TIME } };
const FORMATTERS = {
  getNumberFormat: () => ({ format: grouped }),
  getDateTimeFormat: (_locale: string, style: unknown) => ({ format: style === WITH_TIME ? moment : day }),
  getPluralRules: () => ({ select: (count: number) => (count === 1 ? 'one' : 'other') }),
} as unknown as Formatters;

const parsed = new Map<MessageId, MessageFormatElement[]>();

export function inEnglish({ id, parameters }: Message): string {
  const text = englishText(id)!;
  if (!text.includes('{')) return text;
  if (!parsed.has(id)) parsed.set(id, parse(text, { ignoreTag: true }));
  const values: Record<string, string | number> = {};
  for (const [name, value] of Object.entries(parameters)) {
    values[name] = parameterInEnglish(value, id === 'text.paragraph' ? ' ' : ', ');
  }
  const parts = formatToParts(parsed.get(id)!, 'en', FORMATTERS, FORMATS, values, undefined, text);
  return parts.map(({ value }) => value).join('');
}

function parameterInEnglish(value: MessageParameter, separator: string): string | number {
  if (typeof value !== 'object') return value;
  if ('id' in value) return inEnglish(value);
  return value.map((item) => (typeof item === 'string' ? item : inEnglish(item))).join(separator);
}

type Wordable = Message | readonly Message[] | null;
type Words<Value> = Value extends null ? null : Value extends Message ? string : readonly string[];

/** Fields in English, and under `messages` the same fields as ids with parameters. */
export type Worded<Fields extends Record<string, Wordable>> = {
  readonly [Name in keyof Fields]: Words<Fields[Name]>;
} & { readonly messages: Readonly<Fields> };

/**
 * @example
 * worded({ reason }); // { reason: 'It has changed.', messages: { reason: { id, parameters } } }
 */
export function worded<Fields extends Record<string, Wordable>>(messages: Fields): Worded<Fields> {
  const fields: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(messages)) {
    fields[name] = value && ('id' in value ? inEnglish(value) : value.map(inEnglish));
  }
  fields.messages = messages;
  return fields as Worded<Fields>;
}
