/** What a signed file wraps. Nothing here says that a signature is valid. */
import { hasCode, SealwrightError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import type { Source } from '../common/source.js';
import { message, type Message } from '../messages/message.js';
import { inEnglish } from '../messages/words.js';
import type { SignedFile } from '../signature/model.js';
import type { ReadRequest } from '../signature/reading.js';
import type { Container } from './asic/container.js';
import { detectFormat } from './detect.js';

const MAX_LAYERS = LIMITS.nestedFiles.max;

export interface Content {
  /** Its name is as the file gives it, and is not safe as a path. */
  readonly source: Source;
  readonly protection: 'signature' | 'timestamp';
}

export interface Contents {
  readonly format: SignedFile['format'];
  /** Only what a signature or a timestamp is about. Never empty. */
  readonly contents: readonly Content[];
  /** The names of what the file also holds, which none is about. */
  readonly leftOut: readonly string[];
}

/** Throws ERR_NOTHING_TO_EXTRACT for a file that is no wrapper, and ERR_NO_SIGNATURE for an unsigned one. */
export async function listContents(source: Source): Promise<Contents> {
  const { name } = source;
  const format = await detectFormat(source);
  switch (format.kind) {
    case 'cms':
      return { format: 'cms', contents: [signed(await innermostContent(source))], leftOut: [] };
    case 'timestamp':
      return listTimestamped(source);
    case 'container':
      return listEntries(format.container);
    case 'xml':
      return listInXml(source);
    case 'pdf':
      throw nothingToExtract(message('extract.nothing.pdf', { name }));
    case 'unreadable-zip':
      throw format.error;
    case 'empty':
      throw new SealwrightError('ERR_EMPTY_FILE', message('file.empty', { name }));
    default:
      throw unsigned(source);
  }
}

const signed = (source: Source): Content => ({ source, protection: 'signature' });

const nothingToExtract = (why: Message): SealwrightError => new SealwrightError('ERR_NOTHING_TO_EXTRACT', why);

const unsigned = ({ name }: Source): SealwrightError =>
  new SealwrightError('ERR_NO_SIGNATURE', message('extract.unsigned', { name }));

function requestFor(source: Source): ReadRequest {
  return {
    source,
    path: undefined,
    password: undefined,
    suppliedFiles: async () => [],
    suppliedCertificates: () => [],
  };
}

/** Each signer of a .p7m may wrap it once more. */
async function innermostContent(file: Source): Promise<Source> {
  const { openCmsFile } = await import('../cms/file.js');
  const { signedData, content: outermost } = await openCmsFile(file);
  if (signedData.signerInfos.length === 0) throw unsigned(file);
  if (!outermost) throw nothingToExtract(message('extract.nothing.detached', { name: file.name }));
  let content = outermost;
  for (let layer = 1; (await detectFormat(content)).kind === 'cms'; layer++) {
    if (layer === MAX_LAYERS) {
      throw new SealwrightError(
        'ERR_LIMIT',
        message('extract.too-many-layers', { name: file.name, count: MAX_LAYERS }),
      );
    }
    const inner = await openCmsFile(content).catch((error: unknown) => {
      if (!hasCode(error, 'ERR_CMS_MALFORMED')) throw error;
    });
    // Anything can be signed: a detached signature, a bundle of certificates or a damaged file too.
    if (!inner?.content || inner.signedData.signerInfos.length === 0) break;
    content = inner.content;
  }
  return content;
}

/** A signed file in it comes out whole: without its signature it would be merely timestamped. */
async function listTimestamped(file: Source): Promise<Contents> {
  const { content } = await (await import('./timestamp/file.js')).openTimestampFile(file);
  if (!content) throw nothingToExtract(message('extract.nothing.detached', { name: file.name }));
  return { format: 'timestamp', contents: [{ source: content, protection: 'timestamp' }], leftOut: [] };
}

async function listEntries(container: Container): Promise<Contents> {
  const { source: file, format, dataFiles } = container;
  const read = await (await import('./asic/read.js')).readWithEntries(container, requestFor(file));
  if (!read) throw unsigned(file);
  if (format === 'odf') throw nothingToExtract(message('extract.nothing.document', { name: file.name }));
  const contents: Content[] = [];
  const leftOut: string[] = [];
  for (const source of dataFiles) {
    if (read.signed.has(source)) contents.push(signed(source));
    else if (read.timestamped.has(source)) contents.push({ source, protection: 'timestamp' });
    else leftOut.push(source.name);
  }
  if (contents.length === 0) throw nothingToExtract(message('extract.nothing.covered', { name: file.name }));
  return { format, contents, leftOut };
}

async function listInXml(file: Source): Promise<Contents> {
  const enclosed = await (await import('./xades/extract.js')).listEnclosed(requestFor(file));
  if (!enclosed) throw unsigned(file);
  if (enclosed.files.length === 0) throw nothingToExtract(message('extract.nothing.xml', { name: file.name }));
  return {
    format: 'xml',
    contents: enclosed.files.map(signed),
    leftOut: enclosed.leftOut.map((each) => inEnglish(each)),
  };
}
