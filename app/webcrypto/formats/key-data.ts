// Keys as plain numbers. We read every key format ourselves, so that OpenSSL and BoringSSL are given the same key.
import type { Bytes } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import type { Message } from '../../messages/message.js';
import type { CurveName } from '../math/curves.js';
import type { HashName } from '../schemes.js';

export interface PssParameters {
  readonly hash: HashName;
  readonly mgfHash: HashName;
  readonly saltLength: number;
}

export const RSA_SECRET_FIELDS = ['d', 'p', 'q', 'dp', 'dq', 'qi'] as const;
export type RsaSecret = Readonly<Record<(typeof RSA_SECRET_FIELDS)[number], bigint>>;

export interface RsaKey {
  readonly kind: 'rsa';
  readonly n: bigint;
  readonly e: bigint;
  /** Set for a key typed id-RSASSA-PSS, which does nothing else and may be tied to parameters (RFC 4055 §3.3). */
  readonly pssOnly?: Partial<PssParameters>;
  readonly secret?: RsaSecret;
}

export interface EcKey {
  readonly kind: 'ec';
  readonly curve: CurveName;
  /** Uncompressed, and known to be on the curve. */
  readonly point: Bytes;
  readonly secret?: Bytes;
}

/** RFC 8410's keys, with their length in bytes. */
export const OKP_CURVES = {
  Ed25519: { oid: '1.3.101.112', length: 32 },
  Ed448: { oid: '1.3.101.113', length: 57 },
  X25519: { oid: '1.3.101.110', length: 32 },
  X448: { oid: '1.3.101.111', length: 56 },
} as const;
export type OkpCurve = keyof typeof OKP_CURVES;

export interface OkpKey {
  readonly kind: 'okp';
  readonly curve: OkpCurve;
  readonly point: Bytes;
  readonly secret?: Bytes;
}

export interface DhKey {
  readonly kind: 'dh';
  readonly p: bigint;
  readonly g: bigint;
  readonly y: bigint;
  readonly secret?: bigint;
}

/** A public key, or with `secret` a private one. */
export type KeyData = RsaKey | EcKey | OkpKey | DhKey;

export const KEY_OIDS = {
  rsa: '1.2.840.113549.1.1.1',
  rsaPss: '1.2.840.113549.1.1.10',
  ec: '1.2.840.10045.2.1',
  dsa: '1.2.840.10040.4.1',
  dh: '1.2.840.113549.1.3.1',
} as const;

/** The only mask function that RSA-PSS is used with (RFC 4055 §2.2). */
export const MGF1 = '1.2.840.113549.1.1.8';

export const publicPart = <T extends KeyData>(key: T): T => ({ ...key, secret: undefined });

export function unsupported(reason: Message): SealwrightError {
  return new SealwrightError('ERR_UNSUPPORTED_ALGORITHM', reason);
}
