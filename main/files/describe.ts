import { basename, dirname } from 'node:path';
import { printable } from '../../app/common/text.js';
import type { FileId, FileInfo } from '../ipc/contract.js';
import { pool } from '../pool.js';
import { isScratch } from './scratch.js';

// The system picks a program by extension. None of these is a program, a page or a format made for macros.
const OPENABLE = /\.(pdf|txt|docx|xlsx|pptx|od[tsp]|png|jpe?g|gif|tiff?|webp|bmp)$/i;

export interface DescribedFile {
  readonly info: FileInfo;
  /** The URIs of the separate files that its signatures sign. */
  readonly externalData: readonly string[];
  /** The names of a container's data files. */
  readonly dataFiles: readonly string[];
}

export async function describeFile(id: FileId, path: string): Promise<DescribedFile> {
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
