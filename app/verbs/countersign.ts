import { SealwrightError } from '../common/errors.js';
import type { Input } from '../common/source.js';
import type { ReferenceDraft } from '../formats/xades/build/draft.js';
import { CANONICALIZATION_URIS, TRANSFORM_URIS } from '../xmldsig/algorithms.js';
import type { XmlSignature } from '../xmldsig/signature.js';
import {
  addChild,
  assertNotSealed,
  isCountersignature,
  unsignedProperties,
} from '../formats/xades/extend/unsigned-properties.js';
import { readXades } from '../formats/xades/read/xades.js';
import type { CountersignOptions, PlanOptions, SigningPlan, SigningResult } from './options.js';
import { completeSignature } from './signing/complete.js';
import { openInputs } from './signing/inputs.js';
import { assertVerifies, chooseError, findById, openSigned, packagingOf } from './signing/open-signed.js';
import { chooseOutput, markedPath } from './signing/output.js';
import { inside } from '../formats/xades/place/placement.js';
import type { Prepared } from './signing/prepare.js';
import { rehearse } from './signing/rehearse.js';
import { settle } from './signing/settings.js';
import { withWorkspace, type Workspace } from '../formats/xades/workspace.js';

const COUNTERSIGNED = 'http://uri.etsi.org/01903#CountersignedSignature';

/**
 * Signs an earlier signature, in a document or a container, and stores the new one inside it.
 *
 * @example
 * await countersign('contract.signed.xml', { signer, roles: ['Notary'], output: 'contract.notarised.xml' });
 */
export function countersign(input: Input, options: CountersignOptions): Promise<SigningResult> {
  return withWorkspace(async (workspace) => {
    const { certificate } = options.signer;
    return completeSignature(await prepare(workspace, input, { ...options, certificate }), options);
  });
}

/**
 * Tells what `countersign` would do, and throws what it would throw before using the key.
 *
 * @example
 * const { output } = await planCountersigning('a.xml', { signature: 'S0' }); // 'a.countersigned.xml'
 */
export function planCountersigning(input: Input, options: PlanOptions<CountersignOptions> = {}): Promise<SigningPlan> {
  return withWorkspace(async (workspace) => rehearse(await prepare(workspace, input, options), options));
}

async function prepare(
  workspace: Workspace,
  input: Input,
  options: PlanOptions<CountersignOptions>,
): Promise<Prepared> {
  const settings = settle({ ...options, profile: undefined });
  const [source] = await openInputs(input, options);
  const suggested = markedPath(input, 'countersigned');
  const output = await chooseOutput(options, suggested);
  await openSigned(workspace, source, options.detached);
  const target = options.signature === undefined ? onlySignature(workspace) : findById(workspace, options.signature);
  assertNotSealed(target);
  assertVerifies(workspace, await readXades(target, workspace.resolver), false);
  await workspace.willChange(target.element.document, 'counter-signature');
  const parent = addChild(unsignedProperties(target), 'CounterSignature');
  const placement = inside(parent, { references: [valueReference(target)] });
  return { workspace, settings, placement, packaging: packagingOf(workspace), output, suggested };
}

function onlySignature(workspace: Workspace): XmlSignature {
  const [only, ...others] = workspace.signatures.filter((signature) => !isCountersignature(signature));
  if (others.length > 0) throw chooseError(workspace, 'The file has several signatures.', 'AMBIGUOUS');
  return only!;
}

/** ETSI EN 319 132-1, 5.2.7.2: a reference to the SignatureValue element. */
function valueReference({ id, signatureValue, element }: XmlSignature): ReferenceDraft {
  const isUsable = (name: string | undefined): boolean =>
    !!name && /^[\w.:-]+$/.test(name) && element.document.elementsById(name).length === 1;
  const canonical = { algorithm: CANONICALIZATION_URIS.exclusive };
  const valueId = signatureValue?.attribute('Id');
  if (isUsable(valueId)) return { uri: `#${valueId}`, type: COUNTERSIGNED, transforms: [canonical] };
  if (!isUsable(id)) {
    const message = 'The signature has no Id by which to counter-sign it. Sign the file in a container instead.';
    throw new SealwrightError('ERR_NOT_XADES', message);
  }
  // Giving the value an Id would break its timestamps, so it is picked out of the signature.
  const filter = { operation: 'intersect', xpath: `//ds:Signature[@Id='${id}']/ds:SignatureValue` } as const;
  return { uri: `#${id}`, type: COUNTERSIGNED, transforms: [{ algorithm: TRANSFORM_URIS.filter2, filter }, canonical] };
}
