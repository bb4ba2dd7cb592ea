import { constants, privateEncrypt, publicDecrypt, randomBytes, sign, verify } from 'node:crypto';
import { bitLength, byteLength, fromBigInt, toBigInt } from '../../common/bigint.js';
import { concatBytes, equalBytes, type Bytes } from '../../common/bytes.js';
import { message } from '../../messages/message.js';
import { digestInSteps, HASHES } from '../digest.js';
import * as der from '../formats/der.js';
import { unsupported, type PssParameters, type RsaKey, type RsaSecret } from '../formats/key-data.js';
import type { HashName } from '../schemes.js';
import { privateKeyObject, publicKeyObject } from './key-object.js';

export const MODULUS_BITS = { min: 512, max: 16_384 } as const;
// FIPS 186-4 §B.3.1.
const MAX_EXPONENT_BITS = 256;
const BORINGSSL_EXPONENT_BITS = 33;

export function rsaKey(n: bigint, e: bigint, secret?: RsaSecret): RsaKey {
  const bits = bitLength(n);
  if (bits < MODULUS_BITS.min || bits > MODULUS_BITS.max)
    throw unsupported(message('webcrypto.unsupported.rsa-size', { bits }));
  if (bitLength(e) > MAX_EXPONENT_BITS)
    throw unsupported(message('webcrypto.unsupported.rsa-exponent', { bits: bitLength(e) }));
  if (e < 3n || e % 2n === 0n || n % 2n === 0n) throw new Error('not an RSA key');
  if (secret && !belongsTo(secret, n, e)) throw new Error('the parts of the RSA key do not belong together');
  return { kind: 'rsa', n, e, secret };
}

/** RFC 8017 §3.2. BoringSSL checks this and OpenSSL does not. */
function belongsTo({ d, p, q, dp, dq, qi }: RsaSecret, n: bigint, e: bigint): boolean {
  const inverts = (prime: bigint, part: bigint): boolean =>
    prime > 2n && d % (prime - 1n) === part && (e * part) % (prime - 1n) === 1n;
  return p * q === n && inverts(p, dp) && inverts(q, dq) && (q * qi) % p === 1n;
}

const runtimeTakes = ({ e }: RsaKey): boolean => bitLength(e) <= BORINGSSL_EXPONENT_BITS;

/** RSAVP1, after the length and range checks of RFC 8017 §8. */
async function recover(key: RsaKey, signature: Uint8Array): Promise<Bytes | undefined> {
  const value = toBigInt(signature);
  if (signature.length !== byteLength(key.n) || value >= key.n) return undefined;
  if (runtimeTakes(key)) {
    return publicDecrypt({ key: publicKeyObject(key), padding: constants.RSA_NO_PADDING }, signature);
  }
  const { pow } = await import('@noble/curves/abstract/modular.js');
  return fromBigInt(pow(value, key.e, key.n), signature.length);
}

/** Whether both runtimes sign with this hash: BoringSSL has no SHA-3, and RIPEMD-160 only on its own. */
const runtimeSignsWith = (hash: HashName): boolean => hash.startsWith('SHA-');

export async function verifyPkcs1(
  key: RsaKey,
  { hash, nullOptional }: { hash: HashName; nullOptional: boolean },
  signature: Uint8Array,
  data: Uint8Array,
): Promise<boolean> {
  if (key.pssOnly) return false;
  const usual = runtimeSignsWith(hash) && runtimeTakes(key);
  if (usual && verify(HASHES[hash].openssl, data, publicKeyObject(key), signature)) return true;
  return verifyPkcs1Digest(key, { hash, nullOptional }, signature, await digestInSteps(hash, data));
}

