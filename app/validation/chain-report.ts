import { isoTime } from '../common/text.js';
import type { Message } from '../messages/message.js';
import { worded } from '../messages/words.js';
import { summarize } from '../pki/certificate.js';
import type { CertificateValidation } from '../pki/verdict.js';
import type { Qualification } from '../trust/model.js';
import type { ChainLink } from './report.js';

export function reportChain({ chain, anchor }: CertificateValidation): ChainLink[] {
  return chain.map(({ certificate, revocation }, index) => ({
    ...summarize(certificate),
    anchor: anchor !== undefined && index === chain.length - 1,
    revocation: revocation
      ? {
          status: revocation.status,
          source: revocation.source,
          producedAt: isoTime(revocation.producedAt),
          ...(revocation.revokedAt && { revokedAt: isoTime(revocation.revokedAt) }),
        }
      : null,
  }));
}

/** Keeps what the trusted list says of the certificate, but claims no legal standing. */
export function withoutStanding(qualification: Qualification | undefined, reason: Message): Qualification {
  const unlisted = {
    known: false,
    qualifiedCertificate: false,
    qualifiedDevice: false,
    provider: null,
    territory: null,
  };
  return { ...unlisted, ...qualification, level: 'not-determined', ...worded({ reason }) };
}
