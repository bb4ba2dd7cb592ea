import { toHex, type Bytes } from '../../../common/bytes.js';
import { SealwrightError } from '../../../common/errors.js';
import type { TransformDraft } from '../build/draft.js';
import { CANONICALIZATION_URIS, TRANSFORM_URIS } from '../../../xmldsig/algorithms.js';
import { DSIG, isSignatureNamespace } from '../../../xmldsig/namespaces.js';
import { enclosingSignature, type XmlSignature } from '../../../xmldsig/signature.js';
import type { XmlDocument, XmlElement } from '../../../xml/document.js';
import { layoutOf, utf16Layout } from '../../../xml/encoding.js';
import { inside, type Placement } from './placement.js';
import { message, paragraph, type MessageParameter } from '../../../messages/message.js';
import type { SignatureChoices } from '../../../signature/choices.js';
import type { FileToSign } from '../../../signature/signing.js';
import { profileOf } from '../style.js';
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
  choices: SignatureChoices,
): Promise<Placement> {
  const { soleSigner, description } = choices;
  const bytes = await source.read('xmlBytes');
  const document = await workspace.open(bytes, source.name);
  assertSignable(document, bytes, source.name);
  const parent = findParent(document, source.name, choices);
  if (parent.is(DSIG, 'Signature') || enclosingSignature(parent)) throw insideSignature(parent, source.name);
  const obstacle = obstacleIn(document, bytes);
  if (obstacle) workspace.run.warn(message(`signing.enveloped.${obstacle}`, { name: source.name }));
  if (!soleSigner && workspace.signatures.some(envelopsData)) {
    workspace.run.warn(message('signing.enveloped.data-in-signature'));
  }
  await workspace.willChange(document, 'signature');
  const transforms = soleSigner ? WITHOUT_OWN_SIGNATURE : WITHOUT_ANY_SIGNATURE;
  const format = { mimeType: mediaType, description };
  return inside(parent, { references: [{ uri: '', transforms, format }] });
}

function assertSignable(document: XmlDocument, bytes: Bytes, name: string): void {
  // Throws for an encoding that cannot be added to.
  layoutOf(bytes, name);
  if (!document.hasDefaultAttributes) return;
  throw new SealwrightError('ERR_XML_DOCTYPE', message('signing.enveloped.default-attributes', { name }));
}

const envelopsData = ({ objects }: XmlSignature): boolean =>
  objects.some((object) => !object.children().some(({ namespace }) => isSignatureNamespace(namespace)));

/** What some validators refuse in a signed document. */
function obstacleIn(document: XmlDocument, bytes: Bytes): 'doctype' | 'utf-16' | 'leading-space' | undefined {
  if (document.hasDoctype) return 'doctype';
  const startsWithMarkup = /^(?:efbbbf)?3c/.test(toHex(bytes.subarray(0, 4)));
  if (startsWithMarkup) return undefined;
  return utf16Layout(bytes) ? 'utf-16' : 'leading-space';
}

function findParent(document: XmlDocument, name: string, choices: SignatureChoices): XmlElement {
  const only = (xpath: string, wanted: MessageParameter): XmlElement => {
    const found = document.select(xpath);
    if (found.length === 1) return found[0]!;
    throw new SealwrightError('ERR_PARENT', message('signing.parent.not-one', { wanted, name, count: found.length }));
  };
  if (choices.parent !== undefined) return only(choices.parent, choices.parent);
  const place = profileOf(choices)?.parent;
  return place ? only(place.xpath, place.messages?.description ?? place.description) : document.root;
}

function insideSignature(parent: XmlElement, name: string): SealwrightError {
  const problem = message(parent.parent ? 'signing.parent.in-signature' : 'signing.parent.is-signature', { name });
  return new SealwrightError('ERR_BREAKS_SIGNATURE', paragraph([problem, message('signing.instead.countersign')]), {
    details: { canCountersign: true },
  });
}
