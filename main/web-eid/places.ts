import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { writeAtomically } from '../../app/common/atomic-write.js';
import { hasCode, SealwrightError } from '../../app/common/errors.js';
import { fileError } from '../../app/common/file-errors.js';
import { message } from '../../app/messages/message.js';

/** Where one registration is kept. A file holds the manifest; a registry key holds the manifest's path. */
export interface Place {
  read(): Promise<string | undefined>;
  write(value: string): Promise<void>;
  remove(): Promise<void>;
}

export function filePlace(path: string, mode = 0o644): Place {
  const failed = (action: 'read' | 'write') => (error: unknown) => {
    throw fileError(action, path, error);
  };
  return {
    read: () =>
      readFile(path, 'utf8').catch((error: unknown) =>
        hasCode(error, 'ENOENT', 'ENOTDIR') ? undefined : failed('read')(error),
      ),
    async write(value) {
      await mkdir(dirname(path), { recursive: true }).catch(failed('write'));
      await writeAtomically(path, value, { overwrite: true, mode });
    },
    remove: () => rm(path, { force: true }).catch(failed('write')),
  };
}

export function registryPlace(key: string): Place {
  const reg = (...args: string[]): Promise<unknown> =>
    promisify(execFile)(join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'reg.exe'), args, {
      windowsHide: true,
    });
  const change = async (...args: string[]): Promise<void> => {
    await reg(...args, '/f').catch((cause: unknown) => {
      throw new SealwrightError('ERR_BROWSER_REGISTRY', message('desktop.browser.registry-refused', { key }), {
        cause,
      });
    });
  };
  return {
    async read() {
      // Exported, because `reg query` prints in the console's code page and would garble the path.
      const folder = await mkdtemp(join(tmpdir(), 'sealwright-'));
      try {
        await reg('export', key, join(folder, 'key.reg'), '/y');
        const text = await readFile(join(folder, 'key.reg'), 'utf16le');
        return /^@="(.*)"/m.exec(text)?.[1]?.replace(/\\(.)/g, '$1') ?? '';
      } catch {
        return undefined;
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    },
    write: (value) => change('add', key, '/ve', '/t', 'REG_SZ', '/d', value),
    remove: () => change('delete', key),
  };
}
