import { utf8 } from '../../../common/bytes.js';
import { SealwrightError } from '../../../common/errors.js';
import { enforceLimit } from '../../../common/limits.js';
import { detachedResolver, uriOfName } from '../../../common/resolvers.js';
import { message } from '../../../messages/message.js';
import type { SignatureProperties } from '../../../signature/choices.js';
import type { FileToSign } from '../../../signature/signing.js';
import type { XmlElement } from '../../../xml/document.js';
import type { ReferenceDraft, SignedData } from '../build/draft.js';
import type { Workspace } from '../workspace.js';

/** What a new signature signs and where it goes. */
export interface Placement extends SignedData {
  /** Puts the markup of a ds:Signature in its place. */
  place(markup: string): Promise<XmlElement>;
  /** Set when that place is inside the input, where it could disturb something. */
  readonly parent?: XmlElement;
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

export function inside(parent: XmlElement, data: SignedData): Placement {
  return { ...data, parent, place: async (markup) => parent.document.insert(parent, 'append', markup)[0]! };
}

/** With no transforms, so that each file's own bytes are digested, XML or not. */
export function fileReferences(
  files: readonly Pick<FileToSign, 'source' | 'mediaType'>[],
  { description }: SignatureProperties,
): ReferenceDraft[] {
  enforceLimit('references', files.length + 1);
  return files.map(({ source, mediaType }) => ({
    uri: uriOfName(source.name),
    format: { mimeType: mediaType, description },
  }));
}

export function placeDetached(
  workspace: Workspace,
  files: readonly FileToSign[],
  properties: SignatureProperties,
): Placement {
  const resolver = detachedResolver(files.map(({ source }) => source));
  const references = fileReferences(files, properties);
  const hidden = files.find(({ source }, index) => !source.name || resolver(references[index]!.uri) !== source);
  if (hidden) {
    throw new SealwrightError('ERR_ENTRY_NAME', message('signing.detached.needs-name', { name: hidden.source.name }));
  }
  workspace.resolver = resolver;
  return {
    references,
    place: async (markup) => (await workspace.create(utf8(XML_DECLARATION + markup))).root,
  };
}
