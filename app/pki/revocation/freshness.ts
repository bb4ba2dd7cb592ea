/** Which times a CRL or an OCSP response speaks for (ETSI EN 319 102-1, 5.2.5). */
import type { RevocationStatus } from '../verdict.js';
import type { AttestedStatus, Inquiry } from './inquiry.js';

const CLOCK_SKEW_MS = 5 * 60_000;

/** The delay that eIDAS, article 24(3), allows for publishing a revocation. */
export const PUBLICATION_DELAY_MS = 24 * 60 * 60_000;

/** To the second, which is all that CRLs and most responders state. */
export const isIssuedSince = ({ thisUpdate }: RevocationStatus, time: Date): boolean =>
  thisUpdate.getTime() >= time.getTime() - time.getUTCMilliseconds();

/** Issued after `time`, or not yet due for its update then. With no next update it must be recent. */
export function isCurrentAt(status: RevocationStatus, time: Date, { context }: Inquiry): boolean {
  if (isIssuedSince(status, time)) return true;
  const allowanceMs = time < context.at ? PUBLICATION_DELAY_MS : CLOCK_SKEW_MS;
  const currentUntil = status.nextUpdate?.getTime() ?? status.thisUpdate.getTime() + allowanceMs;
  return time.getTime() <= currentUntil;
}

export function isFromTheFuture({ thisUpdate }: RevocationStatus, { context }: Inquiry): boolean {
  return thisUpdate.getTime() > Math.max(Date.now(), context.at.getTime()) + CLOCK_SKEW_MS;
}

/** A revocation that is dated a little in the future shows only that this computer's clock is behind. */
export function hadHappenedBy({ revokedAt }: RevocationStatus, time: Date, { context }: Inquiry): boolean {
  if (!revokedAt) return false;
  const skew = time >= context.at && revokedAt.getTime() > Date.now() ? CLOCK_SKEW_MS : 0;
  return revokedAt.getTime() <= time.getTime() + skew;
}

/** A CA may forget a revocation once the certificate has expired, unless it has promised not to. */
export function mayHaveForgotten(attested: AttestedStatus, { certificate: { notAfter }, path }: Inquiry): boolean {
  const promised = [attested.keepsExpiredSince, path.anchor.keepsExpiredSince].some(
    (since) => since && since <= notAfter,
  );
  return !promised && attested.thisUpdate.getTime() > notAfter.getTime() + CLOCK_SKEW_MS;
}
