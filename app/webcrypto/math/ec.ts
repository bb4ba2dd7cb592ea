// Elliptic-curve keys, ECDSA and ECDH: by the runtime where it has the curve, else by @noble/curves.
import { createECDH, ECDH, getCurves, verify } from 'node:crypto';
import { fromBigInt, toBigInt } from '../../common/bigint.js';
import { asBuffer, type Bytes } from '../../common/bytes.js';
import { digestInSteps, HASHES, runtimeHasHash } from '../digest.js';
import type { EcKey } from '../formats/key-data.js';
import type { HashName } from '../schemes.js';
import { CURVES, loadCurve, type CurveName } from './curves.js';
import { publicKeyObject } from './key-object.js';

const runtimeHasCurve = (curve: CurveName): boolean => getCurves().includes(CURVES[curve].openssl);

function runtimeEcdh(curve: CurveName, secret: Uint8Array): ECDH {
  const ecdh = createECDH(CURVES[curve].openssl);
  ecdh.setPrivateKey(secret);
  return ecdh;
}

/** Throws unless `encoded` is a point of the curve, compressed or not (SEC 1 §2.3.4). */
export async function ecPublicKey(curve: CurveName, encoded: Uint8Array): Promise<EcKey> {
  // OpenSSL alone would also take the point at infinity and the hybrid form.
  if (![2, 3, 4].includes(encoded[0] ?? 0)) throw new Error('not an elliptic-curve point');
  const point = runtimeHasCurve(curve)
    ? asBuffer(ECDH.convertKey(encoded, CURVES[curve].openssl, undefined, undefined, 'uncompressed') as Buffer)
    : (await loadCurve(curve)).Point.fromBytes(encoded).toBytes(false);
  return { kind: 'ec', curve, point };
}

export async function ecPrivateKey(curve: CurveName, scalar: Uint8Array): Promise<EcKey> {
  // Writers disagree on leading zeros.
  const secret = fromBigInt(toBigInt(scalar), CURVES[curve].bytes);
  const point = runtimeHasCurve(curve)
    ? runtimeEcdh(curve, secret).getPublicKey()
    : (await loadCurve(curve)).getPublicKey(secret, false);
  return { kind: 'ec', curve, point, secret };
}

export async function generateEcKey(curve: CurveName): Promise<EcKey> {
  if (!runtimeHasCurve(curve)) return ecPrivateKey(curve, (await loadCurve(curve)).utils.randomSecretKey());
  const ecdh = createECDH(CURVES[curve].openssl);
  ecdh.generateKeys();
  return ecPrivateKey(curve, ecdh.getPrivateKey());
}

/** Raw r and s. */
export async function signEcdsa(curve: CurveName, secret: Bytes, hash: HashName, data: Uint8Array): Promise<Bytes> {
  return (await loadCurve(curve)).sign(await digestInSteps(hash, data), secret, {
    prehash: false,
    lowS: false,
    extraEntropy: true,
  });
}

/** `signature` is r and s, each as long as the curve's scalars. */
export async function verifyEcdsa(
  key: EcKey,
  hash: HashName,
  signature: Uint8Array,
  data: Uint8Array,
): Promise<boolean> {
  if (signature.length !== 2 * CURVES[key.curve].bytes) return false;
  // BoringSSL has RIPEMD-160, but not for signatures.
  if (runtimeHasCurve(key.curve) && runtimeHasHash(hash) && hash !== 'RIPEMD-160') {
    return verify(HASHES[hash].openssl, data, { key: publicKeyObject(key), dsaEncoding: 'ieee-p1363' }, signature);
  }
  return verifyEcdsaDigest(key, signature, await digestInSteps(hash, data));
}

export async function verifyEcdsaDigest(key: EcKey, signature: Uint8Array, hashed: Uint8Array): Promise<boolean> {
  if (signature.length !== 2 * CURVES[key.curve].bytes) return false;
  return (await loadCurve(key.curve)).verify(signature, hashed, key.point, { prehash: false, lowS: false });
}

/** The x coordinate of the shared point. */
export async function ecSharedSecret(secret: Bytes, peer: EcKey): Promise<Bytes> {
  if (runtimeHasCurve(peer.curve)) return runtimeEcdh(peer.curve, secret).computeSecret(peer.point);
  return (await loadCurve(peer.curve)).getSharedSecret(secret, peer.point, true).subarray(1);
}
