import { inputLabel, type Input } from '../common/source.js';
import { chooseRoute } from '../formats/sign.js';
import { message } from '../messages/message.js';
import type { Run } from '../signature/signing.js';
import type { SigningAlgorithm } from '../webcrypto/schemes.js';
import type { PlanOptions, SigningPlan, SigningResult, SignOptions } from './options.js';
import { resolveChoices } from './signing/choices.js';
import { openInputs } from './signing/inputs.js';
import { chooseOutput, markedPath } from './signing/output.js';
import { completeSignature, planOf, withRun, type Preparation } from './signing/run.js';

/**
 * Makes one signature over a file, or over several. A signed document, PDF or container gains a further
 * signature. The key is used once, and the result is verified before anything is written.
 *
 * @example
 * const [identity] = await openPkcs12('me.p12', password);
 * await sign('contract.xml', { signer: createSigner(identity), output: 'contract.signed.xml' });
 */
export function sign(input: Input | readonly Input[], options: SignOptions): Promise<SigningResult> {
  return withRun(async (run) => {
    const { certificate, algorithm } = options.signer;
    return completeSignature(run, await prepare(run, input, { ...options, certificate }, algorithm), options);
  });
}

/**
 * Tells what `sign` would do, and throws what it would throw before using the key. Call it before asking for a PIN.
 *
 * @example
 * const { packaging, output } = await planSigning('scan.pdf'); // 'asice', 'scan.pdf.asice'
 */
export function planSigning(input: Input | readonly Input[], options: PlanOptions = {}): Promise<SigningPlan> {
  return withRun(async (run) => planOf(await prepare(run, input, options), options));
}

async function prepare(
  run: Run,
  input: Input | readonly Input[],
  options: PlanOptions,
  algorithm?: SigningAlgorithm,
): Promise<Preparation> {
  const inputs = [input].flat();
  const choices = resolveChoices(options);
  const { certificate, detached, password } = options;
  const request = { choices, algorithm, certificate, detached, password };
  const { packaging, route } = await chooseRoute(await openInputs(inputs, options), request, run);
  // A new file keeps the whole name of its input, so that a.pdf and a.docx do not compete for one output.
  const suggested = route.suffix ? inputLabel(inputs[0]!) + route.suffix : markedPath(inputs[0]!, 'signed');
  const output = await chooseOutput(options, suggested, route.mayReplaceInput ? [] : inputs);
  const signature = await route.prepare();
  if (certificate?.key.type.startsWith('ed')) run.warn(message('signing.eddsa'));
  return { signature, packaging, level: choices.level, output, suggested };
}
