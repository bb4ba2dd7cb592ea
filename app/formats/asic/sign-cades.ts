/** ASiC with CAdES as a signing format. */
import { parseSignedData } from '../../cms/signed-data.js';
import { fieldsOf } from '../../cms/write.js';
import { utf8 } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { mediaTypeByName, UNKNOWN_MEDIA_TYPE } from '../../common/media-types.js';
import { memorySource } from '../../common/source.js';
import { message, type Message } from '../../messages/message.js';
import type { Detected, PreparedSignature, Run, SigningFormat, SignRequest } from '../../signature/signing.js';
import { CmsEditor } from '../cades/sign/editor.js';
import { DETACHED } from '../cades/sign/file.js';
import { generalHashFor, NO_SIGNERS } from '../cades/sign/signer-draft.js';
import { existingSignatures, prepareSigner, warnOfBrokenSignatures, type Setting } from '../cades/sign/signers.js';
import { CadesWorkspace, writeListing, type ListedFile } from './cades-workspace.js';
import { assertStorable, assertUnpacksAsSigned, cannotAddTo, withSignatureFiles } from './compose.js';
import { findStructureFaults, MEDIA_TYPES, MIMETYPE, type Container } from './container.js';
import { readListings, type Listing } from './listings.js';

interface Content extends Detected {
  readonly container?: Container;
}

export const asicCades: SigningFormat<Content> = {
  route(request, run) {
    const given = request.files.length === 1 ? request.files[0].content.container : undefined;
    const container = given && takesSigner(given) ? given : undefined;
    return {
      suffix: container ? undefined : '.asice',
      mayReplaceInput: container !== undefined,
      prepare: () => (container ? addSigner(container, request, run) : signInNewContainer(request, run)),
    };
  },

  async open({ content }, run) {
    const { settings, workspace } = await openForChange(content.container!, run);
    const signatures = (await Promise.all(settings.map(existingSignatures))).flat();
    if (signatures.length === 0) return undefined;
    return { packaging: 'asice-cades', signatures, save: (destination) => workspace.save(destination) };
  },
};

/** A container holds one kind of signature (ETSI EN 319 162-1, 4.4.1), so any other is signed whole, like any file. */
function takesSigner({ format, cadesFiles, signatureFiles }: Container): boolean {
  return format !== 'odf' && cadesFiles.length > 0 && signatureFiles.length === 0;
}

function signInNewContainer(request: SignRequest, run: Run): Promise<PreparedSignature> {
  const sources = request.files.map(({ source }) => source);
  assertStorable(sources.map(({ name }) => name));
  const items = [memorySource(MIMETYPE, utf8(MEDIA_TYPES['asic-e'])), ...sources].map((source) => ({ source }));
  const workspace = new CadesWorkspace(sources[0]!.name, items);
  return signInOwnFile(workspace, request.files, request, { run, earlierSignatures: 0, readInPieces: undefined });
}

async function addSigner(container: Container, request: SignRequest, run: Run): Promise<PreparedSignature> {
  const { settings, workspace } = await openForChange(container, run);
  const [fault] = findStructureFaults(container);
  if (fault) throw cannotAddTo(container, fault);
  for (const setting of settings) await warnOfBrokenSignatures(setting);
  // ASiC-S has one signature file for all its signers (4.3.3.2).
  if (container.format === 'asic-s') return prepareSigner(settings[0]!, request.choices);
  assertUnpacksAsSigned(container, [new Set(container.dataFiles.map(({ name }) => name))]);
  const files = container.dataFiles.map((source) => ({
    source,
    mediaType: mediaTypeByName(source.name) || UNKNOWN_MEDIA_TYPE,
  }));
  return signInOwnFile(workspace, files, request, settings[0]!);
}

async function signInOwnFile(
  workspace: CadesWorkspace,
  files: readonly ListedFile[],
  { choices, algorithm }: SignRequest,
  { run, earlierSignatures, readInPieces }: Pick<Setting, 'run' | 'earlierSignatures' | 'readInPieces'>,
): Promise<PreparedSignature> {
  const name = workspace.freeName('signature', 'p7s');
  const hash = algorithm ? generalHashFor(algorithm) : 'SHA-256';
  const listing = await writeListing({ name, mediaType: 'application/pkcs7-signature' }, files, hash);
  const manifest = workspace.put(workspace.freeName('ASiCManifest', 'xml'), listing);
  const editor = new CmsEditor(name, NO_SIGNERS, DETACHED, manifest);
  workspace.editors.set(name, editor);
  workspace.expectIntact(name, files.length);
  const setting: Setting = {
    editor,
    run,
    earlierSignatures,
    readInPieces,
    firstIndex: earlierSignatures,
    archive: workspace.archiveOf(name),
    save: (destination) => workspace.save(destination),
  };
  // What is signed is the manifest, which states the files' own types.
  return prepareSigner(setting, { ...choices, mimeType: 'text/xml' });
}

async function openForChange(
  container: Container,
  run: Run,
): Promise<{ workspace: CadesWorkspace; settings: Setting[] }> {
  const { source, format, cadesFiles, otherFiles } = container;
  if (otherFiles.some(({ name }) => /evidencerecord|\.ers$/i.test(name))) {
    throw new SealwrightError('ERR_BREAKS_SIGNATURE', message('cades-sign.evidence-record', { name: source.name }));
  }
  enforceLimit('signatures', cadesFiles.length);
  enforceLimit(
    'evidenceBytes',
    cadesFiles.reduce((sum, { size }) => sum + size, 0),
  );
  const workspace = new CadesWorkspace(source.name, withSignatureFiles(container, new Map()));
  const listings = await readListings(container);
  await workspace.takeNoteOf(container, listings);
  const opened: Omit<Setting, 'earlierSignatures'>[] = [];
  let count = 0;
  for (const file of cadesFiles) {
    const bytes = await file.read('evidenceBytes');
    const signedData = parseSignedData(bytes);
    const listing = listings.get(file)?.[0];
    const signed = listing?.manifest ?? (format === 'asic-s' ? container.resolver(undefined) : undefined);
    if (!signed) throw cannotAddTo(container, message('cades-sign.no-listing', { entry: file.name }));
    assertUnpacksAsSigned(container, [new Set((listing?.entries ?? [signed]).map(({ name }) => name))]);
    const editor = new CmsEditor(file.name, fieldsOf(bytes, signedData), signedData, signed);
    workspace.editors.set(file.name, editor);
    // In an ASiC-S the signature signs the data itself, so its own archive timestamp will do.
    const usesManifests = listing !== undefined || listings.size > 0;
    opened.push({
      editor,
      run,
      firstIndex: count,
      archive: usesManifests ? workspace.archiveOf(file.name) : undefined,
      listingFault: faultOf(listing),
      readInPieces: source,
      save: (destination) => workspace.save(destination),
    });
    count += (await editor.signatures()).length;
  }
  return { workspace, settings: opened.map((setting) => ({ ...setting, earlierSignatures: count })) };
}

function faultOf(listing: Listing | undefined): Message | undefined {
  const faulty = listing?.entries.find(({ status }) => status !== 'intact');
  return faulty && (faulty.reason ?? message('cades-sign.entry-changed', { entry: faulty.name }));
}
