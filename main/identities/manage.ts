import { SealwrightError } from '../../app/common/errors.js';
import { openModule } from '../../app/keys/token/module.js';
import { message } from '../../app/messages/message.js';
import { pickFile } from '../files/dialogs.js';
import { files } from '../files/registry.js';
import type { FileId, IdentityId } from '../ipc/contract.js';
import { settings } from '../settings/store.js';
import { say } from '../texts.js';
import { bestForSigning, stableId } from './candidate.js';
import { watchCards } from './cards.js';
import { knownCandidates, refreshIdentities } from './catalogue.js';
import { keystoreCandidates, rememberKeystore } from './keystores.js';

/** Remembers a dropped keystore, or with null one that the user picks. Gives its best key, and what opened it. */
export async function addKeystore(
  file: FileId | null,
  signal?: AbortSignal,
): Promise<{ identity: IdentityId; password: string } | null> {
  const known = file === null ? undefined : files.get(file);
  if (known?.info.folder === null) {
    throw new SealwrightError('ERR_USAGE', message('desktop.identity.temporary-keystore'));
  }
  const path = known?.path ?? (await pickFile(say('desktop.dialog.keystore'), 'keystores'));
  const opened = path === null ? null : await rememberKeystore(path, signal);
  if (!opened) return null;
  await refreshIdentities();
  const [best] = bestForSigning(keystoreCandidates(opened.keystore));
  return best ? { identity: best.view.id, password: opened.password } : null;
}

export async function forgetIdentity(id: IdentityId): Promise<void> {
  const isDemo = knownCandidates().some(({ view }) => view.id === id && view.source === 'demo');
  await settings.update(({ keystores, demo }) => ({
    keystores: keystores.filter((keystore) => !keystoreCandidates(keystore).some(({ view }) => view.id === id)),
    demo: demo && !isDemo,
  }));
  await refreshIdentities();
}

/** A module is native code, so only the system's own dialog can name one. */
export async function addModule(): Promise<void> {
  const path = await pickFile(say('desktop.dialog.module'), 'modules');
  if (path === null) return;
  const module = await openModule(path);
  await module.tokens().finally(() => module.close());
  await settings.update(({ modules }) => ({ modules: [...new Set([...modules, path])] }));
  await watchCards();
}

export async function removeModule(id: string): Promise<void> {
  await settings.update(({ modules }) => ({ modules: modules.filter((path) => stableId(path) !== id) }));
  await watchCards();
}
