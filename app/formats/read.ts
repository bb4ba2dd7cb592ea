/** From a file's bytes to the signature model, through the format that its content shows. */
import { SealwrightError } from '../common/errors.js';
import { memorySource, openSource, type Input, type Source } from '../common/source.js';
import { message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import type { SignedFile } from '../signature/model.js';
import type { ReadRequest } from '../signature/reading.js';
import { detectFormat, foreignSignatureIn, type Format } from './detect.js';
import { readXmlFile } from './xades/read/documents.js';

const SMALL_FILE_BYTES = 4 * 1024 * 1024;

/** Throws ERR_NO_SIGNATURE or ERR_UNSUPPORTED_FORMAT when there is nothing to judge. */
export async function readSignedFile(
  input: Input,
  detached: readonly Input[] = [],
  suppliedCertificates: () => readonly Certificate[] = () => [],
  password?: string,
): Promise<SignedFile> {
  const given = await openSource(input);
  const source = await inMemoryIfSmall(given);
  const format = await detectFormat(source);
  const suppliedFiles = (): Promise<Source[]> => Promise.all(detached.map(openSource));
  const file = await readAs(format, { source, path: given.path, suppliedFiles, suppliedCertificates, password });
  if (!file) throw await whyNoSignature(source, format);
  return file;
}

/** Only XML is loaded beforehand, since most files are that. */
async function readAs(format: Format, request: ReadRequest): Promise<SignedFile | undefined> {
  switch (format.kind) {
    case 'xml':
      return readXmlFile(request);
    case 'container':
      return (await import('./asic/read.js')).readContainer(format.container, request);
    default:
      return undefined;
  }
}

/** In a batch of invoices, opening each file again costs more than checking it. */
async function inMemoryIfSmall(source: Source): Promise<Source> {
  return source.size <= SMALL_FILE_BYTES ? memorySource(source.name, await source.read('xmlBytes')) : source;
}

async function whyNoSignature(source: Source, format: Format): Promise<SealwrightError> {
  const { name } = source;
  if (format.kind === 'unreadable-zip') return format.error;
  if (format.kind === 'empty') return new SealwrightError('ERR_EMPTY_FILE', message('file.empty', { name }));
  const foreign = await foreignSignatureIn(source, format);
  if (foreign || format.kind === 'pdf') {
    const why = foreign ? message('file.foreign-signature', { name, format: foreign }) : message('file.pdf', { name });
    return new SealwrightError('ERR_UNSUPPORTED_FORMAT', why, { details: { format: foreign ?? format.kind } });
  }
  const why = message(format.kind === 'other' ? 'file.unknown-kind' : 'file.no-signature', { name });
  return new SealwrightError('ERR_NO_SIGNATURE', why);
}
