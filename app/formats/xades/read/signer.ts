/** Identification of the signing certificate (ETSI EN 319 102-1, 5.2.3). */
import { equalBytes, toHex } from '../../../common/bytes.js';
import { message } from '../../../messages/message.js';
import type { Certificate } from '../../../pki/certificate.js';
import { digest } from '../../../webcrypto/digest.js';
import { checkSignatureValue, type SignatureValueResult } from '../../../xmldsig/integrity.js';
import { carriedKeys, keyInfoCertificates, keyInfoKeys } from '../../../xmldsig/key-info.js';
import type { XmlSignature } from '../../../xmldsig/signature.js';
import type { CertificateReference } from './statements.js';

export interface NamedCertificate {
  readonly certificate: Certificate;
  readonly reference: CertificateReference;
}

export interface Identification {
  readonly value: SignatureValueResult;
  /** The certificate of the key that made the signature; when no key did, the one that the signature claims. */
  readonly certificate: Certificate | undefined;
  /** The candidates whose digest the signer signed, in the signer's order. */
  readonly named: readonly NamedCertificate[];
}

const NO_KEY: SignatureValueResult = { status: 'no-key', reason: message('xades.no-key') };

/** `supplied` gives certificates from outside the file, for a signature that does not carry its own. */
export async function identifySigner(
  signature: XmlSignature,
  references: readonly CertificateReference[],
  carried: readonly Certificate[],
  supplied: () => readonly Certificate[],
): Promise<Identification> {
  // Each is hashed once for each algorithm that the references use.
  const hashes = new Set(references.map(({ hash }) => hash)).size;
  for (const { der } of carried) signature.element.document.tree.budget.spendBytes(hashes * der.length);
  const inside = await identifyAmong(carried, signature, references);
  const { value, certificate, named } = inside;
  const isTheNamedOne = references.length === 0 || named.some((each) => each.certificate === certificate);
  const isIdentified = value.status === 'valid' && certificate !== undefined && isTheNamedOne;
  if (isIdentified) return inside;
  const others = supplied();
  if (others.length === 0) return inside;
  const outside = await identifyAmong([...carried, ...others], signature, references);
  // That a stranger's key does not fit says nothing about the signature.
  return outside.value.status === 'valid' || outside.named.length > named.length ? outside : inside;
}

async function identifyAmong(
  candidates: readonly Certificate[],
  signature: XmlSignature,
  references: readonly CertificateReference[],
): Promise<Identification> {
  const named = findNamed(references, candidates);
  const endEntitiesFirst = candidates.toSorted((a, b) => Number(a.isCa) - Number(b.isCa));
  const likeliestFirst = [...named.map(({ certificate }) => certificate), ...endEntitiesFirst];
  let value = await checkSignatureValue(signature, keysOf(likeliestFirst, signature));
  // Anyone can add a key that cannot be read. It casts no doubt on the failure of the signer's own.
  if (value.status === 'unsupported' && named.some(({ certificate }) => !certificate.isCa)) {
    value = await checkSignatureValue(
      signature,
      named.map(({ certificate }) => certificate.spki),
    );
  }
  if (value.status === 'valid') {
    const { key } = value;
    return { value, certificate: likeliestFirst.find(({ spki }) => equalBytes(spki, key)), named };
  }
  const offered = [...named.map(({ certificate }) => certificate), ...keyInfoCertificates(signature)];
  const endEntity = offered.find(({ isCa }) => !isCa);
  // Certificates of timestamps and of CAs are not the signer's, so it says nothing that their keys do not fit.
  const namesAbsentCertificate = named.length < references.length;
  const claimed = endEntity ?? (namesAbsentCertificate ? undefined : offered[0]);
  const hasNoKey = !claimed && !signature.fault && keyInfoKeys(signature).length === 0;
  if (hasNoKey && value.status === 'invalid') return { value: NO_KEY, certificate: undefined, named };
  return { value, certificate: claimed, named };
}

function findNamed(
  references: readonly CertificateReference[],
  candidates: readonly Certificate[],
): NamedCertificate[] {
  const byDigest = new Map<string, Certificate>();
  for (const hash of new Set(references.map((reference) => reference.hash))) {
    if (!hash) continue;
    for (const each of candidates) byDigest.set(`${hash} ${toHex(digest(hash, each.der))}`, each);
  }
  return references.flatMap((reference) => {
    const certificate = byDigest.get(`${reference.hash} ${toHex(reference.value)}`);
    return certificate ? [{ certificate, reference }] : [];
  });
}

function* keysOf(certificates: readonly Certificate[], signature: XmlSignature): Generator<Uint8Array> {
  for (const { spki } of certificates) yield spki;
  yield* carriedKeys(signature);
}
