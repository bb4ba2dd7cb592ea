import { collect, concatBytes, toBase64, utf8 } from '../../../common/bytes.js';
import { enforceLimit } from '../../../common/limits.js';
import { fitsInXml } from '../style.js';
import { newId, type ObjectDraft, type ReferenceDraft } from '../build/draft.js';
import { CANONICALIZATION_URIS, TRANSFORM_URIS } from '../../../xmldsig/algorithms.js';
import { DSIG } from '../../../xmldsig/namespaces.js';
import { writeCanonical } from '../../../xml/c14n.js';
import { withXml, type XmlDocument } from '../../../xml/document.js';
import { subtree } from '../../../xml/node-set.js';
import { XML_DECLARATION, type Placement } from './placement.js';
import type { SignatureProperties } from '../../../signature/choices.js';
import type { FileToSign } from '../../../signature/signing.js';
import type { Workspace } from '../workspace.js';

interface Enveloped {
  readonly object: ObjectDraft;
  readonly reference: ReferenceDraft;
  readonly content: Uint8Array;
}

export async function placeEnveloping(
  workspace: Workspace,
  files: readonly FileToSign[],
  properties: SignatureProperties,
): Promise<Placement> {
  const envelopedSize = ({ source, content }: FileToSign): number => source.size * (content.kind === 'xml' ? 1 : 4 / 3);
  enforceLimit(
    'xmlBytes',
    files.reduce((sum, file) => sum + envelopedSize(file), 0),
  );
  const parts: Enveloped[] = [];
  for (const file of files) parts.push(await envelop(file, properties.description));
  return {
    references: parts.map(({ reference }) => reference),
    objects: parts.map(({ object }) => object),
    place: async (markup) => (await workspace.create(fillObjects(markup, parts))).root,
  };
}

async function envelop(
  { source, mediaType, content }: FileToSign,
  description: string | undefined,
): Promise<Enveloped> {
  const bytes = await source.read('xmlBytes');
  const asXml = content.kind === 'xml' ? await withXml(bytes, source.name, embeddable) : undefined;
  const id = newId('data');
  const algorithm = asXml ? CANONICALIZATION_URIS['c14n-1.0'] : TRANSFORM_URIS.base64;
  // The file's name has no other place in this packaging.
  const format = {
    mimeType: mediaType,
    description: description ?? (fitsInXml(source.name) ? source.name : undefined),
  };
  return {
    object: { id, mimeType: mediaType, encoding: asXml ? undefined : TRANSFORM_URIS.base64 },
    reference: { uri: `#${id}`, type: `${DSIG}Object`, transforms: [{ algorithm }], format },
    content: asXml ?? Buffer.from(toBase64(bytes), 'latin1'),
  };
}

/** The canonical form is UTF-8 with no DOCTYPE. A signed document goes as bytes: a new root would break it. */
function embeddable(document: XmlDocument): Uint8Array | undefined {
  if (document.elementsNamed(DSIG, 'Signature').length > 0) return undefined;
  const { tree } = document;
  return collect((sink) => writeCanonical(subtree(tree, tree.top, true), { kind: 'c14n-1.0', comments: true }, sink));
}

/** The data never passes through the element model, whose empty ds:Object elements come in the order of `parts`. */
function fillObjects(markup: string, parts: readonly Enveloped[]): Uint8Array {
  const between = (XML_DECLARATION + markup).split(/(?<=<ds:Object [^>]*)\/>/);
  return concatBytes(
    between.flatMap((text, index) => {
      const content = parts[index]?.content;
      return content ? [utf8(`${text}>`), content, utf8('</ds:Object>')] : [utf8(text)];
    }),
  );
}
