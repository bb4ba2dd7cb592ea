/**
 * A cursor over ASN.1 bytes that copies nothing. Signatures cover the original bytes, and certificates and CRLs are
 * too many and too large to be built as object trees.
 */
import { message, type Message } from '../messages/message.js';
import { concatBytes, toHex, toLatin1, type Bytes } from './bytes.js';
import { SealwrightError } from './errors.js';

export const TAG = {
  boolean: 0x01,
  integer: 0x02,
  bitString: 0x03,
  octetString: 0x04,
  oid: 0x06,
  enumerated: 0x0a,
  utcTime: 0x17,
  generalizedTime: 0x18,
  sequence: 0x30,
  set: 0x31,
} as const;

const CONSTRUCTED = 0x20;
const MAX_DEPTH = 32;
const MAX_CHILDREN = 100_000;
const MAX_OID_BYTES = 128;
const TIME = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?(?:[.,](\d+))?(?:Z|([+-]\d\d)(\d\d))$/;

export const malformed = (fault: Message): SealwrightError => new SealwrightError('ERR_ASN1_MALFORMED', fault);

export function required<T>(value: T | undefined): T {
  if (value === undefined) throw malformed(message('common.asn1.missing-field'));
  return value;
}

/** One element. BER's indefinite lengths and chunked strings are read too. */
export class Der {
  readonly source: Bytes;
  readonly tag: number;
  readonly start: number;
  readonly contentStart: number;
  readonly contentEnd: number;
  readonly end: number;

  constructor(source: Uint8Array, start = 0, limit = source.length, depth = 0) {
    if (start + 2 > limit) throw malformed(message('common.asn1.cut-off'));
    if (depth > MAX_DEPTH) throw malformed(message('common.asn1.too-deep'));
    this.source = source as Bytes;
    this.start = start;
    this.tag = source[start]!;
    if ((this.tag & 0x1f) === 0x1f) throw malformed(message('common.asn1.unexpected-tag'));
    let length = source[start + 1]!;
    let position = start + 2;
    if (length === 0x80 && this.tag & CONSTRUCTED) {
      this.contentStart = position;
      while (source[position] !== 0 || source[position + 1] !== 0) {
        position = new Der(source, position, limit, depth + 1).end;
      }
      this.contentEnd = position;
      this.end = position + 2;
    } else {
      if (length >= 0x80) {
        const count = length - 0x80;
        if (count === 0 || count > 5) throw malformed(message('common.asn1.impossible-length'));
        for (length = 0; position < start + 2 + count; position++) length = length * 256 + (source[position] ?? 0);
      }
      this.contentStart = position;
      this.end = this.contentEnd = position + length;
    }
    if (this.end > limit) throw malformed(message('common.asn1.cut-off'));
  }

  /** The element with its tag and length. */
  get raw(): Bytes {
    return this.source.subarray(this.start, this.end);
  }

  get content(): Bytes {
    return this.source.subarray(this.contentStart, this.contentEnd);
  }

  /** The number in a context-specific tag such as `[3]`. */
  get contextTag(): number | undefined {
    return (this.tag & 0xc0) === 0x80 ? this.tag & 0x1f : undefined;
  }

  expect(tag: number): this {
    if (this.tag !== tag) throw malformed(message('common.asn1.unexpected-tag'));
    return this;
  }

  /** The child that starts at `position`, which is `contentStart` or a sibling's `end`. */
  childAt(position: number): Der | undefined {
    return position < this.contentEnd ? new Der(this.source, position, this.contentEnd) : undefined;
  }

  children(): Der[] {
    if (!(this.tag & CONSTRUCTED)) throw malformed(message('common.asn1.unexpected-tag'));
    const children: Der[] = [];
    for (let child = this.childAt(this.contentStart); child; child = this.childAt(child.end)) {
      if (children.push(child) > MAX_CHILDREN) throw malformed(message('common.asn1.too-many-parts'));
    }
    return children;
  }

  child(index: number): Der {
    return required(this.children()[index]);
  }

  /** The child tagged `[number]`. */
  tagged(number: number): Der | undefined {
    return this.children().find((child) => child.contextTag === number);
  }

  boolean(): boolean {
    return this.content.some((byte) => byte !== 0);
  }

  bigint(): bigint {
    const { content } = this;
    if (content.length === 0 || content.length > 4096) throw malformed(message('common.asn1.impossible-number'));
    return BigInt.asIntN(content.length * 8, BigInt(`0x${toHex(content)}`));
  }

  count(): number {
    const value = this.bigint();
    if (value < 0n) throw malformed(message('common.asn1.negative-count'));
    return Number(value);
  }

  oid(): string {
    const { content } = this.expect(TAG.oid);
    const endsWithWholeArc = content.length > 0 && content.at(-1)! < 0x80;
    if (content.length > MAX_OID_BYTES || !endsWithWholeArc) throw malformed(message('common.asn1.damaged-identifier'));
    const arcs: bigint[] = [];
    let arc = 0n;
    for (const byte of content) {
      // Padding would let an identifier mean one thing to the CA that signed it and another here (X.690, 8.19.2).
      if (arc === 0n && byte === 0x80) throw malformed(message('common.asn1.damaged-identifier'));
      arc = (arc << 7n) | BigInt(byte & 0x7f);
      if (byte & 0x80) continue;
      if (arcs.length > 0) arcs.push(arc);
      else arcs.push(...(arc < 80n ? [arc / 40n, arc % 40n] : [2n, arc - 80n]));
      arc = 0n;
    }
    return arcs.join('.');
  }

  octets(depth = 0): Bytes {
    if (!(this.tag & CONSTRUCTED)) return this.content;
    if (depth > MAX_DEPTH) throw malformed(message('common.asn1.too-deep'));
    return concatBytes(this.children().map((chunk) => chunk.octets(depth + 1)));
  }

  /** A BIT STRING that holds whole bytes, such as a key. */
  bitStringBytes(): Bytes {
    return this.expect(TAG.bitString).content.subarray(1);
  }

  /** Of `names`, those whose bit is set in this BIT STRING. */
  flags<T>(names: readonly T[]): T[] {
    const { content } = this;
    return names.filter((_, bit) => (content[1 + (bit >> 3)] ?? 0) & (0x80 >> (bit & 7)));
  }

  latin1(): string {
    return toLatin1(this.content);
  }

  get isTime(): boolean {
    return this.tag === TAG.utcTime || this.tag === TAG.generalizedTime;
  }

  time(): Date {
    const text = this.latin1();
    // RFC 5280, 4.1.2.5.1: two-digit years run from 1950 to 2049.
    const century = this.tag !== TAG.utcTime ? '' : text < '50' ? '20' : '19';
    const [, year, month, day, hour, minute, second = '00', fraction = '0', zoneHour = '+00', zoneMinute = '00'] =
      TIME.exec(century + text) ?? [];
    const time = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction}${zoneHour}:${zoneMinute}`);
    if (!this.isTime || !year || Number.isNaN(time.getTime())) throw malformed(message('common.asn1.damaged-date'));
    return time;
  }
}

export function encodeDer(tag: number, ...parts: readonly Uint8Array[]): Bytes {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const lengthBytes: number[] = [];
  for (let rest = length; rest > 0; rest >>>= 8) lengthBytes.unshift(rest & 0xff);
  const header = length < 0x80 ? [tag, length] : [tag, 0x80 + lengthBytes.length, ...lengthBytes];
  return concatBytes([Uint8Array.from(header), ...parts]);
}
