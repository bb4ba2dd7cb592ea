import { asMessage } from '../messages/message.js';
import { worded } from '../messages/words.js';
import { SealwrightError } from '../common/errors.js';
import type { Input } from '../common/source.js';
import { LEVELS, reaches, type Level } from '../signature/choices.js';
import { XADES_132 } from '../xmldsig/namespaces.js';
import { enclosingSignature, type XmlSignature } from '../xmldsig/signature.js';
import {
  assertNotSealed,
  isSealed,
  labelOf,
  qualifyingPropertiesOf,
} from '../formats/xades/extend/unsigned-properties.js';
import { baselineReached } from '../formats/xades/extend/steps.js';
import { readXades, type Xades } from '../formats/xades/read/xades.js';
import type { ExtendOptions, SigningResult } from './options.js';
import { openInputs } from './signing/inputs.js';
import { assertVerifies, findById, openSigned, packagingOf } from './signing/open-signed.js';
import { chooseOutput, markedPath } from './signing/output.js';
import { raiserFor } from './signing/raise.js';
import { assertOneOf } from './signing/settings.js';
import { withWorkspace, type Workspace } from '../formats/xades/workspace.js';

/**
 * Raises the signatures in a document or a container, anyone's, to level T, LT or LTA. No key is needed.
 *
 * @example
 * await extend('contract.asice', { level: 'LTA', tsa: 'https://tsa.example/', output: 'archived.asice' });
 */
export function extend(input: Input, options: ExtendOptions): Promise<SigningResult> {
  return withWorkspace(async (workspace) => {
    const wanted = options.level;
    assertOneOf('level', wanted ?? '', LEVELS.slice(1));
    const [source] = await openInputs(input, options);
    const output = await chooseOutput(options, markedPath(input, 'extended'));
    await openSigned(workspace, source, options.detached);
    const chosen = await chooseSignatures(workspace, options);
    const before: Xades[] = [];
    for (const signature of chosen) before.push(await admit(workspace, signature, wanted));
    // A counter-signature comes after its parent, whose archive timestamp must cover it in its final form.
    const elements = chosen.map(({ element }) => element).reverse();
    const raised = await (await raiserFor(workspace, options))(elements, wanted);
    const held = LEVELS.findLast((level) => before.every((xades) => reaches(baselineReached(xades), level)))!;
    if (wanted !== 'LTA' && reaches(held, wanted)) workspace.warnings.add(`The file was at level ${held} already.`);
    return {
      ...(await workspace.save({ ...options, output })),
      signatureIds: chosen.map(({ id }) => id ?? ''),
      level: reaches(held, raised.level) ? held : raised.level,
      packaging: packagingOf(workspace),
      signer: null,
      demo: raised.demo || before.some(({ certificate }) => certificate?.demo),
      ...worded({ warnings: [...workspace.warnings].map(asMessage) }),
    };
  });
}

async function chooseSignatures(workspace: Workspace, { signature, level }: ExtendOptions): Promise<XmlSignature[]> {
  if (signature !== undefined) {
    const chosen = findById(workspace, signature);
    if (level === 'LTA') await warnOfSealing(workspace, chosen);
    return [chosen];
  }
  for (const sealed of workspace.signatures.filter(isSealed)) {
    const held = baselineReached(await readXades(sealed, workspace.resolver));
    if (reaches(held, level)) continue;
    workspace.warnings.add(`The counter-${labelOf(sealed)} stays at level ${held}: an archive timestamp seals it.`);
  }
  return workspace.signatures.filter((each) => !isSealed(each));
}

/** ETSI EN 319 132-1, 5.5.2.1, wants a counter-signature's evidence in place before the archive timestamp. */
async function warnOfSealing(workspace: Workspace, parent: XmlSignature): Promise<void> {
  for (const counter of workspace.signatures) {
    if (enclosingSignature(counter.element) !== parent.element || isSealed(counter)) continue;
    if (!reaches(baselineReached(await readXades(counter, workspace.resolver)), 'LT')) {
      workspace.warnings.add(
        `The counter-${labelOf(counter)} is sealed without its revocation evidence. To include that, extend every signature of the original file.`,
      );
    }
    await warnOfSealing(workspace, counter);
  }
}

async function admit(workspace: Workspace, signature: XmlSignature, level: Level): Promise<Xades> {
  assertNotSealed(signature);
  if (qualifyingPropertiesOf(signature).namespace !== XADES_132) {
    throw new SealwrightError(
      'ERR_XADES_VERSION',
      `The ${labelOf(signature)} is of a XAdES version before 1.3.2, which has no baseline levels. ` +
        'To preserve it, sign the file in a container at the level that you want.',
    );
  }
  const xades = await readXades(signature, workspace.resolver);
  assertVerifies(workspace, xades, level === 'LTA');
  await workspace.willChange(signature.element.document, 'extension');
  return xades;
}
