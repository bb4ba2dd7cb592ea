import { toHex, type Bytes } from '../../../common/bytes.js';
import { SealwrightError } from '../../../common/errors.js';
import type { TransformDraft } from '../build/draft.js';
import { CANONICALIZATION_URIS, TRANSFORM_URIS } from '../../../xmldsig/algorithms.js';
import { DSIG, isSignatureNamespace } from '../../../xmldsig/namespaces.js';
import { enclosingSignature, type XmlSignature } from '../../../xmldsig/signature.js';
import type { XmlDocument, XmlElement } from '../../../xml/document.js';
import { layoutOf, utf16Layout } from '../../../xml/encoding.js';
import { inside, type Placement } from './placement.js';
import type { FileToSign } from '../../../verbs/signing/route.js';
import type { Settings } from '../../../verbs/signing/settings.js';
import type { Workspace } from '../workspace.js';

const WITHOUT_OWN_SIGNATURE: readonly TransformDraft[] = [{ algorithm: TRANSFORM_URIS.enveloped }];

const WITHOUT_ANY_SIGNATURE: readonly TransformDraft[] = [
  { algorithm: TRANSFORM_URIS.filter2, filter: { operation: 'subtract', xpath: '/descendant::ds:Signature' } },
  // The exclusive form would leave unsigned a prefix that is used only in a value, as in xsi:type="tax:Exempt".
  { algorithm: CANONICALIZATION_URIS['c14n-1.0'] },
];

export async function placeEnveloped(
  workspace: Workspace,
  { source, mediaType }: FileToSign,
  { soleSigner, profile, properties }: Settings,
  parentPath: string | undefined,
): Promise<Placement> {
  const bytes = await source.read('xmlBytes');
  const document = await workspace.open(bytes, source.name);
  assertSignable(document, bytes, source.name);
  const wanted = parentPath === undefined ? profile?.parent : { xpath: parentPath, description: parentPath };
  const parent = wanted ? findParent(document, source.name, wanted) : document.root;
  if (parent.is(DSIG, 'Signature') || enclosingSignature(parent)) throw insideSignature(parent, source.name);
  const obstacle = obstacleIn(document, bytes);
  if (obstacle) {
    workspace.warnings.add(
      `${source.name} ${obstacle}, for which some validators, the EU's among them, refuse a signed document. ` +
        'Signing it in a container avoids that.',
    );
  }
  if (!soleSigner && workspace.signatures.some(envelopsData)) {
    workspace.warnings.add('An earlier signature holds data inside itself, which the new one will not cover.');
  }
  await workspace.willChange(document, 'signature');
  const transforms = soleSigner ? WITHOUT_OWN_SIGNATURE : WITHOUT_ANY_SIGNATURE;
  const format = { mimeType: mediaType, description: properties.description };
  return inside(parent, { references: [{ uri: '', transforms, format }] });
}

function assertSignable(document: XmlDocument, bytes: Bytes, name: string): void {
  // Throws for an encoding that cannot be added to.
  layoutOf(bytes, name);
  if (!document.hasDefaultAttributes) return;
  throw new SealwrightError(
    'ERR_XML_DOCTYPE',
    `The DOCTYPE of ${name} gives attributes default values, which some validators count as content and others do ` +
      'not, so that some would call it changed. Remove the DOCTYPE, or sign the file in a container.',
  );
}

const envelopsData = ({ objects }: XmlSignature): boolean =>
  objects.some((object) => !object.children().some(({ namespace }) => isSignatureNamespace(namespace)));

function obstacleIn(document: XmlDocument, bytes: Bytes): string | undefined {
  if (document.hasDoctype) return 'has a DOCTYPE';
  if (/^(?:efbbbf)?3c/.test(toHex(bytes.subarray(0, 4)))) return undefined;
  return utf16Layout(bytes) ? 'is in UTF-16' : 'starts with white space';
}

function findParent(document: XmlDocument, name: string, wanted: { xpath: string; description: string }): XmlElement {
  const [parent, ...others] = document.select(wanted.xpath);
  if (parent && others.length === 0) return parent;
  const found = parent ? `has ${others.length + 1}` : 'has none';
  throw new SealwrightError(
    'ERR_PARENT',
    `The signature must go into one element (${wanted.description}), and ${name} ${found}.`,
  );
}

function insideSignature(parent: XmlElement, name: string): SealwrightError {
  const cause = parent.parent ? `That element of ${name} belongs to a signature` : `${name} is itself a signature`;
  return new SealwrightError(
    'ERR_BREAKS_SIGNATURE',
    `${cause}, and has no place for another. Counter-sign it, or sign the file in a container instead.`,
    { details: { canCountersign: true } },
  );
}
