/** Whether a timestamp proves its time (ETSI EN 319 102-1, 5.4). */
import type { Bytes } from '../common/bytes.js';
import type { Anchor } from '../pki/anchors.js';
import type { Certificate } from '../pki/certificate.js';
import type { PkiContext } from '../pki/context.js';
import type { TimestampToken } from '../pki/timestamp/token.js';
import { validateTimestamp } from '../pki/timestamp/verify.js';
import type { Link } from '../pki/verdict.js';
import type { ContainerTimestamp } from '../formats/asic/timestamps.js';
import { blocks } from '../signature/finding.js';
import type { TimeMarkReport, TimestampReport } from './report.js';
import { hashOf, strengthFindings, usesInChain, type AlgorithmUse } from './strength.js';

/** How far two honest clocks may differ. */
const CLOCK_TOLERANCE_MS = 5 * 60_000;

/** A timestamp or a time-mark. */
export interface JudgedProof {
  /** The time that it states; undefined when it cannot be read. */
  readonly time: Date | undefined;
  readonly intact: boolean;
  readonly authority: Certificate | undefined;
  /** From the authority up to its anchor, as far as it could be built. */
  readonly chain: readonly Link[];
  readonly anchor: Anchor | undefined;
  /** A member state's list had its authority as a qualified one at its time. */
  readonly listedAsQualified: boolean;
  /** When it is itself known to have existed: the validation time, unless a later timestamp covers it. */
  readonly provenAt: Date;
  /** Why it proves nothing; empty when it proves its time. */
  readonly objections: readonly string[];
}

export type JudgedTimestamp = JudgedProof & Pick<TimestampReport, 'type'>;
export type JudgedTimeMark = JudgedProof & Pick<TimeMarkReport, 'type'>;
export type JudgedContainerTimestamp = JudgedTimestamp & Pick<ContainerTimestamp, 'name' | 'stamped'>;

interface Claim {
  readonly type: JudgedTimestamp['type'];
  readonly token: TimestampToken | undefined;
  readonly mismatch: string | undefined;
}

export const provenTimeOf = ({ time, objections }: JudgedProof): Date | undefined =>
  objections.length === 0 ? time : undefined;

export const isClearlyAfter = (later: Date, earlier: Date): boolean =>
  later.getTime() - earlier.getTime() > CLOCK_TOLERANCE_MS;

export const earliest = (first: Date, ...others: (Date | undefined)[]): Date =>
  others.reduce<Date>((best, time) => (time && time < best ? time : best), first);

/** The earliest time that the container's own timestamps prove for one of its entries. */
export function entryProvenAt(timestamps: readonly JudgedContainerTimestamp[], name: string, at: Date): Date {
  return earliest(at, ...timestamps.filter(({ stamped }) => stamped?.has(name)).map(provenTimeOf));
}

/** Newest first, since a newer one keeps an older one usable. */
export async function judgeContainerTimestamps(
  timestamps: readonly ContainerTimestamp[],
  context: PkiContext,
): Promise<JudgedContainerTimestamp[]> {
  const judged: JudgedContainerTimestamp[] = [];
  const timeOf = ({ token }: ContainerTimestamp): number => token?.time.getTime() ?? 0;
  for (const { name, token, unreadable, stamped, hashes } of timestamps.toSorted((a, b) => timeOf(b) - timeOf(a))) {
    const provenAt = entryProvenAt(judged, name, context.at);
    const mismatch = unreadable ?? (stamped ? undefined : "It does not match the container's files.");
    const uses = hashes.map((hash) => ({ subject: 'Its list of files', hash, provenAt }));
    const verdict = await judgeTimestamp(
      { type: 'container', token, mismatch },
      context,
      provenAt,
      () => context.at,
      uses,
    );
    judged.unshift({ ...verdict, name, stamped });
  }
  return judged;
}

/** `provenAt` is when the token itself is known to have existed. */
export async function judgeTimestamp(
  { type, token, mismatch }: Claim,
  context: PkiContext,
  provenAt: Date,
  evidenceProvenAt: (der: Bytes) => Date,
  otherUses: readonly AlgorithmUse[] = [],
): Promise<JudgedTimestamp> {
  if (!token) {
    const nobody = { authority: undefined, chain: [], anchor: undefined, listedAsQualified: false };
    return {
      type,
      time: undefined,
      intact: false,
      ...nobody,
      provenAt,
      objections: [mismatch ?? 'It cannot be read.'],
    };
  }
  // A token for other data is not worth a question to any server.
  const asked = mismatch === undefined ? context : { ...context, fetcher: undefined };
  const { authority, fault, validation, trusted } = await validateTimestamp(token, asked, {
    provenAt,
    evidenceProvenAt,
  });
  const { chain = [], anchor, problems = [] } = validation ?? {};
  const uses = [
    { subject: 'Its imprint', hash: token.hash, provenAt },
    { subject: 'Its signature', hash: hashOf(token.signature.scheme), key: authority?.key, provenAt },
    ...(token.contentHash === hashOf(token.signature.scheme)
      ? []
      : [{ subject: 'Its signature', hash: token.contentHash, provenAt }]),
    ...usesInChain(chain, provenAt, evidenceProvenAt),
    ...otherUses,
  ];
  const objections = [
    mismatch,
    fault,
    ...problems.map(({ reason }) => reason),
    ...objectionsToProof(token.time, uses, context),
  ].filter((objection) => objection !== undefined);
  if (!trusted && objections.length === 0) objections.push('Its authority is not trusted.');
  const listedAsQualified = chain.some(({ certificate }) => isQualifiedAuthority(certificate, token.time, context));
  const intact = mismatch === undefined;
  return { type, time: token.time, intact, authority, chain, anchor, listedAsQualified, provenAt, objections };
}

/** What speaks against any proof of time, whoever gave it. */
export function objectionsToProof(time: Date, uses: readonly AlgorithmUse[], { at }: PkiContext): string[] {
  const weaknesses = strengthFindings(uses)
    .filter(blocks)
    .map(({ detail }) => detail);
  return isClearlyAfter(time, at) ? [...weaknesses, 'It is later than the validation time.'] : weaknesses;
}

/** One key may have several entries, and the user may trust it too, so the path's own anchor does not tell. */
function isQualifiedAuthority(certificate: Certificate, time: Date, { anchors }: PkiContext): boolean {
  return anchors
    .bySubject(certificate.subject)
    .some((entry) => entry.certificate.hasSameNameAndKey(certificate) && entry.standingAt?.(time)?.qualifiedTimestamps);
}
