import type { ErrorData } from '../../common/errors.js';
import { VERSION } from '../../common/package-files.js';
import { escapeMarkup, printable } from '../../common/text.js';
import { message, paragraph, type Message } from '../../messages/message.js';
import type { Check, Headline, Indication, SignatureReport, TimestampedReport, VerificationReport } from '../report.js';
import { upgraded } from './upgrade.js';
import * as words from './wording.js';
import { inWords, LANGUAGE, type Fact, type Text } from './wording.js';

/** A file's report, or why there is none: what `verifyBatch` yields. */
export type ReportEntry = VerificationReport | { readonly file: string; readonly error: ErrorData };

type Tone = Indication | 'RESERVED';

/** Only a verdict with no reservation may look like a plain pass. */
const TONES: Readonly<Record<Headline['standing'], Tone>> = {
  valid: 'TOTAL_PASSED',
  partial: 'RESERVED',
  uneven: 'RESERVED',
  demo: 'RESERVED',
  timestamped: 'RESERVED',
  unconfirmed: 'INDETERMINATE',
  invalid: 'TOTAL_FAILED',
};

const MARKS: Readonly<Record<Tone, string>> = {
  TOTAL_PASSED: '✓',
  RESERVED: '!',
  TOTAL_FAILED: '✗',
  INDETERMINATE: '?',
};

// oxlint-disable-next-line sealwright/sentences -- a style sheet
const REPORT_STYLE = `
body { font: 11pt/1.45 system-ui, sans-serif; color: #1c2330; background: #fff; max-width: 52rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1rem; letter-spacing: .06em; text-transform: uppercase; color: #4b5565; }
h2 { font-size: 1.4rem; margin: 0 0 .6rem; }
h3 { font-size: 1.1rem; margin: 1.8rem 0 .5rem; break-after: avoid; }
h2, p, li, td { overflow-wrap: anywhere; }
article + article { break-before: page; margin-top: 3rem; }
.verdict, .note { border-left: .35rem solid; padding: .6rem .9rem; margin: .5rem 0; break-inside: avoid; print-color-adjust: exact; }
.verdict p { margin: .2rem 0 0; color: #1c2330; }
.verdict strong { font-size: 1.15rem; }
.TOTAL_PASSED { color: #14602f; background: #e9f6ed; }
.TOTAL_FAILED { color: #a11a1a; background: #fcecec; }
.INDETERMINATE, .RESERVED, .note { color: #6f4700; background: #fdf4e0; }
.inner { margin-top: 1.8rem; padding-left: 1rem; border-left: 2px solid #d9dee6; }
.note ul { margin: .2rem 0 0; }
table { width: 100%; border-collapse: collapse; margin: .7rem 0; }
caption { text-align: left; font-weight: 600; padding: .3rem 0; }
th, td { text-align: left; vertical-align: top; padding: .3rem .8rem .3rem 0; border-top: 1px solid #d9dee6; }
th { width: 8rem; font-weight: 600; }
tr { break-inside: avoid; }
.checks { font-size: .88rem; }
.checks th { width: 14rem; font-weight: 400; }
.checks td:nth-child(2) { white-space: nowrap; font-weight: 600; }
.failed { color: #a11a1a; }
.indeterminate, .warning { color: #6f4700; }
footer { margin-top: 1.5rem; font-size: .85rem; color: #4b5565; }
@page { margin: 18mm; }
@media print { body { margin: 0; max-width: none; } }
`;

class Markup {
  readonly source: string;
  constructor(source: string) {
    this.source = source;
  }
}

type Part = Markup | Text | null | false | readonly Part[];

function serialise(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (!part) return '';
  if (typeof part === 'string' || 'id' in part) return escapeMarkup(printable(inWords(part)));
  return part.map(serialise).join('');
}

/** Whatever is interpolated is text, unless this function made it. */
function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(String.raw({ raw: strings }, ...parts.map(serialise)));
}

/**
 * Reports as one printable page that needs no other file and runs no script.
 *
 * @example
 * await writeFile('report.html', renderHtmlReport([await verify('contract.xml')]));
 */
export function renderHtmlReport(reports: readonly ReportEntry[]): string {
  return markup`<!doctype html>
<html lang="${LANGUAGE}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${message('view.title')}</title>
<style>${new Markup(REPORT_STYLE)}</style>
</head>
<body><main>
<h1>${message('view.title')}</h1>
${reports.map((entry) => markup`<article><h2>${entry.file}</h2>${fileBody(entry)}</article>\n`)}
</main></body>
</html>
`.source;
}

