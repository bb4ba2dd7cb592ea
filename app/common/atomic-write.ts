import { randomUUID } from 'node:crypto';
import { closeSync, fdatasync, linkSync, lstatSync, openSync, renameSync, unlinkSync, writeFileSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { DIRECT_BYTES } from './source.js';
import { hasCode } from './errors.js';
import { onFile } from './file-errors.js';

export interface WriteOptions {
  /** Replace a file that is already there. Without it, that is ERR_OUTPUT_EXISTS. */
  readonly overwrite?: boolean;
  readonly mode?: number;
  /** Runs on the finished temporary file; if it throws, nothing is published. */
  readonly check?: (temporaryPath: string) => Promise<void>;
}

export type Content = Uint8Array | string | ((file: FileHandle) => Promise<void>);

const flushToDisk = promisify(fdatasync);

/** After a crash at any point, `path` holds either what it held before or the whole of `content`. */
export function writeAtomically(
  path: string,
  content: Content,
  { overwrite, mode, check }: WriteOptions = {},
): Promise<void> {
  const temporary = join(dirname(path), `.sealwright-${randomUUID()}.tmp`);
  return onFile('write', path, async () => {
    try {
      const small = typeof content !== 'function' && content.length <= DIRECT_BYTES;
      await (small ? writeSmall(temporary, content, mode) : writeLarge(temporary, content, mode));
      await check?.(temporary);
      if (overwrite) renameSync(temporary, path);
      else publishNew(temporary, path);
    } catch (error) {
      discard(temporary);
      throw error;
    }
  });
}

/** Fails early, before a PIN is spent on work that could not be saved. */
export function refuseExisting(path: string): Promise<void> {
  return onFile('write', path, () => assertFree(path));
}

async function writeSmall(path: string, content: Uint8Array | string, mode: number | undefined): Promise<void> {
  const file = openSync(path, 'wx', mode);
  try {
    writeFileSync(file, content);
    await flushToDisk(file);
  } finally {
    closeSync(file);
  }
}

async function writeLarge(path: string, content: Content, mode: number | undefined): Promise<void> {
  const file = await open(path, 'wx+', mode);
  try {
    await (typeof content === 'function' ? content(file) : file.writeFile(content));
    await file.datasync();
  } finally {
    await file.close();
  }
}

function publishNew(temporary: string, path: string): void {
  try {
    // Unlike rename, link fails when another program has taken the name meanwhile.
    linkSync(temporary, path);
    discard(temporary);
  } catch (error) {
    if (hasCode(error, 'EEXIST')) throw error;
    // FAT and some network shares have no hard links.
    assertFree(path);
    renameSync(temporary, path);
  }
}

function assertFree(path: string): void {
  if (!lstatSync(path, { throwIfNoEntry: false })) return;
  throw Object.assign(new Error('exists'), { code: 'EEXIST', syscall: 'lstat' });
}

function discard(temporary: string): void {
  try {
    unlinkSync(temporary);
  } catch {
    // It was never made, or its folder has gone.
  }
}
