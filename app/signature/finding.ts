import type { Check, SubIndication, Verdict } from '../validation/report.js';

/** What a rule found. `detail` becomes the verdict's reason, so it is written for the reader of the report. */
export interface Finding {
  readonly status: Check['status'];
  readonly detail: string;
  readonly subIndication?: SubIndication;
  readonly advice?: string;
}

/** One named rule over some facts. It does no input or output, so every rule can always be run. */
export interface Rule<Facts> {
  readonly id: string;
  readonly title: string;
  /** Gives every fault that it finds, so that a harmless one cannot be planted to hide another. */
  judge(facts: Facts): Finding | readonly Finding[];
}

/** A rule's gravest finding, and all that it found. */
type Outcome = Check & Finding & { readonly findings: readonly Finding[] };

export const passed = (detail: string): Finding => ({ status: 'passed', detail });
export const skipped = (detail: string): Finding => ({ status: 'skipped', detail });
export const warning = (detail: string): Finding => ({ status: 'warning', detail });

export function indeterminate(subIndication: SubIndication, detail: string, advice: string): Finding {
  return { status: 'indeterminate', subIndication, detail, advice };
}

export function failed(subIndication: SubIndication, detail: string, advice: string): Finding {
  return { status: 'failed', subIndication, detail, advice };
}

/** The faults among `candidates`, or `whenNone`. */
export function faultsOr(whenNone: Finding, candidates: readonly (Finding | false | undefined)[]): Finding[] {
  const faults = candidates.filter((candidate) => candidate !== false && candidate !== undefined);
  return faults.length > 0 ? faults : [whenNone];
}

const WORST_FIRST: readonly Check['status'][] = ['failed', 'indeterminate', 'warning', 'passed', 'skipped'];

/** The first of the gravest findings. */
export function gravest<T extends Finding>(findings: readonly T[]): T | undefined {
  for (const status of WORST_FIRST) {
    const found = findings.find((finding) => finding.status === status);
    if (found) return found;
  }
  return undefined;
}

export const blocks = ({ status }: Finding): boolean => status === 'failed' || status === 'indeterminate';

export function runRules<Facts>(rules: readonly Rule<Facts>[], facts: Facts): Outcome[] {
  return rules.map(({ id, title, judge }) => {
    const findings = [judge(facts)].flat();
    return { id, title, ...gravest(findings)!, findings };
  });
}

export function warningsOf(outcomes: readonly Outcome[]): string[] {
  const findings = outcomes.flatMap((outcome) => outcome.findings);
  return findings.filter(({ status }) => status === 'warning').map(({ detail }) => detail);
}

/** Proof of a fault outranks doubt, and lasting doubt outranks what waiting may settle. Then the earlier rule speaks. */
export function conclude(findings: readonly Finding[], reasonWhenPassed: string): Verdict {
  const temporary = ({ subIndication }: Finding): number => Number(subIndication === 'TRY_LATER');
  const worst = gravest(findings.toSorted((a, b) => temporary(a) - temporary(b)));
  if (!worst || !blocks(worst)) {
    return { indication: 'TOTAL_PASSED', subIndication: null, reason: reasonWhenPassed, advice: null };
  }
  return {
    indication: worst.status === 'failed' ? 'TOTAL_FAILED' : 'INDETERMINATE',
    subIndication: worst.subIndication ?? null,
    reason: worst.detail,
    advice: worst.advice ?? null,
  };
}

export function toCheck({ id, title, status, findings, subIndication }: Outcome): Check {
  const detail = findings.map((finding) => finding.detail).join(' ');
  return { id, title, status, detail, ...(subIndication && { subIndication }) };
}
