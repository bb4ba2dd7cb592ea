/** What `Der` cannot do: read BER that is not wholly in memory, and encode it again as DER. */
import { concatBytes, type Bytes } from '../common/bytes.js';
import { encodeDer, malformed, TAG, type Der } from '../common/der.js';
import { message } from '../messages/message.js';

const CONSTRUCTED = 0x20;
const MAX_LENGTH_BYTES = 8;
const MAX_CHUNK_DEPTH = 8;
const MAX_DEPTH = 100;

export interface Header {
  readonly tag: number;
  /** Of the tag and the length. */
  readonly size: number;
  /** Undefined when it is indefinite. */
  readonly length: number | undefined;
}

/** Undefined when the bytes end before the header does. */
export function readHeader(bytes: ArrayLike<number>, at: number): Header | undefined {
  const tag = bytes[at];
  const first = bytes[at + 1];
  if (tag === undefined || first === undefined) return undefined;
  if (first < 0x80) return { tag, size: 2, length: first };
  if (first === 0x80 && tag & CONSTRUCTED) return { tag, size: 2, length: undefined };
  const count = first - 0x80;
  if (count === 0 || count > MAX_LENGTH_BYTES) throw malformed(message('common.asn1.impossible-length'));
  if (at + 2 + count > bytes.length) return undefined;
  let length = 0;
  for (let index = 0; index < count; index++) length = length * 256 + bytes[at + 2 + index]!;
  return { tag, size: 2 + count, length };
}

/** Follows one OCTET STRING, whole or in chunks, through bytes that arrive in pieces. */
export class OctetStringReader {
  /** How many bytes of the encoding it has passed, and how many of them were the string's own. */
  encodedSize = 0;
  size = 0;
  #header: number[] = [];
  #leftInChunk = 0;
  /** Where each constructed string around the position ends; undefined for an indefinite length. */
  readonly #ends: (number | undefined)[] = [];

  get isDone(): boolean {
    return this.encodedSize > 0 && this.#header.length === 0 && this.#leftInChunk === 0 && this.#ends.length === 0;
  }

  /** Calls `take` with the range of each run of the string's bytes in `piece`. */
  read(piece: Uint8Array, take?: (start: number, end: number) => void): void {
    for (let at = 0; at < piece.length && !this.isDone;) {
      if (this.#leftInChunk > 0) {
        const count = Math.min(this.#leftInChunk, piece.length - at);
        take?.(at, at + count);
        at += count;
        this.#leftInChunk -= count;
        this.size += count;
        this.encodedSize += count;
      } else {
        this.encodedSize += 1;
        this.#takeHeaderByte(piece[at++]!);
      }
      const isBetweenChunks = this.#leftInChunk === 0 && this.#header.length === 0;
      while (isBetweenChunks && this.#ends.at(-1) === this.encodedSize) this.#ends.pop();
    }
  }

  #takeHeaderByte(byte: number): void {
    this.#header.push(byte);
    const header = readHeader(this.#header, 0);
    if (!header) return;
    this.#header = [];
    const { tag, length, size } = header;
    const isEndMarker = tag === 0 && length === 0 && size === 2;
    if (isEndMarker && this.#ends.length > 0 && this.#ends.at(-1) === undefined) {
      this.#ends.pop();
    } else if (tag === TAG.octetString) {
      this.#leftInChunk = length!;
    } else if (tag === (TAG.octetString | CONSTRUCTED)) {
      const depth = this.#ends.push(length === undefined ? undefined : this.encodedSize + length);
      if (depth > MAX_CHUNK_DEPTH) throw malformed(message('common.asn1.too-deep'));
    } else {
      throw malformed(message('cms.content-not-octets'));
    }
  }
}

export const inDerOrder = (encodings: readonly Bytes[]): Bytes[] => encodings.toSorted(Buffer.compare);

/** With definite lengths, whole strings and sorted sets. `isSet` is for a SET OF under an implicit tag. */
export function toDer(element: Der, isSet = element.tag === TAG.set, depth = 0): Bytes {
  const { tag } = element;
  if (depth > MAX_DEPTH) throw malformed(message('common.asn1.too-deep'));
  if (!(tag & CONSTRUCTED)) return encodeDer(tag, element.content);
  if (tag === (TAG.octetString | CONSTRUCTED)) return encodeDer(TAG.octetString, element.octets());
  const children = element.children().map((child) => toDer(child, child.tag === TAG.set, depth + 1));
  return encodeDer(tag, concatBytes(isSet ? inDerOrder(children) : children));
}
