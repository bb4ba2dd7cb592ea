// The runtime's own WebCrypto, which does the work wherever both Node and Electron have the algorithm.
import * as nodeCrypto from 'node:crypto';
import { notSupported } from '../dom-errors.js';
import type { EcKey, RsaKey } from '../formats/key-data.js';
import { writeJwk } from '../formats/write-jwk.js';
import type { KeyDescription, SecretKey, SoftwareKey } from '../key.js';
import type { HashName } from '../schemes.js';

type Delegated = SoftwareKey<RsaKey | EcKey | SecretKey>;

const WEBCRYPTO_HASHES: readonly HashName[] = ['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'];
const WEBCRYPTO_CURVES: readonly string[] = ['P-256', 'P-384', 'P-521'];
// `subtle` has already checked the usage, and carries these three out with the operation named here.
const CARRIED_OUT_AS: Partial<Record<KeyUsage, KeyUsage>> = {
  wrapKey: 'encrypt',
  unwrapKey: 'decrypt',
  deriveKey: 'deriveBits',
};

const imported = new WeakMap<Delegated, Promise<CryptoKey>>();

export const runtime = (): SubtleCrypto => nodeCrypto.webcrypto.subtle as SubtleCrypto;
export const isWebCryptoHash = (hash: HashName): boolean => WEBCRYPTO_HASHES.includes(hash);
export const isWebCryptoCurve = (curve: string): boolean => WEBCRYPTO_CURVES.includes(curve);

export function hashOf({ algorithm }: SoftwareKey): HashName {
  if (!algorithm.hash) throw notSupported(`An ${algorithm.name} key has no hash.`);
  return algorithm.hash.name;
}

/** JOSE has names, such as RS256, only for WebCrypto's four hashes. */
export function joseNames(prefix: string, { hash }: KeyDescription): string[] {
  return hash && isWebCryptoHash(hash.name) ? [hash.name.replace('SHA-', prefix)] : [];
}

function importKey({ material, algorithm, usages }: Delegated): Promise<CryptoKey> {
  const { name, hash, namedCurve } = algorithm;
  const params = { name, hash, namedCurve };
  // An HMAC is verified by making it again.
  const needed = name === 'HMAC' ? (['sign'] as const) : usages.map((usage) => CARRIED_OUT_AS[usage] ?? usage);
  const allowed = [...new Set(needed)];
  return material.kind === 'secret'
    ? runtime().importKey('raw', material.secret, params, false, allowed)
    : runtime().importKey('jwk', writeJwk(material), params, false, allowed);
}

export function runtimeKey(key: Delegated): Promise<CryptoKey> {
  const twin = imported.get(key) ?? importKey(key);
  imported.set(key, twin);
  return twin;
}
