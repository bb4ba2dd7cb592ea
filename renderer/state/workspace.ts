/** The open documents, and the checking of those that have no outcome yet. */
import type { FileInfo } from '../../main/ipc/contract.js';
import { api } from './app.js';
import { idsOf, isChecked, signedEntry, type CheckedEntry, type Entry } from './entries.js';
import { settle } from './outcome.js';
import { createStore } from './store.js';

const CHECKS_AT_ONCE = 4;

export const entries = createStore<readonly Entry[]>([]);
export const selectedId = createStore<string | null>(null);

const running = new Set<Entry>();

export function selectedEntry(all = entries.get(), id = selectedId.get()): Entry | undefined {
  return all.find((entry) => entry.id === id) ?? all[0];
}

export function show(all: readonly Entry[]): void {
  entries.set(all);
  checkWaiting();
}

/** Puts `next` where the entry with this id is, or first when that one was closed, and selects the first of them. */
export function replace(id: string, next: readonly Entry[]): void {
  const index = entries.get().findIndex((entry) => entry.id === id);
  if (next[0]) selectedId.set(next[0].id);
  show(entries.get().toSpliced(Math.max(index, 0), index < 0 ? 0 : 1, ...next));
}

/** Opens a signed file that lies inside another, after the documents that are open. */
export function openInner(file: FileInfo): void {
  const isIt = (entry: Entry): boolean => entry.kind === 'signed' && entry.file.sha256 === file.sha256;
  const open = entries.get().find(isIt);
  const entry = open ?? signedEntry({ file, detached: [] });
  selectedId.set(entry.id);
  if (!open) show([...entries.get(), entry]);
}

export function recheck(entry: CheckedEntry): void {
  replace(entry.id, [{ ...entry, outcome: undefined }]);
}

/** For when trust has changed: no verdict that rests on the old trust stays on the screen. */
export function recheckAll(): void {
  show(entries.get().map((entry) => (isChecked(entry) ? { ...entry, outcome: undefined } : entry)));
}

function checkWaiting(): void {
  const waits = (entry: Entry | undefined): entry is CheckedEntry =>
    entry !== undefined && isChecked(entry) && !entry.outcome && !running.has(entry);
  while (running.size < CHECKS_AT_ONCE) {
    const selected = selectedEntry();
    const next = waits(selected) ? selected : entries.get().find(waits);
    if (!next) return;
    running.add(next);
    void check(next).then((checked) => {
      running.delete(next);
      const update = next === selectedEntry() ? entries.set : entries.setSoon;
      // By identity: an entry that was changed meanwhile waits for a check of its own.
      update(entries.get().map((entry) => (entry === next ? checked : entry)));
      checkWaiting();
    });
  }
}

async function check(entry: CheckedEntry): Promise<CheckedEntry> {
  const { file, basis } = entry;
  const options = basis && {
    at: basis.at,
    evidence: idsOf(basis.evidence),
    trustedLists: idsOf(basis.trustedLists),
    trust: idsOf(basis.trust),
  };
  if (entry.kind === 'certificate')
    return { ...entry, outcome: await settle(api.validateCertificate(file.id, options)) };
  const verifying = api.verify(file.id, idsOf(entry.detached), { ...options, password: entry.password });
  return { ...entry, outcome: await settle(verifying) };
}
