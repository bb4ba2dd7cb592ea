/** One call of a signing verb, and the two ends of a prepared signature: a plan, or a file. */
import { throwIfCancelled } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { distinctMessages, type Message } from '../../messages/message.js';
import { worded, type Worded } from '../../messages/words.js';
import { summarize } from '../../pki/certificate.js';
import type { Level, Packaging } from '../../signature/choices.js';
import type { PreparedSignature, Run } from '../../signature/signing.js';
import type { PlanOptions, SigningPlan, SigningResult, SignOptions } from '../options.js';
import { confirmUnchanged } from './inputs.js';
import type { Raised } from './raise.js';

type Warnings = Worded<{ warnings: readonly Message[]; hints: readonly Message[] }>;
export type WithoutWarnings<Result> = Omit<Result, keyof Warnings>;

/** Adds the run's warnings to what `work` returns, and frees what the format held. */
export async function withRun<Result>(work: (run: Run) => Promise<Result>): Promise<Result & Warnings> {
  const warnings: Message[] = [];
  const hints: Message[] = [];
  const releases: (() => void)[] = [];
  try {
    const result = await work({
      warn: (warning) => void warnings.push(warning),
      hint: (hint) => void hints.push(hint),
      onEnd: (release) => void releases.push(release),
    });
    return { ...result, ...worded({ warnings: distinctMessages(warnings), hints }) };
  } finally {
    for (const release of releases) release();
  }
}

/** All that `sign` or `countersign` has decided without the key. */
export interface Preparation {
  readonly signature: PreparedSignature;
  readonly packaging: Packaging;
  readonly level: Level;
  /** Undefined when the caller takes the bytes. */
  readonly output: string | undefined;
  readonly suggested: string;
}

export async function planOf(preparation: Preparation, options: PlanOptions): Promise<WithoutWarnings<SigningPlan>> {
  const { signature, packaging, level, suggested, output = suggested } = preparation;
  await signature.rehearse();
  if (level !== 'B') await (await import('../trust-context.js')).loadTrust(options);
  return { packaging, level, output, earlierSignatures: signature.earlierSignatures };
}

/** Makes the signature, raises it to its level and saves it. Whatever can fail without the key fails before its use. */
export async function completeSignature(
  run: Run,
  { signature, packaging, level, output }: Preparation,
  options: SignOptions,
): Promise<WithoutWarnings<SigningResult>> {
  const { signer, expectedDigests, overwrite, signal } = options;
  const { certificate } = signer;
  enforceLimit('signatures', signature.earlierSignatures + 1);
  const draft = await signature.draft(signer);
  if (expectedDigests && signature.readInPieces?.path) await confirmUnchanged(signature.readInPieces);
  // Loading the trust options first finds a missing or damaged file among them while nothing is lost.
  const raise = level === 'B' ? undefined : await (await import('./raise.js')).loadRaiser(run, options, certificate);
  throwIfCancelled(signal);

  await draft.embed(await signer.sign(draft.bytesToSign));
  let raised: Raised = { level: 'B', demo: false };
  if (raise) {
    raised = await raise([draft], level);
    await draft.selfCheck();
  }
  return {
    ...(await signature.save({ output, overwrite, signal })),
    signatureIds: [draft.id],
    level: raised.level,
    packaging,
    signer: summarize(certificate),
    demo: raised.demo || certificate.demo,
  };
}
