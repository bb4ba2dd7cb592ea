/** The filters of streams that are not images (ISO 32000-2, 7.4). Each one's output is bounded. */
import { constants, inflateRawSync } from 'node:zlib';
import { asBuffer, toLatin1 } from '../common/bytes.js';
import { hasCode, SealwrightError } from '../common/errors.js';
import { enforceLimit, limitError, LIMITS } from '../common/limits.js';
import { message } from '../messages/message.js';
import { malformed } from './ambiguity.js';
import { COST, type Budget, type PdfInput } from './input.js';
import { asList, isCount, isDictionary, nameOf, type PdfDictionary, type PdfStream, type Resolve } from './objects.js';
import { HEX_DIGITS, isSpace } from './scanner.js';

export interface Filter {
  readonly name: string;
  readonly parameters: PdfDictionary | undefined;
}

type Setting = (key: string, fallback: number) => number;
type Decoder = (data: Uint8Array, budget: Budget, setting: Setting) => Uint8Array;

const undecodable = (filter: string): Error => malformed(message('pdf.reason.filter', { filter }));

/** Grows as it is written to, up to the limit. */
class Output {
  bytes = Buffer.alloc(1024);
  length = 0;
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  push(byte: number): void {
    if (this.length === this.bytes.length) {
      enforceLimit('pdfStreamBytes', this.length + 1);
      this.#budget.charge(this.length);
      this.bytes = Buffer.concat([this.bytes], this.length * 2);
    }
    this.bytes[this.length++] = byte;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

const GREATEST_DEFLATE_RATIO = 1032;

function inflate(data: Uint8Array, budget: Budget): Uint8Array {
  if (data.length === 0) return data;
  const maxOutputLength = LIMITS.pdfStreamBytes.max;
  if ((data[0]! & 0x0f) !== 8) throw undecodable('FlateDecode');
  try {
    // Without zlib's header and checksum, since readers accept a checksum that is wrong or missing.
    return inflateRawSync(data.subarray(2), { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH });
  } catch (error) {
    if (hasCode(error, 'ERR_BUFFER_TOO_LARGE')) throw limitError('pdfStreamBytes');
    budget.charge(Math.min(data.length * GREATEST_DEFLATE_RATIO, maxOutputLength) * COST.copiedByte);
    throw undecodable('FlateDecode');
  }
}

const LZW = { clear: 256, end: 257, firstFree: 258, codes: 4096 };

function decodeLzw(data: Uint8Array, budget: Budget, setting: Setting): Uint8Array {
  const earlyChange = setting('EarlyChange', 1);
  const output = new Output(budget);
  // Each code stands for bytes that are already in the output.
  const [starts, lengths] = [new Uint32Array(LZW.codes), new Uint32Array(LZW.codes)];
  let [nextCode, bits, bitCount] = [LZW.firstFree, 0, 0];
  for (const byte of data) {
    bits = ((bits << 8) | byte) & 0xffffff;
    bitCount += 8;
    const width = Math.min(12, 32 - Math.clz32(nextCode - 1 + earlyChange));
    if (bitCount < width) continue;
    bitCount -= width;
    const code = (bits >> bitCount) & ((1 << width) - 1);
    if (code === LZW.end) break;
    if (code === LZW.clear) {
      nextCode = LZW.firstFree;
      continue;
    }
    if (code >= nextCode) throw undecodable('LZWDecode');
    const start = output.length;
    if (code < LZW.clear) output.push(code);
    else for (let index = 0; index < lengths[code]!; index++) output.push(output.bytes[starts[code]! + index]!);
    if (nextCode === LZW.codes) continue;
    starts[nextCode] = start;
    lengths[nextCode++] = output.length - start + 1;
  }
  return output.finish();
}

function decodeHex(data: Uint8Array): Uint8Array {
  const end = data.indexOf(0x3e);
  const digits = data.subarray(0, end < 0 ? undefined : end).filter((byte) => !isSpace(byte));
  if (digits.some((byte) => HEX_DIGITS[byte]! < 0)) throw undecodable('ASCIIHexDecode');
  return Buffer.from(`${toLatin1(digits)}0`, 'hex');
}

function decodeAscii85(data: Uint8Array, budget: Budget): Uint8Array {
  const [FIRST, LAST, ZEROS, END] = [0x21, 0x75, 0x7a, 0x7e];
  const output = new Output(budget);
  let [group, digits] = [0, 0];
  const write = (count: number): void => {
    for (let index = 0; index < count; index++) output.push((group >>> (24 - 8 * index)) & 0xff);
    [group, digits] = [0, 0];
  };
  for (const byte of data) {
    if (byte === END) break;
    if (isSpace(byte)) continue;
    if (byte === ZEROS && digits === 0) {
      write(4);
      continue;
    }
    if (byte < FIRST || byte > LAST) throw undecodable('ASCII85Decode');
    group = group * 85 + byte - FIRST;
    if (++digits === 5) write(4);
  }
  for (let padded = digits; padded < 5; padded++) group = group * 85 + LAST - FIRST;
  write(digits - 1);
  return output.finish();
}

function decodeRunLength(data: Uint8Array, budget: Budget): Uint8Array {
  const output = new Output(budget);
  for (let at = 0; at + 1 < data.length && data[at] !== 128;) {
    const length = data[at++]!;
    if (length < 128) for (const byte of data.subarray(at, at + length + 1)) output.push(byte);
    else for (let copies = 257 - length; copies > 0; copies--) output.push(data[at]!);
    at += length < 128 ? length + 1 : 1;
  }
  return output.finish();
}

function paeth(left: number, above: number, aboveLeft: number): number {
  const estimate = left + above - aboveLeft;
  const toLeft = Math.abs(estimate - left);
  const toAbove = Math.abs(estimate - above);
  const toAboveLeft = Math.abs(estimate - aboveLeft);
  if (toLeft <= toAbove && toLeft <= toAboveLeft) return left;
  return toAbove <= toAboveLeft ? above : aboveLeft;
}

/** By the number that begins each row. */
const PNG_PREDICTORS: readonly (typeof paeth)[] = [
  () => 0,
  (left) => left,
  (_, above) => above,
  (left, above) => (left + above) >> 1,
  paeth,
];

function undoPrediction(data: Uint8Array, budget: Budget, setting: Setting): Uint8Array {
  const predictor = setting('Predictor', 1);
  if (predictor === 1) return data;
  budget.charge(data.length);
  const componentBits = setting('BitsPerComponent', 8);
  const pixelBits = setting('Colors', 1) * componentBits;
  const pixelBytes = Math.ceil(pixelBits / 8);
  const rowBytes = Math.ceil((pixelBits * setting('Columns', 1)) / 8);
  const isTiff = predictor === 2 && componentBits === 8;
  if (rowBytes === 0 || (!isTiff && predictor < 10)) throw undecodable('Predictor');
  const output = Buffer.alloc(data.length);
  let written = 0;
  for (let at = 0; at < data.length;) {
    const predict = PNG_PREDICTORS[isTiff ? 1 : data[at++]!];
    if (!predict) throw undecodable('Predictor');
    const hasAbove = written > 0;
    for (let column = 0; column < rowBytes && at < data.length; column++, written++) {
      const hasLeft = column >= pixelBytes;
      const left = hasLeft ? output[written - pixelBytes]! : 0;
      const above = hasAbove ? output[written - rowBytes]! : 0;
      const aboveLeft = hasLeft && hasAbove ? output[written - rowBytes - pixelBytes]! : 0;
      output[written] = data[at++]! + predict(left, above, aboveLeft);
    }
  }
  return output.subarray(0, written);
}

const predicted =
  (decode: Decoder): Decoder =>
  (data, budget, setting) =>
    undoPrediction(decode(data, budget, setting), budget, setting);

const DECODERS = new Map<string, Decoder>([
  ['FlateDecode', predicted(inflate)],
  ['LZWDecode', predicted(decodeLzw)],
  ['ASCIIHexDecode', decodeHex],
  ['ASCII85Decode', decodeAscii85],
  ['RunLengthDecode', decodeRunLength],
  // Decryption comes before all filters.
  ['Crypt', (data) => data],
]);

export function filtersOf(dictionary: PdfDictionary, resolve: Resolve): Filter[] {
  const names = asList(resolve(dictionary.get('Filter')));
  enforceLimit('pdfFilters', names.length);
  const allParameters = asList(resolve(dictionary.get('DecodeParms')));
  return names.map((name, index) => {
    const parameters = resolve(allParameters[index]);
    return { name: nameOf(resolve(name)) ?? '', parameters: isDictionary(parameters) ? parameters : undefined };
  });
}

export function storedData(input: PdfInput, { span }: PdfStream): Uint8Array {
  enforceLimit('pdfStreamBytes', span.end - span.start);
  input.budget.charge((span.end - span.start) * COST.copiedByte);
  return input.read(span.start, span.end);
}

export function unfilter(stored: Uint8Array, dictionary: PdfDictionary, resolve: Resolve, budget: Budget): Buffer {
  let data = stored;
  for (const { name, parameters } of filtersOf(dictionary, resolve)) {
    budget.charge(COST.error + data.length);
    const decode = DECODERS.get(name);
    if (!decode) throw new SealwrightError('ERR_UNSUPPORTED_FILTER', message('pdf.unsupported-filter', { name }));
    data = decode(data, budget, (key, fallback) => {
      const value = resolve(parameters?.get(key)) ?? fallback;
      if (!isCount(value)) throw undecodable(name);
      return value;
    });
    budget.charge(data.length);
  }
  return asBuffer(data);
}
