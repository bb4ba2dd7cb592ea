import { timingSafeEqual } from 'node:crypto';
import type { Attempt } from '../../../native-bridge/protocol.js';
import { bitLength, fromBigInt } from '../../common/bigint.js';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { invalidAccess, operationError } from '../../webcrypto/dom-errors.js';
import { createExternalKey, type KeyBackend, type KeyDescription } from '../../webcrypto/key.js';
import type { OkpCurve } from '../../webcrypto/formats/key-data.js';
import { CURVES, type CurveName } from '../../webcrypto/math/curves.js';
import type { Params } from '../../webcrypto/params.js';
import type { HashName } from '../../webcrypto/schemes.js';
import type { CardKey } from './card-key.js';
import { attemptsFor, type Operation } from './mechanisms.js';

const WRONG_SIGNATURE = ['CKR_SIGNATURE_INVALID', 'CKR_SIGNATURE_LEN_RANGE'];

/** What a key's description needs. */
export type KeyFacts =
  | { readonly kind: 'rsa'; readonly n: bigint; readonly e: bigint }
  | { readonly kind: 'ec'; readonly curve: CurveName }
  | { readonly kind: 'okp'; readonly curve: OkpCurve }
  | { readonly kind: 'secret'; readonly bytes: number | undefined };

export const TOKEN_ALGORITHMS = {
  'RSASSA-PKCS1-v1_5': { kind: 'rsa', usages: ['sign'] },
  'RSA-PSS': { kind: 'rsa', usages: ['sign'] },
  'RSA-OAEP': { kind: 'rsa', usages: ['decrypt', 'unwrapKey'] },
  'RSAES-PKCS1-v1_5': { kind: 'rsa', usages: ['decrypt'] },
  ECDSA: { kind: 'ec', usages: ['sign'] },
  Ed25519: { kind: 'okp', usages: ['sign'] },
  Ed448: { kind: 'okp', usages: ['sign'] },
  HMAC: { kind: 'secret', usages: ['sign', 'verify'] },
} as const;

export interface TokenAlgorithm {
  readonly name: keyof typeof TOKEN_ALGORITHMS;
  readonly hash?: HashName;
}

/** The key as a CryptoKey of the provider. */
export function asCryptoKey(key: CardKey, { name, hash }: TokenAlgorithm, facts: KeyFacts): CryptoKey {
  const { kind, usages } = TOKEN_ALGORITHMS[name];
  if (facts.kind !== kind || (facts.kind === 'okp' && facts.curve !== name)) {
    throw invalidAccess(`This key cannot be used for ${name}.`);
  }
  const algorithm = describe(name, hash, facts);
  const curveBytes = facts.kind === 'ec' ? CURVES[facts.curve].bytes : undefined;
  const run = (operation: 'sign' | 'decrypt', params: Params, data: Uint8Array): Promise<Uint8Array> =>
    key.run(operation, attemptsFor({ hash, ...(params as Operation), curveBytes }, data));
  const backend: KeyBackend = {
    sign: (params, data) => run('sign', params, data),
    async verify(params, data, signature) {
      try {
        const expected = await run('sign', params, data);
        return expected.length === signature.length && timingSafeEqual(expected, signature);
      } catch (error) {
        if (!hasCode(error, 'ERR_TOKEN_KEY_USAGE')) throw error;
        if (signature.length === 0) return false;
        // A key may be allowed to verify and not to sign.
        const attempts = attemptsFor({ hash, ...(params as Operation) }, data);
        return verifyOnToken(
          key,
          attempts.map((attempt) => ({ ...attempt, signature })),
        );
      }
    },
    decrypt: (params, data) =>
      run('decrypt', params, data).catch((error: SealwrightError) => {
        // One answer for every bad ciphertext: telling them apart would be a padding oracle.
        const badInput = hasCode(error, 'ERR_TOKEN_FAILED') && error.details?.call === 'C_Decrypt';
        throw badInput ? operationError('The data cannot be decrypted with this key.') : error;
      }),
  };
  return createExternalKey({ type: kind === 'secret' ? 'secret' : 'private', algorithm, usages }, backend);
}

async function verifyOnToken(key: CardKey, attempts: readonly Attempt[]): Promise<boolean> {
  try {
    await key.run('verify', attempts);
    return true;
  } catch (error) {
    if (error instanceof SealwrightError && WRONG_SIGNATURE.includes(String(error.details?.returnCode))) return false;
    throw error;
  }
}

function describe(name: string, hashName: HashName | undefined, facts: KeyFacts): KeyDescription {
  const hash = hashName && { name: hashName };
  switch (facts.kind) {
    case 'rsa':
      return { name, hash, modulusLength: bitLength(facts.n), publicExponent: Uint8Array.from(fromBigInt(facts.e)) };
    case 'ec':
      return { name, namedCurve: facts.curve };
    case 'secret':
      return { name, hash, length: facts.bytes && facts.bytes * 8 };
    default:
      return { name };
  }
}
