import { existsSync } from 'node:fs';
import { summarize } from '../../pki/certificate.js';
import { readCertificateFiles } from '../../pki/certificate-file.js';
import type { CertificateSummary } from '../../pki/summary.js';
import { addAnchors, readAnchors, removeAnchor } from '../../trust/anchor-store.js';
import { missingLists, trustedListStatus } from '../../trust/list-cache.js';
import type { TrustedListStatus } from '../../trust/model.js';
import { localVerbs } from '../../verbs/verb-table.js';
import { EXIT, type ExitStatus } from '../status.js';
import { print, printJson, say } from '../terminal.js';

async function storedAnchors(): Promise<CertificateSummary[]> {
  const { certificates, notice } = await readAnchors();
  if (notice) say(notice);
  return certificates.map(summarize);
}

export async function listCommand({ json }: { json?: boolean }): Promise<ExitStatus> {
  const [anchors, trustedLists] = [await storedAnchors(), await trustedListStatus()];
  if (json) printJson({ anchors, trustedLists });
  else {
    print(anchors.length > 0 ? 'Your anchors:' : 'You have no anchors of your own.', ...anchors.map(anchorLine));
    printLists(trustedLists);
    for (const { territory, message } of await missingLists()) say(`The list of ${territory} is missing: ${message}`);
  }
  return EXIT.done;
}

export async function addCommand(files: string[]): Promise<ExitStatus> {
  // A mistyped name or a damaged store is reported before anything changes.
  await Promise.all([readCertificateFiles(files), storedAnchors()]);
  for (const file of files) print('Now trusted:', ...(await addAnchors(file)).map(anchorLine));
  return EXIT.done;
}

export async function removeCommand(anchors: string[]): Promise<ExitStatus> {
  await storedAnchors();
  for (const anchor of anchors) {
    const named = existsSync(anchor) ? await readCertificateFiles([anchor]) : [{ fingerprint: anchor }];
    for (const { fingerprint } of named) print('No longer trusted:', anchorLine(await removeAnchor(fingerprint)));
  }
  return EXIT.done;
}

export async function updateCommand(flags: { url?: string; signer?: string[]; json?: boolean }): Promise<ExitStatus> {
  say('Downloading the trusted lists…');
  const { lists, failures } = await localVerbs.updateTrustedLists({ url: flags.url, signers: flags.signer });
  if (flags.json) printJson({ trustedLists: lists, failures });
  else printLists(lists);
  for (const { territory, message } of failures) say(`${territory} was not updated: ${message}`);
  return failures.length > 0 ? EXIT.couldNot : EXIT.done;
}

function anchorLine({ fingerprint, subject, notAfter }: CertificateSummary): string {
  return `  ${fingerprint}  ${subject}  (until ${notAfter.slice(0, 10)})`;
}

function printLists(lists: readonly TrustedListStatus[]): void {
  const line = ({
    territory,
    sequenceNumber,
    issuedAt,
    fetchedAt,
    services,
    stale,
    error,
  }: TrustedListStatus): string =>
    `  ${territory}  number ${sequenceNumber} of ${issuedAt.slice(0, 10)}, ${services} services, downloaded ${fetchedAt}` +
    `${stale ? ', past its next update' : ''}${error ? `; the last update failed: ${error}` : ''}`;
  const none = 'The EU trusted lists have not been downloaded: run "sealwright trust update".';
  print(lists.length > 0 ? 'Trusted lists:' : none, ...lists.map(line));
}
