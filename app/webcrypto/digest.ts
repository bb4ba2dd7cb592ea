import { createHash, getHashes } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { sha3_224, sha3_256, sha3_384, sha3_512, shake256 } from '@noble/hashes/sha3.js';
import type { Bytes } from '../common/bytes.js';
import { notSupported } from './dom-errors.js';
import type { ContentHash, HashName } from './schemes.js';

/** A digest in progress. `digest` ends it. */
export interface Digest {
  update(data: Uint8Array): void;
  digest(): Bytes;
  /** Another in the same state, which goes on by itself. */
  copy(): Digest;
}

interface HashFacts {
  /** Of the digest and of an input block, in bytes. */
  readonly length: number;
  readonly block: number;
  readonly oid: string;
  readonly openssl: string;
  /** Used where the runtime lacks the hash, as BoringSSL lacks SHA-3. */
  readonly fallback?: { create(): NobleHash };
}

type NobleHash = Omit<Digest, 'copy'> & { clone(): NobleHash };

const asDigest = (state: NobleHash): Digest => ({
  update: (data) => state.update(data),
  digest: () => state.digest(),
  copy: () => asDigest(state.clone()),
});

export const HASHES: Readonly<Record<HashName, HashFacts>> = {
  'SHA-1': { length: 20, block: 64, oid: '1.3.14.3.2.26', openssl: 'sha1' },
  'SHA-224': { length: 28, block: 64, oid: '2.16.840.1.101.3.4.2.4', openssl: 'sha224' },
  'SHA-256': { length: 32, block: 64, oid: '2.16.840.1.101.3.4.2.1', openssl: 'sha256' },
  'SHA-384': { length: 48, block: 128, oid: '2.16.840.1.101.3.4.2.2', openssl: 'sha384' },
  'SHA-512': { length: 64, block: 128, oid: '2.16.840.1.101.3.4.2.3', openssl: 'sha512' },
  'SHA3-224': { length: 28, block: 144, oid: '2.16.840.1.101.3.4.2.7', openssl: 'sha3-224', fallback: sha3_224 },
  'SHA3-256': { length: 32, block: 136, oid: '2.16.840.1.101.3.4.2.8', openssl: 'sha3-256', fallback: sha3_256 },
  'SHA3-384': { length: 48, block: 104, oid: '2.16.840.1.101.3.4.2.9', openssl: 'sha3-384', fallback: sha3_384 },
  'SHA3-512': { length: 64, block: 72, oid: '2.16.840.1.101.3.4.2.10', openssl: 'sha3-512', fallback: sha3_512 },
  'RIPEMD-160': { length: 20, block: 64, oid: '1.3.36.3.2.1', openssl: 'ripemd160' },
};

export const HASH_NAMES = Object.keys(HASHES) as readonly HashName[];

/** In bytes. */
export const DIGEST_LENGTHS = Object.fromEntries(HASH_NAMES.map((name) => [name, HASHES[name].length])) as Readonly<
  Record<HashName, number>
>;

export const hashByOid = (oid: string): HashName | undefined => HASH_NAMES.find((name) => HASHES[name].oid === oid);

export function runtimeHasHash(hash: HashName): boolean {
  return !HASHES[hash].fallback || getHashes().includes(HASHES[hash].openssl);
}

/**
 * A digest of data that arrives in pieces, such as a file too large for memory.
 *
 * @example
 * const sha256 = createDigest('SHA-256');
 * for await (const chunk of createReadStream('scan.tiff')) sha256.update(chunk);
 * console.log(sha256.digest());
 */
export function createDigest(hash: ContentHash): Digest {
  if (hash === 'SHAKE256') return asDigest(shake256.create({ dkLen: 64 }));
  if (!Object.hasOwn(HASHES, hash)) throw notSupported(`The hash must be one of ${HASH_NAMES.join(', ')}.`);
  const { openssl, fallback } = HASHES[hash];
  return fallback && !runtimeHasHash(hash) ? asDigest(fallback.create()) : createHash(openssl);
}

export function digest(hash: ContentHash, data: Uint8Array): Bytes {
  const state = createDigest(hash);
  state.update(data);
  return state.digest();
}

const STEP_BYTES = 256 * 1024;

/** Lets other work run in between: SHA-3 from the fallback takes seconds over a large input. */
export async function updateInSteps(state: { update(data: Uint8Array): unknown }, data: Uint8Array): Promise<void> {
  for (let at = 0; at < data.length; at += STEP_BYTES) {
    if (at > 0) await breathe();
    state.update(data.subarray(at, at + STEP_BYTES));
  }
}

export async function digestInSteps(hash: HashName, data: Uint8Array): Promise<Bytes> {
  const state = createDigest(hash);
  await updateInSteps(state, data);
  return state.digest();
}
