/** The ciphers of PDF's crypt filters (ISO 32000-2, 7.6.3). */
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { RC4Algo, WordArray } from 'crypto-es';

export interface Cipher {
  encrypt(key: Uint8Array, data: Uint8Array): Uint8Array;
  decrypt(key: Uint8Array, pieces: Iterable<Uint8Array>): Iterable<Uint8Array>;
}

const AES_BLOCK = 16;
const RC4_PIECE = 64 * 1024;

function bytesOf({ words, sigBytes }: WordArray): Buffer {
  const bytes = Buffer.from(Int32Array.from(words).buffer);
  return bytes.swap32().subarray(0, sigBytes);
}

/** From a library, as OpenSSL 3 leaves RC4 out. */
function* rc4Pieces(key: Uint8Array, pieces: Iterable<Uint8Array>): Iterable<Uint8Array> {
  const cipher = RC4Algo.createEncryptor(WordArray.create(key));
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += RC4_PIECE) {
      yield bytesOf(cipher.process(WordArray.create(piece.subarray(at, at + RC4_PIECE))));
    }
  }
  yield bytesOf(cipher.finalize());
}

export const rc4 = (key: Uint8Array, data: Uint8Array): Buffer => Buffer.concat([...rc4Pieces(key, [data])]);

const aesName = (key: Uint8Array): string => `aes-${key.length * 8}-cbc`;

/** Whole blocks, with no padding. */
export function aesBlocks(way: 'encrypt' | 'decrypt', key: Uint8Array, iv: Uint8Array, data: Uint8Array): Buffer {
  const cipher = way === 'encrypt' ? createCipheriv(aesName(key), key, iv) : createDecipheriv(aesName(key), key, iv);
  return cipher.setAutoPadding(false).update(data);
}

/** The data begins with its IV. Wrong padding and a last part-block stay, so that unequal data stays unequal. */
function* decryptAes(key: Uint8Array, pieces: Iterable<Uint8Array>): Iterable<Uint8Array> {
  let held = Buffer.alloc(0);
  for (const piece of pieces) {
    held = Buffer.concat([held, piece]);
    // Keeps the last whole block, which has the padding, and the one before, which is its IV.
    const ready = held.length - (held.length % AES_BLOCK) - AES_BLOCK;
    if (ready <= AES_BLOCK) continue;
    yield aesBlocks('decrypt', key, held.subarray(0, AES_BLOCK), held.subarray(AES_BLOCK, ready));
    held = held.subarray(ready - AES_BLOCK);
  }
  if (held.length === AES_BLOCK) return;
  if (held.length < 2 * AES_BLOCK) return yield held;
  const last = aesBlocks('decrypt', key, held.subarray(0, AES_BLOCK), held.subarray(AES_BLOCK, 2 * AES_BLOCK));
  const padding = last.at(-1)!;
  const isPadded = padding >= 1 && padding <= AES_BLOCK && last.subarray(-padding).every((byte) => byte === padding);
  yield isPadded ? last.subarray(0, -padding) : last;
  yield held.subarray(2 * AES_BLOCK);
}

function encryptAes(key: Uint8Array, data: Uint8Array): Uint8Array {
  const iv = randomBytes(AES_BLOCK);
  const cipher = createCipheriv(aesName(key), key, iv);
  return Buffer.concat([iv, cipher.update(data), cipher.final()]);
}

/** By the names in a crypt filter's /CFM. */
export const CIPHERS = {
  None: { encrypt: (_, data) => data, decrypt: (_, pieces) => pieces },
  V2: { encrypt: rc4, decrypt: rc4Pieces },
  AESV2: { encrypt: encryptAes, decrypt: decryptAes },
  AESV3: { encrypt: encryptAes, decrypt: decryptAes },
} as const satisfies Record<string, Cipher>;

export type Method = keyof typeof CIPHERS;
