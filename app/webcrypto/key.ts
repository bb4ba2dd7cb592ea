import { inspect, type InspectOptions } from 'node:util';
import type { Bytes } from '../common/bytes.js';
import { invalidAccess } from './dom-errors.js';
import type { KeyData } from './formats/key-data.js';
import type { HashName, Params } from './schemes.js';

/** What `key.algorithm` shows. */
export interface KeyDescription {
  readonly name: string;
  readonly hash?: { readonly name: HashName };
  readonly modulusLength?: number;
  readonly publicExponent?: Uint8Array;
  readonly namedCurve?: string;
  readonly namedGroup?: string;
  readonly length?: number;
}

export interface SecretKey {
  readonly kind: 'secret';
  readonly secret: Bytes;
}

export type Material = KeyData | SecretKey;

/** The operations of a key that is kept elsewhere. One that is left out gives NotSupportedError. */
export interface KeyBackend {
  sign?(params: Params, data: Bytes): Promise<Uint8Array>;
  verify?(params: Params, data: Bytes, signature: Bytes): Promise<boolean>;
  encrypt?(params: Params, data: Bytes): Promise<Uint8Array>;
  decrypt?(params: Params, data: Bytes): Promise<Uint8Array>;
}

interface KeyFacts {
  readonly type: KeyType;
  readonly algorithm: KeyDescription;
  readonly usages: readonly KeyUsage[];
}

export interface SoftwareKey<M extends Material = Material> extends KeyFacts {
  readonly extractable: boolean;
  readonly material: M;
}

/** It has no material here, so nothing in the provider can export, wrap or store it. */
export interface ExternalKey extends KeyFacts {
  readonly extractable: false;
  readonly backend: KeyBackend;
}

export type KeyState = SoftwareKey | ExternalKey;

// The rules read this, never the key object, whose properties a caller could change.
const states = new WeakMap<object, KeyState>();

function printKey(this: CryptoKey, depth: number | null, options: InspectOptions): string {
  if (depth !== null && depth < 0) return '[CryptoKey]';
  return `CryptoKey ${inspect({ ...this }, { ...options, depth })}`;
}

export function createKey(state: KeyState): CryptoKey {
  const { type, extractable, algorithm, usages } = state;
  const key = { type, extractable, algorithm: structuredClone(algorithm), usages: [...usages] };
  Object.defineProperty(key, Symbol.toStringTag, { value: 'CryptoKey' });
  // From Node 24, the prototype's own method throws for a key that the runtime did not make.
  Object.defineProperty(key, inspect.custom, { value: printKey });
  states.set(Object.freeze(Object.setPrototypeOf(key, CryptoKey.prototype)), state);
  return key;
}

export const isKey = (value: unknown): value is CryptoKey => states.has(value as object);

export function stateOf(key: unknown): KeyState {
  const state = states.get(key as object);
  if (!state) throw new TypeError('The key must be a CryptoKey of this provider.');
  return state;
}

export function softwareKey(state: KeyState): SoftwareKey {
  if ('backend' in state) throw invalidAccess('The key belongs to an identity or a token, and never leaves it.');
  return state;
}

/**
 * A never-extractable CryptoKey whose operations `subtle` hands to `backend`, once it has normalised the algorithm
 * and checked the key's name and usages. An RSA or HMAC key's hash is in `algorithm`; ECDSA's comes with each call.
 * What the back end throws, such as ERR_PIN_INCORRECT, reaches the caller unchanged.
 */
export function createExternalKey(
  facts: {
    readonly type: 'private' | 'secret';
    readonly algorithm: KeyDescription;
    readonly usages: readonly KeyUsage[];
  },
  backend: KeyBackend,
): CryptoKey {
  const { type, algorithm, usages } = facts;
  return createKey({ type, algorithm: structuredClone(algorithm), usages: [...usages], extractable: false, backend });
}
