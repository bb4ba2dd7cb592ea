import { mkdir, readFile, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { message, type Message } from '../messages/message.js';
import { writeAtomically } from './atomic-write.js';
import { hasCode, SealwrightError } from './errors.js';
import { fileError } from './file-errors.js';

/** A versioned JSON file in the state folder. */
export interface StoredFormat<T extends object> {
  readonly version: number;
  readonly empty: T;
  /** Turns stored JSON of this or an earlier version into today's shape; throws when it is damaged. */
  parse(json: Record<string, unknown>, version: number): T;
}

export interface Stored<T> {
  readonly value: T;
  /** Tells the user that the file was damaged and where it was set aside. */
  readonly notice?: Message;
}

export async function readStored<T extends object>(path: string, format: StoredFormat<T>): Promise<Stored<T>> {
  let text: string;
  try {
    text = await readFile(path, 'utf8');
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return { value: format.empty };
    throw fileError('read', path, error);
  }
  let version: unknown;
  try {
    const json = JSON.parse(text.replace(/^\ufeff/, '')) as Record<string, unknown>;
    version = json.version;
    if (typeof version === 'number' && version <= format.version) return { value: format.parse(json, version) };
  } catch {
    // Damaged: set aside below.
  }
  if (typeof version === 'number' && version > format.version) {
    throw new SealwrightError('ERR_STORED_VERSION', message('common.stored.newer', { path }));
  }
  return { value: format.empty, notice: await setAside(path) };
}

/** Reads, changes and writes under a lock, so that two running copies keep each other's changes. */
export async function updateStored<T extends object>(
  path: string,
  format: StoredFormat<T>,
  change: (value: T) => T | Promise<T>,
): Promise<Stored<T>> {
  const release = await lock(path);
  try {
    const stored = await readStored(path, format);
    const value = await change(stored.value);
    const text = `${JSON.stringify({ version: format.version, ...value }, undefined, 2)}\n`;
    await writeAtomically(path, text, { overwrite: true, mode: 0o600 });
    return { ...stored, value };
  } finally {
    await release().catch(() => undefined);
  }
}

async function lock(path: string): Promise<() => Promise<void>> {
  const { default: lockfile } = await import('proper-lockfile');
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    return await lockfile.lock(path, {
      realpath: false,
      retries: { retries: 150, minTimeout: 10, maxTimeout: 100, randomize: true },
      // The write is atomic even without the lock, so losing it is no reason to crash.
      onCompromised: () => undefined,
    });
  } catch (error) {
    if (!hasCode(error, 'ELOCKED')) throw fileError('write', path, error);
    throw new SealwrightError('ERR_FILE_BUSY', message('common.stored.busy', { path }), { cause: error });
  }
}

async function setAside(path: string): Promise<Message> {
  const aside = `${path}.damaged-${Date.now()}`;
  try {
    await rename(path, aside);
    return message('common.stored.set-aside', { path, aside });
  } catch {
    return message('common.stored.ignored', { path });
  }
}
