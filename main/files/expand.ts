import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { SealwrightError, toErrorData, type ErrorData } from '../../app/common/errors.js';
import { fileError } from '../../app/common/file-errors.js';
import { enforceLimit } from '../../app/common/limits.js';
import { message } from '../../app/messages/message.js';

export interface Refusal {
  readonly path: string;
  readonly error: ErrorData;
}

const CLUTTER = /^(\.|~\$|(thumbs\.db|desktop\.ini|__macosx)$)/i;
const { compare } = new Intl.Collator(undefined, { numeric: true });

/** The files among and under `paths`, each once. Links inside a folder are left alone: they lead outside the drop. */
export async function expandFolders(paths: readonly string[]): Promise<{ files: string[]; refused: Refusal[] }> {
  const files = new Set<string>();
  const refused: Refusal[] = [];
  let seen = 0;
  const refuse = (path: string, error: unknown): undefined => void refused.push({ path, error: toErrorData(error) });

  const addFolder = async (folder: string): Promise<number> => {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) =>
      refuse(folder, fileError('read', folder, error)),
    );
    if (!entries) return 1;
    let found = 0;
    for (const entry of entries.filter(({ name }) => !CLUTTER.test(name)).sort((a, b) => compare(a.name, b.name))) {
      const path = join(folder, entry.name);
      enforceLimit('openedFiles', ++seen);
      if (entry.isDirectory()) {
        found += await addFolder(path);
        continue;
      }
      found++;
      if (entry.isFile()) files.add(path);
      else refuse(path, new SealwrightError('ERR_NOT_A_FILE', message('desktop.file.link-or-device')));
    }
    return found;
  };

  for (const path of paths) {
    if (path === '') {
      refuse(path, new SealwrightError('ERR_NOT_A_FILE', message('desktop.file.not-local')));
    } else if (!(await stat(path).catch(() => undefined))?.isDirectory()) {
      files.add(path);
    } else if ((await addFolder(path)) === 0) {
      refuse(path, new SealwrightError('ERR_FOLDER_EMPTY', message('desktop.file.empty-folder')));
    }
  }
  return { files: [...files], refused };
}
