import { hasCode } from '../common/errors.js';
import { verifySignature } from '../webcrypto/verify-signature.js';
import type { Certificate } from './certificate.js';
import type { Signed } from './x509/signed.js';

type SignatureCheck = 'valid' | 'invalid' | 'unsupported';

const checked = new WeakMap<Signed, WeakMap<Certificate, Promise<SignatureCheck>>>();

/** Remembered, since every file of a batch has the same chain and the same CRL. */
export function checkSignature(signed: Signed, signer: Certificate): Promise<SignatureCheck> {
  let bySigner = checked.get(signed);
  if (!bySigner) {
    bySigner = new WeakMap();
    checked.set(signed, bySigner);
  }
  let result = bySigner.get(signer);
  if (!result) {
    result = check(signed, signer.spki);
    bySigner.set(signer, result);
  }
  return result;
}

export async function isSignedBy(signed: Signed, signer: Certificate): Promise<boolean> {
  return (await checkSignature(signed, signer)) === 'valid';
}

async function check({ scheme, value, data }: Signed, spki: Uint8Array): Promise<SignatureCheck> {
  if (!scheme) return 'unsupported';
  try {
    return (await verifySignature(scheme, spki, value, data)) ? 'valid' : 'invalid';
  } catch (error) {
    if (hasCode(error, 'ERR_UNSUPPORTED_ALGORITHM')) return 'unsupported';
    throw error;
  }
}

/** By name and signature alone: this says nothing about trust. */
export async function wasIssuedBy(certificate: Certificate, issuer: Certificate): Promise<boolean> {
  return certificate.issuer.equals(issuer.subject) && isSignedBy(certificate.signature, issuer);
}