/** Compares whole encodings and never parses one, which is how forgeries get in. */
export async function verifyPkcs1Digest(
  key: RsaKey,
  { hash, nullOptional }: { hash: HashName; nullOptional: boolean },
  signature: Uint8Array,
  hashed: Uint8Array,
): Promise<boolean> {
  const encoded = await recover(key, signature);
  if (!encoded) return false;
  const matches = (withNull: boolean): boolean => {
    const expected = encodePkcs1(digestInfo(hash, hashed, withNull), encoded.length);
    return expected !== undefined && equalBytes(expected, encoded);
  };
  return matches(true) || (nullOptional && matches(false));
}

/** RFC 4055 §3.3: the same hashes as the key names, and a salt at least as long. */
export function allowsPss(restrictions: Partial<PssParameters> | undefined, pss: PssParameters): boolean {
  const { hash = pss.hash, mgfHash = pss.mgfHash, saltLength = 0 } = restrictions ?? {};
  return hash === pss.hash && mgfHash === pss.mgfHash && pss.saltLength >= saltLength;
}

/** RFC 8017 §9.1.1, step 3. It also keeps from OpenSSL the negative lengths to which that gives other meanings. */
export function saltFits({ n }: RsaKey, { hash, saltLength }: PssParameters): boolean {
  const room = Math.ceil((bitLength(n) - 1) / 8) - HASHES[hash].length - 2;
  return Number.isInteger(saltLength) && saltLength >= 0 && saltLength <= room;
}

const runtimePads = (key: RsaKey, { hash, mgfHash }: PssParameters): boolean =>
  runtimeTakes(key) && runtimeSignsWith(hash) && hash === mgfHash;

export async function verifyPss(
  key: RsaKey,
  pss: PssParameters,
  signature: Uint8Array,
  data: Uint8Array,
): Promise<boolean> {
  if (!allowsPss(key.pssOnly, pss) || !saltFits(key, pss) || signature.length !== byteLength(key.n)) return false;
  const { hash, saltLength } = pss;
  if (runtimePads(key, pss)) {
    const padded = { key: publicKeyObject(key), padding: constants.RSA_PKCS1_PSS_PADDING, saltLength };
    return verify(HASHES[hash].openssl, data, padded, signature);
  }
  const [encoded, { matchesPss }] = await Promise.all([recover(key, signature), import('./pss.js')]);
  return encoded !== undefined && matchesPss(encoded, await digestInSteps(hash, data), pss, bitLength(key.n));
}

export async function signPkcs1(key: RsaKey, hash: HashName, data: Uint8Array): Promise<Bytes> {
  const info = digestInfo(hash, await digestInSteps(hash, data));
  return privateEncrypt({ key: privateKeyObject(key), padding: constants.RSA_PKCS1_PADDING }, info);
}

export async function signPss(key: RsaKey, pss: PssParameters, data: Uint8Array): Promise<Bytes> {
  const { hash, saltLength } = pss;
  if (runtimePads(key, pss)) {
    const padded = { key: privateKeyObject(key), padding: constants.RSA_PKCS1_PSS_PADDING, saltLength };
    return sign(HASHES[hash].openssl, data, padded);
  }
  const { encodePss } = await import('./pss.js');
  const encoded = encodePss(await digestInSteps(hash, data), randomBytes(saltLength), pss, bitLength(key.n));
  return privateEncrypt({ key: privateKeyObject(key), padding: constants.RSA_NO_PADDING }, encoded);
}

/** The DigestInfo around a finished digest. Some cards leave out its NULL parameter. */
export function digestInfo(hash: HashName, hashed: Uint8Array, withNull: boolean = true): Bytes {
  const identifier = der.sequence(der.oid(HASHES[hash].oid), ...(withNull ? [der.nothing()] : []));
  return der.encode(der.sequence(identifier, der.octets(hashed)));
}

/** What a right signature holds (RFC 8017 §9.2); undefined when the key is too short for it. */
function encodePkcs1(info: Uint8Array, modulusBytes: number): Bytes | undefined {
  const padding = modulusBytes - info.length - 3;
  if (padding < 8) return undefined;
  return concatBytes([Uint8Array.of(0, 1), Buffer.alloc(padding, 0xff), Uint8Array.of(0), info]);
}
