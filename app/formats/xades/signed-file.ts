/** The signatures that a document or a container has already, as things to counter-sign or extend. */
import { SealwrightError } from '../../common/errors.js';
import { openSource } from '../../common/source.js';
import { message } from '../../messages/message.js';
import type { Packaging } from '../../signature/choices.js';
import { pairDetachedFiles } from '../../signature/detached-data.js';
import {
  whichSignature,
  type ExistingSignature,
  type OpenedFile,
  type OpenRequest,
  type Run,
} from '../../signature/signing.js';
import { CANONICALIZATION_URIS, TRANSFORM_URIS } from '../../xmldsig/algorithms.js';
import { isSameDocument } from '../../xmldsig/dereference.js';
import { keyInfoCertificates } from '../../xmldsig/key-info.js';
import { XADES_132 } from '../../xmldsig/namespaces.js';
import { enclosingSignature, type XmlSignature } from '../../xmldsig/signature.js';
import type { ReferenceDraft } from './build/draft.js';
import { readState, stateOf } from './extend/steps.js';
import { addChild, isSealed, qualifyingPropertiesOf, unsignedProperties } from './extend/unsigned-properties.js';
import { prepareSignature } from './new-signature.js';
import { inside } from './place/placement.js';
import { externalReferences } from './read/data-references.js';
import { readXades, type Xades } from './read/xades.js';
import { styleOf } from './style.js';
import { Workspace } from './workspace.js';

const COUNTERSIGNED = 'http://uri.etsi.org/01903#CountersignedSignature';

export async function openDocument({ source, detached }: OpenRequest, run: Run): Promise<OpenedFile | undefined> {
  const workspace = new Workspace(run);
  const files = await Promise.all(detached.map(openSource));
  await workspace.open(await source.read('xmlBytes'), source.name);
  workspace.resolver = await pairDetachedFiles(workspace.signatures.flatMap(externalReferences), files, source.path);
  const [outermost] = workspace.signatures;
  return outermost && openedFile(workspace, packagingOf(outermost));
}

function packagingOf({ references, element }: XmlSignature): Packaging {
  if (references.some(({ uri }) => !isSameDocument(uri))) return 'detached';
  return element.parent ? 'enveloped' : 'enveloping';
}

export function openedFile(workspace: Workspace, packaging: Packaging): OpenedFile {
  return {
    packaging,
    signatures: workspace.signatures.map((signature) => existingSignature(workspace, signature)),
    save: (destination) => workspace.save(destination),
  };
}

function existingSignature(workspace: Workspace, signature: XmlSignature): ExistingSignature {
  const { id, element } = signature;
  return {
    id,
    fullId: `${workspace.nameOf(element.document)}#${id}`,
    isCountersignature: enclosingSignature(element) !== undefined,
    isSealed: isSealed(signature),
    countersignatures: () =>
      workspace.signatures
        .filter((other) => enclosingSignature(other.element) === element)
        .map((counter) => existingSignature(workspace, counter)),
    firstCertificate: () => keyInfoCertificates(signature)[0],
    read: (supplied) => readState(element, workspace.resolver, supplied),

    async prepareCountersignature(properties) {
      const style = styleOf(properties);
      await readVerified(workspace, signature, { needsData: false });
      await workspace.willChange(element.document, 'counter-signature');
      const parent = addChild(unsignedProperties(signature), 'CounterSignature');
      return prepareSignature(workspace, inside(parent, { references: [valueReference(signature)] }), style);
    },

    async prepareExtension(level) {
      if (qualifyingPropertiesOf(signature).namespace !== XADES_132) {
        throw new SealwrightError('ERR_XADES_VERSION', message('signing.xades.old-version', whichSignature(signature)));
      }
      const xades = await readVerified(workspace, signature, { needsData: level === 'LTA' });
      await workspace.willChange(element.document, 'extension');
      return stateOf(xades);
    },
  };
}

/** A timestamp or a counter-signature must not lend weight to a signature that does not verify. */
async function readVerified(
  workspace: Workspace,
  signature: XmlSignature,
  { needsData }: { needsData: boolean },
): Promise<Xades> {
  const xades = await readXades(signature, workspace.resolver);
  const { value, references } = xades;
  // What a container lacks was removed. Only a detached signature's files can merely not be at hand.
  const notSupplied = workspace.holder
    ? []
    : references.filter(({ status, reference }) => status === 'missing' && !isSameDocument(reference.uri));
  const failed = references.find((result) => result.status !== 'intact' && !notSupplied.includes(result));
  const fault = failed?.reason ?? (value.status === 'valid' ? undefined : value.reason);
  if (fault) {
    const about = { ...whichSignature(signature), reason: fault };
    throw new SealwrightError('ERR_SIGNATURE_BROKEN', message('signing.earlier.does-not-verify', about));
  }
  if (notSupplied[0]) {
    const reason = notSupplied[0].reason!;
    if (needsData) throw new SealwrightError('ERR_DATA_MISSING', message('signing.earlier.data-needed', { reason }));
    workspace.run.warn(message('signing.earlier.data-unchecked', { reason }));
  }
  return xades;
}

/** ETSI EN 319 132-1, 5.2.7.2: a reference to the SignatureValue element. */
function valueReference({ id, signatureValue, element }: XmlSignature): ReferenceDraft {
  const isUsable = (name: string | undefined): boolean =>
    !!name && /^[\w.:-]+$/.test(name) && element.document.elementsById(name).length === 1;
  const canonical = { algorithm: CANONICALIZATION_URIS.exclusive };
  const valueId = signatureValue?.attribute('Id');
  if (isUsable(valueId)) return { uri: `#${valueId}`, type: COUNTERSIGNED, transforms: [canonical] };
  if (!isUsable(id)) throw new SealwrightError('ERR_NOT_XADES', message('signing.xades.no-id'));
  // Giving the value an Id would break its timestamps, so it is picked out of the signature.
  const filter = { operation: 'intersect', xpath: `//ds:Signature[@Id='${id}']/ds:SignatureValue` } as const;
  return { uri: `#${id}`, type: COUNTERSIGNED, transforms: [{ algorithm: TRANSFORM_URIS.filter2, filter }, canonical] };
}
