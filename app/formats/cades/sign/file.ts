/** CAdES in a file of its own, around its data (.p7m) or apart from it (.p7s), as a signing format. */
import { base64Start } from '../../../cms/detect.js';
import { contentNameOf, headOf, openCmsFile, unwrap } from '../../../cms/file.js';
import { asCmsError, CONTENT_TYPE } from '../../../cms/signed-data.js';
import { aroundContent, fieldsOf, identifier, NO_CONTENT, opening } from '../../../cms/write.js';
import { writeAtomically } from '../../../common/atomic-write.js';
import { concatBytes, type Bytes } from '../../../common/bytes.js';
import { TAG } from '../../../common/der.js';
import { SealwrightError, throwIfCancelled } from '../../../common/errors.js';
import { enforceLimit } from '../../../common/limits.js';
import { memorySource, openSource, type Input, type Source } from '../../../common/source.js';
import { message } from '../../../messages/message.js';
import type {
  Destination,
  PreparedSignature,
  Run,
  Saved,
  SigningFormat,
  SignRequest,
} from '../../../signature/signing.js';
import { CmsEditor, readSignatures, type Encapsulation } from './editor.js';
import { NO_SIGNERS } from './signer-draft.js';
import { existingSignatures, prepareSigner, warnOfBrokenSignatures, type Setting } from './signers.js';

export const cades: SigningFormat = {
  route(request, run) {
    const { files, packaging, choices } = request;
    if (files.length > 1) throw new SealwrightError('ERR_PACKAGING', message('cades-sign.several-files'));
    if (takesSigner(request))
      return { suffix: undefined, mayReplaceInput: true, prepare: () => addSigner(request, run) };
    const [{ source, mediaType }] = files;
    const isAttached = packaging === 'cades';
    return {
      suffix: isAttached ? '.p7m' : '.p7s',
      mayReplaceInput: false,
      prepare() {
        const editor = new CmsEditor(source.name, NO_SIGNERS, isAttached ? attached(source) : DETACHED, source);
        const setting = { editor, run, firstIndex: 0, earlierSignatures: 0, readInPieces: undefined };
        return prepareSigner({ ...setting, save: (to) => save(editor, to) }, { ...choices, mimeType: mediaType });
      },
    };
  },

  async open({ source, detached }, run) {
    const setting = await openForChange(source, detached, run);
    const packaging = setting.editor.encapsulation.content ? 'cades' : 'cades-detached';
    return { packaging, signatures: await existingSignatures(setting), save: setting.save };
  },
};

export const DETACHED: Encapsulation = {
  contentType: CONTENT_TYPE.data,
  encodedContentType: identifier(CONTENT_TYPE.data),
  content: undefined,
  encapsulated: memorySource('', NO_CONTENT),
};

/** A bundle of certificates is signed like any file, and so is a .p7m that is to get a detached signature. */
function takesSigner({ files: [{ source, content }], packaging, detached = [] }: SignRequest): boolean {
  if (content.kind !== 'cms' || /\.p7[bc]$/i.test(source.name)) return false;
  return packaging === 'cades' || detached.length > 0 || /\.p7s$/i.test(source.name);
}

async function addSigner(request: SignRequest, run: Run): Promise<PreparedSignature> {
  const { files, packaging, choices, detached = [] } = request;
  const setting = await openForChange(files[0].source, detached, run);
  const { name, encapsulation, signedContent } = setting.editor;
  const own = encapsulation.content ? 'cades' : 'cades-detached';
  if (packaging !== own)
    throw new SealwrightError('ERR_PACKAGING', message('cades-sign.other-packaging', { name, own }));
  const earlier = (await setting.editor.signatures()).filter(({ signature }) => signature.countersigns === undefined);
  const isOtherData = earlier.every(({ signature }) => signature.signedItems[0]!.status !== 'intact');
  if (!encapsulation.content && signedContent && isOtherData) {
    const about = { name, data: signedContent.name };
    throw new SealwrightError('ERR_SIGNATURE_BROKEN', message('cades-sign.not-its-data', about));
  }
  await warnOfBrokenSignatures(setting);
  return prepareSigner(setting, choices);
}

async function openForChange(given: Source, detached: readonly Input[], run: Run): Promise<Setting> {
  // Only a reading to the very end is checked against the expected digest.
  const source = given.path ? given : memorySource(given.name, await given.read('containerBytes'));
  const { name } = source;
  const { signedData, content, trailingBytes } = await openCmsFile(source);
  if (signedData.signerInfos.length === 0) {
    throw new SealwrightError('ERR_NO_SIGNATURE', message('cades-sign.no-signer', { name }));
  }
  if (trailingBytes > 0) run.warn(message('cades-sign.trailing-bytes', { name, count: trailingBytes }));
  if (base64Start(await headOf(source)) !== undefined) run.warn(message('cades-sign.now-binary', { name }));
  const supplied = await Promise.all(detached.map(openSource));
  const signed = content ?? supplied.find((file) => supplied.length === 1 || file.name === contentNameOf(name));
  try {
    const editor = new CmsEditor(name, fieldsOf(await headOf(await unwrap(source)), signedData), signedData, signed);
    const earlierSignatures = (await editor.signatures()).length;
    return { editor, run, firstIndex: 0, earlierSignatures, readInPieces: source, save: (to) => save(editor, to) };
  } catch (cause) {
    throw asCmsError(cause);
  }
}

function attached(content: Source): Encapsulation {
  const { size } = content;
  const explicit = opening(0xa0, opening(TAG.octetString, new Uint8Array(), size), size);
  const header = opening(TAG.sequence, concatBytes([DETACHED.encodedContentType, explicit]), size);
  return { ...DETACHED, content, encapsulated: between(header, content, new Uint8Array()) };
}

function between(before: Bytes, middle: Source, after: Bytes): Source {
  const size = before.length + middle.size + after.length;
  return {
    name: middle.name,
    size,
    async *chunks() {
      yield before;
      yield* middle.chunks();
      yield after;
    },
    async read(limit) {
      enforceLimit(limit, size);
      return concatBytes([before, await middle.read(limit), after]);
    },
  };
}

export function encoded({ fields, encapsulation: { encapsulated } }: CmsEditor): Source {
  const { before, after } = aroundContent(fields, encapsulated.size);
  return between(before, encapsulated, after);
}

async function save(editor: CmsEditor, { output, overwrite, signal }: Destination): Promise<Saved> {
  const source = encoded(editor);
  // The content is copied from a file that may have changed since it was hashed.
  const check = async (written: Input): Promise<void> => {
    const { signedData, content } = await openCmsFile(await openSource(written));
    const signatures = await readSignatures(signedData, content ?? editor.signedContent);
    await editor.assertKeptIn(signatures).catch((cause: unknown) => {
      throw new SealwrightError('ERR_FILE_CHANGED', message('signing.input.changed', { name: editor.name }), { cause });
    });
  };
  if (output === undefined) {
    const bytes = await source.read('containerBytes');
    await check({ name: editor.name, bytes });
    return { bytes };
  }
  await writeAtomically(
    output,
    async (file) => {
      for await (const chunk of source.chunks()) {
        throwIfCancelled(signal);
        await file.writeFile(chunk);
      }
    },
    { overwrite, check },
  );
  return { output };
}
