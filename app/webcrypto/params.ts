// Web IDL's conversions, which turn whatever a caller passed into checked values of our own.
import type { Bytes } from '../common/bytes.js';
import { HASH_NAMES } from './digest.js';
import { notSupported } from './dom-errors.js';
import { stateOf } from './key.js';
import type { Params } from './schemes.js';

export type { Params };

type MemberName = Exclude<keyof Params, 'name'>;

/** A trailing question mark makes the member optional. */
export type Member = MemberName | `${MemberName}?`;

const MAX_UNSIGNED_LONG = 2 ** 32 - 1;

const JWK_TEXTS = ['kty', 'use', 'alg', 'crv', 'x', 'y', 'd', 'n', 'e', 'p', 'q', 'dp', 'dq', 'qi', 'k'];

const KEY_USAGES: readonly KeyUsage[] = [
  'encrypt',
  'decrypt',
  'sign',
  'verify',
  'deriveKey',
  'deriveBits',
  'wrapKey',
  'unwrapKey',
];

function isBufferSource(value: unknown): value is BufferSource {
  // Shared memory is not one.
  return Object.prototype.toString.call(ArrayBuffer.isView(value) ? value.buffer : value) === '[object ArrayBuffer]';
}

function viewBytes(value: unknown, what: string): Bytes {
  if (!isBufferSource(value)) throw new TypeError(`${what} must be an ArrayBuffer or a view of one.`);
  if (value.byteLength === 0) return new Uint8Array();
  if (!ArrayBuffer.isView(value)) return new Uint8Array(value);
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
}

/** Copied at the call, since the caller may change its buffer before the operation runs. */
const copyBytes = (value: unknown, what: string): Bytes => viewBytes(value, what).slice();

/** Checks the type now and copies later: the standard reads the data only after the algorithm. */
export function bytesLater(value: unknown, what: string): () => Bytes {
  viewBytes(value, what);
  return () => copyBytes(value, what);
}

export function toCount(value: unknown, what: string, max: number = MAX_UNSIGNED_LONG): number {
  const number = Math.trunc(Number(value));
  if (number >= 0 && number <= max) return number;
  throw new TypeError(`${what} must be a number from 0 to ${max}.`);
}

function toTexts(value: unknown, what: string): string[] {
  if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) {
    throw new TypeError(`${what} must be a list.`);
  }
  return Array.from(value as Iterable<unknown>, String);
}

export function toUsages(value: unknown): KeyUsage[] {
  const given = toTexts(value, 'The key usages');
  const unknown = given.find((usage) => !KEY_USAGES.includes(usage as KeyUsage));
  if (unknown !== undefined) throw new TypeError(`"${unknown}" is not a key usage.`);
  return KEY_USAGES.filter((usage) => given.includes(usage));
}

/** A copy that shares nothing with the caller's object. */
export function toJwk(value: unknown): JsonWebKey {
  if (typeof value !== 'object' || !value || isBufferSource(value)) throw new TypeError('A JWK must be an object.');
  const given = value as Record<string, unknown>;
  const { ext, key_ops, oth } = given;
  return {
    ...Object.fromEntries(
      JWK_TEXTS.flatMap((name) => (given[name] === undefined ? [] : [[name, String(given[name])]])),
    ),
    ...(ext !== undefined && { ext: Boolean(ext) }),
    ...(key_ops !== undefined && { key_ops: toTexts(key_ops, '"key_ops"') }),
    ...(oth !== undefined && { oth: [] }),
  };
}

/** The entry of `known` that an AlgorithmIdentifier names, in any ASCII case. */
export function matchName<T extends string>(identifier: unknown, known: readonly T[]): T {
  const given = typeof identifier === 'object' && identifier ? (identifier as { name?: unknown }).name : identifier;
  if (given === undefined) throw new TypeError('The algorithm has no name.');
  const fold = (text: string): string => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
  const text = String(given);
  const name = known.find((entry) => entry === text) ?? known.find((entry) => fold(entry) === fold(text));
  if (!name) throw notSupported(`The algorithm "${text}" is not supported here.`);
  return name;
}

/** `stateOf` throws for anything but a key of this provider. */
function toKey(value: unknown): unknown {
  stateOf(value);
  return value;
}

const CONVERTERS: { readonly [Name in MemberName]: (value: unknown, what: string) => Params[Name] } = {
  hash: (value) => matchName(value, HASH_NAMES),
  modulusLength: toCount,
  publicExponent: copyBytes,
  saltLength: toCount,
  namedCurve: String,
  namedGroup: String,
  public: toKey,
  iv: copyBytes,
  counter: copyBytes,
  salt: copyBytes,
  info: copyBytes,
  iterations: toCount,
  length: toCount,
  tagLength: (value, what) => toCount(value, what, 0xff),
  additionalData: copyBytes,
  label: copyBytes,
  context: copyBytes,
};

export const MEMBER_NAMES = Object.keys(CONVERTERS) as readonly MemberName[];

export function readParams(name: string, identifier: unknown, members: readonly Member[]): Params {
  const given = (typeof identifier === 'object' ? identifier : {}) as Record<string, unknown>;
  const params: Record<string, unknown> = { name };
  for (const member of members) {
    const field = member.replace('?', '') as MemberName;
    const value = given[field];
    if (value !== undefined) params[field] = CONVERTERS[field](value, `"${field}"`);
    else if (field === member) throw new TypeError(`${name} needs "${field}".`);
  }
  return params as unknown as Params;
}
