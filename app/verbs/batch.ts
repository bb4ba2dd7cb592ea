import { throwIfCancelled, toErrorData, SealwrightError, type ErrorData } from '../common/errors.js';
import { inputLabel, type Input } from '../common/source.js';
import type { Signer } from '../keys/signer.js';
import { message } from '../messages/message.js';
import { runBatch } from './batch-runner.js';
import type { SigningResult, SignOptions } from './options.js';
import type { Verbs } from './verb-table.js';

/** An input that could not be processed. */
export interface FileFailure {
  readonly file: string;
  readonly error: ErrorData;
}

/** One output of a batch, with the options in which it differs from the rest. */
export interface SignJob extends Omit<Partial<SignOptions>, 'signer'> {
  readonly input: Input | Input[];
}

/** What became of one job: the result of `sign`, or why there is none. */
export type SignOutcome = ({ readonly file: string } & SigningResult) | FileFailure;

/**
 * Signs many files with one unlocked key, and yields a result for each, in order. A bad file does not stop the
 * rest. A failure of the key does: the files after it get ERR_BATCH_STOPPED, so a wrong PIN costs one try.
 *
 * @example
 * const jobs = ['a.xml', 'b.xml'].map((input) => ({ input, output: `signed/${input}` }));
 * for await (const result of signBatch(jobs, { signer })) console.log(result);
 */
export function signBatch(jobs: readonly SignJob[], options: SignOptions): AsyncGenerator<SignOutcome> {
  return signBatchOn(undefined, jobs, options);
}

/** The same, through the caller's own pool when it has one. `onKeyFailure` learns why the batch stopped. */
export async function* signBatchOn(
  verbs: Verbs | undefined,
  jobs: readonly SignJob[],
  options: SignOptions,
  onKeyFailure?: (failure: ErrorData) => void,
): AsyncGenerator<SignOutcome> {
  const { signer, assertRunning } = stopAtFirstFailure(options.signer, onKeyFailure);
  const items = jobs.map(({ input, ...own }) => ({
    inputs: [input].flat(),
    run: (lane: Verbs) => {
      throwIfCancelled(options.signal);
      assertRunning();
      return lane.sign(input, { ...options, ...own, signer });
    },
  }));
  let index = 0;
  for await (const outcome of runBatch(items, verbs)) {
    const file = inputLabel(items[index++]?.inputs[0] ?? '');
    yield { file, ...('error' in outcome ? outcome : outcome.value) };
  }
}

function stopAtFirstFailure(
  signer: Signer,
  onFailure?: (failure: ErrorData) => void,
): { signer: Signer; assertRunning: () => void } {
  let failure: ErrorData | undefined;
  let first: Promise<unknown> | undefined;
  const assertRunning = (): void => {
    if (!failure) return;
    throw new SealwrightError('ERR_BATCH_STOPPED', message('signing.batch-stopped'), {
      details: { cause: failure.code },
    });
  };
  const attempt = (data: Uint8Array): Promise<Uint8Array> =>
    signer.sign(data).catch((error: unknown) => {
      failure ??= toErrorData(error);
      onFailure?.(failure);
      throw error;
    });
  const sign = async (data: Uint8Array): Promise<Uint8Array> => {
    // Some cards check the PIN only when they sign, so the first signature goes alone.
    if (!first) return (first = attempt(data));
    await first.catch(() => undefined);
    assertRunning();
    return attempt(data);
  };
  const { certificate, chain, algorithm } = signer;
  return { signer: { certificate, chain, algorithm, sign }, assertRunning };
}
