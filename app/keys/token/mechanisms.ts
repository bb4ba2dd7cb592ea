import type { Attempt, MechanismName } from '../../../native-bridge/protocol.js';
import { SealwrightError } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';
import { digest } from '../../webcrypto/digest.js';
import { digestInfo } from '../../webcrypto/math/rsa.js';
import type { HashName } from '../../webcrypto/schemes.js';

/** A hash's name in PKCS#11 2.40, which has no SHA-3. */
const PKCS11_HASH_NAMES: Partial<Record<HashName, string>> = {
  'SHA-1': 'SHA1',
  'SHA-224': 'SHA224',
  'SHA-256': 'SHA256',
  'SHA-384': 'SHA384',
  'SHA-512': 'SHA512',
};

/** A WebCrypto operation on a key, with all that its mechanism depends on. */
export interface Operation {
  readonly name: string;
  readonly hash?: HashName;
  readonly saltLength?: number;
  readonly label?: Uint8Array;
  readonly context?: Uint8Array;
  /** The size of an EC key. */
  readonly curveBytes?: number;
}

/** The ways to run an operation. Hashing on the host comes first: more cards offer it, and it sends them less. */
export function attemptsFor(operation: Operation, data: Uint8Array): Attempt[] {
  const { name, hash = 'SHA-256' } = operation;
  if (operation.context?.length) throw notOnTokens(message('cards.unavailable.eddsa-context'));
  const combined = (mechanism: (hash: string) => MechanismName): Attempt[] =>
    PKCS11_HASH_NAMES[hash] ? [{ mechanism: { name: mechanism(PKCS11_HASH_NAMES[hash]) }, data }] : [];
  switch (name) {
    case 'RSASSA-PKCS1-v1_5':
      return [digestAttempt(operation, digest(hash, data)), ...combined((sha) => `CKM_${sha}_RSA_PKCS`)];
    case 'ECDSA':
      return [digestAttempt(operation, digest(hash, data)), ...combined((sha) => `CKM_ECDSA_${sha}`)];
    case 'RSA-PSS': {
      const parameters = { kind: 'pss', ...hashParameters(hash), saltLength: operation.saltLength ?? 0 } as const;
      return [
        { mechanism: { name: 'CKM_RSA_PKCS_PSS', parameters }, data: digest(hash, data) },
        { mechanism: { name: `CKM_${PKCS11_HASH_NAMES[hash]}_RSA_PKCS_PSS`, parameters }, data },
      ];
    }
    case 'RSA-OAEP': {
      const parameters = { kind: 'oaep', ...hashParameters(hash), label: operation.label } as const;
      return [{ mechanism: { name: 'CKM_RSA_PKCS_OAEP', parameters }, data }];
    }
    case 'RSAES-PKCS1-v1_5':
      return [{ mechanism: { name: 'CKM_RSA_PKCS' }, data }];
    case 'Ed25519':
      return [{ mechanism: { name: 'CKM_EDDSA' }, data }];
    case 'Ed448':
      return [
        { mechanism: { name: 'CKM_EDDSA', parameters: { kind: 'ed448' } }, data },
        { mechanism: { name: 'CKM_EDDSA' }, data },
      ];
    case 'HMAC':
      return [{ mechanism: { name: `${hashParameters(hash).hash}_HMAC` }, data }];
    default:
      throw notOnTokens(message('cards.unavailable.algorithm', { name }));
  }
}

/** RSASSA-PKCS1-v1_5 or ECDSA over a finished digest. */
export function digestAttempt({ name, hash = 'SHA-256', curveBytes }: Operation, hashed: Uint8Array): Attempt {
  // ECDSA uses only as much of the digest as the curve is long, and some cards refuse the rest.
  return name === 'ECDSA'
    ? { mechanism: { name: 'CKM_ECDSA' }, data: Uint8Array.from(hashed.subarray(0, curveBytes)) }
    : { mechanism: { name: 'CKM_RSA_PKCS' }, data: digestInfo(hash, hashed) };
}

export function notOnTokens(reason: Message): SealwrightError {
  return new SealwrightError('ERR_TOKEN_UNSUPPORTED', reason);
}

function hashParameters(hash: HashName): { hash: MechanismName; mgf: string } {
  if (!PKCS11_HASH_NAMES[hash]) throw notOnTokens(message('cards.unavailable.hash', { hash }));
  return {
    hash: hash === 'SHA-1' ? 'CKM_SHA_1' : `CKM_${PKCS11_HASH_NAMES[hash]}`,
    mgf: `CKG_MGF1_${PKCS11_HASH_NAMES[hash]}`,
  };
}
