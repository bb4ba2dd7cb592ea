import { lstatSync, mkdirSync, rmSync, type BigIntStats } from 'node:fs';
import { join } from 'node:path';
import { refuseExisting, writeAtomically } from '../common/atomic-write.js';
import type { Bytes } from '../common/bytes.js';
import { SealwrightError, throwIfCancelled } from '../common/errors.js';
import { onFile } from '../common/file-errors.js';
import { enforceLimit } from '../common/limits.js';
import { inputLabel, openSource, statOf, type Input, type Source } from '../common/source.js';
import { listContents, type Content } from '../formats/extract.js';
import { safePaths } from '../formats/output-names.js';
import { message, type Message } from '../messages/message.js';
import { worded } from '../messages/words.js';
import type { SignedFile } from '../signature/model.js';

export interface ExtractOptions {
  /** Where to write the files; it is made if need be. Without it they are returned as `bytes`. */
  readonly outDir?: string;
  /** Replace files that are already there. The input is never replaced. */
  readonly overwrite?: boolean;
  readonly signal?: AbortSignal;
}

export interface ExtractedFile {
  /** As the signed file gives it. It is not safe as a path. */
  readonly name: string;
  readonly size: number;
  /** What is about it, whether or not that is valid. */
  readonly protection: 'signature' | 'timestamp';
  /** Where it was written. */
  readonly output?: string;
  readonly bytes?: Bytes;
}

export interface ExtractionResult {
  readonly file: string;
  readonly format: SignedFile['format'];
  /** Extracting is not verifying, as `notice` says in words. */
  readonly verified: false;
  readonly files: readonly ExtractedFile[];
  /** The names of what no signature or timestamp is about. It was not extracted. */
  readonly leftOut: readonly string[];
  readonly notice: string;
  readonly messages: { readonly notice: Message };
}

/**
 * Takes the signed content out of a CMS file, a .tsd, a container or an enveloping XML signature. It verifies nothing.
 * Throws ERR_NOTHING_TO_EXTRACT for a file that wraps nothing, such as a PDF, and ERR_OUTPUT_EXISTS before any is written.
 *
 * @example
 * const { files } = await extract('invoice.xml.p7m', { outDir: 'inbox' });
 * console.log(files[0].output); // inbox/invoice.xml
 */
export function extract(input: Input, options: ExtractOptions = {}): Promise<ExtractionResult> {
  return extractSparing(input, options, new SparedFiles(typeof input === 'string' ? [input] : []));
}

/** Files that are not replaced even when that is asked for, under whatever name they are reached. */
export class SparedFiles {
  readonly #identities = new Set<string>();

  constructor(paths: readonly string[]) {
    for (const path of paths) this.add(path);
  }

  add(path: string): void {
    const stats = statOf(path);
    if (stats) this.#identities.add(identityOf(stats));
  }

  has(path: string): boolean {
    const stats = statOf(path);
    return stats !== undefined && this.#identities.has(identityOf(stats));
  }
}

const identityOf = ({ dev, ino }: BigIntStats): string => `${dev} ${ino}`;

/** As `extract`, for one of several files. What it writes is added to `spared`. */
export async function extractSparing(
  input: Input,
  options: ExtractOptions,
  spared: SparedFiles,
): Promise<ExtractionResult> {
  const { outDir, signal } = options;
  throwIfCancelled(signal);
  const { format, contents, leftOut } = await listContents(await openSource(input));
  const files = outDir === undefined ? await readAll(contents) : await writeAll(contents, outDir, options, spared);
  const notice = message('extract.not-verified');
  return { file: inputLabel(input), format, verified: false, files, leftOut, ...worded({ notice }) };
}

const describe = ({ source: { name, size }, protection }: Content): ExtractedFile => ({ name, size, protection });

async function readAll(contents: readonly Content[]): Promise<ExtractedFile[]> {
  enforceLimit(
    'extractedBytes',
    contents.reduce((sum, { source }) => sum + source.size, 0),
  );
  const files: ExtractedFile[] = [];
  for (const content of contents)
    files.push({ ...describe(content), bytes: await content.source.read('extractedBytes') });
  return files;
}

async function writeAll(
  contents: readonly Content[],
  outDir: string,
  { overwrite, signal }: ExtractOptions,
  spared: SparedFiles,
): Promise<ExtractedFile[]> {
  const paths = safePaths(contents.map(({ source }) => source.name));
  for (const parts of paths) {
    const output = join(outDir, ...parts);
    for (const folder of foldersOf(outDir, parts)) await refuseAllButFolder(folder);
    if (spared.has(output))
      throw new SealwrightError('ERR_OUTPUT_IS_INPUT', message('extract.own-file', { path: output }));
    if (!overwrite) await refuseExisting(output);
  }
  await onFile('write', outDir, () => mkdirSync(outDir, { recursive: true }));
  const files: ExtractedFile[] = [];
  try {
    for (const [index, content] of contents.entries()) {
      const parts = paths[index]!;
      for (const folder of foldersOf(outDir, parts)) await makeFolder(folder);
      const output = join(outDir, ...parts);
      await writeSource(content.source, output, { overwrite, signal });
      files.push({ ...describe(content), output });
    }
  } catch (error) {
    // Some of a container's files could be taken for all of them. What replaced another file cannot be undone.
    if (!overwrite) for (const { output } of files) rmSync(output!, { force: true });
    throw error;
  }
  for (const { output } of files) spared.add(output!);
  return files;
}

/** Those between `outDir` and the file, outermost first. */
function foldersOf(outDir: string, parts: readonly string[]): string[] {
  return parts.slice(1).map((_, index) => join(outDir, ...parts.slice(0, index + 1)));
}

/** Whether a folder is there. A link to one is refused: it could lead anywhere. */
async function refuseAllButFolder(path: string): Promise<boolean> {
  const stats = await onFile('write', path, () => lstatSync(path, { throwIfNoEntry: false }));
  if (!stats || stats.isDirectory()) return stats !== undefined;
  throw new SealwrightError('ERR_FILE_ACCESS', message('extract.not-a-folder', { path }));
}

async function makeFolder(path: string): Promise<void> {
  if (!(await refuseAllButFolder(path))) await onFile('write', path, () => mkdirSync(path));
}

function writeSource(source: Source, path: string, { overwrite, signal }: ExtractOptions): Promise<void> {
  return writeAtomically(
    path,
    async (file) => {
      for await (const chunk of source.chunks()) {
        throwIfCancelled(signal);
        await file.writeFile(chunk);
      }
    },
    { overwrite },
  );
}
