/** The objects of a PDF (ISO 32000-2, 7.3). */

/** Offsets from the first byte of the file; `end` is just after the last byte. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export type PdfValue =
  null | boolean | number | PdfName | PdfString | PdfReference | PdfArray | PdfDictionary | PdfStream;

export type PdfArray = readonly PdfValue[];

/** Keys are names without their slash. Of a repeated key the last counts, and the repetition is reported. */
export type PdfDictionary = ReadonlyMap<string, PdfValue>;

export class PdfName {
  /** Without the slash and escapes, one character for each byte. */
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

export class PdfString {
  readonly bytes: Uint8Array;
  readonly isHex: boolean;
  /** With its delimiters. A string in an object stream has no place in the file. */
  readonly span: Span | undefined;

  constructor(bytes: Uint8Array, isHex: boolean = false, span?: Span) {
    this.bytes = bytes;
    this.isHex = isHex;
    this.span = span;
  }
}

export class PdfReference {
  readonly number: number;
  readonly generation: number;

  constructor(number: number, generation: number) {
    this.number = number;
    this.generation = generation;
  }
}

export class PdfStream {
  readonly dictionary: PdfDictionary;
  /** The data as stored, which stays in the file until it is asked for. */
  readonly span: Span;
  readonly owner: PdfReference;

  constructor(dictionary: PdfDictionary, span: Span, owner: PdfReference) {
    this.dictionary = dictionary;
    this.span = span;
    this.owner = owner;
  }
}

/** Follows a reference, and leaves any other value as it is. */
export type Resolve = (value: PdfValue | undefined) => PdfValue;

/** For the places where the standard allows no references. */
export const directOnly: Resolve = (value) => (value instanceof PdfReference ? null : (value ?? null));

export const isDictionary = (value: PdfValue | undefined): value is PdfDictionary => value instanceof Map;
export const isArray = (value: PdfValue | undefined): value is PdfArray => Array.isArray(value);
export const nameOf = (value: PdfValue | undefined): string | undefined =>
  value instanceof PdfName ? value.name : undefined;

/** A whole number from zero up, as offsets, lengths and object numbers are. */
export const isCount = (value: PdfValue | undefined): value is number =>
  typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;

/** Many entries hold one value or an array of them. */
export const asList = (value: PdfValue): PdfArray => (isArray(value) ? value : value === null ? [] : [value]);
