/** Objects as they are written (ISO 32000-2, 7.3). */
import { deflateSync } from 'node:zlib';
import { toHex, toLatin1 } from '../common/bytes.js';
import { PdfName, PdfReference, PdfString, type PdfValue } from './objects.js';

export type NewValue = PdfValue | readonly NewValue[] | NewDictionary | NewStream | Placeholder;
export type NewDictionary = ReadonlyMap<string, NewValue>;

/** It may stand anywhere in a value: the update makes it an object of its own, and adds /Length. */
export class NewStream {
  readonly entries: NewDictionary;
  /** With its filters applied, and not yet encrypted. */
  readonly data: Uint8Array;

  constructor(entries: NewDictionary, data: Uint8Array) {
    this.entries = entries;
    this.data = data;
  }
}

/** Room for a value that is known only once the update is laid out. */
export class Placeholder {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export const name = (text: string): PdfName => new PdfName(text);

/** Leaves out the entries that are undefined. */
export function dictionary(entries: Readonly<Record<string, NewValue | undefined>>): Map<string, NewValue> {
  return new Map(Object.entries(entries).filter((entry): entry is [string, NewValue] => entry[1] !== undefined));
}

export function compressedStream(entries: Readonly<Record<string, NewValue | undefined>>, data: Uint8Array): NewStream {
  return new NewStream(dictionary({ ...entries, Filter: name('FlateDecode') }), deflateSync(data));
}

const PRINTABLE = /^[ -~]*$/;

export function textString(text: string): PdfString {
  if (PRINTABLE.test(text)) return new PdfString(Buffer.from(text, 'latin1'));
  return new PdfString(Buffer.from(`\ufeff${text}`, 'utf16le').swap16());
}

export const dateString = (date: Date): PdfString =>
  textString(`D:${date.toISOString().slice(0, 19).replace(/\D/g, '')}+00'00'`);

/** What differs from one object to the next. */
export interface ObjectContext {
  encrypt(bytes: Uint8Array): Uint8Array;
  add(stream: NewStream): PdfReference;
}

/** Each character stands for one byte. */
export function* serialize(value: NewValue, context: ObjectContext): Generator<string | Placeholder> {
  if (value instanceof Placeholder) yield value;
  else if (value instanceof NewStream) yield* serialize(context.add(value), context);
  else if (value instanceof PdfReference) yield `${value.number} ${value.generation} R`;
  else if (value instanceof PdfName) yield nameToken(value.name);
  else if (value instanceof PdfString) yield stringToken(context.encrypt(value.bytes), value.isHex);
  else if (value instanceof Map) yield* serializeDictionary(value, context);
  else if (Array.isArray(value)) yield* serializeArray(value, context);
  else if (typeof value === 'number') yield numberToken(value);
  else if (value === null || typeof value === 'boolean') yield String(value);
  else throw new TypeError('stream');
}

function* serializeArray(items: readonly NewValue[], context: ObjectContext): Generator<string | Placeholder> {
  yield '[';
  for (const [index, item] of items.entries()) {
    if (index > 0) yield ' ';
    yield* serialize(item, context);
  }
  yield ']';
}

function* serializeDictionary(entries: NewDictionary, context: ObjectContext): Generator<string | Placeholder> {
  yield '<<';
  for (const [key, item] of entries) {
    const isSignatureValue = key === 'Contents' && entries.has('ByteRange');
    yield ` ${nameToken(key)} `;
    yield* serialize(item, isSignatureValue ? { ...context, encrypt: (bytes) => bytes } : context);
  }
  yield ' >>';
}

function nameToken(text: string): string {
  const escape = (character: string): string => `#${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `/${text.replace(/[^!-~]|[#%()/<>[\]{}]/g, escape)}`;
}

function stringToken(bytes: Uint8Array, isHex: boolean): string {
  const text = toLatin1(bytes);
  // The signer's own words must not pass for the end of a revision with a program that searches for one.
  const isPlain = !isHex && PRINTABLE.test(text) && !/%%EOF|startxref|endobj/.test(text);
  return isPlain ? `(${text.replace(/[()\\]/g, '\\$&')})` : `<${toHex(bytes)}>`;
}

/** PDF has no exponents. */
function numberToken(value: number): string {
  const text = String(value);
  if (!text.includes('e')) return text;
  return Math.abs(value) < 1 ? value.toFixed(20) : BigInt(value).toString();
}
