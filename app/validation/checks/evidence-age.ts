/** What a verdict cannot see because its evidence is old, and what it may lose as time passes. */
import { message } from '../../messages/message.js';
import { isWithdrawnAt, type Anchor } from '../../pki/anchors.js';
import { distinct } from '../../pki/certificate.js';
import type { Evidence } from '../../pki/evidence.js';
import { PUBLICATION_DELAY_MS } from '../../pki/revocation/freshness.js';
import type { RevocationStatus } from '../../pki/verdict.js';
import { passed, skipped, warning } from '../../signature/finding.js';
import type { SignatureFacts } from '../facts.js';
import { isClearlyAfter, provenTimeOf } from '../judge-timestamp.js';
import { allStamps, latest } from '../proof-of-existence.js';
import type { Rule } from '../rule.js';

/** How long before a proof runs out it is time to renew it. */
const RENEWAL_NOTICE_MS = 180 * 24 * 60 * 60_000;

/** Evidence that has not run out is accepted, but it is silent about a revocation after its own date. */
export const freshEvidence: Rule<SignatureFacts> = {
  id: 'revocation-freshness',
  judge({ path, proofs, signature, trust }) {
    const status = path?.chain[0]?.revocation;
    if (status?.status !== 'good') return skipped(message('check.revocation-freshness.none'));
    const issuedAt = status.thisUpdate;
    const isSignersChoice = !status.fetched && !wasSupplied(status, trust.evidence);
    const signedAt = proofs.signedBy ?? latest([signature.statements.signingTime, proofs.signedAfter]);

    if (signedAt && isClearlyAfter(signedAt, issuedAt)) {
      const detail = message('check.revocation-freshness.older', { issuedAt, signedAt });
      // A CA has a day to publish a revocation, so asking it again would prove no more.
      const isAsNewAsCanBe = !isClearlyAfter(signedAt, new Date(issuedAt.getTime() + PUBLICATION_DELAY_MS));
      return isAsNewAsCanBe && !isSignersChoice ? passed(detail) : warning(detail);
    }
    // Whoever signs with a revoked key can claim a time that fits the old evidence.
    if (!proofs.signedBy && isSignersChoice && isClearlyAfter(trust.at, issuedAt)) {
      return warning(message('check.revocation-freshness.signers-choice', { issuedAt }));
    }
    return passed(message('check.revocation-freshness.fresh', { issuedAt }));
  },
};

function wasSupplied({ encodings }: RevocationStatus, supplied: Evidence): boolean {
  const all = [...supplied.crls, ...supplied.ocspResponses];
  return encodings.every((encoding) => all.some(({ der }) => der === encoding));
}

export const lastingProof: Rule<SignatureFacts> = {
  id: 'long-term-proof',
  judge({ signature, path, proofs, trust: { at } }) {
    if (!proofs.signedBy) return skipped(message('check.long-term-proof.none'));
    const isUnprotected = (provenAt: Date): boolean => provenAt >= at;
    const stamps = allStamps(proofs).filter((stamp) => provenTimeOf(stamp) && isUnprotected(stamp.provenAt));
    const evidence = (path?.chain ?? [])
      .flatMap(({ revocation }) => revocation ?? [])
      .filter(({ encodings }) => encodings.some((der) => isUnprotected(proofs.evidenceProvenAt(der))));

    const anchors = [...stamps.map(({ anchor }) => anchor), ...evidence.map(({ signerAnchor }) => signerAnchor)];
    const retired = anchors.flatMap((anchor) => (anchor && hasRetired(anchor, at) ? anchor.certificate : []));
    // An anchor's expiry does no harm, but that of any other certificate voids what it has signed.
    const authorities = stamps.flatMap(({ chain }) => chain.slice(0, -1).map(({ certificate }) => certificate));
    const responders = evidence
      .filter(({ signer, signerAnchor }) => !signerAnchor && !path?.anchor?.certificate.equals(signer))
      .map(({ signer }) => signer);
    const expiring = [...authorities, ...responders].filter(
      ({ notAfter }) => notAfter.getTime() - at.getTime() < RENEWAL_NOTICE_MS,
    );
    const findings = [
      ...distinct(retired).map(({ subject }) =>
        warning(message('check.long-term-proof.retired', { name: subject.displayName })),
      ),
      ...distinct(expiring).map(({ subject, notAfter }) =>
        passed(message('check.long-term-proof.expiring', { name: subject.displayName, at: notAfter })),
      ),
    ];
    if (findings.length === 0) return passed(message('check.long-term-proof.current'));
    // Level LTA builds on a signature timestamp, and it is too late to add one once the certificate has expired.
    const hasSignatureTimestamp = proofs.timestamps.some(({ type }) => type === 'signature');
    if (!hasSignatureTimestamp && !signature.signer.certificate?.isValidAt(at)) return findings;
    return findings.map((finding) => ({ ...finding, advice: message('advice.add-archive-timestamp') }));
  },
};

function hasRetired(anchor: Anchor, at: Date): boolean {
  const isListedService = anchor.standingAt?.(at) !== undefined;
  return isListedService && (isWithdrawnAt(anchor, at) || at > anchor.certificate.notAfter);
}
