/** From a file's bytes to the signature model, through the format that its content shows. */
import { SealwrightError, reasonOf } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { memorySource, openSource, type Input, type Source } from '../common/source.js';
import { message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import type { FileToValidate, InnerFile, SignedFile } from '../signature/model.js';
import type { ReadRequest } from '../signature/reading.js';
import { withFileDigest } from './file-digest.js';
import { detectFormat, foreignSignatureIn, seemsSigned, type Format } from './detect.js';
import { hidesPdf } from './hidden-pdf.js';
import { readXmlFile } from './xades/read/documents.js';

const SMALL_FILE_BYTES = 4 * 1024 * 1024;
const MAX_LAYERS = LIMITS.nestedFiles.max;

/** Throws ERR_NO_SIGNATURE or ERR_UNSUPPORTED_FORMAT when there is nothing to judge. */
export async function readSignedFile(
  input: Input,
  detached: readonly Input[] = [],
  suppliedCertificates: () => readonly Certificate[] = () => [],
  password?: string,
): Promise<FileToValidate> {
  const given = await openSource(input);
  const source = await inMemoryIfSmall(given);
  const format = await detectFormat(source);
  const suppliedFiles = (): Promise<Source[]> => Promise.all(detached.map(openSource));
  const file = await readLayers(format, { source, path: given.path, suppliedFiles, suppliedCertificates, password }, 1);
  if (!file) throw whyNoSignature(source, format);
  return file;
}

async function readLayers(format: Format, request: ReadRequest, layer: number): Promise<FileToValidate | undefined> {
  const file = await withFileDigest(request.source, async () => {
    const read = await readAs(format, request);
    return read && { ...read, hidesPdf: await hidesPdf(request.source, read) };
  });
  if (!file?.content) return file;
  const source = await inMemoryIfSmall(file.content);
  const inner = await readInner({ ...request, source, path: undefined, suppliedFiles: async () => [] }, layer + 1);
  return { ...file, inner };
}

/** Anything can be signed, so content that cannot be read is a fault only if it would be taken for a signed file. */
async function readInner(request: ReadRequest, layer: number): Promise<InnerFile | undefined> {
  const { source } = request;
  const { name } = source;
  const format = await detectFormat(source);
  let unreadable = message('file.nested-too-deeply', { count: MAX_LAYERS });
  try {
    if (layer <= MAX_LAYERS) {
      const file = await readLayers(format, request, layer);
      if (file) return { name, file };
      if (!foreignSignatureIn(format)) return undefined;
      unreadable = reasonOf(whyNoSignature(source, format));
    }
  } catch (error) {
    if (!(error instanceof SealwrightError)) throw error;
    unreadable = reasonOf(error);
  }
  return (await seemsSigned(source, format)) ? { name, unreadable } : undefined;
}

/** Only XML is loaded beforehand, since most files are that. */
async function readAs(format: Format, request: ReadRequest): Promise<SignedFile | undefined> {
  switch (format.kind) {
    case 'xml':
      return readXmlFile(request);
    case 'container':
      return (await import('./asic/read.js')).readContainer(format.container, request);
    case 'pdf':
      return (await import('./pades/read.js')).readPdfFile(request);
    case 'cms':
      return (await import('./cades/read.js')).readCmsFile(request);
    case 'timestamp':
      return (await import('./timestamp/read.js')).readTimestampFile(request);
    default:
      return undefined;
  }
}

/** In a batch of invoices, opening each file again costs more than checking it. */
async function inMemoryIfSmall(source: Source): Promise<Source> {
  return source.size <= SMALL_FILE_BYTES ? memorySource(source.name, await source.read('xmlBytes')) : source;
}

function whyNoSignature({ name }: Source, format: Format): SealwrightError {
  if (format.kind === 'unreadable-zip') return format.error;
  if (format.kind === 'empty') return new SealwrightError('ERR_EMPTY_FILE', message('file.empty', { name }));
  const foreign = foreignSignatureIn(format);
  if (foreign) {
    const why = message('file.foreign-signature', { name, format: foreign });
    return new SealwrightError('ERR_UNSUPPORTED_FORMAT', why, { details: { format: foreign } });
  }
  const why = message(format.kind === 'other' ? 'file.unknown-kind' : 'file.no-signature', { name });
  return new SealwrightError('ERR_NO_SIGNATURE', why);
}
