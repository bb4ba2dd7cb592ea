/** A PDF while revisions are added to it. The input is read once, so what is signed is what was checked and is saved. */
import { rmSync } from 'node:fs';
import { appendFile, mkdtemp, truncate, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeAtomically } from '../../../common/atomic-write.js';
import { concatBytes } from '../../../common/bytes.js';
import { throwIfCancelled } from '../../../common/errors.js';
import { onFile } from '../../../common/file-errors.js';
import { memorySource, openSource, type Source } from '../../../common/source.js';
import { openPdf, type PdfFile } from '../../../pdf/file.js';
import type { SignedFile } from '../../../signature/model.js';
import type { ReadRequest } from '../../../signature/reading.js';
import type { Destination, Run, Saved } from '../../../signature/signing.js';
import { readPdfFile } from '../read.js';

/** A larger file is kept in a private temporary folder. */
const IN_MEMORY_BYTES = 16 * 1024 * 1024;

export class WorkingCopy {
  #source: Source;
  readonly #password: string | undefined;
  #pdf: Promise<PdfFile> | undefined;
  #signed: Promise<SignedFile | undefined> | undefined;

  private constructor(source: Source, password: string | undefined) {
    this.#source = source;
    this.#password = password;
  }

  static async of(input: Source, password: string | undefined, run: Run): Promise<WorkingCopy> {
    if (input.size <= IN_MEMORY_BYTES) {
      return new WorkingCopy(memorySource(input.name, await input.read('pdfBytes')), password);
    }
    const folder = await onFile('write', tmpdir(), () => mkdtemp(join(tmpdir(), 'sealwright-')));
    run.onEnd(() => rmSync(folder, { recursive: true, force: true }));
    const path = join(folder, 'copy.pdf');
    await onFile('write', path, () => writeFile(path, input.chunks()));
    return new WorkingCopy({ ...(await openSource(path)), name: input.name }, password);
  }

  /** This, and what `pdf` and `signed` give, hold only until the next change. */
  get source(): Source {
    return this.#source;
  }

  pdf(): Promise<PdfFile> {
    return (this.#pdf ??= openPdf(this.#source, { password: this.#password }));
  }

  /** As a recipient reads it. */
  signed(): Promise<SignedFile | undefined> {
    const request: ReadRequest = {
      source: this.#source,
      path: undefined,
      password: this.#password,
      suppliedFiles: async () => [],
      suppliedCertificates: () => [],
    };
    return (this.#signed ??= readPdfFile(request));
  }

  /** Puts `revision` in the place of all that follows `start`. */
  async write(start: number, revision: Uint8Array): Promise<void> {
    const { name, path } = this.#source;
    if (path) {
      await onFile('write', path, () => truncate(path, start).then(() => appendFile(path, revision)));
      this.#source = { ...(await openSource(path)), name };
    } else {
      const before = await this.#source.read('pdfBytes');
      this.#source = memorySource(name, concatBytes([before.subarray(0, start), revision]));
    }
    this.#pdf = undefined;
    this.#signed = undefined;
  }

  async save({ output, overwrite, signal }: Destination): Promise<Saved> {
    const source = this.#source;
    throwIfCancelled(signal);
    if (output === undefined) return { bytes: await source.read('pdfBytes') };
    const content = source.path ? undefined : await source.read('pdfBytes');
    const check = async (): Promise<void> => throwIfCancelled(signal);
    await writeAtomically(output, content ?? ((file) => writeFile(file, source.chunks())), { overwrite, check });
    return { output };
  }
}
