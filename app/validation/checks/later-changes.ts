/** What happened to a PDF after it was signed. The format finds the changes; here is what they mean for the signature. */
import { distinctMessages, message, paragraph, type Message } from '../../messages/message.js';
import { worded } from '../../messages/words.js';
import { failed, faultsOr, indeterminate, passed, type Finding } from '../../signature/finding.js';
import type { LaterChange, SignedRevision } from '../../signature/model.js';
import type { SignatureFacts } from '../facts.js';
import type { SignatureReport } from '../report.js';
import type { Rule } from '../rule.js';

const CHANGES_IN_A_REASON = 3;

export const laterChanges: Rule<SignatureFacts> = {
  id: 'later-changes',
  judge({ signature }) {
    const changes = signature.revision?.laterChanges ?? [];
    if (changes.length === 0) return passed(message('check.later-changes.none'));
    const forbidden = changes.filter(({ violation }) => violation);
    const unexplained = changes.filter(({ kind, violation }) => kind === 'other' && !violation);
    const advice = message('advice.see-signed-version');
    const faults: Finding[] = [];
    if (forbidden.length > 0) faults.push(failed('FORMAT_FAILURE', summaryOf(forbidden), advice));
    if (unexplained.length > 0) faults.push(indeterminate('SIG_CONSTRAINTS_FAILURE', summaryOf(unexplained), advice));
    return faultsOr(faults, passed(message('check.later-changes.allowed')));
  },
};

/** What shows on a page comes first. The report's own list holds them all. */
function summaryOf(changes: readonly LaterChange[]): Message {
  const visibleFirst = changes.toSorted((a, b) => Number(a.page === undefined) - Number(b.page === undefined));
  const named = visibleFirst.slice(0, CHANGES_IN_A_REASON);
  const count = changes.length - named.length;
  const sentences = [
    message('check.later-changes.other'),
    ...named.map(({ detail, page }) => withPage(detail, page)),
    ...(count > 0 ? [message('check.later-changes.more', { count })] : []),
    ...named.flatMap(({ violation }) => violation ?? []),
  ];
  return paragraph(distinctMessages(sentences));
}

/** Names the page, unless the sentence does. */
export function withPage(change: Message, page: number | null | undefined): Message {
  return page && !('page' in change.parameters) ? message('check.later-changes.on-page', { page, change }) : change;
}

export function reportRevision(revision: SignedRevision): Pick<SignatureReport, 'changesAfterSigning' | 'revision'> {
  const { field, length = null, certifies = null } = revision;
  const changes = revision.laterChanges.map(({ kind, page = null, detail, violation = null }) => ({
    kind,
    page,
    ...worded({ detail, violation }),
  }));
  const gravestKind = changes.some(({ kind }) => kind === 'other') ? 'other' : 'allowed';
  return {
    changesAfterSigning: changes.length > 0 ? gravestKind : 'none',
    revision: { field, length, certifies, changes },
  };
}
