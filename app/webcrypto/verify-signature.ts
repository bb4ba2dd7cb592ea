import { byteLength, fromBigInt, toBigInt } from '../common/bigint.js';
import { concatBytes, equalBytes, toBase64 } from '../common/bytes.js';
import { hasCode, reasonOf } from '../common/errors.js';
import { Recent } from '../common/recent.js';
import { message } from '../messages/message.js';
import * as der from './formats/der.js';
import { unsupported, type KeyData } from './formats/key-data.js';
import { readSpki } from './formats/spki.js';
import { CURVES } from './math/curves.js';
import { verifyEcdsa } from './math/ec.js';
import { verifyEdDsa } from './math/okp.js';
import { verifyPkcs1, verifyPss } from './math/rsa.js';
import type { SignatureScheme } from './schemes.js';

const keys = new Recent<KeyData>(512);

async function publicKey(spki: Uint8Array): Promise<KeyData> {
  const id = toBase64(spki);
  const cached = keys.get(id);
  if (cached) return cached;
  const key = await readSpki(spki).catch((error: unknown) => {
    throw hasCode(error, 'ERR_UNSUPPORTED_ALGORITHM')
      ? error
      : unsupported(message('webcrypto.unsupported.malformed-key', { reason: reasonOf(error) }));
  });
  return keys.set(id, key);
}

function readPair(signature: Uint8Array, encoding: 'raw' | 'der'): { r: bigint; s: bigint } | undefined {
  if (encoding === 'raw') {
    // Older Java signers size the halves by the longer number rather than by the key.
    const half = signature.length / 2;
    if (!Number.isInteger(half)) return undefined;
    return { r: toBigInt(signature.subarray(0, half)), s: toBigInt(signature.subarray(half)) };
  }
  try {
    const numbers = der.readSequence(der.decode(signature));
    const [r, s] = [der.readInteger(numbers[0]), der.readInteger(numbers[1])];
    return equalBytes(der.encode(der.sequence(der.integer(r), der.integer(s))), signature) ? { r, s } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Checks a signature from a certificate, CMS or XML against a SubjectPublicKeyInfo, with the same answer in Node and
 * Electron. False for a wrong signature or a key of another type; ERR_UNSUPPORTED_ALGORITHM for a key that it cannot
 * read.
 */
export async function verifySignature(
  scheme: SignatureScheme,
  spki: Uint8Array,
  signature: Uint8Array,
  data: Uint8Array,
): Promise<boolean> {
  const key = await publicKey(spki);
  switch (scheme.kind) {
    case 'rsa-pkcs1':
      return key.kind === 'rsa' && verifyPkcs1(key, { hash: scheme.hash, nullOptional: true }, signature, data);
    case 'rsa-pss':
      return key.kind === 'rsa' && verifyPss(key, scheme, signature, data);
    case 'ecdsa': {
      const pair = readPair(signature, scheme.encoding);
      if (key.kind !== 'ec' || !pair) return false;
      const { bytes } = CURVES[key.curve];
      const numbers = [pair.r, pair.s];
      if (numbers.some((number) => byteLength(number) > bytes)) return false;
      return verifyEcdsa(key, scheme.hash, concatBytes(numbers.map((number) => fromBigInt(number, bytes))), data);
    }
    case 'ed25519':
    case 'ed448':
      return key.kind === 'okp' && key.curve.toLowerCase() === scheme.kind && verifyEdDsa(key, signature, data);
  }
}
