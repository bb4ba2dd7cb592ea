/** What a signature's timestamps prove to have existed, and when (ETSI EN 319 102-1, 5.6.2.3). */
import { toHex, type Bytes } from '../common/bytes.js';
import type { PkiContext } from '../pki/context.js';
import { digest } from '../webcrypto/digest.js';
import { xadesPath } from '../formats/xades/read/properties.js';
import { readStatedDigest } from '../formats/xades/read/statements.js';
import type { StampedPart } from '../formats/xades/read/timestamp-data.js';
import { checkImprint } from '../formats/xades/read/timestamps.js';
import type { Xades } from '../formats/xades/read/xades.js';
import type { XmlElement } from '../xml/element.js';
import {
  earliest,
  judgeTimestamp,
  provenTimeOf,
  type JudgedTimeMark,
  type JudgedTimestamp,
} from './judge-timestamp.js';
import { judgeTimeMark } from './time-mark.js';

export interface Proofs {
  readonly timestamps: readonly JudgedTimestamp[];
  readonly timeMark: JudgedTimeMark | undefined;
  /** The earliest time at which the signature value is proven to have existed. */
  readonly signedBy: Date | undefined;
  /** The latest content timestamp: the signature cannot be older. */
  readonly signedAfter: Date | undefined;
  /** The validation time, for a CRL or OCSP response that no timestamp protects. */
  evidenceProvenAt(der: Bytes): Date;
  /** The same for one of its unsigned properties. */
  propertyProvenAt(property: XmlElement | undefined): Date;
}

/** The timestamps and the time-mark. */
export const allStamps = ({ timestamps, timeMark }: Proofs): readonly (JudgedTimestamp | JudgedTimeMark)[] =>
  timeMark ? [...timestamps, timeMark] : timestamps;

/** What is proven from outside a signature: by its container, or by the signature that holds it. */
interface OuterProofs extends Pick<Proofs, 'timestamps' | 'evidenceProvenAt'> {
  /** For the signature with all that it holds. */
  readonly provenAt: Date;
}

/** Goes from the last timestamp to the first, since each can protect only what precedes it. */
export async function findProofs(xades: Xades, outer: OuterProofs, context: PkiContext): Promise<Proofs> {
  const { signature, evidence, properties } = xades;
  const proven = new Map<StampedPart | undefined, Date>();
  const provenAt = (part: StampedPart | undefined): Date => earliest(outer.provenAt, proven.get(part));
  const [revocationRefs] = xadesPath(properties?.unsigned, 'CompleteRevocationRefs');
  const isReferenced = referencedEvidence(revocationRefs);
  const evidenceProvenAt = (der: Bytes): Date =>
    earliest(
      evidence.holders.has(der) ? provenAt(evidence.holders.get(der)) : outer.evidenceProvenAt(der),
      proven.has(revocationRefs) && isReferenced(der) ? proven.get(revocationRefs) : undefined,
    );

  const own: JudgedTimestamp[] = [];
  for (const timestamp of xades.timestamps.toReversed()) {
    const { type, token, property } = timestamp;
    const imprint = await checkImprint(timestamp, xades);
    const claim = { type, token, mismatch: imprint.intact ? undefined : imprint.reason };
    const existedAt = provenAt(type === 'content' ? signature.signatureValue : property);
    own.unshift(await judgeTimestamp(claim, context, existedAt, evidenceProvenAt));
    const time = provenTimeOf(own[0]!);
    if (time && imprint.intact && type !== 'content') {
      for (const part of imprint.parts) proven.set(part, earliest(time, proven.get(part)));
    }
  }
  const timeMark = await judgeTimeMark(xades, context, evidenceProvenAt);
  const markedAt = timeMark && provenTimeOf(timeMark);
  if (markedAt) proven.set(signature.signatureValue, earliest(markedAt, proven.get(signature.signatureValue)));

  const contentTimes = own.filter(({ type }) => type === 'content').flatMap((each) => provenTimeOf(each) ?? []);
  const signedBy = provenAt(signature.signatureValue);
  return {
    timestamps: [...own, ...outer.timestamps],
    timeMark,
    signedBy: signedBy < context.at || proven.has(signature.signatureValue) ? signedBy : undefined,
    signedAfter: contentTimes.toSorted((a, b) => b.getTime() - a.getTime())[0],
    evidenceProvenAt,
    propertyProvenAt: provenAt,
  };
}

/** Form X protects evidence through its digest, which must itself be strong. */
function referencedEvidence(revocationRefs: XmlElement | undefined): (der: Bytes) => boolean {
  const digests = ['CRL', 'OCSP']
    .flatMap((kind) => xadesPath(revocationRefs, `${kind}Refs`, `${kind}Ref`, 'DigestAlgAndValue'))
    .map(readStatedDigest)
    .filter(({ hash }) => hash !== 'SHA-1' && hash !== 'RIPEMD-160');
  const values = new Set(digests.map(({ hash, value }) => `${hash} ${toHex(value)}`));
  const hashes = [...new Set(digests.flatMap(({ hash }) => hash ?? []))];
  return (der) => hashes.some((hash) => values.has(`${hash} ${toHex(digest(hash, der))}`));
}
