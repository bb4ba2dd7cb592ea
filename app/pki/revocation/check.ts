import { moment } from '../../common/text.js';
import { quoted } from '../certificate.js';
import type { Problem, ProblemCode, RevocationStatus } from '../verdict.js';
import { isExempt, wentUnchecked } from './exemptions.js';
import { hadHappenedBy, isCurrentAt, isFromTheFuture, isIssuedSince, mayHaveForgotten } from './freshness.js';
import { fetchFindings, findingsAtHand } from './gather.js';
import type { Finding, Inquiry } from './inquiry.js';

interface Judgement {
  readonly revocation?: RevocationStatus;
  readonly problem?: Problem;
}

export interface RevocationOutcome extends Judgement {
  /** Some acceptable evidence, of whatever age, says good. */
  readonly wasGood: boolean;
  readonly lookupFailures: readonly string[];
}

const isSuspension = ({ reason }: Finding): boolean => reason === 'certificateHold';
export const isFinal = (finding: Finding): boolean => finding.status === 'revoked' && !isSuspension(finding);
const hasCheckedSigner = ({ signerChain: [signer] }: Finding): boolean => !signer || !wentUnchecked(signer);

/** Whether the certificate was unrevoked at the proven time. Servers are asked when what is at hand leaves it open. */
export async function checkRevocation(inquiry: Inquiry): Promise<RevocationOutcome> {
  const { context, options } = inquiry;
  const time = options.provenAt ?? context.at;
  const settles = (finding: Finding): boolean =>
    (isFinal(finding) && hadHappenedBy(finding, time, inquiry)) ||
    (!objection(finding, inquiry) && isCurrentAt(finding, time, inquiry) && hasCheckedSigner(finding));
  // For a time in the past, a list that was merely current then may have been overtaken: newer is better.
  const since = options.issuedAfter ?? (time < context.at || options.askFirst ? time : undefined);
  const suffices = (finding: Finding): boolean =>
    settles(finding) && (isFinal(finding) || (!isSuspension(finding) && (!since || isIssuedSince(finding, since))));

  const findings = await findingsAtHand(inquiry);
  const mustAsk = !findings.some(suffices) && !isExempt(inquiry);
  const lookup = mustAsk && context.fetcher ? await fetchFindings(inquiry, context.fetcher, settles) : undefined;
  if (mustAsk && !lookup) inquiry.notes.push('No server was asked, since this check ran offline.');
  findings.unshift(...(lookup?.findings ?? []));
  const newestFirst = findings.sort((a, b) => b.thisUpdate.getTime() - a.thisUpdate.getTime());
  const wasGood = findings.some((finding) => finding.status === 'good' && !objection(finding, inquiry));
  return { ...judge(newestFirst, time, inquiry), wasGood, lookupFailures: lookup?.failures ?? [] };
}

function judge(findings: readonly Finding[], time: Date, inquiry: Inquiry): Judgement {
  const { certificate, path, options } = inquiry;
  const outcome = (revocation: Finding | undefined, code: ProblemCode, reason: string): Judgement => ({
    revocation,
    problem: { check: 'revocation', code, reason, certificate },
  });
  const subject = `The certificate of ${quoted(certificate)}`;
  const hadHappened = (finding: Finding): boolean => hadHappenedBy(finding, time, inquiry);

  const revoked = findings.find((finding) => isFinal(finding) && hadHappened(finding));
  if (revoked) {
    const code = certificate === path.certificates[0] ? 'REVOKED_NO_POE' : 'REVOKED_CA_NO_POE';
    return outcome(revoked, code, `${subject} was revoked on ${moment(revoked.revokedAt!)}.`);
  }
  const usable = findings.filter((finding) => !objection(finding, inquiry));
  const latest = usable[0]?.thisUpdate ?? new Date(0);
  const suspended = findings.find(
    (each) => hadHappened(each) && (isIssuedSince(each, latest) || isIssuedSince(each, time)),
  );
  if (suspended) return outcome(suspended, 'TRY_LATER', `${subject} was suspended on ${moment(suspended.revokedAt!)}.`);

  const currentAt = options.currentAt && options.currentAt < time ? options.currentAt : time;
  const current = usable.filter((finding) => isCurrentAt(finding, currentAt, inquiry));
  if (current.length > 0 || isExempt(inquiry))
    return { revocation: current.find(isFinal) ?? current.find(hasCheckedSigner) ?? current[0] };

  const [newest] = findings;
  const setAside = newest && objection(newest, inquiry);
  const why = setAside
    ? OBJECTIONS[setAside]
    : newest && `The newest evidence, of ${moment(newest.thisUpdate)}, is out of date.`;
  const unproven = findings.some(
    (each) => objection(each, inquiry) === 'signer-expired' && isCurrentAt(each, currentAt, inquiry),
  );
  const reasons = [
    `It is not known whether the certificate of ${quoted(certificate)} is revoked.`,
    why,
    ...inquiry.notes,
  ];
  const reason = [...new Set(reasons.filter(Boolean))].join(' ');
  return outcome(newest, unproven ? 'REVOCATION_OUT_OF_BOUNDS_NO_POE' : 'TRY_LATER', reason);
}

const OBJECTIONS = {
  unknown: 'The OCSP responder does not know this certificate.',
  future: "The evidence is dated in the future; check this computer's clock.",
  forgotten: 'The evidence was issued after the certificate expired, when a revocation may have been dropped from it.',
  'signer-expired': 'The certificate that signed the evidence has expired, and no timestamp protects the evidence.',
};

/** Why a finding cannot show that the certificate is unrevoked, whatever its age. */
function objection(finding: Finding, inquiry: Inquiry): keyof typeof OBJECTIONS | undefined {
  if (finding.status === 'unknown') return 'unknown';
  if (isFromTheFuture(finding, inquiry)) return 'future';
  if (finding.status === 'good' && mayHaveForgotten(finding, inquiry)) return 'forgotten';
  return finding.signerExpired ? 'signer-expired' : undefined;
}
