import type { Bytes } from '../common/bytes.js';

/** The hashes that `createDigest` and verification know. */
export type HashName =
  | 'SHA-1'
  | 'SHA-224'
  | 'SHA-256'
  | 'SHA-384'
  | 'SHA-512'
  | 'SHA3-224'
  | 'SHA3-256'
  | 'SHA3-384'
  | 'SHA3-512'
  | 'RIPEMD-160';

/** With SHAKE256 of 512 bits, which only digests the content of an Ed448 signature in CMS (RFC 8419, 3.1). */
export type ContentHash = HashName | 'SHAKE256';

/** A signature algorithm as certificates, CMS and XML name it, apart from any key. */
export type SignatureScheme =
  | { readonly kind: 'rsa-pkcs1'; readonly hash: HashName }
  | { readonly kind: 'rsa-pss'; readonly hash: HashName; readonly mgfHash: HashName; readonly saltLength: number }
  | { readonly kind: 'ecdsa'; readonly hash: HashName; readonly encoding: 'raw' | 'der' }
  | { readonly kind: 'ed25519' | 'ed448' };

/** What we sign with. RSA-PSS uses MGF1 with the same hash and a salt as long as it; ECDSA gives raw r and s. */
export type SigningAlgorithm =
  | { readonly name: 'RSASSA-PKCS1-v1_5' | 'RSA-PSS' | 'ECDSA'; readonly hash: 'SHA-256' | 'SHA-384' | 'SHA-512' }
  | { readonly name: 'Ed25519' | 'Ed448' };

/** A normalised algorithm. Of the members, only those that the algorithm declares for the operation are set. */
export interface Params {
  readonly name: string;
  readonly hash: HashName;
  readonly modulusLength: number;
  readonly publicExponent: Bytes;
  readonly saltLength: number;
  readonly namedCurve: string;
  readonly namedGroup: string;
  readonly public: unknown;
  readonly iv: Bytes;
  readonly counter: Bytes;
  readonly salt: Bytes;
  readonly info: Bytes;
  readonly iterations: number;
  readonly length?: number;
  readonly tagLength?: number;
  readonly additionalData?: Bytes;
  readonly label?: Bytes;
  readonly context?: Bytes;
}
