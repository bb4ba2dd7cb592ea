/** Whose key made a SignerInfo's value (ETSI EN 319 102-1, 5.2.3 and 5.2.7). */
import { ATTRIBUTE, valuesOf } from '../../cms/attributes.js';
import { toDer } from '../../cms/ber.js';
import { asSigned, unlessMalformed, type SignerInfo } from '../../cms/signer-info.js';
import { equalBytes, type Bytes } from '../../common/bytes.js';
import { Der, TAG } from '../../common/der.js';
import { costOfKey } from '../../common/limits.js';
import { message, type Message } from '../../messages/message.js';
import { distinct, type Certificate } from '../../pki/certificate.js';
import { Name } from '../../pki/name.js';
import { checkSignature } from '../../pki/signatures.js';
import { readHash } from '../../pki/x509/signed.js';
import { warning } from '../../signature/finding.js';
import type { SignerIdentification, StatedDigest, ValueFault } from '../../signature/model.js';
import { digest } from '../../webcrypto/digest.js';
import type { HashName, SignatureScheme } from '../../webcrypto/schemes.js';
import type { WorkBudget } from './budget.js';

/** One use of a usual key, in bytes hashed. */
const COST_OF_VERIFYING = 100_000;

export interface CertificateReference extends StatedDigest {
  readonly issuerSerial: Der | undefined;
}

/** What a value is checked against. */
export interface SignedBytes {
  readonly scheme: SignatureScheme | undefined;
  /** The encodings that the signer may have signed, or why there is none. */
  readonly encodings: readonly Bytes[] | Message;
}

export interface Identification {
  readonly signer: SignerIdentification;
  readonly fault: ValueFault | undefined;
}

/** As they are written and, where that differs, in DER: signers do either. */
export function encodingsOf(signedSet: Der): Bytes[] {
  const written = asSigned(signedSet);
  const sorted = unlessMalformed(() => toDer(new Der(written)));
  return !sorted || equalBytes(written, sorted) ? [written] : [written, sorted];
}

/** An OtherHash (RFC 5126, 5.7.3.3): bare for SHA-1, or else after its algorithm. */
export function readOtherHash(element: Der): StatedDigest {
  if (element.tag !== TAG.sequence) return { hash: 'SHA-1', value: element.octets() };
  return { hash: readHash(element.child(0)), value: element.child(1).octets() };
}

/** One list for each signing-certificate attribute. A damaged one names no certificate. */
function readReferences({ signed }: SignerInfo): CertificateReference[][] {
  const listsOf = (type: string, read: (fields: Der[], id: Der) => CertificateReference): CertificateReference[][] =>
    valuesOf(signed, type).map((value) => {
      const ids = (): Der[] => value.child(0).children();
      return unlessMalformed(() => ids().map((id) => read(id.children(), id))) ?? [];
    });
  const readOlder = (fields: Der[], id: Der): CertificateReference => ({
    ...readOtherHash(id.child(0)),
    issuerSerial: fields[1],
  });
  const readV2 = (fields: Der[], id: Der): CertificateReference =>
    id.child(0).tag === TAG.sequence
      ? { ...readOtherHash(id), issuerSerial: fields[2] }
      : { hash: 'SHA-256', value: id.child(0).octets(), issuerSerial: fields[1] };
  return [
    ...listsOf(ATTRIBUTE.signingCertificateV2, readV2),
    ...listsOf(ATTRIBUTE.signingCertificate, readOlder),
    ...listsOf(ATTRIBUTE.otherSigningCertificate, readOlder),
  ];
}

const digests = new WeakMap<Certificate, Map<HashName, Bytes>>();

function isReferenceTo({ hash, value }: CertificateReference, certificate: Certificate): boolean {
  if (!hash) return false;
  const known = digests.get(certificate) ?? new Map<HashName, Bytes>();
  digests.set(certificate, known);
  if (!known.has(hash)) known.set(hash, digest(hash, certificate.der));
  return equalBytes(known.get(hash)!, value);
}

function hasIssuerSerial(certificate: Certificate, issuer: Bytes | undefined, serial: Der): boolean {
  return serial.bigint() === certificate.serialNumber && !!issuer && new Name(issuer).equals(certificate.issuer);
}

export function isIdentifiedBy({ identifier }: SignerInfo, certificate: Certificate): boolean {
  const matches = unlessMalformed(() => {
    if (identifier.contextTag !== 0) return hasIssuerSerial(certificate, identifier.child(0).raw, identifier.child(1));
    return equalBytes(identifier.octets(), certificate.subjectKeyId ?? digest('SHA-1', certificate.keyBytes));
  });
  return matches ?? false;
}

function issuerSerialMatches(issuerSerial: Der | undefined, certificate: Certificate): boolean {
  if (!issuerSerial) return true;
  const matches = unlessMalformed(() =>
    hasIssuerSerial(certificate, issuerSerial.child(0).tagged(4)?.content, issuerSerial.child(1)),
  );
  return matches ?? false;
}

export async function identifySigner(
  info: SignerInfo,
  signed: SignedBytes,
  candidates: readonly Certificate[],
  budget: WorkBudget,
): Promise<Identification> {
  const lists = readReferences(info);
  const { start, end } = info.identifier;
  budget.spend(candidates.length * (end - start + 32 * lists.flat().length));
  // The first of a list is the signer's (RFC 5035, 5.4). Where there are several lists, all must agree.
  const isInEveryList = (certificate: Certificate): boolean =>
    lists.every((list) => list.some((reference) => isReferenceTo(reference, certificate)));
  const [references = []] = lists;
  const listed = references.flatMap((reference) => candidates.find((each) => isReferenceTo(reference, each)) ?? []);
  const named = distinct(listed).filter(isInEveryList);
  const identified = candidates.filter((each) => isIdentifiedBy(info, each));
  const namedSigner = named.filter((each) => identified.includes(each) || isReferenceTo(references[0]!, each));
  const { certificate, fault } = await findKey(info, signed, distinct([...namedSigner, ...identified]), budget);
  const own = certificate && references.find((reference) => isReferenceTo(reference, certificate));
  const signer = {
    certificate,
    named,
    issuerSerialMatches: !own || issuerSerialMatches(own.issuerSerial, certificate),
    whenUnnamed: lists.length > 0 ? undefined : warning(message('check.signing-certificate.unnamed')),
  };
  return { signer, fault };
}

async function findKey(
  { value }: SignerInfo,
  { scheme, encodings }: SignedBytes,
  likeliestFirst: readonly Certificate[],
  budget: WorkBudget,
): Promise<{ certificate: Certificate | undefined; fault: ValueFault | undefined }> {
  const [claimed] = likeliestFirst;
  const faulty = (kind: ValueFault['kind'], reason: Message): Awaited<ReturnType<typeof findKey>> => ({
    certificate: claimed,
    fault: { kind, reason },
  });
  if (!claimed) return faulty('no-key', message('cades.no-key'));
  if ('id' in encodings) return faulty('unsupported', encodings);
  let isClaimedKeyUsable = true;
  for (const certificate of likeliestFirst) {
    for (const data of encodings) {
      budget.spend(COST_OF_VERIFYING + costOfKey(certificate.spki) + data.length);
      const check = await checkSignature({ scheme, value, data }, certificate);
      if (check === 'valid') return { certificate, fault: undefined };
      if (check === 'unsupported' && certificate === claimed) isClaimedKeyUsable = false;
    }
  }
  if (!isClaimedKeyUsable) return faulty('unsupported', message('cades.unsupported-algorithm'));
  return faulty('invalid', message('cades.wrong-value'));
}
