// The password-based encryption of PKCS#12 (RFC 7292 §C) and PKCS#5 (RFC 8018 §6). pkijs reads the parameters, but
// decrypts only PBES2 with AES.
import { PBES2Params, PBKDF2Params, type AlgorithmIdentifier } from 'pkijs';
import type { Bytes } from '../../common/bytes.js';
import type { Der } from '../../common/der.js';
import { message } from '../../messages/message.js';
import * as der from '../../webcrypto/formats/der.js';
import { malformedPart, unsupportedProtection } from '../keystore-errors.js';
import { cursorOn, type Encrypted } from './ber.js';
import { CIPHERS, decryptSequence, rc2, type Cipher } from './ciphers.js';
import {
  kdfHash,
  kdfHashByOid,
  MD5,
  pbkdf1,
  pbkdf2Key,
  pkcs12Kdf,
  scryptKey,
  type KdfHash,
  type Spelling,
} from './derive.js';

const PBES2 = '1.2.840.113549.1.5.13';
const PBKDF2 = '1.2.840.113549.1.5.12';
const SCRYPT = '1.3.6.1.4.1.11591.4.11';
const RC2_CBC = '1.2.840.113549.3.2';
const MAX_KEY_BYTES = 128;

const SHA1 = kdfHash('SHA-1');

const PKCS12_SCHEMES: Readonly<Record<string, Cipher>> = {
  '1.2.840.113549.1.12.1.3': CIPHERS['DES-EDE3-CBC'],
  '1.2.840.113549.1.12.1.4': CIPHERS['DES-EDE-CBC'],
  '1.2.840.113549.1.12.1.5': rc2(16),
  '1.2.840.113549.1.12.1.6': rc2(5),
};

const PBES1_SCHEMES: Readonly<Record<string, readonly [KdfHash, Cipher]>> = {
  '1.2.840.113549.1.5.3': [MD5, CIPHERS['DES-CBC']],
  '1.2.840.113549.1.5.6': [MD5, rc2(8)],
  '1.2.840.113549.1.5.10': [SHA1, CIPHERS['DES-CBC']],
  '1.2.840.113549.1.5.11': [SHA1, rc2(8)],
};

const PBES2_CIPHERS: Readonly<Record<string, Cipher>> = {
  '2.16.840.1.101.3.4.1.2': CIPHERS['AES-128-CBC'],
  '2.16.840.1.101.3.4.1.22': CIPHERS['AES-192-CBC'],
  '2.16.840.1.101.3.4.1.42': CIPHERS['AES-256-CBC'],
  '1.2.840.113549.3.7': CIPHERS['DES-EDE3-CBC'],
  '1.3.14.3.2.7': CIPHERS['DES-CBC'],
};

/** RFC 8018 §B.2.3: the effective key bits that each version number stands for. */
const RC2_VERSIONS: Readonly<Record<number, number>> = { 160: 40, 120: 64, 58: 128 };

const HMAC_HASHES: Readonly<Record<string, KdfHash>> = {
  '1.2.840.113549.2.7': SHA1,
  '1.2.840.113549.2.8': kdfHash('SHA-224'),
  '1.2.840.113549.2.9': kdfHash('SHA-256'),
  '1.2.840.113549.2.10': kdfHash('SHA-384'),
  '1.2.840.113549.2.11': kdfHash('SHA-512'),
  '1.2.840.113549.2.13': kdfHashByOid('2.16.840.1.101.3.4.2.6'),
};

const count = (node: Der | undefined): number => Number(der.readInteger(node));

export function hmacHash(identifier: AlgorithmIdentifier | undefined): KdfHash {
  const hash = identifier ? HMAC_HASHES[identifier.algorithmId] : SHA1;
  if (!hash) throw unsupportedProtection(message('keys.protection.function', { oid: String(identifier?.algorithmId) }));
  return hash;
}

/** The key of PBES2 or PBMAC1. `usualLength` serves where the parameters give none. */
export function deriveKey(kdf: AlgorithmIdentifier, password: Spelling, usualLength: number): Promise<Uint8Array> {
  const fields = der.readSequence(cursorOn(kdf.algorithmParams));
  const salt = der.readOctets(fields[0]);
  if (kdf.algorithmId === SCRYPT) {
    return scryptKey(password, { salt, N: count(fields[1]), r: count(fields[2]), p: count(fields[3]) }, usualLength);
  }
  if (kdf.algorithmId !== PBKDF2)
    throw unsupportedProtection(message('keys.protection.key-derivation', { oid: kdf.algorithmId }));
  const { prf, keyLength = usualLength } = new PBKDF2Params({ schema: kdf.algorithmParams });
  if (keyLength < 1 || keyLength > MAX_KEY_BYTES) throw malformedPart(message('keys.fault.key-length'));
  // pkijs would read a count of four bytes or more as zero.
  return pbkdf2Key(password, { hash: hmacHash(prf), salt, iterations: count(fields[1]) }, keyLength);
}

function pbes2Cipher({ algorithmId, algorithmParams }: AlgorithmIdentifier): { cipher: Cipher; iv: Bytes } {
  if (algorithmId === RC2_CBC) {
    const [version, iv] = der.readSequence(cursorOn(algorithmParams));
    const bits = RC2_VERSIONS[count(version)];
    if (!bits) throw unsupportedProtection(message('keys.protection.rc2-key-size'));
    return { cipher: rc2(bits / 8), iv: der.readOctets(iv) };
  }
  const cipher = PBES2_CIPHERS[algorithmId];
  if (!cipher) throw unsupportedProtection(message('keys.protection.cipher', { cipher: algorithmId }));
  return { cipher, iv: der.readOctets(cursorOn(algorithmParams)) };
}

async function decryptWith({ scheme, data }: Encrypted, password: Spelling): Promise<Bytes | undefined> {
  const { algorithmId, algorithmParams } = scheme;
  if (algorithmId === PBES2) {
    const { keyDerivationFunc, encryptionScheme } = new PBES2Params({ schema: algorithmParams });
    const { cipher, iv } = pbes2Cipher(encryptionScheme);
    return decryptSequence(cipher, await deriveKey(keyDerivationFunc, password, cipher.keyLength), iv, data);
  }
  const [hash, cipher] = PBES1_SCHEMES[algorithmId] ?? [SHA1, PKCS12_SCHEMES[algorithmId]];
  if (!cipher) throw unsupportedProtection(message('keys.protection.scheme', { oid: algorithmId }));
  const [salt, iterations] = der.readSequence(cursorOn(algorithmParams));
  const salted = { hash, salt: der.readOctets(salt), iterations: count(iterations) };
  if (algorithmId in PBES1_SCHEMES) {
    const derived = await pbkdf1(password, salted);
    return decryptSequence(cipher, derived.subarray(0, 8), derived.subarray(8, 16), data);
  }
  const key = await pkcs12Kdf(password, salted, 'key', cipher.keyLength);
  return decryptSequence(cipher, key, await pkcs12Kdf(password, salted, 'iv', cipher.block), data);
}

/** The SEQUENCE inside, or undefined when no spelling of the password opens it. */
export async function decrypt(encrypted: Encrypted, spellings: readonly Spelling[]): Promise<Bytes | undefined> {
  for (const password of spellings) {
    const plain = await decryptWith(encrypted, password);
    if (plain) return plain;
  }
  return undefined;
}
