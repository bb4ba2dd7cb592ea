/** ASiC with XAdES as a signing format. */
import { utf8 } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { mediaTypeByName, UNKNOWN_MEDIA_TYPE } from '../../common/media-types.js';
import { entryResolver } from '../../common/resolvers.js';
import { message } from '../../messages/message.js';
import type { SignatureProperties } from '../../signature/choices.js';
import type { Detected, SigningFormat, SignRequest } from '../../signature/signing.js';
import { DSIG } from '../../xmldsig/namespaces.js';
import { referenceHash, type ReferenceDraft } from '../xades/build/draft.js';
import { prepareSignature } from '../xades/new-signature.js';
import { fileReferences, inside, XML_DECLARATION, type Placement } from '../xades/place/placement.js';
import { profileOf, styleOf } from '../xades/style.js';
import { Workspace } from '../xades/workspace.js';
import { openForChange, saveZip } from './changes.js';
import { assertStorable, assertUnpacksAsSigned, cannotAddTo, newContainer, nextSignatureName } from './compose.js';
import { ASIC_NAMESPACE, findStructureFaults, type Container } from './container.js';
import { readManifest } from './manifest.js';

interface Content extends Detected {
  readonly container?: Container;
}

export const asic: SigningFormat<Content> = {
  route(request, run) {
    const { files, choices } = request;
    const style = styleOf(choices, profileOf(choices));
    const given = files.length === 1 ? files[0].content.container : undefined;
    const container = given && takesSigner(given) ? given : undefined;
    const isOnePdf = files.length === 1 && files[0].content.kind === 'pdf';
    if (isOnePdf && choices.packaging === undefined) run.hint(message('cades-sign.pdf-in-container'));
    return {
      suffix: container ? undefined : '.asice',
      mayReplaceInput: container !== undefined,
      async prepare() {
        const workspace = new Workspace(run);
        const placement = container
          ? await placeInContainer(workspace, container, choices)
          : placeInNewContainer(workspace, request);
        await workspace.warnOfBrokenSignatures();
        return prepareSignature(workspace, placement, style);
      },
    };
  },

  async open(request, run) {
    const { content } = request;
    const { signatureFiles, cadesFiles } = content.container!;
    if (signatureFiles.length === 0 && cadesFiles.length > 0) {
      return (await import('./sign-cades.js')).asicCades.open(request, run);
    }
    const workspace = new Workspace(run);
    await openForChange(workspace, content.container!);
    if (workspace.signatures.length === 0) return undefined;
    return (await import('../xades/signed-file.js')).openedFile(workspace, 'asice');
  },
};

/** OpenDocument, ADOC and containers with CAdES have rules of their own, so they are signed whole, like any file. */
function takesSigner({ format, mimeType, unsupportedSignature, signatureFiles, dataFiles }: Container): boolean {
  const isAsic = mimeType === undefined || mimeType.startsWith('application/vnd.etsi.asic-');
  const hasPlace = format === 'asic-e' || signatureFiles.length === 1;
  return isAsic && hasPlace && !unsupportedSignature && dataFiles.length > 0;
}

function placeInNewContainer(workspace: Workspace, { files, choices, algorithm }: SignRequest): Placement {
  const hash = algorithm ? referenceHash(algorithm) : 'SHA-256';
  const name = nextSignatureName();
  assertStorable(files.map(({ source }) => source.name));
  workspace.resolver = entryResolver(files.map(({ source }) => source));
  workspace.pack = (written, destination) => saveZip(newContainer(files, written.get(name)!, hash), destination);
  return inOwnFile(workspace, name, fileReferences(files, choices));
}

/** One more signature over every data file. */
async function placeInContainer(
  workspace: Workspace,
  container: Container,
  properties: SignatureProperties,
): Promise<Placement> {
  await openForChange(workspace, container);
  const [fault] = findStructureFaults(container);
  if (fault) throw cannotAddTo(container, fault);
  assertUnpacksAsSigned(container, [new Set(container.dataFiles.map(({ name }) => name))]);
  // BDOC validators compare a signature's media types with the manifest's.
  const listed = await readManifest(container);
  const files = container.dataFiles.map((source) => ({
    source,
    mediaType: listed.get(source.name) || mediaTypeByName(source.name) || UNKNOWN_MEDIA_TYPE,
  }));
  const references = fileReferences(files, properties);
  if (container.format === 'asic-e') return inOwnFile(workspace, nextSignatureName(container), references);

  // ASiC-S has one signature file for all its signatures (ETSI EN 319 162-1, 4.3.3.2).
  const document = workspace.signatures[0]?.element.document;
  if (!document || document.root.is(DSIG, 'Signature')) {
    const why = message('signing.container.no-place', { name: container.source.name });
    throw new SealwrightError('ERR_BREAKS_SIGNATURE', why, { details: { canCountersign: !!document } });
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
