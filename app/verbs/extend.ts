import type { Input } from '../common/source.js';
import { openSignedFile } from '../formats/sign.js';
import { message } from '../messages/message.js';
import { assertOneOf, LEVELS, reaches } from '../signature/choices.js';
import {
  whichSignature,
  type ExistingSignature,
  type OpenedFile,
  type Run,
  type SignatureState,
} from '../signature/signing.js';
import type { ExtendOptions, SigningResult } from './options.js';
import { assertNotSealed, findById } from './signing/choose-signature.js';
import { openInputs } from './signing/inputs.js';
import { chooseOutput, markedPath } from './signing/output.js';
import { loadRaiser } from './signing/raise.js';
import { withRun } from './signing/run.js';

/**
 * Raises the signatures in a document or a container, anyone's, to level T, LT or LTA. No key is needed.
 *
 * @example
 * await extend('contract.asice', { level: 'LTA', tsa: 'https://tsa.example/', output: 'archived.asice' });
 */
export function extend(input: Input, options: ExtendOptions): Promise<SigningResult> {
  return withRun(async (run) => {
    const { level: wanted, overwrite, signal } = options;
    assertOneOf('level', wanted ?? '', LEVELS.slice(1));
    const [source] = await openInputs(input, options);
    const output = await chooseOutput(options, markedPath(input, 'extended'));
    const file = await openSignedFile(source, options, run);
    const chosen = await chooseSignatures(run, file, options);
    const before: SignatureState[] = [];
    for (const signature of chosen) {
      assertNotSealed(signature);
      before.push(await signature.prepareExtension(wanted));
    }
    const raise = await loadRaiser(run, options);
    // A counter-signature comes after its parent, whose archive timestamp must cover it in its final form.
    const raised = await raise([...chosen].reverse(), wanted);
    const held = LEVELS.findLast((level) => before.every((signature) => reaches(signature.level, level)))!;
    if (wanted !== 'LTA' && reaches(held, wanted)) run.warn(message('signing.level.already', { level: held }));
    return {
      ...(await file.save({ output, overwrite, signal })),
      signatureIds: chosen.map(({ id }) => id ?? ''),
      level: reaches(held, raised.level) ? held : raised.level,
      packaging: file.packaging,
      signer: null,
      demo: raised.demo || before.some(({ certificate }) => certificate?.demo),
    };
  });
}

async function chooseSignatures(run: Run, file: OpenedFile, options: ExtendOptions): Promise<ExistingSignature[]> {
  if (options.signature !== undefined) {
    const chosen = findById(file, options.signature);
    if (options.level === 'LTA') await warnOfSealing(run, chosen);
    return [chosen];
  }
  for (const sealed of file.signatures.filter(({ isSealed }) => isSealed)) {
    const { level } = await sealed.read();
    if (!reaches(level, options.level)) run.warn(message('signing.sealed.stays', { ...whichSignature(sealed), level }));
  }
  return file.signatures.filter(({ isSealed }) => !isSealed);
}

/** ETSI EN 319 132-1, 5.5.2.1, wants a counter-signature's evidence in place before the archive timestamp. */
async function warnOfSealing(run: Run, parent: ExistingSignature): Promise<void> {
  for (const counter of parent.countersignatures()) {
    if (counter.isSealed) continue;
    const { level } = await counter.read();
    if (!reaches(level, 'LT')) run.warn(message('signing.sealed.without-evidence', whichSignature(counter)));
    await warnOfSealing(run, counter);
  }
}
