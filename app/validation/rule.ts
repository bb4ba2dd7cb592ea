/** Running named rules, and concluding from what they find. */
import { message, paragraph, type Message, type MessageId } from '../messages/message.js';
import { worded } from '../messages/words.js';
import { blocks, type Finding, type Status } from '../signature/finding.js';
import type { Check, Verdict } from './report.js';

/** A check's title is the message `check.<id>.title`. */
export type CheckId = { [Id in MessageId]: Id extends `check.${infer Name}.title` ? Name : never }[MessageId];

/** One named rule over some facts. It does no input or output, so every rule can always be run. */
export interface Rule<Facts> {
  readonly id: CheckId;
  /** Gives at least one finding, and every fault that it sees. */
  judge(facts: Facts): Finding | readonly Finding[];
}

export interface Outcome {
  readonly id: CheckId;
  readonly findings: readonly Finding[];
}

const WORST_FIRST: readonly Status[] = ['failed', 'indeterminate', 'warning', 'passed', 'skipped'];

/** The first of the gravest findings. */
export function gravest(findings: readonly Finding[]): Finding | undefined {
  for (const status of WORST_FIRST) {
    const found = findings.find((finding) => finding.status === status);
    if (found) return found;
  }
  return undefined;
}

export function runRules<Facts>(rules: readonly Rule<Facts>[], facts: Facts): Outcome[] {
  return rules.map(({ id, judge }) => ({ id, findings: [judge(facts)].flat() }));
}

export const findingsOf = (outcomes: readonly Outcome[]): Finding[] => outcomes.flatMap(({ findings }) => findings);

/** A verdict before it is put into words. */
export type Conclusion = Pick<Verdict, 'indication' | 'subIndication'> & Verdict['messages'];

/** Proof of a fault outranks doubt, and lasting doubt outranks what waiting may settle. Then the earlier rule speaks. */
export function conclude(findings: readonly Finding[], reasonWhenPassed: Message): Conclusion {
  const faults = findings.filter(blocks);
  const worst = gravest(faults.filter(({ subIndication }) => subIndication !== 'TRY_LATER')) ?? gravest(faults);
  if (worst) return concludeFrom(worst);
  return { indication: 'TOTAL_PASSED', subIndication: null, reason: reasonWhenPassed, advice: null };
}

export function concludeFrom({ status, subIndication, detail, advice }: Finding): Conclusion {
  const indication = status === 'failed' ? 'TOTAL_FAILED' : 'INDETERMINATE';
  return { indication, subIndication: subIndication ?? null, reason: detail, advice: advice ?? null };
}

export function toVerdict({ indication, subIndication, reason, advice }: Conclusion): Verdict {
  return { indication, subIndication, ...worded({ reason, advice }) };
}

export function toCheck({ id, findings }: Outcome): Check {
  const { status, subIndication } = gravest(findings)!;
  const { title, detail, messages } = worded({
    title: message(`check.${id}.title`),
    detail: paragraph(findings.map((finding) => finding.detail)),
  });
  return { id, title, status, detail, ...(subIndication && { subIndication }), messages };
}
