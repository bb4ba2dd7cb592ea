import { printable } from '../../common/text.js';
import { message, paragraph, type Message } from '../../messages/message.js';
import type { CertificateReport, Check, SignatureReport, VerificationReport } from '../report.js';
import { upgraded } from './upgrade.js';
import * as words from './wording.js';
import { inWords, type Fact, type Text } from './wording.js';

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
  const checked = message('view.checked', { at: report.validationTime });
  const footer = paragraph([checked, words.trustedListsLine(report.trustedLists)]);
  return toText([...fileLines(upgraded(report), report.file, options), `  ${inWords(footer)}`]);
}

function fileLines(report: VerificationReport, title: Text, options: TextOptions): string[] {
  const { headline, signatures, objection, timestamped, inner } = report;
  // With an objection, the file's verdict is not its signature's, so each gets a line.
  const only = signatures.length === 1 && !objection ? signatures[0] : undefined;
  const verdict = objection ?? timestamped ?? only;
  const codes = verdict ? ` (${words.indicationCodes(verdict)})` : '';
  const innerLines = inner ? fileLines(inner, message('view.inner', { name: inner.file }), options) : [];
  return [
    `${inWords(title)}: ${inWords(words.headline(headline)).toUpperCase()}${codes}`,
    ...(objection ? indented(words.explanation(objection)) : []),
    ...(timestamped ? indented(words.explanation(timestamped)) : []),
    ...words.fileWarnings(report).map((warning) => `  ${inWords(message('view.warning', { warning }))}`),
    ...signatures.flatMap((each, index) => [
      ...(only ? [] : [titleLine(each, index)]),
      ...signatureLines(each, options),
    ]),
    ...(timestamped ? factLines(words.timestampedFacts(timestamped, report.timestamps)) : loneTimestampLines(report)),
    ...innerLines.map((line) => `  ${line}`),
  ];
}

function loneTimestampLines(report: VerificationReport): string[] {
  const lines = factLines([words.loneTimestampsFact(report)]);
  return lines.length > 0 ? [`  ${inWords(message('view.lone-timestamps'))}`, ...lines] : [];
}

export function renderCertificateText(report: CertificateReport, options: TextOptions = {}): string {
  const { certificate, headline } = report;
  // That it is a demo has a line of its own, whatever the verdict.
  const title = headline.standing === 'demo' ? message('view.headline.valid') : words.headline(headline);
  return toText([
    `${report.file}: ${inWords(title)} (${words.indicationCodes(report)})`,
    ...indented(certificate.demo ? [message('view.demo')] : []),
    ...indented(words.explanation(report)),
    ...factLines([
      [message('view.label.subject'), [certificate.subject]],
      [message('view.label.issuer'), [certificate.issuer]],
      [message('view.label.key'), [certificate.key]],
      [message('view.label.qualified'), [words.qualifiedCertificateLine(report.qualification)]],
      [message('view.label.chain'), report.chain.map(words.chainLine)],
      checksFact(report.checks, [report.messages.reason], options),
    ]),
  ]);
}

function titleLine(signature: SignatureReport, index: number): string {
  const title = inWords(words.signatureTitle(signature, index));
  return `  ${title}: ${inWords(words.headline(signature.headline))} (${words.indicationCodes(signature)})`;
}

function signatureLines(signature: SignatureReport, options: TextOptions): string[] {
  const { reason, warnings } = signature.messages;
  return [
    ...indented(words.explanation(signature)),
    ...factLines([
      words.unsignedFact(signature),
      [message('view.label.warning'), words.otherWarnings(signature)],
      ...words.signatureFacts(signature),
      checksFact(signature.checks, [reason, ...warnings], options),
    ]),
  ];
}

function checksFact(checks: readonly Check[], shown: readonly Message[], { allChecks }: TextOptions): Fact {
  if (allChecks) return [message('view.label.checks'), checks.map((check) => checkLine(check, check.messages.detail))];
  const faults = checks.filter(({ status }) => status !== 'passed' && status !== 'skipped');
  const lines = faults.flatMap((check) => {
    const { rest } = words.notYetShown(check, shown);
    return rest.length > 0 ? [checkLine(check, paragraph(rest))] : [];
  });
  return [message('view.label.also'), lines];
}

function checkLine({ status, messages }: Check, detail: Message): string {
  return `[${inWords(message(`view.status.${status}`))}] ${inWords(messages.title)}: ${inWords(detail)}`;
}

function factLines(facts: readonly Fact[]): string[] {
  return facts.flatMap(([label, lines]) =>
    indented(lines.map((line, index) => (index === 0 ? inWords(label) : '').padEnd(LABEL_WIDTH) + inWords(line))),
  );
}

const indented = (lines: readonly Text[]): string[] => lines.map((line) => `    ${inWords(line)}`);

const toText = (lines: readonly string[]): string => lines.map(printable).join('\n');
