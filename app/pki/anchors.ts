import { groupBy } from '../common/group-by.js';
import type { Certificate } from './certificate.js';
import type { Name } from './name.js';

/** A certificate that is trusted for itself: a root, an intermediate or a leaf. */
export interface Anchor {
  readonly certificate: Certificate;
  readonly origin: 'user' | 'trusted-list';
  /** The trusted list's entry: its type, such as `TSA/QTST`, and a text that is the same for one provider's entries. */
  readonly service?: { readonly type: string; readonly provider: string };
  /** For an anchor that is trusted only during some periods. */
  trustedAt?(time: Date): boolean;
  /** Undefined unless the list had it as a timestamp or revocation service at that time. */
  standingAt?(time: Date): ServiceStanding | undefined;
  /** A trusted list's ExpiredCertsRevocationInfo: certificates that expired since then stay on its CRLs. */
  readonly keepsExpiredSince?: Date;
}

/** What a trusted list says of a timestamp or revocation service at one time. */
export interface ServiceStanding {
  readonly kind: 'timestamp' | 'revocation';
  /** `unapproved` is for a time before the entry's history begins, when that begins badly. */
  readonly status: 'approved' | 'withdrawn' | 'unapproved';
  /** Its timestamps of that time are qualified (ETSI TS 119 615, 4.7). */
  readonly qualifiedTimestamps: boolean;
  /** When its approval was revoked for a fault, at whatever time, if it was never given again. */
  readonly revokedAt: Date | undefined;
}

/** When a key was used. */
export interface KeyUse {
  /** The earliest time at which the use is known to have happened. */
  readonly provenAt: Date;
  /** For a timestamp or revocation evidence: which of them it is, and the time that it states. */
  readonly token?: { readonly kind: ServiceStanding['kind']; readonly statedAt: Date };
}

/** Only an entry for this kind of token counts: a CA that is also listed for its CRLs must not date its own use. */
export function standingFor(anchor: Anchor, { token }: KeyUse): ServiceStanding | undefined {
  const standing = token && anchor.standingAt?.(token.statedAt);
  return standing?.kind === token?.kind ? standing : undefined;
}

/**
 * Providers withdraw a timestamp or revocation service whenever they retire its key, so such a service is judged by
 * its status at the time that its token states. Anything else must be trusted at the proven time.
 */
export function isTrustedFor(anchor: Anchor, use: KeyUse): boolean {
  const standing = standingFor(anchor, use);
  if (!standing) return anchor.trustedAt?.(use.provenAt) ?? true;
  const mayBeBackdated = standing.revokedAt !== undefined && standing.revokedAt <= use.provenAt;
  return standing.status === 'approved' && !mayBeBackdated;
}

/**
 * The entry among a service's own that speaks against this use of its key, unless the user or another entry of that
 * kind approves it. What a list says of the service itself is not overruled by what it says of the CA above it.
 */
export function entryAgainst(ownEntries: readonly Anchor[], use: KeyUse): Anchor | undefined {
  const entries = ownEntries.filter((entry) => entry.origin === 'user' || standingFor(entry, use));
  if (entries.some((entry) => isTrustedFor(entry, use))) return undefined;
  return entries.find((entry) => standingFor(entry, use)?.status !== 'unapproved');
}

/** A list's entry is about a name and a key, whichever certificate carries them (ETSI TS 119 612, 5.5.3). */
export const entriesAbout = (certificate: Certificate, anchors: AnchorSource): Anchor[] =>
  anchors.bySubject(certificate.subject).filter((anchor) => anchor.certificate.hasSameNameAndKey(certificate));

export const isWithdrawnAt = (anchor: Anchor, time: Date): boolean => anchor.standingAt?.(time)?.status === 'withdrawn';

/** Asked by name, so that the thousands of certificates in the EU lists need not be parsed. */
export interface AnchorSource {
  bySubject(name: Name): readonly Anchor[];
}

export function anchorsFrom(certificates: readonly Certificate[]): AnchorSource {
  const all = certificates.map((certificate): Anchor => ({ certificate, origin: 'user' }));
  const anchors = groupBy(all, ({ certificate }) => [certificate.subject.key]);
  return { bySubject: (name) => anchors.get(name.key) ?? [] };
}

export function combineAnchors(...sources: readonly AnchorSource[]): AnchorSource {
  return { bySubject: (name) => sources.flatMap((source) => source.bySubject(name)) };
}
