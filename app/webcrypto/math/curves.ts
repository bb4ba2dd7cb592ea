import type { ECDSA } from '@noble/curves/abstract/weierstrass.js';
import { equalBytes } from '../../common/bytes.js';
interface CurveFacts {
  readonly oid: string;
  readonly openssl: string;
  /** Of a coordinate, and for all of these curves of a scalar too. */
  readonly bytes: number;
}

export const CURVES = {
  'P-192': { oid: '1.2.840.10045.3.1.1', openssl: 'prime192v1', bytes: 24 },
  'P-224': { oid: '1.3.132.0.33', openssl: 'secp224r1', bytes: 28 },
  'P-256': { oid: '1.2.840.10045.3.1.7', openssl: 'prime256v1', bytes: 32 },
  'P-384': { oid: '1.3.132.0.34', openssl: 'secp384r1', bytes: 48 },
  'P-521': { oid: '1.3.132.0.35', openssl: 'secp521r1', bytes: 66 },
  secp256k1: { oid: '1.3.132.0.10', openssl: 'secp256k1', bytes: 32 },
  brainpoolP160r1: { oid: '1.3.36.3.3.2.8.1.1.1', openssl: 'brainpoolP160r1', bytes: 20 },
  brainpoolP192r1: { oid: '1.3.36.3.3.2.8.1.1.3', openssl: 'brainpoolP192r1', bytes: 24 },
  brainpoolP224r1: { oid: '1.3.36.3.3.2.8.1.1.5', openssl: 'brainpoolP224r1', bytes: 28 },
  brainpoolP256r1: { oid: '1.3.36.3.3.2.8.1.1.7', openssl: 'brainpoolP256r1', bytes: 32 },
  brainpoolP320r1: { oid: '1.3.36.3.3.2.8.1.1.9', openssl: 'brainpoolP320r1', bytes: 40 },
  brainpoolP384r1: { oid: '1.3.36.3.3.2.8.1.1.11', openssl: 'brainpoolP384r1', bytes: 48 },
  brainpoolP512r1: { oid: '1.3.36.3.3.2.8.1.1.13', openssl: 'brainpoolP512r1', bytes: 64 },
} as const satisfies Record<string, CurveFacts>;

export type CurveName = keyof typeof CURVES;

export const CURVE_NAMES = Object.keys(CURVES) as readonly CurveName[];

export const curveByOid = (oid: string): CurveName | undefined => CURVE_NAMES.find((name) => CURVES[name].oid === oid);

/** A curve's arithmetic, which is loaded only when the runtime's will not do. */
export async function loadCurve(name: CurveName): Promise<ECDSA> {
  return (await import('./noble-curves.js')).nobleCurve(name);
}

interface CurveDomain {
  readonly p: bigint;
  readonly a: bigint;
  readonly b: bigint;
  readonly n: bigint;
  readonly generator: Uint8Array;
}

/** The generator is compared too: whoever may choose it can claim any public key as their own. */
export async function curveByDomain(domain: CurveDomain): Promise<CurveName | undefined> {
  for (const name of CURVE_NAMES) {
    const { Point } = await loadCurve(name);
    const known = Point.CURVE();
    const sameEquation = (['p', 'a', 'b', 'n'] as const).every((field) => known[field] === domain[field]);
    if (sameEquation && equalBytes(Point.BASE.toBytes(domain.generator[0] !== 4), domain.generator)) return name;
  }
  return undefined;
}
