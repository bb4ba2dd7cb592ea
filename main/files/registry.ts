import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { SealwrightError } from '../../app/common/errors.js';
import { fileError } from '../../app/common/file-errors.js';
import { printable } from '../../app/common/text.js';
import { message } from '../../app/messages/message.js';
import type { FileId, FileInfo } from '../ipc/contract.js';
import { pool } from '../pool.js';
import { pageGone } from '../windows/page-life.js';
import { isScratch } from './scratch.js';

// The system picks a program by extension. None of these is a program, a page or a format made for macros.
const OPENABLE = /\.(pdf|txt|docx|xlsx|pptx|od[tsp]|png|jpe?g|gif|tiff?|webp|bmp)$/i;

interface DescribedFile {
  readonly info: FileInfo;
  /** The URIs of the separate files that its signatures sign. */
  readonly externalData: readonly string[];
  /** The names of a container's data files. */
  readonly dataFiles: readonly string[];
}

async function describeFile(id: FileId, path: string): Promise<DescribedFile> {
  const { kind, mediaType, size, sha256, foreignSignature, externalData, dataFiles } = await pool.inspect(path);
  const name = printable(basename(path));
  const folder = isScratch(path) ? null : printable(dirname(path));
  const openable = OPENABLE.test(path);
  return {
    info: { id, name, folder, size, sha256, kind, mediaType, foreignSignature, openable },
    externalData,
    dataFiles,
  };
}

export interface KnownFile extends DescribedFile {
  readonly path: string;
  /** The file system's word for "the same content as when it was hashed". */
  stamp: string;
}

const byId = new Map<FileId, KnownFile>();
const byPath = new Map<string, KnownFile>();

pageGone.listen(() => [byId, byPath].forEach((map) => map.clear()));

/** The files that the window may name: those that the user picked or dropped, and those that the app wrote. */
export const files = {
  /** The same content at the same path keeps its id. */
  async add(path: string): Promise<KnownFile> {
    const stamp = await stampOf(path);
    const earlier = byPath.get(path);
    if (earlier?.stamp === stamp) return earlier;
    const file = { ...(await describeFile(randomUUID(), path)), path, stamp };
    if ((await stampOf(path)) !== stamp) throw changed(file);
    if (earlier?.info.sha256 === file.info.sha256) return Object.assign(earlier, { stamp });
    byId.set(file.info.id, file);
    byPath.set(path, file);
    return file;
  },

  get(id: FileId): KnownFile {
    const file = byId.get(id);
    if (!file) throw new SealwrightError('ERR_UNKNOWN_FILE', message('desktop.file.not-open'));
    return file;
  },

  /** Backup and sync programs touch files without changing them, so a new stamp only prompts a new hash. */
  async unchanged(id: FileId): Promise<KnownFile> {
    const file = files.get(id);
    if (file.stamp === (await stampOf(file.path))) return file;
    const now = await files.add(file.path);
    if (now.info.sha256 !== file.info.sha256) throw changed(file);
    return Object.assign(file, { stamp: now.stamp });
  },
};

export const pathsOf = (ids: readonly FileId[] = []): string[] => ids.map((id) => files.get(id).path);

const changed = ({ info }: DescribedFile): SealwrightError =>
  new SealwrightError('ERR_FILE_CHANGED', message('desktop.file.changed', { name: info.name }));

async function stampOf(path: string): Promise<string> {
  const { dev, ino, size, mtimeNs, ctimeNs } = await stat(path, { bigint: true }).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  return [dev, ino, size, mtimeNs, ctimeNs].join();
}
