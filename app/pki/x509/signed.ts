/** Reads a signature, and the algorithm that it names. */
import type { Bytes } from '../../common/bytes.js';
import { TAG, type Der } from '../../common/der.js';
import { hashByOid } from '../../webcrypto/digest.js';
import { KEY_OIDS, MGF1, OKP_CURVES } from '../../webcrypto/formats/key-data.js';
import type { HashName, SignatureScheme } from '../../webcrypto/schemes.js';

/** A signature and the original bytes under it. */
export interface Signed {
  readonly data: Bytes;
  /** Undefined for an algorithm that we do not support. */
  readonly scheme: SignatureScheme | undefined;
  readonly value: Bytes;
}

/** The envelope that certificates, CRLs and OCSP responses share. */
export function readSigned(envelope: Der): Signed {
  const bits = envelope.child(2).expect(TAG.bitString).content;
  // A signature is whole bytes; one that claims unused bits has been altered.
  const value = bits[0] === 0 ? bits.subarray(1) : new Uint8Array();
  return { data: envelope.child(0).raw, scheme: readScheme(envelope.child(1)), value };
}

const rsa = (hash: HashName): SignatureScheme => ({ kind: 'rsa-pkcs1', hash });
const ecdsa = (hash: HashName, encoding: 'der' | 'raw' = 'der'): SignatureScheme => ({ kind: 'ecdsa', hash, encoding });

const SCHEMES: Readonly<Record<string, SignatureScheme>> = {
  '1.2.840.113549.1.1.5': rsa('SHA-1'),
  '1.3.14.3.2.29': rsa('SHA-1'),
  '1.2.840.113549.1.1.14': rsa('SHA-224'),
  '1.2.840.113549.1.1.11': rsa('SHA-256'),
  '1.2.840.113549.1.1.12': rsa('SHA-384'),
  '1.2.840.113549.1.1.13': rsa('SHA-512'),
  '2.16.840.1.101.3.4.3.13': rsa('SHA3-224'),
  '2.16.840.1.101.3.4.3.14': rsa('SHA3-256'),
  '2.16.840.1.101.3.4.3.15': rsa('SHA3-384'),
  '2.16.840.1.101.3.4.3.16': rsa('SHA3-512'),
  '1.3.36.3.3.1.2': rsa('RIPEMD-160'),
  '1.2.840.10045.4.1': ecdsa('SHA-1'),
  '1.2.840.10045.4.3.1': ecdsa('SHA-224'),
  '1.2.840.10045.4.3.2': ecdsa('SHA-256'),
  '1.2.840.10045.4.3.3': ecdsa('SHA-384'),
  '1.2.840.10045.4.3.4': ecdsa('SHA-512'),
  '2.16.840.1.101.3.4.3.9': ecdsa('SHA3-224'),
  '2.16.840.1.101.3.4.3.10': ecdsa('SHA3-256'),
  '2.16.840.1.101.3.4.3.11': ecdsa('SHA3-384'),
  '2.16.840.1.101.3.4.3.12': ecdsa('SHA3-512'),
  '0.4.0.127.0.7.1.1.4.1.3': ecdsa('SHA-256', 'raw'),
  '0.4.0.127.0.7.1.1.4.1.4': ecdsa('SHA-384', 'raw'),
  '0.4.0.127.0.7.1.1.4.1.5': ecdsa('SHA-512', 'raw'),
  [OKP_CURVES.Ed25519.oid]: { kind: 'ed25519' },
  [OKP_CURVES.Ed448.oid]: { kind: 'ed448' },
};

export const readHash = (identifier: Der): HashName | undefined => hashByOid(identifier.child(0).oid());

/**
 * The scheme that an AlgorithmIdentifier names, or undefined for one that we do not support.
 * CMS may name only the key type and give the hash apart.
 */
export function readScheme(identifier: Der, cmsHash?: HashName): SignatureScheme | undefined {
  const oid = identifier.child(0).oid();
  if (oid === KEY_OIDS.rsaPss) return readPss(identifier.child(1));
  if (cmsHash && oid === KEY_OIDS.rsa) return rsa(cmsHash);
  if (cmsHash && oid === KEY_OIDS.ec) return ecdsa(cmsHash);
  return SCHEMES[oid];
}

/** RFC 4055, 3.1. */
function readPss(parameters: Der): SignatureScheme | undefined {
  const [digest, mask, salt, trailer] = [0, 1, 2, 3].map((number) => parameters.tagged(number)?.child(0));
  if ((mask && mask.child(0).oid() !== MGF1) || (trailer && trailer.count() !== 1)) return undefined;
  const hash = digest ? readHash(digest) : 'SHA-1';
  const mgfHash = mask ? readHash(mask.child(1)) : 'SHA-1';
  return hash && mgfHash && { kind: 'rsa-pss', hash, mgfHash, saltLength: salt?.count() ?? 20 };
}
