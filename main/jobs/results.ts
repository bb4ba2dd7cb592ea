import { toErrorData, type ErrorData } from '../../app/common/errors.js';
import type { SigningResult } from '../../app/verbs/options.js';
import { files, type KnownFile } from '../files/registry.js';
import type { FileId, ItemResult } from '../ipc/contract.js';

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
