import { SealwrightError } from '../common/errors.js';
import type { Input } from '../common/source.js';
import { openSignedFile } from '../formats/sign.js';
import { message } from '../messages/message.js';
import type { Run } from '../signature/signing.js';
import type { CountersignOptions, PlanOptions, SigningPlan, SigningResult } from './options.js';
import { resolveChoices } from './signing/choices.js';
import { assertNotSealed, findById, onlySignature } from './signing/choose-signature.js';
import { openInputs } from './signing/inputs.js';
import { chooseOutput, markedPath } from './signing/output.js';
import { completeSignature, planOf, withRun, type Preparation } from './signing/run.js';

/**
 * Signs an earlier signature, in a document or a container, and stores the new one inside it.
 *
 * @example
 * await countersign('contract.signed.xml', { signer, roles: ['Notary'], output: 'contract.notarised.xml' });
 */
export function countersign(input: Input, options: CountersignOptions): Promise<SigningResult> {
  return withRun(async (run) => {
    const { certificate } = options.signer;
    return completeSignature(run, await prepare(run, input, { ...options, certificate }), options);
  });
}

/**
 * Tells what `countersign` would do, and throws what it would throw before using the key.
 *
 * @example
 * const { output } = await planCountersigning('a.xml', { signature: 'S0' }); // 'a.countersigned.xml'
 */
export function planCountersigning(input: Input, options: PlanOptions<CountersignOptions> = {}): Promise<SigningPlan> {
  return withRun(async (run) => planOf(await prepare(run, input, options), options));
}

async function prepare(run: Run, input: Input, options: PlanOptions<CountersignOptions>): Promise<Preparation> {
  const choices = resolveChoices({ ...options, profile: undefined });
  const [source] = await openInputs(input, options);
  const suggested = markedPath(input, 'countersigned');
  const output = await chooseOutput(options, suggested);
  const file = await openSignedFile(source, options, run);
  if (file.packaging === 'pades')
    throw new SealwrightError('ERR_UNSUPPORTED_FORMAT', message('signing.countersign.pdf'));
  const target = options.signature === undefined ? onlySignature(file) : findById(file, options.signature);
  assertNotSealed(target);
  const signature = await target.prepareCountersignature(choices);
  return { signature, packaging: file.packaging, level: choices.level, output, suggested };
}
