import { access, constants } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { toErrorData, type ErrorData } from '../../app/common/errors.js';
import { fileError } from '../../app/common/file-errors.js';
import type { SigningResult } from '../../app/verbs/options.js';
import { pickFolder } from '../files/dialogs.js';
import { FreeNames } from '../files/free-name.js';
import { files, type KnownFile } from '../files/registry.js';
import { isScratch } from '../files/scratch.js';
import type { FileId, ItemResult } from '../ipc/contract.js';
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

const NOT_REACHED = ['ERR_CANCELLED', 'ERR_BATCH_STOPPED'];

/** What the window is told of one signature. A detached one comes with its data, ready to verify. */
export async function itemResult(
  inputs: readonly KnownFile[],
  detached: readonly FileId[],
  outcome: SigningResult | { readonly error: ErrorData },
): Promise<ItemResult> {
  const ids = inputs.map(({ info }) => info.id);
  if ('error' in outcome) {
    const { error } = outcome;
    return NOT_REACHED.includes(error.code)
      ? { files: ids, status: 'skipped' }
      : { files: ids, status: 'failed', error };
  }
  try {
    const { level, packaging, demo, warnings, messages } = outcome;
    const written = await files.add(outcome.output as string);
    const data = written.externalData.length === 0 ? [] : detached.map(files.get);
    const output = { file: written.info, detached: data.map(({ info }) => info) };
    return { files: ids, status: 'done', output, level, packaging, demo, warnings, messages };
  } catch (error) {
    return { files: ids, status: 'failed', error: toErrorData(error) };
  }
}
