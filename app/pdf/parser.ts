/** Objects from tokens (ISO 32000-2, 7.3). What readers forgive is forgiven here too, and noted as a fault. */
import { enforceLimit } from '../common/limits.js';
import { message } from '../messages/message.js';
import { Faults, malformed, type Fault } from './ambiguity.js';
import { COST, occurrences } from './input.js';
import {
  isCount,
  isDictionary,
  PdfName,
  PdfReference,
  PdfStream,
  PdfString,
  type PdfArray,
  type PdfDictionary,
  type PdfValue,
  type Resolve,
  type Span,
} from './objects.js';
import { codeOf, END, HEX_DIGITS, isDigit, isRegular, isSpace, LINE_FEED, RETURN, Scanner } from './scanner.js';

const SLASH = codeOf('/');
const BACKSLASH = codeOf('\\');
const [OPEN_STRING, CLOSE_STRING] = [codeOf('('), codeOf(')')];
const [OPEN_ANGLE, CLOSE_ANGLE] = [codeOf('<'), codeOf('>')];
const [OPEN_ARRAY, CLOSE_ARRAY] = [codeOf('['), codeOf(']')];
const ESCAPES = new Map(Array.from('nrtbf', (letter, index) => [codeOf(letter), '\n\r\t\b\f'.charCodeAt(index)]));
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
/** Entries that decide what is shown, and that take integers. For `8.0` some readers take 8, and others nothing. */
const INTEGER_KEYS = new Set(
  [
    ['F', 'Ff', 'Q', 'MaxLen', 'Rotate', 'Count', 'FirstChar', 'LastChar', 'Flags', 'Differences'],
    ['Width', 'Height', 'BitsPerComponent', 'Mask', 'SMaskInData', 'ColorTransform'],
    ['Predictor', 'Columns', 'Rows', 'Colors', 'K', 'EarlyChange', 'Size', 'First'],
    ['PatternType', 'PaintType', 'TilingType', 'ShadingType', 'FunctionType', 'BitsPerSample'],
  ].flat(),
);
const octalDigit = (byte: number): number => (byte >= codeOf('0') && byte <= codeOf('7') ? byte - codeOf('0') : -1);

export interface ParsedValue {
  readonly value: PdfValue;
  readonly faults: readonly Fault[];
  /** Roughly the bytes of memory that it takes. */
  readonly weight: number;
}

export interface IndirectObject extends ParsedValue {
  readonly reference: PdfReference;
  readonly span: Span;
}

const VALUE_WEIGHT = 100;

/** Collects the bytes of a string, whose length is not known beforehand. */
class StringBytes {
  #bytes = Buffer.allocUnsafe(32);
  #length = 0;

  push(byte: number): void {
    if (this.#length === this.#bytes.length) {
      enforceLimit('pdfStringBytes', this.#length + 1);
      this.#bytes = Buffer.concat([this.#bytes], this.#length * 2);
    }
    this.#bytes[this.#length++] = byte;
  }

  finish(): Buffer {
    return this.#bytes.subarray(0, this.#length);
  }
}

/** Reads one object. */
export class Parser extends Scanner {
  readonly #faults = new Faults();
  #values = 0;
  #textBytes = 0;
  /** Undefined for a trailer. */
  #object: number | undefined;
  #isInFile = true;

  /** A trailer's dictionary. */
  direct(): ParsedValue {
    return this.#parsed(this.#value(0));
  }

  /** An object in an object stream. */
  compressed(number: number): ParsedValue {
    this.#object = number;
    this.#isInFile = false;
    return this.direct();
  }

  /** Takes `12 0 obj`, if such a header comes next. */
  header(): PdfReference | undefined {
    const start = this.position;
    const number = this.count();
    const generation = number === undefined ? undefined : this.count();
    if (generation !== undefined && this.keyword('obj')) return new PdfReference(number!, generation);
    this.position = start;
    return undefined;
  }

