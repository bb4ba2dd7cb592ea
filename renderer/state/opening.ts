/** Where the files of a drop, a dialog or a second launch go. */
import type { FileInfo, IdentityId, Opened, Verifiable } from '../../main/ipc/contract.js';
import { baseName } from '../texts/format.js';
import { api, changeSettings, page, settings } from './app.js';
import { signedEntry, suppliedFilesOf, type Entry, type SignedEntry } from './entries.js';
import { addKeystore, leaveDemo, picked } from './identities.js';
import { attempt } from './messages.js';
import { createStore } from './store.js';
import { recheck, selectedEntry, show } from './workspace.js';

/** How many openings are under way. */
export const opening = createStore(0);

export async function open(call: Promise<(Opened & { signer?: IdentityId }) | null>): Promise<void> {
  opening.set(opening.get() + 1);
  const opened = await attempt(call);
  opening.set(opening.get() - 1);
  if (!opened) return;
  if (!settings.get().welcomed) void changeSettings({ welcomed: true });

  const current = selectedEntry();
  const found = entriesOf(opened);
  if (current?.kind === 'signed' && isAwaited(current, opened)) {
    supplyData(current, [...opened.toSign, ...opened.toVerify.map(({ file }) => file)]);
  } else if (found.length > 0) {
    show(found);
    if (opened.signer) picked.set(opened.signer);
    else leaveDemo();
  }
  page.set(
    opened.keystores.length > 0 && selectedEntry()?.kind !== 'unsigned' && found.length === 0
      ? 'identities'
      : 'documents',
  );
  for (const keystore of opened.keystores) await addKeystore(keystore.id);
}

export function openDemo(): Promise<void> {
  return open(api.openDemo().then(({ opened, identity }) => ({ ...opened, signer: identity })));
}

export function supplyData(entry: SignedEntry, files: readonly FileInfo[]): void {
  const stillMissing = entry.outcome?.value?.missingData.map(dataName) ?? [];
  // A file takes the place of its namesake, unless the signature signs two of that name.
  const replaces = (file: FileInfo, old: FileInfo): boolean =>
    file.id === old.id || (file.name === old.name && !stillMissing.includes(file.name));
  const kept = suppliedFilesOf(entry).covered.filter((old) => !files.some((file) => replaces(file, old)));
  recheck({ ...entry, detached: [...kept, ...files] });
}

/** Whether these are just the files that the detached signature on the screen asks for. */
function isAwaited(entry: SignedEntry, { toSign, toVerify }: Opened): boolean {
  const missing = entry.outcome?.value?.missingData.map(dataName) ?? [];
  // A CMS signature records no name for its data: the one in the report is a guess.
  const isUnnamed = missing.includes('') || (missing.length > 0 && entry.outcome?.value?.format === 'cms');
  const wanted = (file: FileInfo): boolean => isUnnamed || missing.includes(file.name);
  // A signed file is usually dropped for a verdict of its own, so it takes its name to show that it is the data.
  const named = ({ file }: Verifiable): boolean =>
    missing.includes(file.name) || (isUnnamed && entry.file.name.startsWith(`${file.name}.`));
  return toSign.length + toVerify.length > 0 && toSign.every(wanted) && toVerify.every(named);
}

/** The file name in a reference's URI. */
export function dataName(uri: string): string {
  const name = baseName(uri);
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

function entriesOf({ toVerify, toSign, certificates, keystores, refused }: Opened): Entry[] {
  // A certificate that comes with a key belongs to that key.
  const alone = keystores.length > 0 ? [] : certificates;
  return [
    ...toVerify.map(signedEntry),
    ...(toSign.length > 0 ? [{ kind: 'unsigned', id: crypto.randomUUID(), files: toSign } as const] : []),
    ...alone.map((file) => ({ kind: 'certificate', id: crypto.randomUUID(), file }) as const),
    ...refused.map((refusal) => ({ kind: 'refused', id: crypto.randomUUID(), ...refusal }) as const),
  ];
}
