/** What timestamps prove to have existed, and when (ETSI EN 319 102-1, 5.6.2.3). */
import { toHex, type Bytes } from '../common/bytes.js';
import type { PkiContext } from '../pki/context.js';
import type { Part, Signature, SignedFile, StatedDigest, Timestamp } from '../signature/model.js';
import { digest } from '../webcrypto/digest.js';
import { judgeTimestamp, provenTimeOf, type JudgedTimeMark, type JudgedTimestamp } from './judge-timestamp.js';
import { judgeTimeMark } from './time-mark.js';

export interface FileProofs {
  readonly timestamps: readonly JudgedTimestamp[];
  /** The earliest time at which a part is proven to have existed; the validation time when no timestamp protects it. */
  partProvenAt(part: Part | undefined): Date;
  /** As `partProvenAt`, for a CRL or OCSP response. */
  evidenceProvenAt(der: Bytes): Date;
}

export interface Proofs extends FileProofs {
  readonly timeMark: JudgedTimeMark | undefined;
  /** The earliest time at which the signature value is proven to have existed. */
  readonly signedBy: Date | undefined;
  /** The latest content timestamp: the signature cannot be older. */
  readonly signedAfter: Date | undefined;
}

/** What is proven from outside a signature: by its file, or by the signature that holds it. */
interface OuterProofs extends Pick<Proofs, 'timestamps' | 'evidenceProvenAt'> {
  /** For the signature with all that it holds. */
  readonly provenAt: Date;
}

/** The timestamps and the time-mark. */
export const allStamps = ({ timestamps, timeMark }: Proofs): readonly (JudgedTimestamp | JudgedTimeMark)[] =>
  timeMark ? [...timestamps, timeMark] : timestamps;

const earliest = (first: Date, second: Date | undefined): Date => (second && second < first ? second : first);

export function latest(times: readonly (Date | undefined)[]): Date | undefined {
  return times.filter((time) => time !== undefined).sort((a, b) => b.getTime() - a.getTime())[0];
}

/** For each part, the earliest time that a trusted proof gives it. */
class ProvenTimes extends Map<Part | undefined, Date> {
  record(parts: readonly Part[], time: Date | undefined): void {
    if (!time) return;
    for (const part of parts) this.set(part, earliest(time, this.get(part)));
  }
}

/**
 * Goes from the newest timestamp to the oldest, since a newer one keeps an older one usable.
 * `enclosing` is a timestamp over the whole file, from the file that it lies in.
 */
export async function findFileProofs(
  { timestamps, evidence }: SignedFile,
  context: PkiContext,
  enclosing: JudgedTimestamp | undefined,
): Promise<FileProofs> {
  const fileProvenAt = earliest(context.at, enclosing && provenTimeOf(enclosing));
  const proven = new ProvenTimes();
  const partProvenAt = (part: Part | undefined): Date => earliest(fileProvenAt, proven.get(part));
  const evidenceProvenAt = (der: Bytes): Date => {
    const part = evidence?.parts.get(der);
    return part === undefined ? context.at : partProvenAt(part);
  };
  const timeOf = ({ token }: Timestamp): number => token?.time.getTime() ?? 0;
  const judged: JudgedTimestamp[] = [];
  // Of two within one second, the later in the file is the newer.
  for (const timestamp of timestamps.toReversed().toSorted((a, b) => timeOf(b) - timeOf(a))) {
    const verdict = await judgeTimestamp(timestamp, context, partProvenAt(timestamp.part), evidenceProvenAt);
    proven.record(timestamp.covers, provenTimeOf(verdict));
    judged.unshift(verdict);
  }
  return { timestamps: judged, partProvenAt, evidenceProvenAt };
}

/** Goes from the last timestamp to the first, since each can protect only what precedes it. */
export async function findProofs(signature: Signature, outer: OuterProofs, context: PkiContext): Promise<Proofs> {
  const { value, evidence } = signature;
  const proven = new ProvenTimes();
  const partProvenAt = (part: Part | undefined): Date => earliest(outer.provenAt, proven.get(part));
  const isReferenced = referencedBy(evidence.references?.digests ?? []);
  const evidenceProvenAt = (der: Bytes): Date => {
    const part = evidence.parts.get(der);
    const whereItLies = part === undefined ? outer.evidenceProvenAt(der) : partProvenAt(part);
    const referencesProvenAt = proven.get(evidence.references?.part);
    return referencesProvenAt && isReferenced(der) ? earliest(whereItLies, referencesProvenAt) : whereItLies;
  };

  const own: JudgedTimestamp[] = [];
  for (const timestamp of signature.timestamps.toReversed()) {
    // A content timestamp is signed, so it is as old as the signature, and it proves nothing about the signature.
    const isOfContent = timestamp.type === 'content';
    const existedAt = partProvenAt(isOfContent ? value.part : timestamp.part);
    const verdict = await judgeTimestamp(timestamp, context, existedAt, evidenceProvenAt);
    if (!isOfContent) proven.record(timestamp.covers, provenTimeOf(verdict));
    own.unshift(verdict);
  }
  const timeMark = await judgeTimeMark(signature, context, evidenceProvenAt);
  proven.record([value.part], timeMark && provenTimeOf(timeMark));

  const signedBy = partProvenAt(value.part);
  return {
    timestamps: [...own, ...outer.timestamps],
    timeMark,
    signedBy: signedBy < context.at || proven.has(value.part) ? signedBy : undefined,
    signedAfter: latest(own.filter(({ type }) => type === 'content').map(provenTimeOf)),
    evidenceProvenAt,
    partProvenAt,
  };
}

/** Form X protects evidence through its digest, which must itself be strong. */
function referencedBy(stated: readonly StatedDigest[]): (der: Bytes) => boolean {
  const digests = stated.filter(({ hash }) => hash !== 'SHA-1' && hash !== 'RIPEMD-160');
  const values = new Set(digests.map(({ hash, value }) => `${hash} ${toHex(value)}`));
  const hashes = [...new Set(digests.flatMap(({ hash }) => hash ?? []))];
  return (der) => hashes.some((hash) => values.has(`${hash} ${toHex(digest(hash, der))}`));
}