  /** Undefined if no object begins here. `resolve` gives a stream's length. */
  indirect(resolve: Resolve): IndirectObject | undefined {
    this.skipSpaceAndComments();
    const start = this.position;
    const reference = this.header();
    if (!reference) return undefined;
    this.#object = reference.number;
    let value: PdfValue = null;
    if (!this.keyword('endobj')) {
      value = this.#value(0);
      if (isDictionary(value) && this.keyword('stream')) {
        value = new PdfStream(value, this.#streamData(resolve(value.get('Length'))), reference);
      }
      if (!this.keyword('endobj')) this.#noteMalformed();
    }
    const { faults, weight } = this.#parsed(value);
    return { value, faults, weight, reference, span: { start, end: this.position } };
  }

  #parsed(value: PdfValue): ParsedValue {
    return { value, faults: this.#faults.list, weight: this.#values * VALUE_WEIGHT + this.#textBytes };
  }

  #streamData(length: PdfValue): Span {
    const afterKeyword = this.position;
    while (this.take(codeOf(' ')));
    this.chargeFrom(afterKeyword);
    const hasReturn = this.take(RETURN);
    if (!this.take(LINE_FEED) && !hasReturn) this.position = afterKeyword;
    const start = this.position;
    if (isCount(length)) {
      this.position = start + length;
      this.skipSpace();
      if (this.peek() === codeOf('e') && this.keyword('endstream')) return { start, end: start + length };
    }
    const found = occurrences(this.input, 'endstream', start, this.end).next().value;
    if (found === undefined) throw this.#error(start);
    const object = this.#object!;
    this.#faults.add({
      kind: 'stream-length',
      object,
      offset: start,
      description: message('pdf.fault.stream-length', { object }),
    });
    this.position = found + 'endstream'.length;
    const lastBytes = this.input.read(Math.max(start, found - 2), found).toString('latin1');
    return { start, end: found - /\r?\n?$/.exec(lastBytes)![0].length };
  }

  /** An object that is only a number may stand for any entry. */
  #value(depth: number, takesInteger = depth === 0): PdfValue {
    enforceLimit('pdfDepth', depth);
    enforceLimit('pdfValues', ++this.#values);
    this.input.budget.charge(COST.value);
    this.skipSpaceAndComments();
    const start = this.position;
    if (isRegular(this.peek())) return this.#reference() ?? this.#numberOrKeyword(takesInteger);
    switch (this.next()) {
      case SLASH:
        return new PdfName(this.#name());
      case OPEN_STRING:
        return this.#string(start, false);
      case OPEN_ARRAY:
        return this.#array(depth + 1, takesInteger && depth > 0);
      case OPEN_ANGLE:
        return this.take(OPEN_ANGLE) ? this.#dictionary(depth + 1) : this.#string(start, true);
      default:
        throw this.#error(start);
    }
  }

  #reference(): PdfReference | undefined {
    if (!isDigit(this.peek())) return undefined;
    const start = this.position;
    const number = this.count();
    const generation = number === undefined ? undefined : this.count();
    if (generation !== undefined && this.keyword('R') && !isRegular(this.peek())) {
      return new PdfReference(number!, generation);
    }
    this.position = start;
    return undefined;
  }

  #numberOrKeyword(takesInteger: boolean): PdfValue {
    const start = this.position;
    const word = this.word();
    if (NUMBER.test(word)) {
      if (takesInteger && word.includes('.') && Number.isInteger(Number(word))) this.#noteRealForInteger();
      return Number(word);
    }
    if (word === 'true' || word === 'false') return word === 'true';
    if (word === 'endobj') throw this.#error(start);
    if (word !== 'null') this.#noteMalformed();
    return null;
  }

  #name(): string {
    const word = this.word();
    this.#countText(word.length);
    if (!word.includes('#')) return word;
    return word.replace(/#([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  }

  #array(depth: number, takesIntegers: boolean): PdfArray {
    const items: PdfValue[] = [];
    for (this.skipSpaceAndComments(); !this.take(CLOSE_ARRAY); this.skipSpaceAndComments()) {
      items.push(this.#value(depth, takesIntegers));
    }
    return items;
  }

  #dictionary(depth: number): PdfDictionary {
    const entries = new Map<string, PdfValue>();
    this.input.budget.charge(COST.value);
    for (this.skipSpaceAndComments(); !this.keyword('>>'); this.skipSpaceAndComments()) {
      if (!this.take(SLASH)) {
        this.#value(depth);
        this.#noteMalformed();
        continue;
      }
      const key = this.#name();
      if (entries.has(key)) this.#noteDuplicate(key);
      this.skipSpaceAndComments();
      const lacksValue = this.peek() === CLOSE_ANGLE;
      if (lacksValue) this.#noteMalformed();
      entries.set(key, lacksValue ? null : this.#value(depth, INTEGER_KEYS.has(key)));
    }
    return entries;
  }

  #string(start: number, isHex: boolean): PdfString {
    const collected = new StringBytes();
    const isClosed = isHex ? this.#readHex(collected) : this.#readLiteral(collected);
    this.chargeFrom(start);
    if (!isClosed) throw this.#error(start);
    const bytes = collected.finish();
    this.#countText(bytes.length);
    return new PdfString(bytes, isHex, this.#isInFile ? { start, end: this.position } : undefined);
  }

  #countText(length: number): void {
    this.#textBytes += length;
    enforceLimit('pdfStringBytes', this.#textBytes);
  }

  #readHex(bytes: StringBytes): boolean {
    let high = -1;
    for (let byte = this.next(); byte !== CLOSE_ANGLE; byte = this.next()) {
      if (isSpace(byte)) continue;
      const digit = byte === END ? -1 : HEX_DIGITS[byte]!;
      if (digit < 0) return false;
      if (high >= 0) bytes.push(high * 16 + digit);
      high = high >= 0 ? -1 : digit;
    }
    if (high >= 0) bytes.push(high * 16);
    return true;
  }

  #readLiteral(bytes: StringBytes): boolean {
    let open = 1;
    for (let byte = this.next(); byte !== END; byte = this.next()) {
      if (byte === OPEN_STRING) open++;
      if (byte === CLOSE_STRING && --open === 0) return true;
      if (byte === RETURN) this.take(LINE_FEED);
      if (byte === BACKSLASH) this.#readEscape(bytes);
      else bytes.push(byte === RETURN ? LINE_FEED : byte);
    }
    return false;
  }

  #readEscape(bytes: StringBytes): void {
    if (octalDigit(this.peek()) >= 0) {
      let code = 0;
      for (let digits = 0; digits < 3 && octalDigit(this.peek()) >= 0; digits++) {
        code = code * 8 + octalDigit(this.next());
      }
      return bytes.push(code & 0xff);
    }
    const byte = this.next();
    if (byte === RETURN) this.take(LINE_FEED);
    else if (byte !== LINE_FEED) bytes.push(ESCAPES.get(byte) ?? byte);
  }

  #noteDuplicate(key: string): void {
    const object = this.#object;
    const description =
      object === undefined
        ? message('pdf.fault.duplicate-trailer-key', { key })
        : message('pdf.fault.duplicate-key', { object, key });
    this.input.budget.charge(COST.value * 4);
    this.#faults.add({ kind: 'duplicate-key', object, description });
  }

  #noteRealForInteger(): void {
    const object = this.#object;
    if (object === undefined) return this.#noteMalformed();
    this.input.budget.charge(COST.value * 4);
    const description = message('pdf.fault.real-for-integer', { object });
    this.#faults.add({ kind: 'real-for-integer', object, description });
  }

  #noteMalformed(): void {
    const object = this.#object;
    const description =
      object === undefined ? message('pdf.fault.malformed-trailer') : message('pdf.fault.malformed-object', { object });
    this.input.budget.charge(COST.value * 4);
    this.#faults.add({ kind: 'malformed-object', object, description });
  }

  #error(offset: number): Error {
    this.input.budget.charge(COST.error);
    return malformed(message('pdf.reason.syntax', { offset }));
  }
}
