import { mkdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { writeAtomically } from '../../app/common/atomic-write.js';
import { fromErrorData } from '../../app/common/errors.js';
import { stateFolder } from '../../app/common/home.js';
import { printable } from '../../app/common/text.js';
import { runBatch } from '../../app/verbs/batch-runner.js';
import { refreshIdentities } from '../identities/catalogue.js';
import { demoCandidates, loadDemo } from '../identities/demo.js';
import type { Candidate } from '../identities/candidate.js';
import type { Calls, FileId, FileInfo, Opened } from '../ipc/contract.js';
import { pool } from '../pool.js';
import { settings } from '../settings/store.js';
import { say } from '../texts.js';
import { pickFiles, pickFolder } from './dialogs.js';
import { expandFolders, type Refusal } from './expand.js';
import { files, type KnownFile } from './registry.js';
import { route } from './route.js';

const EXTRAS_TITLES = {
  trust: 'desktop.dialog.trust',
  evidence: 'desktop.dialog.evidence',
  trustedLists: 'desktop.dialog.trusted-lists',
} as const;

/** Every way in ends here: a drop, the dialog, "open with" and a second launch. */
export async function openPaths(paths: readonly string[]): Promise<Opened> {
  const expanded = await expandFolders(paths);
  const { known, refused } = await addAll(expanded.files);
  const named = [...expanded.refused, ...refused].map(({ path, error }) => ({
    name: printable(basename(path)),
    error,
  }));
  return { ...route(known, new Set(paths)), refused: named };
}

export async function openDialog(what: 'files' | 'folder'): Promise<Opened | null> {
  const picked = await (what === 'files'
    ? pickFiles(say('desktop.dialog.files'))
    : pickFolder(say('desktop.dialog.folder')));
  return picked === null ? null : openPaths([picked].flat());
}

export function chooseDetached(signature: FileId): Promise<FileInfo[] | null> {
  const { info, path } = files.get(signature);
  return choose(pickFiles(say('desktop.dialog.detached', { name: info.name }), undefined, dirname(path)));
}

export const chooseExtras = (what: Parameters<Calls['chooseExtras']>[0]): Promise<FileInfo[] | null> =>
  choose(pickFiles(say(EXTRAS_TITLES[what]), what === 'trust' ? 'certificates' : undefined));

export async function openDemo(): Promise<ReturnType<Calls['openDemo']>> {
  const { sample } = await loadDemo();
  const folder = join(stateFolder(), 'demo-documents');
  const path = join(folder, sample.name);
  await mkdir(folder, { recursive: true });
  await writeAtomically(path, sample.bytes, { overwrite: true });
  await settings.update(() => ({ demo: true }));
  await refreshIdentities();
  const [signing] = await demoCandidates();
  return { opened: await openPaths([path]), identity: (signing as Candidate).view.id };
}

async function choose(picking: Promise<string[] | null>): Promise<FileInfo[] | null> {
  const paths = await picking;
  if (!paths) return null;
  const { known, refused } = await addAll(paths);
  if (refused[0]) throw fromErrorData(refused[0].error);
  return known.map(({ info }) => info);
}

async function addAll(paths: readonly string[]): Promise<{ known: KnownFile[]; refused: Refusal[] }> {
  const known: KnownFile[] = [];
  const refused: Refusal[] = [];
  const items = paths.map((path) => ({ inputs: [path], run: () => files.add(path) }));
  for await (const outcome of runBatch(items, pool)) {
    if ('error' in outcome)
      refused.push({ path: paths[known.length + refused.length] as string, error: outcome.error });
    else known.push(outcome.value);
  }
  return { known, refused };
}
