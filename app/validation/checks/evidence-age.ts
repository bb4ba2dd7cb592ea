/** What a verdict cannot see because its evidence is old, and what it may lose as time passes. */
import { moment } from '../../common/text.js';
import { isWithdrawnAt, type Anchor } from '../../pki/anchors.js';
import { distinct, quoted } from '../../pki/certificate.js';
import type { PkiContext } from '../../pki/context.js';
import type { Evidence } from '../../pki/evidence.js';
import { PUBLICATION_DELAY_MS } from '../../pki/revocation/freshness.js';
import type { RevocationStatus } from '../../pki/verdict.js';
import type { SignatureFacts } from '../facts.js';
import { passed, skipped, warning, type Finding, type Rule } from '../../signature/finding.js';
import { isClearlyAfter, provenTimeOf } from '../judge-timestamp.js';
import { allStamps } from '../proof-of-existence.js';

export interface FactsInContext extends SignatureFacts {
  /** Its evidence is what the caller supplied, without any from the file. */
  readonly trust: PkiContext;
}

const ADD_ARCHIVE_TIMESTAMP =
  'To keep this signature verifiable, extend it with an archive timestamp (level LTA) from a current authority.';

/** How long before a proof runs out it is time to renew it. */
const RENEWAL_NOTICE_MS = 180 * 24 * 60 * 60_000;

/** Evidence that has not run out is accepted, but it is silent about a revocation after its own date. */
export const freshEvidence: Rule<FactsInContext> = {
  id: 'revocation-freshness',
  title: 'The revocation evidence is not older than the signature',
  judge({ path, proofs, xades, trust }) {
    const status = path?.chain[0]?.revocation;
    if (status?.status !== 'good') return skipped('This needs evidence that the certificate was not revoked.');
    const issued = moment(status.thisUpdate);
    const isSignersChoice = !status.fetched && !wasSupplied(status, trust.evidence);
    const signedAt = proofs.signedBy ?? latest(xades.statements.signingTime, proofs.signedAfter);

    if (signedAt && isClearlyAfter(signedAt, status.thisUpdate)) {
      const detail = `The revocation evidence, of ${issued}, is older than the signature, of ${moment(signedAt)}. It cannot show a revocation in between.`;
      // A CA has a day to publish a revocation, so asking it again would prove no more.
      const isAsNewAsCanBe = !isClearlyAfter(signedAt, new Date(status.thisUpdate.getTime() + PUBLICATION_DELAY_MS));
      return isAsNewAsCanBe && !isSignersChoice ? passed(detail) : warning(detail);
    }
    // Whoever signs with a revoked key can claim a time that fits the old evidence.
    if (!proofs.signedBy && isSignersChoice && isClearlyAfter(trust.at, status.thisUpdate)) {
      return warning(
        `The only revocation evidence, of ${issued}, came with the signature, and no timestamp shows that the signature is not newer. It cannot show a revocation since then.`,
      );
    }
    return passed(`The evidence is of ${issued}, and nothing shows the signature to be newer.`);
  },
};

function latest(...times: (Date | undefined)[]): Date | undefined {
  return times.filter((time) => time !== undefined).sort((a, b) => b.getTime() - a.getTime())[0];
}

function wasSupplied({ encodings }: RevocationStatus, supplied: Evidence): boolean {
  const all = [...supplied.crls, ...supplied.ocspResponses];
  return encodings.every((encoding) => all.some(({ der }) => der === encoding));
}

export const lastingProof: Rule<FactsInContext> = {
  id: 'long-term-proof',
  title: 'The proof of time rests on services that are still current',
  judge({ xades, path, proofs, trust: { at } }) {
    if (!proofs.signedBy) return skipped('There is no proof of time.');
    const isExposed = (provenAt: Date): boolean => provenAt >= at;
    const stamps = allStamps(proofs).filter((stamp) => provenTimeOf(stamp) && isExposed(stamp.provenAt));
    const evidence = (path?.chain ?? [])
      .flatMap(({ revocation }) => revocation ?? [])
      .filter(({ encodings }) => encodings.some((der) => isExposed(proofs.evidenceProvenAt(der))));

    const anchors = [...stamps.map(({ anchor }) => anchor), ...evidence.map(({ signerAnchor }) => signerAnchor)];
    const retired = anchors.flatMap((anchor) => (anchor && hasRetired(anchor, at) ? anchor.certificate : []));
    // An anchor's expiry does no harm, but that of any other certificate voids what it has signed.
    const authorities = stamps.flatMap(({ chain }) => chain.slice(0, -1).map(({ certificate }) => certificate));
    const responders = evidence
      .filter(({ signer, signerAnchor }) => !signerAnchor && !path?.anchor?.certificate.equals(signer))
      .map(({ signer }) => signer);
    const ending = [...authorities, ...responders].filter(
      ({ notAfter }) => notAfter.getTime() - at.getTime() < RENEWAL_NOTICE_MS,
    );
    const findings = [
      ...distinct(retired).map((service) =>
        warning(
          `${quoted(service)} has been withdrawn or has expired since it vouched for this signature. Its word counts unless its key becomes known to be compromised.`,
        ),
      ),
      ...distinct(ending).map((certificate) =>
        passed(
          `A timestamp or revocation evidence will stop counting when the certificate of ${quoted(certificate)} expires, on ${moment(certificate.notAfter)}.`,
        ),
      ),
    ];
    if (findings.length === 0)
      return passed('Each service that it rests on is current, or a later timestamp covers it.');
    // Level LTA builds on a signature timestamp, and it is too late to add one once the certificate has expired.
    const canBeArchived =
      proofs.timestamps.some(({ type }) => type === 'signature') || xades.certificate?.isValidAt(at);
    return canBeArchived
      ? findings.map((finding): Finding => ({ ...finding, advice: ADD_ARCHIVE_TIMESTAMP }))
      : findings;
  },
};

function hasRetired(anchor: Anchor, at: Date): boolean {
  const isListedService = anchor.standingAt?.(at) !== undefined;
  return isListedService && (isWithdrawnAt(anchor, at) || at > anchor.certificate.notAfter);
}
