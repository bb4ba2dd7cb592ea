import type { KeyObject } from '../../../native-bridge/protocol.js';
import { toBigInt } from '../../common/bigint.js';
import { asBuffer, type Bytes } from '../../common/bytes.js';
import { message } from '../../messages/message.js';
import * as der from '../../webcrypto/formats/der.js';
import { OKP_CURVES, type KeyData } from '../../webcrypto/formats/key-data.js';
import { okpCurveByOid, readCurve } from '../../webcrypto/formats/key-parameters.js';
import { writeSpki } from '../../webcrypto/formats/spki.js';
import { CURVES } from '../../webcrypto/math/curves.js';
import type { KeyFacts } from './crypto-key.js';
import { notOnTokens } from './mechanisms.js';

/** PKCS#11 3.0 lets an Edwards curve be named in words, or by its OID. */
const EDWARDS_NAMES = { edwards25519: 'Ed25519', edwards448: 'Ed448' } as const;

export async function factsOf(key: KeyObject): Promise<KeyFacts> {
  const { type, modulus = new Uint8Array(), exponent = Uint8Array.of(1, 0, 1), ecParams = new Uint8Array() } = key;
  if (type === 'other') return { kind: 'secret', bytes: key.secretBytes };
  if (type === 'rsa') return { kind: 'rsa', n: toBigInt(modulus), e: toBigInt(exponent) };
  const parameters = der.decode(ecParams);
  if (type === 'ec') return { kind: 'ec', curve: await readCurve(parameters) };
  const words = asBuffer(ecParams).toString('latin1', 2) as keyof typeof EDWARDS_NAMES;
  const curve = der.isOid(parameters) ? okpCurveByOid(der.readOid(parameters)) : EDWARDS_NAMES[words];
  if (!curve) throw notOnTokens(message('cards.unavailable.curve'));
  return { kind: 'okp', curve };
}

/** The SubjectPublicKeyInfo of a public key object. */
export async function publicKeyOf(key: KeyObject): Promise<Bytes> {
  const facts = await factsOf(key);
  if (facts.kind !== 'ec' && facts.kind !== 'okp') return writeSpki(facts as KeyData);
  const length = facts.kind === 'ec' ? 1 + 2 * CURVES[facts.curve].bytes : OKP_CURVES[facts.curve].length;
  // CKA_EC_POINT should be an OCTET STRING around the point. Some modules give the bare point.
  return writeSpki({ ...facts, point: Uint8Array.from(key.ecPoint?.subarray(-length) ?? []) });
}
