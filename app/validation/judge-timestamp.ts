/** Whether a timestamp proves its time (ETSI EN 319 102-1, 5.4). */
import type { Bytes } from '../common/bytes.js';
import { message, type Message } from '../messages/message.js';
import type { Anchor } from '../pki/anchors.js';
import type { Certificate } from '../pki/certificate.js';
import type { PkiContext } from '../pki/context.js';
import { validateTimestamp, type TokenCheck } from '../pki/timestamp/verify.js';
import type { CertificateValidation, Link } from '../pki/verdict.js';
import { blocks } from '../signature/finding.js';
import type { Timestamp } from '../signature/model.js';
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
  readonly objections: readonly Message[];
}

export interface JudgedTimestamp extends JudgedProof, Pick<Timestamp, 'type' | 'token' | 'covers' | 'isUnchecked'> {
  /** Of the token's own signature. */
  readonly integrity: TokenCheck['integrity'];
  /** What is wrong with its authority's certificate. */
  readonly problems: CertificateValidation['problems'];
}

export type JudgedTimeMark = JudgedProof & { readonly type: 'time-mark' };

export const provenTimeOf = ({ time, objections }: JudgedProof): Date | undefined =>
  objections.length === 0 ? time : undefined;

/** The first of those that prove their time. */
export function earliestProof(timestamps: readonly JudgedTimestamp[]): JudgedTimestamp | undefined {
  return timestamps.filter(provenTimeOf).sort((a, b) => a.time!.getTime() - b.time!.getTime())[0];
}

export const isClearlyAfter = (later: Date, earlier: Date): boolean =>
  later.getTime() - earlier.getTime() > CLOCK_TOLERANCE_MS;

/** `provenAt` is when the token itself is known to have existed. */
export async function judgeTimestamp(
  { type, token, covers, isUnchecked, mismatch, listHashes }: Timestamp,
  context: PkiContext,
  provenAt: Date,
  evidenceProvenAt: (der: Bytes) => Date,
): Promise<JudgedTimestamp> {
  const stated = { type, token, covers, isUnchecked, provenAt };
  if (!token) {
    const nobody = { authority: undefined, chain: [], anchor: undefined, listedAsQualified: false, problems: [] };
    const objections = [mismatch ?? message('proof.unreadable')];
    return { ...stated, time: undefined, intact: false, integrity: 'unchecked', ...nobody, objections };
  }
  // A token for other data is not worth a question to any server.
  const asked = mismatch === undefined ? context : { ...context, fetcher: undefined };
  const { authority, fault, integrity, validation, trusted } = await validateTimestamp(token, asked, {
    provenAt,
    evidenceProvenAt,
  });
  const { chain = [], anchor, problems = [] } = validation ?? {};

  const signatureHash = hashOf(token.signature.scheme);
  const ofSignature = { subject: message('proof.use.own-signature'), provenAt };
  const uses: AlgorithmUse[] = [
    { subject: message('proof.use.imprint'), hash: token.hash, provenAt },
    { ...ofSignature, hash: signatureHash, key: authority?.key },
    ...(token.contentHash === signatureHash ? [] : [{ ...ofSignature, hash: token.contentHash }]),
    ...usesInChain(chain, provenAt, evidenceProvenAt),
    ...listHashes.map((hash) => ({ subject: message('proof.use.list'), hash, provenAt })),
  ];
  const objections = [
    mismatch,
    fault,
    ...problems.map(({ reason }) => reason),
    ...objectionsToProof(token.time, uses, context),
  ].filter((objection) => objection !== undefined);
  if (!trusted && objections.length === 0) objections.push(message('proof.untrusted'));
  const listedAsQualified = chain.some(({ certificate }) => isQualifiedAuthority(certificate, token.time, context));
  const intact = mismatch === undefined;
  const issuer = { authority, chain, anchor, listedAsQualified, problems };
  return { ...stated, time: token.time, intact, integrity, ...issuer, objections };
}

/** What speaks against any proof of time, whoever gave it. */
export function objectionsToProof(time: Date, uses: readonly AlgorithmUse[], { at }: PkiContext): Message[] {
  const weaknesses = strengthFindings(uses)
    .filter(blocks)
    .map(({ detail }) => detail);
  return isClearlyAfter(time, at) ? [...weaknesses, message('proof.after-validation')] : weaknesses;
}

/** One key may have several entries, and the user may trust it too, so the path's own anchor does not tell. */
function isQualifiedAuthority(certificate: Certificate, time: Date, { anchors }: PkiContext): boolean {
  return anchors
    .bySubject(certificate.subject)
    .some((entry) => entry.certificate.hasSameNameAndKey(certificate) && entry.standingAt?.(time)?.qualifiedTimestamps);
}
