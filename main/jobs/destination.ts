import { access, constants } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../../app/common/file-errors.js';
import { pickFolder } from '../files/dialogs.js';
import { FreeNames } from '../files/free-name.js';
import { isScratch } from '../files/scratch.js';
import { cancelled } from '../ipc/errors.js';
import { say } from '../texts.js';

const writable = (folder: string): Promise<void> =>
  access(folder, constants.W_OK).catch((error: unknown) => {
    throw fileError('write', folder, error);
  });

const keepsFiles = async (folder: string): Promise<boolean> =>
  !isScratch(folder) &&
  (await writable(folder).then(
    () => true,
    () => false,
  ));

/**
 * A free path for each suggested one. Asks for a folder when the user wants that, and when an input lies in one
 * that is read-only or temporary: this is settled before a PIN is asked.
 */
export async function outputPaths(suggested: readonly string[], destination?: 'beside' | 'choose'): Promise<string[]> {
  const elsewhere = new Set<string>();
  for (const folder of new Set(suggested.map(dirname))) {
    if (destination === 'choose' || !(await keepsFiles(folder))) elsewhere.add(folder);
  }
  const chosen = elsewhere.size > 0 ? await chooseFolder() : '';
  const names = new FreeNames();
  const paths: string[] = [];
  for (const path of suggested)
    paths.push(await names.take(elsewhere.has(dirname(path)) ? join(chosen, basename(path)) : path));
  return paths;
}

async function chooseFolder(): Promise<string> {
  const folder = await pickFolder(say('desktop.dialog.destination'));
  if (folder === null) throw cancelled();
  await writable(folder);
  return folder;
}
