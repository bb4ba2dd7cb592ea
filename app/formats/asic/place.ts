import { assertStorable, assertUnpacksAsSigned, cannotAddTo, newContainer, nextSignatureName } from './compose.js';
import { ASIC_NAMESPACE, findStructureFaults, type Container } from './container.js';
import { inEnglish } from '../../messages/words.js';
import { readManifest } from './manifest.js';
import { utf8 } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import type { HashName } from '../../webcrypto/schemes.js';
import type { ReferenceDraft } from '../xades/build/draft.js';
import { mediaTypeByName, UNKNOWN_MEDIA_TYPE } from '../../common/media-types.js';
import { DSIG } from '../../xmldsig/namespaces.js';
import { entryResolver } from '../../common/resolvers.js';
import { openForChange, saveZip } from './changes.js';
import { fileReferences } from '../xades/place/detached.js';
import { inside, XML_DECLARATION, type Placement } from '../xades/place/placement.js';
import type { FileToSign } from '../../verbs/signing/route.js';
import type { Settings } from '../../verbs/signing/settings.js';
import type { Workspace } from '../xades/workspace.js';

export function placeInNewContainer(
  workspace: Workspace,
  files: readonly FileToSign[],
  settings: Settings,
  hash: HashName,
): Placement {
  const name = nextSignatureName();
  assertStorable(files.map(({ source }) => source.name));
  workspace.resolver = entryResolver(files.map(({ source }) => source));
  workspace.pack = (written, options) => saveZip(newContainer(files, written.get(name)!, hash), options);
  return inOwnFile(workspace, name, fileReferences(files, settings));
}

/** One more signature over every data file. */
export async function placeInContainer(
  workspace: Workspace,
  container: Container,
  settings: Settings,
): Promise<Placement> {
  await openForChange(workspace, container);
  const [fault] = findStructureFaults(container);
  if (fault) throw cannotAddTo(container, inEnglish(fault)); // TRANSITIONAL;
  assertUnpacksAsSigned(container, [new Set(container.dataFiles.map(({ name }) => name))]);
  // BDOC validators compare a signature's media types with the manifest's.
  const listed = await readManifest(container);
  const files = container.dataFiles.map((source) => ({
    source,
    mediaType: listed.get(source.name) || mediaTypeByName(source.name) || UNKNOWN_MEDIA_TYPE,
  }));
  const references = fileReferences(files, settings);
  if (container.format === 'asic-e') return inOwnFile(workspace, nextSignatureName(container), references);

  // ASiC-S has one signature file for all its signatures (ETSI EN 319 162-1, 4.3.3.2).
  const document = workspace.signatures[0]?.element.document;
  if (!document || document.root.is(DSIG, 'Signature')) {
    const message = `The signature file of ${container.source.name} has no place for another. Counter-sign it instead.`;
    throw new SealwrightError('ERR_BREAKS_SIGNATURE', message, { details: { canCountersign: !!document } });
  }
  await workspace.willChange(document, 'signature');
  return inside(document.root, { references });
}

function inOwnFile(workspace: Workspace, name: string, references: readonly ReferenceDraft[]): Placement {
  return {
    references,
    async place(markup) {
      const root = `<asic:XAdESSignatures xmlns:asic="${ASIC_NAMESPACE}">${markup}</asic:XAdESSignatures>`;
      return (await workspace.create(utf8(XML_DECLARATION + root), name)).root.child(DSIG, 'Signature')!;
    },
  };
}
