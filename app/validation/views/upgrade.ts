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
    timestamps: signatures.flatMap(({ timestamps }) => timestamps),
    messages: { warnings: warnings.map(bySentence) },
  };
}

function upgradedSignature(signature: SignatureReport): SignatureReport {
  const { indication, warnings, coverage, qualification, checks } = signature;
  return {
    ...signature,
    headline: headlineOf(indication, [signature]),
    coverage: {
      ...coverage,
      covered: coverage.covered.map((item) => ({ ...item, messages: { name: verbatim(item.name) } })),
      messages: { uncovered: coverage.uncovered.map(verbatim) },
    },
    qualification: { ...qualification, messages: { reason: verbatim(qualification.reason) } },
    checks: checks.map(upgradedCheck),
    messages: { ...verdictMessages(signature), warnings: warnings.map(bySentence) },
  };
}

function verdictMessages({ reason, advice }: Verdict): Verdict['messages'] {
  return { reason: bySentence(reason), advice: advice ? verbatim(advice) : null };
}

function upgradedCheck(check: Check): Check {
  return { ...check, messages: { title: verbatim(check.title), detail: bySentence(check.detail) } };
}

/** A check's detail repeats the reason and the warnings, and the views leave out the sentences that they have shown. */
const bySentence = (text: string): Message => paragraph(text.split(/(?<=\.) /).map(verbatim));
