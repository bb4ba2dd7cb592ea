/** Whether the CA of a listed timestamp or revocation service has revoked it. Such a service needs no evidence of the contrary. */
import { hasCode, reasonOf } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';
import { isWithdrawnAt, standingFor, type Anchor } from '../anchors.js';
import { distinct, nameOf, type Certificate } from '../certificate.js';
import type { PkiContext } from '../context.js';
import type { Path } from '../path/build.js';
import { wasIssuedBy } from '../signatures.js';
import type { RevocationStatus, ValidationOptions } from '../verdict.js';
import { isFinal } from './check.js';
import { fetchStatuses, statusesAtHand } from './gather.js';
import { keyUseOf, type AttestedStatus, type Inquiry, type ServiceOutcome } from './inquiry.js';

const COMPROMISES = ['keyCompromise', 'cACompromise', 'unspecified'];

/** With no reason given, the worst is assumed (RFC 3161, section 4). */
export const isCompromise = ({ reason }: RevocationStatus): boolean => COMPROMISES.includes(reason!);

/**
 * A revocation voids the tokens that are dated after it. After a compromise any date can be forged, so it also voids
 * those that are not proven to be older.
 */
export async function revocationOfService(
  anchor: Anchor,
  context: PkiContext,
  options: ValidationOptions,
  inquire: (path: Path) => Inquiry,
): Promise<ServiceOutcome> {
  const { certificate } = anchor;
  const { provenAt, token } = keyUseOf(options, context);
  if (!token || !standingFor(anchor, { provenAt, token }) || certificate.selfIssued) return {};
  // A list does not say why a service was withdrawn, but its CA does.
  const fetcher = isWithdrawnAt(anchor, provenAt) ? context.fetcher : undefined;
  const issuerFailures: Message[] = [];
  const issuer = await findIssuer(certificate, { ...context, fetcher }, issuerFailures);
  if (!issuer) return { lookupFailures: issuerFailures };

  const inquiry = inquire({ certificates: [certificate, issuer], anchor: { ...anchor, certificate: issuer } });
  const voids = (attested: AttestedStatus): boolean => {
    const usedAt = isCompromise(attested) ? provenAt : token.statedAt;
    return isFinal(attested) && attested.revokedAt! <= usedAt;
  };
  const isAnswer = ({ status }: AttestedStatus): boolean => status !== 'unknown';
  const atHand = (await statusesAtHand(inquiry)).find(voids);
  const lookup = !atHand && fetcher ? await fetchStatuses(inquiry, fetcher, isAnswer) : undefined;
  const revocation = atHand ?? lookup?.statuses.find(voids);
  if (!revocation) return { lookupFailures: lookup?.failures };

  const revoked = { name: nameOf(certificate), at: revocation.revokedAt! };
  const reason = message(isCompromise(revocation) ? 'pki.revocation.compromised' : 'pki.revocation.revoked', revoked);
  return { problem: { check: 'revocation', code: 'REVOKED_NO_POE', reason, certificate } };
}

/**
 * The issuer need not be trusted: its key has signed a certificate that is. The file's own certificates come last,
 * since a second key can be made to fit a signature, and under that one the CA's revocation would go unseen.
 */
async function findIssuer(
  certificate: Certificate,
  context: PkiContext,
  failures: Message[],
): Promise<Certificate | undefined> {
  const among = async (candidates: readonly Certificate[]): Promise<Certificate | undefined> => {
    for (const candidate of distinct(candidates)) {
      context.meter?.issuerCheck(certificate, candidate);
      if (await wasIssuedBy(certificate, candidate)) return candidate;
    }
    return undefined;
  };
  const anchors = context.anchors.bySubject(certificate.issuer).map((anchor) => anchor.certificate);
  const [url] = certificate.issuerUrls;
  const published = async (): Promise<readonly Certificate[]> => {
    try {
      return url && context.fetcher ? await context.fetcher.issuers(url) : [];
    } catch (error) {
      if (!hasCode(error, 'ERR_OFFLINE')) failures.push(reasonOf(error));
      return [];
    }
  };
  return (
    (await among(anchors)) ??
    (await among(await published())) ??
    among(context.evidence.certificatesNamed(certificate.issuer))
  );
}
