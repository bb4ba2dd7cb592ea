import { inputLabel, type Input } from '../common/source.js';
import type { VerificationReport } from '../validation/report.js';
import { runBatch } from './batch-runner.js';
import type { FileFailure } from './batch.js';
import type { VerifyOptions } from './options.js';
import type { Outcome } from './thread-messages.js';
import type { Verbs } from './verb-table.js';
import type { Answer } from './verify.js';

/**
 * Verifies many files on all cores. Yields a report or a failure for each, in order.
 * The inputs share the `detached` files: each belongs to the inputs that sign it, and one that none signs lets none
 * pass. That is known only at the end, so with `detached` the results come together.
 *
 * @example
 * for await (const result of verifyBatch(['a.xml', 'b.asice'], { offline: true })) {
 *   console.log(result.file, 'error' in result ? result.error.code : result.indication);
 * }
 */
export async function* verifyBatch(
  inputs: readonly Input[],
  options: VerifyOptions = {},
): AsyncGenerator<VerificationReport | FileFailure> {
  const sharesFiles = inputs.length > 1 && (options.detached ?? []).length > 0;
  const outcomes = sharesFiles
    ? await verifySharing(inputs, options)
    : runBatch(inputs.map((input) => ({ inputs: [input], run: (lane: Verbs) => lane.verify(input, options) })));
  let index = 0;
  for await (const outcome of outcomes) {
    const file = inputLabel(inputs[index++]!);
    yield 'error' in outcome ? { file, error: outcome.error } : outcome.value;
  }
}

/** First finds out which input is about which files, then goes again over those that must answer for more. */
async function verifySharing(inputs: readonly Input[], options: VerifyOptions): Promise<Outcome<VerificationReport>[]> {
  const run = async (jobs: readonly { input: Input; also: readonly number[] }[]): Promise<Outcome<Answer>[]> => {
    const items = jobs.map(({ input, also }) => ({
      inputs: [input],
      run: (lane: Verbs) => lane.verifyAnswering(input, options, also),
    }));
    const all: Outcome<Answer>[] = [];
    for await (const outcome of runBatch(items)) all.push(outcome);
    return all;
  };
  const outcomes = await run(inputs.map((input) => ({ input, also: [] })));
  const answers = outcomes.flatMap((outcome) => ('error' in outcome ? [] : outcome.value));
  const notClaimedBy = (some: readonly Answer[]): number[] => {
    const claimed = new Set(some.flatMap((answer) => answer.claimed));
    return [...options.detached!.keys()].filter((index) => !claimed.has(index));
  };
  const unclaimed = notClaimedBy(answers);
  const unconfirmed = notClaimedBy(answers.filter(({ report }) => report.indication === 'TOTAL_PASSED'));

  const again = outcomes.flatMap((outcome, position) => {
    if ('error' in outcome) return [];
    // An input that signs none of the files could be taken for the signature of any, so a claim by an input that
    // does not pass is no excuse for it. One with files of its own is not spoilt by its neighbour's failure.
    const also = outcome.value.claimed.length === 0 ? unconfirmed : unclaimed;
    return also.length > 0 ? [{ input: inputs[position]!, also, position }] : [];
  });
  for (const [index, outcome] of (await run(again)).entries()) outcomes[again[index]!.position] = outcome;
  return outcomes.map((outcome) => ('error' in outcome ? outcome : { value: outcome.value.report }));
}
