// The password-based key derivations of key files, over the runtime's hashes.
import { createHmac, hash as hashOnce, pbkdf2, scrypt } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { promisify } from 'node:util';
import { fromBigInt, toBigInt } from '../../common/bigint.js';
import { concatBytes, toHex, toLatin1, utf8, type Bytes } from '../../common/bytes.js';
import { enforceLimit } from '../../common/limits.js';
import { message } from '../../messages/message.js';
import { digest, HASHES, hashByOid, runtimeHasHash } from '../../webcrypto/digest.js';
import type { HashName } from '../../webcrypto/schemes.js';
import { malformedPart, unsupportedProtection } from '../keystore-errors.js';

/** One way in which a program may have turned the password into bytes. */
export interface Spelling {
  /** For PKCS#5 schemes. */
  readonly bytes: Bytes;
  /** For PKCS#12's own schemes: UTF-16BE with a terminator (RFC 7292 §B.1). */
  readonly bmp: Bytes;
  /** Counts key derivation rounds before they are run. The limit is on the whole file, not on each of its parts. */
  spend(rounds: number): void;
}

const toBmp = (text: string): Bytes => concatBytes([Buffer.from(text, 'utf16le').swap16(), new Uint8Array(2)]);

function spelling(bytes: Bytes, bmp: Bytes): Spelling {
  let spent = 0;
  return {
    bytes,
    bmp,
    spend(rounds) {
      if (!(rounds >= 1)) throw malformedPart(message('keys.fault.iteration-count'));
      spent += rounds;
      enforceLimit('keystoreIterations', spent);
    },
  };
}

/** The standard spelling first. An ASCII password has just that one. */
export function spellingsOf(password: string): Spelling[] {
  // Some programs give no password no bytes at all, others the terminator.
  if (password === '') return [spelling(utf8(''), toBmp('')), spelling(utf8(''), utf8(''))];
  const forms = [password, password.normalize('NFC'), password.normalize('NFD')];
  const all = [
    ...forms.map((text) => spelling(utf8(text), toBmp(text))),
    // OpenSSL before 1.1.0 widened each UTF-8 byte; Bouncy Castle keeps the low byte of each character.
    spelling(utf8(password), toBmp(Buffer.from(password).toString('latin1'))),
    spelling(Buffer.from(password, 'latin1'), toBmp(password)),
  ];
  return [...new Map(all.map((each) => [`${toHex(each.bytes)} ${toHex(each.bmp)}`, each])).values()];
}

// So that a slow derivation does not freeze the app.
const ROUNDS_BETWEEN_BREATHS = 5_000;
const SCRYPT_MEMORY = 512 * 1024 * 1024;

export interface KdfHash {
  readonly length: number;
  readonly block: number;
  readonly openssl: string;
  /** Absent for the hashes that only key files use. */
  readonly name?: HashName;
}

export const MD5: KdfHash = { length: 16, block: 64, openssl: 'md5' };

const OTHER_HASHES: Readonly<Record<string, KdfHash>> = {
  '1.2.840.113549.2.5': MD5,
  '2.16.840.1.101.3.4.2.6': { length: 32, block: 128, openssl: 'sha512-256' },
};

export const kdfHash = (name: HashName): KdfHash => ({ ...HASHES[name], name });

export function kdfHashByOid(oid: string): KdfHash {
  const name = hashByOid(oid);
  const hash = name ? kdfHash(name) : OTHER_HASHES[oid];
  if (!hash) throw unsupportedProtection(message('keys.protection.hash', { oid }));
  return hash;
}

async function iterate({ name, length, openssl }: KdfHash, seed: Uint8Array, rounds: number): Promise<Bytes> {
  const value = Buffer.alloc(length);
  const needsFallback = name && !runtimeHasHash(name);
  for (let round = 1; round <= rounds; round++) {
    const input = round === 1 ? seed : value;
    // Text in one reused buffer is over three times as fast as a hash object and a new buffer each round.
    if (needsFallback) value.set(digest(name, input));
    else value.write(hashOnce(openssl, input, 'binary'), 'binary');
    if (round % ROUNDS_BETWEEN_BREATHS === 0) await breathe();
  }
  return value;
}

interface Salted {
  readonly hash: KdfHash;
  readonly salt: Uint8Array;
  readonly iterations: number;
}

const PURPOSES = { key: 1, iv: 2, mac: 3 } as const;

/** RFC 7292 §B.2. node-forge's runs all rounds without a pause, and pkijs does not export its own. */
export async function pkcs12Kdf(
  password: Spelling,
  { hash, salt, iterations }: Salted,
  purpose: keyof typeof PURPOSES,
  length: number,
): Promise<Bytes> {
  const { block } = hash;
  const count = Math.ceil(length / hash.length);
  password.spend(iterations * count);
  const stretch = (bytes: Uint8Array): Bytes =>
    bytes.length === 0 ? Buffer.alloc(0) : Buffer.alloc(Math.ceil(bytes.length / block) * block, bytes);
  const input = concatBytes([stretch(salt), stretch(password.bmp)]);
  const output: Bytes[] = [];
  while (output.length < count) {
    const part = await iterate(hash, concatBytes([Buffer.alloc(block, PURPOSES[purpose]), input]), iterations);
    const addend = toBigInt(Buffer.alloc(block, part)) + 1n;
    output.push(part);
    if (output.length === count) break;
    for (let at = 0; at < input.length; at += block) {
      input.set(fromBigInt(BigInt.asUintN(block * 8, toBigInt(input.subarray(at, at + block)) + addend), block), at);
    }
  }
  return concatBytes(output).subarray(0, length);
}

/** RFC 8018 §5.1. */
export function pbkdf1(password: Spelling, { hash, salt, iterations }: Salted): Promise<Bytes> {
  password.spend(iterations);
  return iterate(hash, concatBytes([password.bytes, salt]), iterations);
}

export function pbkdf2Key(password: Spelling, { hash, salt, iterations }: Salted, length: number): Promise<Uint8Array> {
  password.spend(iterations * Math.ceil(length / hash.length));
  return promisify(pbkdf2)(password.bytes, salt, iterations, length, hash.openssl);
}

/** RFC 7914. */
export function scryptKey(
  password: Spelling,
  { salt, ...cost }: { salt: Uint8Array; N: number; r: number; p: number },
  length: number,
): Promise<Uint8Array> {
  password.spend(cost.N * cost.r * cost.p);
  if (128 * cost.r * (cost.N + cost.p + 2) > SCRYPT_MEMORY)
    throw unsupportedProtection(message('keys.protection.scrypt-memory'));
  return new Promise((resolve, reject) => {
    const options = { ...cost, maxmem: SCRYPT_MEMORY };
    scrypt(password.bytes, salt, length, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

/** OpenSSL's EVP_BytesToKey with MD5 and one round, which its traditional PEM encryption uses. */
export async function opensslKey(password: Spelling, salt: Uint8Array, length: number): Promise<Bytes> {
  const [forge] = await Promise.all([import('node-forge/lib/pbe.js'), import('node-forge/lib/md5.js')]);
  return Buffer.from(forge.default.opensslDeriveBytes(toLatin1(password.bytes), toLatin1(salt), length), 'latin1');
}

export async function hmacOf({ name, openssl }: KdfHash, key: Uint8Array, data: Uint8Array): Promise<Uint8Array> {
  if (!name || runtimeHasHash(name)) return createHmac(openssl, key).update(data).digest();
  const { hmac, NOBLE_HASHES } = await import('../../webcrypto/algorithms/noble-hashes.js');
  return hmac(NOBLE_HASHES[name], key, data);
}
