import type { ErrorData } from '../../common/errors.js';
import { VERSION } from '../../common/package-files.js';
import { escapeMarkup, printable } from '../../common/text.js';
import type { Check, SignatureReport, VerificationReport } from '../report.js';
import { REPORT_STYLE } from './html-style.js';
import * as words from './wording.js';

/** A file's report, or why there is none: what `verifyBatch` yields. */
export type ReportEntry = VerificationReport | { readonly file: string; readonly error: ErrorData };

const MARKS: Readonly<Record<words.Headline['tone'], string>> = {
  TOTAL_PASSED: '✓',
  RESERVED: '!',
  TOTAL_FAILED: '✗',
  INDETERMINATE: '?',
};

/** A check's title is a claim, which a reader who skims must see answered. */
const ANSWERS: Readonly<Record<Check['status'], string>> = {
  passed: 'Yes',
  warning: 'Not quite',
  indeterminate: 'Not confirmed',
  failed: 'No',
  skipped: 'Skipped',
};

class Markup {
  readonly source: string;
  constructor(source: string) {
    this.source = source;
  }
}

type Part = Markup | string | null | false | readonly Part[];

function serialise(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part === 'string') return escapeMarkup(printable(part));
  return part ? part.map(serialise).join('') : '';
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
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Signature verification report</title>
<style>${new Markup(REPORT_STYLE)}</style>
</head>
<body><main>
<h1>Signature verification report</h1>
${reports.map((entry) => markup`<article><h2>${entry.file}</h2>${fileBody(entry)}</article>\n`)}
</main></body>
</html>
`.source;
}

function fileBody(entry: ReportEntry): Markup {
  if ('error' in entry) return verdict({ tone: 'INDETERMINATE', text: 'Could not be verified' }, [entry.error.message]);
  const { indication, signatures, objection } = entry;
  const notes = words.fileWarnings(entry).map(note);
  const sections = signatures.map(
    (each, index) => markup`<section><h3>${words.signatureTitle(each, index)}</h3>${signatureBody(each)}</section>`,
  );
  const summary = objection
    ? [objection.reason, objection.advice]
    : [`For the ${signatures.length} signatures together.`];
  const body =
    signatures.length === 1 && !objection
      ? signatureBody(signatures[0]!, notes)
      : [verdict(words.headline(indication, signatures), summary), notes, sections];
  return markup`${body}
<footer>Checked as of ${entry.validationTime} by Sealwright ${VERSION}, following ETSI EN 319 102-1.
${words.trustedListsLine(entry.trustedLists)}</footer>`;
}

function signatureBody(signature: SignatureReport, fileNotes: Part = null): Markup {
  const { indication, signer, reason, advice, warnings } = signature;
  const facts: words.Fact[] = [...words.signatureFacts(signature), ['Indication', [words.indicationCodes(signature)]]];
  if (signer) facts.push(['Certificate', [signer.subject, `SHA-256 ${signer.fingerprint}`]]);
  const [label, [lead, ...unsigned]] = words.unsignedFact(signature);
  const checks = signature.checks.map((check) => {
    const rest = words.notYetShown(check, [reason, ...warnings]);
    return { ...check, detail: rest === check.detail ? rest : `See above. ${rest}`.trim() };
  });
  return markup`${verdict(words.headline(indication, [signature]), [reason, advice])}
${lead !== undefined && markup`<div class="note"><b>${label}.</b> ${lead}<ul>${unsigned.map((name) => markup`<li>${name}</li>`)}</ul></div>`}
${fileNotes}${words.otherWarnings(signature).map(note)}
<table>${facts.map(factRow)}</table>
<table class="checks"><caption>Checks</caption>${checks.map(checkRow)}</table>
`;
}

function verdict({ tone, text }: words.Headline, lines: readonly Part[]): Markup {
  const paragraphs = lines.map((line) => line && markup`<p>${line}</p>`);
  return markup`<div class="verdict ${tone}"><strong>${MARKS[tone]} ${text}</strong>${paragraphs}</div>`;
}

const note = (text: string): Markup => markup`<p class="note">${text}</p>`;

const factRow = ([label, lines]: words.Fact): Markup =>
  markup`<tr><th scope="row">${label}</th><td>${lines.map((line) => markup`<div>${line}</div>`)}</td></tr>`;

const checkRow = ({ title, status, detail }: Check): Markup =>
  markup`<tr><th scope="row">${title}</th><td class="${status}">${ANSWERS[status]}</td><td>${detail}</td></tr>`;
