import type { Container } from './asic/container.js';
import { detectFormat, pdfHasSignature, type Format } from './detect.js';
import { SealwrightError } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import { memorySource, openSource, type Input, type Source } from '../common/source.js';
import { WorkBudget } from '../xml/budget.js';
import { parseXml, type XmlDocument } from '../xml/document.js';
import { statusOfError } from '../xmldsig/references.js';
import type { Resolver } from '../common/resolvers.js';
import { findSignatures, type XmlSignature } from '../xmldsig/signature.js';
import { pairDetachedFiles } from '../signature/detached-data.js';

/** An XML file, or one signature file of a container. */
export interface SignatureDocument {
  /** Its name in the container. */
  readonly entry: string | undefined;
  readonly signatures: readonly XmlSignature[];
  /** Why it could not be read. */
  readonly error?: SealwrightError;
}

/** A file with at least one XML signature. */
export interface SignedFile {
  readonly source: Source;
  readonly container: Container | undefined;
  readonly documents: readonly SignatureDocument[];
  /** The files that were given with it. A container's signatures use only the container. */
  readonly detached: readonly Source[];
  readonly resolver: Resolver;
}

const SMALL_FILE_BYTES = 4 * 1024 * 1024;

export const FOREIGN_SIGNATURES = {
  pdf: 'a PDF signature (PAdES)',
  cms: 'a CMS signature (CAdES, PKCS#7)',
  timestamp: 'only a timestamp or an evidence record (ASiC with no XAdES signature)',
  office: 'a Microsoft Office signature (OOXML)',
} as const;

/** Opens a file by its content and lends it to `work`. Throws ERR_NO_SIGNATURE or ERR_UNSUPPORTED_FORMAT. */
export async function withSignedFile<T>(
  input: Input,
  detachedInputs: readonly Input[],
  work: (file: SignedFile) => Promise<T>,
): Promise<T> {
  const given = await openSource(input);
  const source = await inMemoryIfSmall(given);
  const format = await detectFormat(source);
  const container = format.kind === 'container' ? format.container : undefined;
  const budget = new WorkBudget();
  const documents: SignatureDocument[] = [];
  const opened: XmlDocument[] = [];
  let [signatureCount, referenceCount, byteCount] = [0, 0, 0];
  try {
    for (const part of container?.signatureFiles ?? (format.kind === 'xml' ? [source] : [])) {
      enforceLimit('signatures', documents.length + 1);
      enforceLimit('xmlBytes', (byteCount += part.size));
      const name = container ? `${part.name} in ${source.name}` : source.name;
      const document = await parsePart(part, name, budget);
      if (document instanceof SealwrightError) {
        documents.push({ entry: part.name, signatures: [], error: document });
        continue;
      }
      opened.push(document);
      const signatures = findSignatures(document);
      enforceLimit('signatures', (signatureCount += signatures.length));
      for (const { references } of signatures) enforceLimit('references', (referenceCount += references.length));
      documents.push({ entry: container && part.name, signatures });
    }
    if (signatureCount === 0)
      throw documents.find(({ error }) => error)?.error ?? (await whyNoSignature(source, format));
    const detached = await Promise.all(detachedInputs.map(openSource));
    const signatures = documents.flatMap((each) => each.signatures);
    const resolver = container?.resolver ?? (await pairDetachedFiles(signatures, detached, given.path));
    return await work({ source, container, documents, detached, resolver });
  } finally {
    for (const document of opened) document.dispose();
  }
}

/** One damaged signature file says nothing about the others. */
async function parsePart(part: Source, name: string, budget: WorkBudget): Promise<XmlDocument | SealwrightError> {
  try {
    return await parseXml(await part.read('xmlBytes'), name, budget, 'verifying');
  } catch (error) {
    if (!statusOfError(error)) throw error;
    return error as SealwrightError;
  }
}

/** In a batch of invoices, opening each file again costs more than checking it. */
async function inMemoryIfSmall(source: Source): Promise<Source> {
  return source.size <= SMALL_FILE_BYTES ? memorySource(source.name, await source.read('xmlBytes')) : source;
}

/** A signature in a format other than XML. */
export async function foreignSignatureIn(
  source: Source,
  format: Format,
): Promise<keyof typeof FOREIGN_SIGNATURES | undefined> {
  if (format.kind === 'cms') return 'cms';
  if (format.kind === 'pdf') return (await pdfHasSignature(source)) ? 'pdf' : undefined;
  if (format.kind === 'container') return format.container.unsupportedSignature;
  return format.kind === 'zip' ? format.unsupportedSignature : undefined;
}

async function whyNoSignature(source: Source, format: Format): Promise<SealwrightError> {
  const { name } = source;
  if (format.kind === 'unreadable-zip') return format.error;
  if (format.kind === 'empty') return new SealwrightError('ERR_EMPTY_FILE', `${name} is empty.`);
  const foreign = await foreignSignatureIn(source, format);
  const unsupported = (what: string): SealwrightError =>
    new SealwrightError(
      'ERR_UNSUPPORTED_FORMAT',
      `${name} ${what}. Sealwright verifies XML signatures (XAdES, ASiC).`,
      {
        details: { format: foreign ?? format.kind },
      },
    );
  if (foreign) return unsupported(`holds ${FOREIGN_SIGNATURES[foreign]}, which is not supported`);
  if (format.kind === 'pdf') return unsupported('is a PDF, and signatures inside PDFs (PAdES) are not supported');
  const what = format.kind === 'other' ? 'is neither XML nor a signature container, and has' : 'has';
  const advice = 'If its signature is a separate file, verify that file and supply this one as the signed data.';
  return new SealwrightError('ERR_NO_SIGNATURE', `${name} ${what} no signature. ${advice}`);
}
