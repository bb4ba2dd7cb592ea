import { distinctMessages, message, paragraph, type Message } from '../../messages/message.js';
import { nameOf } from '../certificate.js';
import type { Problem, ProblemCode, RevocationStatus } from '../verdict.js';
import { isExempt, wentUnchecked } from './exemptions.js';
import { hadHappenedBy, isCurrentAt, isFromTheFuture, isIssuedSince, mayHaveForgotten } from './freshness.js';
import { fetchStatuses, statusesAtHand } from './gather.js';
import type { AttestedStatus, Inquiry } from './inquiry.js';

interface Judgement {
  readonly revocation?: RevocationStatus;
  readonly problem?: Problem;
}

export interface RevocationOutcome extends Judgement {
  /** Some acceptable evidence, of whatever age, says good. */
  readonly wasGood: boolean;
  readonly lookupFailures: readonly Message[];
}

const isSuspension = ({ reason }: AttestedStatus): boolean => reason === 'certificateHold';
export const isFinal = (attested: AttestedStatus): boolean => attested.status === 'revoked' && !isSuspension(attested);
const hasCheckedSigner = ({ signerChain: [signer] }: AttestedStatus): boolean => !signer || !wentUnchecked(signer);

/** Whether the certificate was unrevoked at the proven time. Servers are asked when what is at hand leaves it open. */
export async function checkRevocation(inquiry: Inquiry): Promise<RevocationOutcome> {
  const { context, options } = inquiry;
  const time = options.provenAt ?? context.at;
  // For a time in the past, a list that was merely current then may have been overtaken: newer is better.
  const prefersNewer = time < context.at || options.askFirst;
  const since = options.issuedAfter ?? (prefersNewer ? time : undefined);
  const isConclusive = (attested: AttestedStatus): boolean => {
    if (isFinal(attested) && hadHappenedBy(attested, time, inquiry)) return true;
    return !objection(attested, inquiry) && isCurrentAt(attested, time, inquiry) && hasCheckedSigner(attested);
  };
  const makesAskingNeedless = (attested: AttestedStatus): boolean => {
    if (!isConclusive(attested)) return false;
    if (isFinal(attested)) return true;
    if (isSuspension(attested)) return false;
    return !since || isIssuedSince(attested, since);
  };

  const statuses = await statusesAtHand(inquiry);
  const mustAsk = !statuses.some(makesAskingNeedless) && !isExempt(inquiry);
  const lookup = mustAsk && context.fetcher ? await fetchStatuses(inquiry, context.fetcher, isConclusive) : undefined;
  if (mustAsk && !lookup) inquiry.notes.push(message('pki.revocation.offline'));
  statuses.unshift(...(lookup?.statuses ?? []));
  const newestFirst = statuses.sort((a, b) => b.thisUpdate.getTime() - a.thisUpdate.getTime());
  const wasGood = statuses.some((attested) => attested.status === 'good' && !objection(attested, inquiry));
  return { ...judge(newestFirst, time, inquiry), wasGood, lookupFailures: lookup?.failures ?? [] };
}

function judge(statuses: readonly AttestedStatus[], time: Date, inquiry: Inquiry): Judgement {
  const { certificate, path, options } = inquiry;
  const outcome = (revocation: AttestedStatus | undefined, code: ProblemCode, reason: Message): Judgement => ({
    revocation,
    problem: { check: 'revocation', code, reason, certificate },
  });

  const hadHappened = (attested: AttestedStatus): boolean => hadHappenedBy(attested, time, inquiry);

  const revoked = statuses.find((attested) => isFinal(attested) && hadHappened(attested));
  if (revoked) {
    const code = certificate === path.certificates[0] ? 'REVOKED_NO_POE' : 'REVOKED_CA_NO_POE';
    return outcome(
      revoked,
      code,
      message('pki.revocation.revoked', { name: nameOf(certificate), at: revoked.revokedAt! }),
    );
  }
  const usable = statuses.filter((attested) => !objection(attested, inquiry));
  const latest = usable[0]?.thisUpdate ?? new Date(0);
  const suspended = statuses.find(
    (each) => hadHappened(each) && (isIssuedSince(each, latest) || isIssuedSince(each, time)),
  );
  if (suspended)
    return outcome(
      suspended,
      'TRY_LATER',
      message('pki.revocation.suspended', { name: nameOf(certificate), at: suspended.revokedAt! }),
    );

  const currentAt = options.currentAt && options.currentAt < time ? options.currentAt : time;
  const current = usable.filter((attested) => isCurrentAt(attested, currentAt, inquiry));
  if (current.length > 0 || isExempt(inquiry))
    return { revocation: current.find(isFinal) ?? current.find(hasCheckedSigner) ?? current[0] };

  const [newest] = statuses;
  const explanations = newest ? [whyUnusable(newest, inquiry)] : [];
  const lacksOnlyProofOfExistence = statuses.some(
    (each) => objection(each, inquiry) === 'signer-expired' && isCurrentAt(each, currentAt, inquiry),
  );
  const notKnown = message('pki.revocation.not-known', { name: nameOf(certificate) });
  const reason = paragraph(distinctMessages([notKnown, ...explanations, ...inquiry.notes]));
  return outcome(newest, lacksOnlyProofOfExistence ? 'REVOCATION_OUT_OF_BOUNDS_NO_POE' : 'TRY_LATER', reason);
}

function whyUnusable(newest: AttestedStatus, inquiry: Inquiry): Message {
  const objected = objection(newest, inquiry);
  if (objected) return message(`pki.revocation.objection.${objected}`);
  return message('pki.revocation.out-of-date', { at: newest.thisUpdate });
}

type Objection = 'unknown' | 'future' | 'forgotten' | 'signer-expired';

/** Why a status cannot show that the certificate is unrevoked, whatever its age. */
function objection(attested: AttestedStatus, inquiry: Inquiry): Objection | undefined {
  if (attested.status === 'unknown') return 'unknown';
  if (isFromTheFuture(attested, inquiry)) return 'future';
  if (attested.status === 'good' && mayHaveForgotten(attested, inquiry)) return 'forgotten';
  return attested.signerExpired ? 'signer-expired' : undefined;
}
