/** A report that release 0.1.0 stored as JSON has no `headline` and no `messages`. Its texts are shown as they stand. */
import { paragraph, verbatim, type Message } from '../../messages/message.js';
import { headlineOf } from '../headline.js';
import type { Check, SignatureReport, Verdict, VerificationReport } from '../report.js';

export function upgraded(report: VerificationReport): VerificationReport {
  if (report.headline) return report;
  const { indication, signatures, objection, warnings } = report;
  return {
    ...report,
    headline: headlineOf(indication, signatures),
    objection: objection ? { ...objection, messages: verdictMessages(objection) } : null,
    signatures: signatures.map(upgradedSignature),
    messages: { warnings: warnings.map(verbatim) },
  };
}

function upgradedSignature(signature: SignatureReport): SignatureReport {
  const { indication, reason, warnings, coverage, qualification, checks } = signature;
  return {
    ...signature,
    headline: headlineOf(indication, [signature]),
    coverage: {
      ...coverage,
      covered: coverage.covered.map((item) => ({ ...item, messages: { name: verbatim(item.name) } })),
      messages: { uncovered: coverage.uncovered.map(verbatim) },
    },
    qualification: { ...qualification, messages: { reason: verbatim(qualification.reason) } },
    checks: checks.map((check) => upgradedCheck(check, [reason, ...warnings])),
    messages: { ...verdictMessages(signature), warnings: warnings.map(verbatim) },
  };
}

function verdictMessages({ reason, advice }: Verdict): Verdict['messages'] {
  return { reason: verbatim(reason), advice: advice ? verbatim(advice) : null };
}

function upgradedCheck(check: Check, findings: readonly string[]): Check {
  const detail = paragraph(splitAround(findings, check.detail));
  return { ...check, messages: { title: verbatim(check.title), detail } };
}

/** A stored detail is its findings joined by spaces. Those that the report repeats are set apart, to be shown once. */
function splitAround(findings: readonly string[], detail: string): Message[] {
  const padded = ` ${detail} `;
  const finding = findings.find((each) => each !== '' && padded.includes(` ${each} `));
  if (finding === undefined) return detail === '' ? [] : [verbatim(detail)];
  const start = padded.indexOf(` ${finding} `);
  const before = detail.slice(0, Math.max(0, start - 1));
  const after = detail.slice(start + finding.length + 1);
  return [...splitAround(findings, before), verbatim(finding), ...splitAround(findings, after)];
}