function fileBody(entry: ReportEntry): Markup {
  if (!('error' in entry)) return markup`${reportBody(upgraded(entry))}${footer(entry)}`;
  const reason = entry.error.messages?.message ?? entry.error.message;
  return banner('INDETERMINATE', message('view.headline.error'), [reason]);
}

function footer({ sha256, validationTime, trustedLists }: VerificationReport): Markup {
  return markup`
<footer>${message('view.checked-by', { at: validationTime, version: VERSION })}
${words.trustedListsLine(trustedLists)}${sha256 ? markup`<p>${message('view.file-digest', { sha256 })}</p>` : null}</footer>`;
}

function reportBody(report: VerificationReport): Markup {
  const { timestamped, inner } = report;
  const own = timestamped ? timestampedBody(report, timestamped) : signedBody(report);
  if (!inner) return own;
  const title = message('view.inner', { name: inner.file });
  return markup`${own}<section class="inner"><h3>${title}</h3>${reportBody(inner)}</section>`;
}

function signedBody(report: VerificationReport): Markup {
  const { headline, signatures, objection } = report;
  const notes = words.fileWarnings(report).map(note);
  const summary = objection ? words.explanation(objection) : [message('view.together', { count: signatures.length })];
  const body =
    signatures.length === 1 && !objection
      ? signatureBody(signatures[0]!, notes)
      : [verdict(headline, summary), notes, signatures.map(signatureSection)];
  const lone = words.loneTimestampsFact(report);
  if (lone[1].length === 0) return markup`${body}`;
  return markup`${body}<h3>${message('view.lone-timestamps')}</h3><table>${factRow(lone)}</table>`;
}

function timestampedBody(report: VerificationReport, timestamped: TimestampedReport): Markup {
  const { headline, objection, timestamps } = report;
  const lines = [...(objection ? words.explanation(objection) : []), ...words.explanation(timestamped)];
  const facts = words.timestampedFacts(timestamped, timestamps);
  facts.push([message('view.label.indication'), [words.indicationCodes(objection ?? timestamped)]]);
  return markup`${verdict(headline, lines)}${words.fileWarnings(report).map(note)}<table>${facts.map(factRow)}</table>`;
}

const signatureSection = (signature: SignatureReport, index: number): Markup =>
  markup`<section><h3>${words.signatureTitle(signature, index)}</h3>${signatureBody(signature)}</section>`;

function signatureBody(signature: SignatureReport, fileNotes: Part = null): Markup {
  const { headline, signer, messages } = signature;
  const facts = words.signatureFacts(signature);
  facts.push([message('view.label.indication'), [words.indicationCodes(signature)]]);
  if (signer) {
    const fingerprint = message('view.fingerprint', { fingerprint: signer.fingerprint });
    facts.push([message('view.label.certificate'), [signer.subject, fingerprint]]);
  }
  const [label, [lead, ...unsigned]] = words.unsignedFact(signature);
  const shown = [messages.reason, ...messages.warnings];
  const checks = signature.checks.map((check) => checkRow(check, shown));
  return markup`${verdict(headline, words.explanation(signature))}
${lead !== undefined && markup`<div class="note"><b>${label}.</b> ${lead}<ul>${unsigned.map((name) => markup`<li>${name}</li>`)}</ul></div>`}
${fileNotes}${words.otherWarnings(signature).map(note)}
<table>${facts.map(factRow)}</table>
<table class="checks"><caption>${message('view.label.checks')}</caption>${checks}</table>
`;
}

const verdict = (headline: Headline, lines: readonly Text[]): Markup =>
  banner(TONES[headline.standing], words.headline(headline), lines);

function banner(tone: Tone, title: Message, lines: readonly Text[]): Markup {
  const paragraphs = lines.map((line) => line && markup`<p>${line}</p>`);
  return markup`<div class="verdict ${tone}"><strong>${MARKS[tone]} ${title}</strong>${paragraphs}</div>`;
}

const note = (text: Message): Markup => markup`<p class="note">${text}</p>`;

const factRow = ([label, lines]: Fact): Markup =>
  markup`<tr><th scope="row">${label}</th><td>${lines.map((line) => markup`<div>${line}</div>`)}</td></tr>`;

function checkRow(check: Check, shown: readonly Message[]): Markup {
  const { status, messages } = check;
  const { rest, isAll } = words.notYetShown(check, shown);
  const detail = paragraph(isAll ? rest : [message('view.see-above'), ...rest]);
  const answer = message(`view.answer.${status}`);
  return markup`<tr><th scope="row">${messages.title}</th><td class="${status}">${answer}</td><td>${detail}</td></tr>`;
}
