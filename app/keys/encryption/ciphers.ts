import { createDecipheriv } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { asBuffer, concatBytes, toLatin1, type Bytes } from '../../common/bytes.js';
import { message } from '../../messages/message.js';
import { malformedPart } from '../keystore-errors.js';

/** A block cipher in CBC mode. */
export interface Cipher {
  readonly keyLength: number;
  readonly block: number;
  /** Leaves the padding on. */
  decrypt(key: Uint8Array, iv: Uint8Array, data: Uint8Array): Bytes | Promise<Bytes>;
}

function runtimeCipher(name: string, keyLength: number, block: number, fullLength: number = keyLength): Cipher {
  return {
    keyLength,
    block,
    decrypt(key, iv, data) {
      const decipher = createDecipheriv(name, Buffer.alloc(fullLength, key), iv).setAutoPadding(false);
      return concatBytes([decipher.update(data), decipher.final()]);
    },
  };
}

const aes = (bits: number): Cipher => runtimeCipher(`aes-${bits}-cbc`, bits / 8, 16);

// Triple DES with its key repeated is two-key or single DES, which OpenSSL 3 has dropped.
const des = (keyLength: number): Cipher => runtimeCipher('des-ede3-cbc', keyLength, 8, 24);

/** By OpenSSL's names, which traditional PEM files use. */
export const CIPHERS = {
  'AES-128-CBC': aes(128),
  'AES-192-CBC': aes(192),
  'AES-256-CBC': aes(256),
  'DES-EDE3-CBC': des(24),
  'DES-EDE-CBC': des(16),
  'DES-CBC': des(8),
} as const;

// node-forge's buffers slow down as they grow, so it gets the data in pieces, and the app runs in between.
const RC2_PIECE = 4096;

export function rc2(keyLength: number, effectiveBits: number = keyLength * 8): Cipher {
  return {
    keyLength,
    block: 8,
    async decrypt(key, iv, data) {
      const [forge, util] = await Promise.all([import('node-forge/lib/rc2.js'), import('node-forge/lib/util.js')]);
      const decipher = forge.default.createDecryptionCipher(toLatin1(key), effectiveBits);
      decipher.start(toLatin1(iv));
      const pieces: Bytes[] = [];
      for (let at = 0; at < data.length; at += RC2_PIECE) {
        decipher.update(util.default.createBuffer(toLatin1(data.subarray(at, at + RC2_PIECE))));
        pieces.push(Buffer.from(decipher.output.getBytes(), 'latin1'));
        await breathe();
      }
      return concatBytes(pieces);
    },
  };
}

/** Whether the bytes are exactly one SEQUENCE, as everything in a key file is. Its inside is judged later. */
function isOneSequence(bytes: Bytes): boolean {
  const [tag, first = 0] = bytes;
  if (tag !== 0x30) return false;
  if (first === 0x80) return bytes.at(-1) === 0 && bytes.at(-2) === 0;
  const lengthBytes = first < 0x80 ? 0 : first - 0x80;
  if (lengthBytes > 4 || bytes.length < 2 + lengthBytes) return false;
  return 2 + lengthBytes + (lengthBytes === 0 ? first : asBuffer(bytes).readUIntBE(2, lengthBytes)) === bytes.length;
}

/** The plaintext, or undefined when the key is wrong. Padding alone would let one wrong key in 256 through. */
export async function decryptSequence(
  cipher: Cipher,
  key: Uint8Array,
  iv: Uint8Array,
  data: Uint8Array,
): Promise<Bytes | undefined> {
  if (iv.length !== cipher.block || data.length === 0 || data.length % cipher.block !== 0) {
    throw malformedPart(message('keys.fault.ciphertext-cut-off'));
  }
  const padded = await cipher.decrypt(key, iv, data);
  const padding = padded.at(-1) ?? 0;
  if (padding < 1 || padding > cipher.block || padded.subarray(-padding).some((byte) => byte !== padding))
    return undefined;
  const plain = padded.subarray(0, -padding);
  return isOneSequence(plain) ? plain : undefined;
}
