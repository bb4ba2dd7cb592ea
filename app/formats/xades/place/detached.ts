import { utf8 } from '../../../common/bytes.js';
import { SealwrightError } from '../../../common/errors.js';
import { enforceLimit } from '../../../common/limits.js';
import type { ReferenceDraft } from '../build/draft.js';
import { detachedResolver, uriOfName } from '../../../common/resolvers.js';
import { XML_DECLARATION, type Placement } from './placement.js';
import type { FileToSign } from '../../../verbs/signing/route.js';
import type { Settings } from '../../../verbs/signing/settings.js';
import type { Workspace } from '../workspace.js';

/** With no transforms, so that each file's own bytes are digested, XML or not. */
export function fileReferences(
  files: readonly Pick<FileToSign, 'source' | 'mediaType'>[],
  { properties: { description } }: Settings,
): ReferenceDraft[] {
  enforceLimit('references', files.length + 1);
  return files.map(({ source, mediaType }) => ({
    uri: uriOfName(source.name),
    format: { mimeType: mediaType, description },
  }));
}

export function placeDetached(workspace: Workspace, files: readonly FileToSign[], settings: Settings): Placement {
  const resolver = detachedResolver(files.map(({ source }) => source));
  const references = fileReferences(files, settings);
  const hidden = files.find(({ source }, index) => !source.name || resolver(references[index]!.uri) !== source);
  if (hidden) {
    const message = `A detached signature finds its files by name, so "${hidden.source.name}" needs a name of its own.`;
    throw new SealwrightError('ERR_ENTRY_NAME', message);
  }
  workspace.resolver = resolver;
  return {
    references,
    place: async (markup) => (await workspace.create(utf8(XML_DECLARATION + markup), 'The signature')).root,
  };
}
