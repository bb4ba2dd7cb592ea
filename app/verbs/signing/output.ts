import { accessSync, constants } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { refuseExisting } from '../../common/atomic-write.js';
import { inputLabel, statOf, type Input } from '../../common/source.js';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { fileError } from '../../common/file-errors.js';
import { message } from '../../messages/message.js';
import type { WritingOptions } from '../options.js';

/**
 * Where to write, or undefined to return bytes. It fails before a PIN or a timestamp is spent.
 * `kept` are inputs that not even `overwrite` may replace.
 */
export async function chooseOutput(
  options: WritingOptions,
  suggested: string,
  kept: readonly Input[] = [],
): Promise<string | undefined> {
  const folder = options.autoOutput?.folder;
  const automatic = folder === undefined ? suggested : join(folder, basename(suggested));
  const output = options.output ?? (options.autoOutput && automatic);
  if (output !== undefined) await assertWritable(output, options, kept);
  return output;
}

/** `a.xml` gives `a.signed.xml`, and `a.pdf.p7m`, whose content is named after it, `a.signed.pdf.p7m`. */
export function markedPath(input: Input, mark: string): string {
  const path = inputLabel(input);
  const extension = /(?:\.[^./\\]+)?(?:\.p7[ms])+$/i.exec(path)?.[0] ?? extname(path);
  return `${path.slice(0, path.length - extension.length)}.${mark}${extension}`;
}

async function assertWritable(output: string, options: WritingOptions, kept: readonly Input[]): Promise<void> {
  const { overwrite, autoOutput, detached = [] } = options;
  try {
    accessSync(dirname(output), constants.W_OK);
  } catch (error) {
    // A batch's folder may be made between the plan and the signing.
    if (!autoOutput?.folder || !hasCode(error, 'ENOENT')) throw fileError('write', output, error);
  }
  const existing = statOf(output);
  if (!existing) return;
  if (existing.isDirectory()) throw new SealwrightError('ERR_NOT_A_FILE', message('signing.output.folder', { output }));
  for (const input of [...kept, ...detached]) {
    const other = typeof input === 'string' ? statOf(input) : undefined;
    if (other?.dev !== existing.dev || other.ino !== existing.ino) continue;
    throw new SealwrightError('ERR_OUTPUT_IS_INPUT', message('signing.output.is-input', { output }));
  }
  if (!overwrite) await refuseExisting(output);
}
