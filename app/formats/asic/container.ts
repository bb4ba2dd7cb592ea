import { asBuffer } from '../../common/bytes.js';
import { hasCode } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';
import type { Source } from '../../common/source.js';
import { entryResolver, fromRoot, type Resolver } from '../../common/resolvers.js';
import { ROOM_FOR_AN_ENTRY, type ZipEntry } from '../../zip/entry.js';
import { readZip, type Zip } from '../../zip/reader.js';

export const ASIC_NAMESPACE = 'http://uri.etsi.org/02918/v1.2.1#';
export const MIMETYPE = 'mimetype';
export const MANIFEST = 'META-INF/manifest.xml';
export const MEDIA_TYPES = {
  'asic-e': 'application/vnd.etsi.asic-e+zip',
  'asic-s': 'application/vnd.etsi.asic-s+zip',
} as const;

/** A ZIP file read as ASiC (EN 319 162-1) or one of its relatives: BDOC, EDOC, ADOC, OpenDocument. */
export interface Container extends Zip {
  readonly source: Source;
  readonly format: 'asic-e' | 'asic-s' | 'odf';
  /** What the `mimetype` entry says. */
  readonly mimeType: string | undefined;
  /** Everything outside META-INF except `mimetype` and folders. */
  readonly dataFiles: readonly ZipEntry[];
  /** The XML signature files, sorted by name. */
  readonly signatureFiles: readonly ZipEntry[];
  /** Of `otherFiles`, the CAdES signature files, sorted by name. */
  readonly cadesFiles: readonly ZipEntry[];
  /** Of `otherFiles`, the timestamp tokens. */
  readonly timestampFiles: readonly ZipEntry[];
  readonly manifest: ZipEntry | undefined;
  /** The rest of META-INF. */
  readonly otherFiles: readonly ZipEntry[];
  /** A kind of signature in it that is not XAdES. Nothing is added to such a container. */
  readonly unsupportedSignature: 'cms' | 'timestamp' | 'office' | undefined;
  readonly resolver: Resolver;
}

// BDOC 1.0 calls its files signature0.xml, signature1.xml and so on.
const SIGNATURE_FILE = /^META-INF\/(?:.*\/)?(?:[^/]*signatures[^/]*|signature\d+)\.xml$/is;
const CADES_FILE = /^META-INF\/(?:.*\/)?[^/]*signature[^/]*\.p7s$/is;
const LISTING = /^META-INF\/ASiC(?:Archive)?Manifest[^/]*\.xml$/i;
const UNSUPPORTED_SIGNATURES = [
  ['cms', /^META-INF\/.*\.p7s$/is],
  ['timestamp', /^META-INF\/.*\.(?:tst|ers)$/is],
  ['office', /^_xmlsignatures\/[^/]*\.xml$/is],
] as const;
const LONGEST_MIME_TYPE = 256;

/** Opens any ZIP file; nothing needs closing. Throws ERR_CONTAINER_DAMAGED or ERR_LIMIT. */
export async function openContainer(source: Source): Promise<Container> {
  const zip = await readZip(source);
  const files = zip.entries.filter((entry) => !isEmptyFolder(entry));
  const named = (wanted: string): ZipEntry | undefined =>
    files.find(({ name }) => name === wanted) ?? files.find(({ name }) => fromRoot(name) === wanted);
  const [mimeTypeEntry, manifest] = [named(MIMETYPE), named(MANIFEST)];
  const isMeta = ({ name }: ZipEntry): boolean => /^META-INF\//i.test(fromRoot(name));
  const dataFiles = files.filter((file) => !isMeta(file) && file !== mimeTypeEntry);
  const signatureFiles = files.filter(({ name }) => isSignatureFile(name)).sort(byName);
  const otherFiles = files.filter((file) => isMeta(file) && file !== manifest && !isSignatureFile(file.name));
  const mimeType = await readMimeType(mimeTypeEntry);
  return {
    ...zip,
    source,
    format: formatOf(mimeType, signatureFiles, dataFiles, otherFiles),
    mimeType,
    dataFiles,
    signatureFiles,
    cadesFiles: otherFiles.filter(({ name }) => isCadesFile(name)).sort(byName),
    timestampFiles: otherFiles.filter(({ name }) => /\.tst$/i.test(name)),
    manifest,
    otherFiles,
    unsupportedSignature: UNSUPPORTED_SIGNATURES.find(([, pattern]) =>
      files.some(({ name }) => pattern.test(fromRoot(name))),
    )?.[0],
    resolver: entryResolver(files, dataFiles.length === 1 ? dataFiles[0] : undefined),
  };
}

