/** The tokens of a PDF (ISO 32000-2, 7.2). */
import { enforceLimit } from '../common/limits.js';
import type { PdfInput } from './input.js';

export const END = -1;
export const [LINE_FEED, RETURN] = [0x0a, 0x0d];
export const codeOf = (character: string): number => character.charCodeAt(0);

const PERCENT = codeOf('%');
const ZERO = codeOf('0');
const NO_BYTES = Buffer.alloc(0);
const [REGULAR, SPACE, DELIMITER] = [0, 1, 2];
const CLASSES = new Uint8Array(256);
for (const character of '\0\t\n\f\r ') CLASSES[codeOf(character)] = SPACE;
for (const character of '()<>[]{}/%') CLASSES[codeOf(character)] = DELIMITER;

export const isSpace = (byte: number): boolean => byte !== END && CLASSES[byte] === SPACE;
export const isRegular = (byte: number): boolean => byte !== END && CLASSES[byte] === REGULAR;
export const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

/** The value of each hexadecimal digit, and -1 for other bytes. */
export const HEX_DIGITS = Int8Array.from({ length: 256 }, (_, byte) => {
  const value = Number.parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(value) ? -1 : value;
});

export class Scanner {
  readonly input: PdfInput;
  /** Nothing is read from here on, so that a revision never depends on the bytes after it. */
  readonly end: number;
  position: number;
  #bytes: Uint8Array = NO_BYTES;
  #blockStart = 0;
  #blockEnd = 0;

  constructor(input: PdfInput, position: number, end: number = input.size) {
    this.input = input;
    this.position = position;
    this.end = Math.min(end, input.size);
  }

  peek(): number {
    const { position } = this;
    if (position >= this.#blockEnd || position < this.#blockStart) {
      if (position >= this.end) return END;
      const { start, bytes } = this.input.blockAt(position);
      this.#bytes = bytes;
      this.#blockStart = start;
      this.#blockEnd = Math.min(start + bytes.length, this.end);
    }
    return this.#bytes[position - this.#blockStart]!;
  }

  next(): number {
    const byte = this.peek();
    if (byte !== END) this.position++;
    return byte;
  }

  /** Takes the next byte if it is this one. */
  take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.position++;
    return true;
  }

  skipSpace(): void {
    const start = this.position;
    while (isSpace(this.peek())) this.position++;
    this.chargeFrom(start);
  }

  skipToSpace(): void {
    const start = this.position;
    while (this.peek() !== END && !isSpace(this.peek())) this.position++;
    this.chargeFrom(start);
  }

  skipLine(): void {
    const start = this.position;
    for (let byte = this.peek(); byte !== END && byte !== LINE_FEED && byte !== RETURN; byte = this.peek()) {
      this.position++;
    }
    this.chargeFrom(start);
  }

  skipSpaceAndComments(): void {
    for (this.skipSpace(); this.peek() === PERCENT; this.skipSpace()) this.skipLine();
  }

  /** The characters up to the next white space or delimiter. */
  word(): string {
    let word = '';
    for (let byte = this.peek(); isRegular(byte); byte = this.peek()) {
      word += String.fromCharCode(byte);
      this.position++;
      enforceLimit('pdfNameBytes', word.length);
    }
    this.input.budget.charge(word.length * 2);
    return word;
  }

  /** Takes `keyword` if it comes next. What follows is not looked at: writers leave out the space after keywords. */
  keyword(keyword: string): boolean {
    const start = this.position;
    this.skipSpaceAndComments();
    for (let index = 0; index < keyword.length; index++) {
      if (this.take(keyword.charCodeAt(index))) continue;
      this.position = start;
      return false;
    }
    return true;
  }

  /** Takes a number of digits only, if one comes next. */
  count(): number | undefined {
    const before = this.position;
    this.skipSpaceAndComments();
    const start = this.position;
    let value = 0;
    while (isDigit(this.peek())) value = value * 10 + this.next() - ZERO;
    this.chargeFrom(start);
    if (this.position > start && Number.isSafeInteger(value)) return value;
    this.position = before;
    return undefined;
  }

  chargeFrom(start: number): void {
    this.input.budget.charge(this.position - start);
  }
}
