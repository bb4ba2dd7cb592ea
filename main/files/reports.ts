import { parse } from 'node:path';
import { BrowserWindow, type ProtocolResponse } from 'electron';
import { writeAtomically } from '../../app/common/atomic-write.js';
import { SealwrightError, toErrorData, type ErrorData } from '../../app/common/errors.js';
import { openSource, sliceSource } from '../../app/common/source.js';
import { message } from '../../app/messages/message.js';
import type { TrustOptions } from '../../app/trust/model.js';
import type { CertificateReport, VerificationReport } from '../../app/validation/report.js';
import type { FileId, FileInfo, VerifyExtras } from '../ipc/contract.js';
import { pool } from '../pool.js';
import { settings } from '../settings/store.js';
import { say } from '../texts.js';
import { sessionServing } from '../windows/lockdown.js';
import { SANDBOXED } from '../windows/open-page.js';
import { NOT_FOUND, SCHEME } from '../windows/pages.js';
import { besideOrInDocuments, openPart } from './actions.js';
import { pickTarget } from './dialogs.js';
import { files, pathsOf, type KnownFile } from './registry.js';

// A saved report is made from what main found, never from what a window says that it found.
const latest = new WeakMap<KnownFile, VerificationReport | { file: string; error: ErrorData }>();

function trustOptions({ at, trust, evidence, trustedLists }: VerifyExtras = {}): TrustOptions {
  return {
    offline: settings.value.offline,
    at: at === undefined ? undefined : new Date(at),
    trust: pathsOf(trust),
    evidence: pathsOf(evidence),
    trustedLists: pathsOf(trustedLists),
  };
}

export async function verify(
  id: FileId,
  detached: readonly FileId[],
  extras?: VerifyExtras,
): Promise<VerificationReport> {
  const file = files.get(id);
  try {
    const report = await pool.verify(file.path, {
      ...trustOptions(extras),
      detached: pathsOf(detached),
      password: extras?.password,
      // The window has a headline of its own for a file that nobody signed.
      timestampsOnly: true,
    });
    // The verdict must be about the bytes that the window previews.
    for (const each of [id, ...detached]) await files.unchanged(each);
    latest.set(file, report);
    return report;
  } catch (error) {
    latest.set(file, { file: file.path, error: toErrorData(error) });
    throw error;
  }
}

export async function openSignedVersion(id: FileId, signature: number): Promise<FileInfo> {
  const file = await files.unchanged(id);
  const report = latest.get(file);
  const length = report && 'signatures' in report ? report.signatures[signature]?.revision?.length : undefined;
  if (!length) throw new SealwrightError('ERR_USAGE', message('desktop.file.no-signed-version'));
  const name = say('desktop.version-name', { name: parse(file.path).name, number: signature + 1 });
  return openPart(id, sliceSource(await openSource(file.path), [{ start: 0, length }], `${name}.pdf`));
}

export async function validateCertificate(id: FileId, extras?: VerifyExtras): Promise<CertificateReport> {
  return pool.validateCertificateFile((await files.unchanged(id)).path, trustOptions(extras));
}

export async function saveReport(ids: readonly FileId[], format: 'html' | 'pdf'): Promise<FileInfo | null> {
  const chosen = ids.map(files.get);
  const reports = chosen.map((file) => {
    const report = latest.get(file);
    if (!report)
      throw new SealwrightError('ERR_USAGE', message('desktop.report.not-verified', { name: file.info.name }));
    // A report is passed on to others, who have no business with this computer's folders.
    return { ...report, file: parse(file.path).base };
  });
  const first = chosen[0] as KnownFile;
  const name =
    chosen.length === 1
      ? say('desktop.report-name', { name: parse(first.path).name })
      : say('desktop.batch-report-name');
  const target = await pickTarget(
    say('desktop.dialog.save-report'),
    besideOrInDocuments(first, `${name}.${format}`),
    format,
  );
  if (target === null) return null;
  if (chosen.some(({ path }) => path === target)) {
    throw new SealwrightError('ERR_OUTPUT_EXISTS', message('desktop.report.would-replace'));
  }
  const html = (await import('../../app/validation/views/html.js')).renderHtmlReport(reports);
  await writeAtomically(target, format === 'pdf' ? await htmlToPdf(html) : html, { overwrite: true });
  return (await files.add(target)).info;
}

const ORIGIN = `${SCHEME}://report`;
const HEADERS = { 'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:" };

const printing = new Map<string, string>();
let count = 0;

async function serve(url: string): Promise<ProtocolResponse> {
  const html = printing.get(url);
  return html ? { data: Buffer.from(html), mimeType: 'text/html', charset: 'utf-8', headers: HEADERS } : NOT_FOUND;
}

/** Prints a self-contained page in a hidden window that runs no script. */
async function htmlToPdf(html: string): Promise<Uint8Array> {
  const url = `${ORIGIN}/${++count}`;
  printing.set(url, html);
  const window = new BrowserWindow({
    show: false,
    webPreferences: { ...SANDBOXED, javascript: false, session: sessionServing(ORIGIN, serve) },
  });
  try {
    await window.loadURL(url);
    return await window.webContents.printToPDF({ pageSize: 'A4', printBackground: true, generateTaggedPDF: true });
  } finally {
    printing.delete(url);
    window.destroy();
  }
}
