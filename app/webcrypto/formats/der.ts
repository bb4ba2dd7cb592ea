// Keys and signatures as ASN.1. Each reader throws when the value is absent or of another type.
import { fromBigInt, toBigInt } from '../../common/bigint.js';
import { concatBytes, type Bytes } from '../../common/bytes.js';
import { Der, encodeDer, required, TAG } from '../../common/der.js';
import { SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';

const NULL_TAG = 0x05;
const CHUNKED_OCTETS_TAG = 0x24;
const EXPLICIT_TAG = 0xa0;

export function decode(bytes: Uint8Array): Der {
  const node = new Der(bytes);
  if (node.end !== bytes.length)
    throw new SealwrightError('ERR_ASN1_MALFORMED', message('webcrypto.der.trailing-data'));
  return node;
}

export const isOid = (node: Der | undefined): boolean => node?.tag === TAG.oid;
export const isSequence = (node: Der | undefined): boolean => node?.tag === TAG.sequence;

export const readSequence = (node: Der | undefined): Der[] => required(node).expect(TAG.sequence).children();
export const readOid = (node: Der | undefined): string => required(node).oid();
export const readBits = (node: Der | undefined): Bytes => required(node).bitStringBytes();

export const readOctets = (node: Der | undefined): Bytes =>
  (node?.tag === CHUNKED_OCTETS_TAG ? node : required(node).expect(TAG.octetString)).octets();

/** Read as unsigned: some cards wrote moduli without the leading zero byte. */
export const readInteger = (node: Der | undefined): bigint => toBigInt(required(node).expect(TAG.integer).content);

/** The value inside the explicit context tag `[tag]` among `nodes`. */
export const findTagged = (nodes: readonly Der[], tag: number): Der | undefined =>
  nodes.find(({ contextTag }) => contextTag === tag)?.child(0);

const element = (tag: number, ...parts: Uint8Array[]): Der => new Der(encodeDer(tag, ...parts));

export const encode = (node: Der): Bytes => node.raw;
export const sequence = (...nodes: Der[]): Der => element(TAG.sequence, ...nodes.map(encode));
export const nothing = (): Der => element(NULL_TAG);
export const octets = (bytes: Uint8Array): Der => element(TAG.octetString, bytes);
export const bits = (bytes: Uint8Array): Der => element(TAG.bitString, Uint8Array.of(0), bytes);
export const tagged = (tag: number, node: Der): Der => element(EXPLICIT_TAG + tag, node.raw);

/** X.690 §8.19. */
export function oid(dotted: string): Der {
  if (!/^[0-2](\.\d{1,40}){1,40}$/.test(dotted))
    throw new SealwrightError('ERR_ASN1_MALFORMED', message('webcrypto.der.bad-identifier'));
  const [first = 0n, second = 0n, ...rest] = dotted.split('.').map(BigInt);
  const base128 = (arc: bigint, more: number): number[] => [
    ...(arc > 127n ? base128(arc >> 7n, 0x80) : []),
    Number(arc & 127n) | more,
  ];
  return element(TAG.oid, Uint8Array.from([first * 40n + second, ...rest].flatMap((arc) => base128(arc, 0))));
}

export function integer(value: bigint): Der {
  const bytes = fromBigInt(value);
  return element(TAG.integer, (bytes[0] ?? 0) & 0x80 ? concatBytes([Uint8Array.of(0), bytes]) : bytes);
}
