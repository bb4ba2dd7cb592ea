// The parameters in a key's AlgorithmIdentifier, which SubjectPublicKeyInfo and PKCS#8 share.
import { toBigInt } from '../../common/bigint.js';
import type { Der } from '../../common/der.js';
import { message } from '../../messages/message.js';
import { hashByOid } from '../digest.js';
import { curveByDomain, curveByOid, CURVES, type CurveName } from '../math/curves.js';
import type { HashName } from '../schemes.js';
import * as der from './der.js';
import {
  KEY_OIDS,
  MGF1,
  OKP_CURVES,
  unsupported,
  type KeyData,
  type OkpCurve,
  type PssParameters,
} from './key-data.js';

const PRIME_FIELD = '1.2.840.10045.1.1';

export const okpCurveByOid = (oid: string): OkpCurve | undefined =>
  (Object.keys(OKP_CURVES) as OkpCurve[]).find((curve) => OKP_CURVES[curve].oid === oid);

function readHash(identifier: Der | undefined): HashName {
  if (!identifier) return 'SHA-1';
  const oid = der.readOid(der.readSequence(identifier)[0]);
  const hash = hashByOid(oid);
  if (!hash) throw unsupported(message('webcrypto.unsupported.hash', { oid }));
  return hash;
}

/** RSASSA-PSS-params with their defaults (RFC 4055 §3.1); none at all leave the key unrestricted. */
export function readPssRestrictions(parameters: Der | undefined): Partial<PssParameters> {
  if (!der.isSequence(parameters)) return {};
  const fields = der.readSequence(parameters);
  const [hash, mask, salt] = [0, 1, 2].map((tag) => der.findTagged(fields, tag));
  const [maskOid, maskHash] = mask ? der.readSequence(mask) : [];
  if (maskOid && der.readOid(maskOid) !== MGF1) throw unsupported(message('webcrypto.unsupported.pss-mask'));
  return { hash: readHash(hash), mgfHash: readHash(maskHash), saltLength: salt ? Number(der.readInteger(salt)) : 20 };
}

/** Explicit parameters (SEC 1 §C.2) count only when they spell out a curve that we know. */
export async function readCurve(parameters: Der | undefined): Promise<CurveName> {
  if (der.isOid(parameters)) {
    const named = curveByOid(der.readOid(parameters));
    if (!named) throw unsupported(message('webcrypto.unsupported.curve', { oid: der.readOid(parameters) }));
    return named;
  }
  const [, field, equation, generator, order] = der.readSequence(parameters);
  const [fieldType, prime] = der.readSequence(field);
  if (der.readOid(fieldType) !== PRIME_FIELD) throw unsupported(message('webcrypto.unsupported.binary-curve'));
  const [a, b] = der.readSequence(equation);
  const curve = await curveByDomain({
    p: der.readInteger(prime),
    a: toBigInt(der.readOctets(a)),
    b: toBigInt(der.readOctets(b)),
    n: der.readInteger(order),
    generator: der.readOctets(generator),
  });
  if (!curve) throw unsupported(message('webcrypto.unsupported.custom-curve'));
  return curve;
}

export function readDhDomain(parameters: Der | undefined): { p: bigint; g: bigint } {
  const [p, g] = der.readSequence(parameters);
  return { p: der.readInteger(p), g: der.readInteger(g) };
}

/** An RSA key is always written as rsaEncryption, the only type that BoringSSL and WebCrypto read. */
export function algorithmIdentifier(key: KeyData): Der {
  switch (key.kind) {
    case 'rsa':
      return der.sequence(der.oid(KEY_OIDS.rsa), der.nothing());
    case 'ec':
      return der.sequence(der.oid(KEY_OIDS.ec), der.oid(CURVES[key.curve].oid));
    case 'okp':
      return der.sequence(der.oid(OKP_CURVES[key.curve].oid));
    case 'dh':
      return der.sequence(der.oid(KEY_OIDS.dh), der.sequence(...[key.p, key.g].map(der.integer)));
  }
}