/** Each way in which it lacks what its format requires (EN 319 162-1, 4.3.2, 4.4.2 and 5.3.3). */
export function findStructureFaults(container: Container): Message[] {
  const { format, dataFiles, manifest, signatureFiles, cadesFiles, timestampFiles } = container;
  const faults: Message[] = [];
  if (dataFiles.length === 0) faults.push(message('asic.no-data'));
  if (format === 'asic-s' && dataFiles.length > 1) {
    faults.push(message('asic.several-files', { count: dataFiles.length }));
  }
  // CAdES signatures and timestamps have lists of their own.
  const isForXades = signatureFiles.length > 0 || cadesFiles.length + timestampFiles.length === 0;
  if (format === 'asic-e' && isForXades && !manifest) faults.push(message('asic.no-manifest'));
  return faults;
}

/** An entry that is named like a folder counts as a file when it has content, or the room to hide some. */
function isEmptyFolder({ name, size, packed }: ZipEntry): boolean {
  return name.endsWith('/') && size === 0 && packed.size < ROOM_FOR_AN_ENTRY;
}

const byName = (a: ZipEntry, b: ZipEntry): number => (a.name < b.name ? -1 : 1);

/** Whether it is named as an ASiCManifest or an ASiCArchiveManifest. */
export const isListing = (name: string): boolean => LISTING.test(fromRoot(name));

// The length is bounded because the patterns backtrack.
const isCadesFile = (name: string): boolean => name.length < 1024 && CADES_FILE.test(fromRoot(name));
const isSignatureFile = (name: string): boolean => name.length < 1024 && SIGNATURE_FILE.test(fromRoot(name));

async function readMimeType(entry: ZipEntry | undefined): Promise<string | undefined> {
  if (!entry || entry.size > LONGEST_MIME_TYPE) return undefined;
  try {
    // Trimming also takes off a byte order mark.
    return asBuffer(await entry.read('xmlBytes'))
      .toString()
      .trim();
  } catch (error) {
    if (hasCode(error, 'ERR_ENTRY_DAMAGED', 'ERR_ENTRY_UNSUPPORTED')) return undefined;
    throw error;
  }
}

function formatOf(
  mimeType: string | undefined,
  signatures: readonly ZipEntry[],
  data: readonly ZipEntry[],
  others: readonly ZipEntry[],
): Container['format'] {
  if (mimeType?.startsWith('application/vnd.oasis.opendocument.')) return 'odf';
  if (mimeType === MEDIA_TYPES['asic-e']) return 'asic-e';
  if (mimeType === MEDIA_TYPES['asic-s']) return 'asic-s';
  return data.length === 1 && hasSimpleNames(signatures, others) ? 'asic-s' : 'asic-e';
}

/** ASiC-S gives its signature or timestamp a fixed name, and has no ASiCManifest (EN 319 162-1, 4.3.3.2). */
function hasSimpleNames(signatures: readonly ZipEntry[], others: readonly ZipEntry[]): boolean {
  const [first, second] = signatures;
  if (first) return !second && fromRoot(first.name) === 'META-INF/signatures.xml';
  const has = (pattern: RegExp): boolean => others.some(({ name }) => pattern.test(fromRoot(name)));
  return has(/^META-INF\/(?:signature\.p7s|timestamp\.tst)$/) && !has(/^META-INF\/ASiCManifest/i);
}
