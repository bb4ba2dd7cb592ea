import { printable } from '../../common/text.js';
import type { CertificateReport, Check, SignatureReport, Verdict, VerificationReport } from '../report.js';
import * as words from './wording.js';

/** For `renderTextReport`. */
export interface TextOptions {
  /** List every check, not only those that did not pass. */
  readonly allChecks?: boolean;
}

const LABEL_WIDTH = 16;

/**
 * A report as plain text for a terminal. Control characters from the file are shown, never sent.
 *
 * @example
 * console.log(renderTextReport(await verify('contract.xml')));
 */
export function renderTextReport(report: VerificationReport, options: TextOptions = {}): string {
  const { file, indication, signatures, objection } = report;
  // With an objection, the file's verdict is not its signature's, so each gets a line.
  const only = signatures.length === 1 && !objection ? signatures[0] : undefined;
  const verdict = objection ?? only;
  const codes = verdict ? ` (${words.indicationCodes(verdict)})` : '';
  return toText([
    `${file}: ${words.headline(indication, signatures).text.toUpperCase()}${codes}`,
    ...(objection ? explanation(objection) : []),
    ...words.fileWarnings(report).map((warning) => `  Warning: ${warning}`),
    ...signatures.flatMap((each, index) => [
      ...(only ? [] : [titleLine(each, index)]),
      ...signatureLines(each, options),
    ]),
    `  Checked as of ${report.validationTime}. ${words.trustedListsLine(report.trustedLists)}`,
  ]);
}

export function renderCertificateText(report: CertificateReport, options: TextOptions = {}): string {
  const { certificate } = report;
  return toText([
    `${report.file}: ${words.HEADLINES[report.indication]} (${words.indicationCodes(report)})`,
    ...explanation(report, certificate.demo ? words.DEMO_LABEL : undefined),
    ...factLines([
      ['Subject', [certificate.subject]],
      ['Issuer', [certificate.issuer]],
      ['Key', [certificate.key]],
      ['Qualified', [words.qualifiedCertificateLine(report.qualification)]],
      ['Chain', report.chain.map(words.chainLine)],
      checksFact(report.checks, [report.reason], options),
    ]),
  ]);
}

function titleLine(signature: SignatureReport, index: number): string {
  const { text } = words.headline(signature.indication, [signature]);
  return `  ${words.signatureTitle(signature, index)}: ${text} (${words.indicationCodes(signature)})`;
}

function signatureLines(signature: SignatureReport, options: TextOptions): string[] {
  return [
    ...explanation(signature),
    ...factLines([
      words.unsignedFact(signature),
      ['Warning', words.otherWarnings(signature)],
      ...words.signatureFacts(signature),
      checksFact(signature.checks, [signature.reason, ...signature.warnings], options),
    ]),
  ];
}

function explanation({ reason, advice }: Verdict, label?: string): string[] {
  return [label, reason, advice].filter(Boolean).map((line) => `    ${line}`);
}

function checksFact(checks: readonly Check[], shown: readonly string[], { allChecks }: TextOptions): words.Fact {
  const line = ({ status, title, detail }: Check): string => `[${status}] ${title}: ${detail}`;
  if (allChecks) return ['Checks', checks.map(line)];
  const faults = checks
    .filter(({ status }) => status !== 'passed' && status !== 'skipped')
    .map((check) => ({ ...check, detail: words.notYetShown(check, shown) }));
  return ['Also', faults.filter(({ detail }) => detail !== '').map(line)];
}

function factLines(facts: readonly words.Fact[]): string[] {
  return facts.flatMap(([label, lines]) =>
    lines.map((line, index) => `    ${(index === 0 ? label : '').padEnd(LABEL_WIDTH)}${line}`),
  );
}

const toText = (lines: readonly string[]): string => lines.map(printable).join('\n');
