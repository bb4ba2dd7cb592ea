import { open, type FileHandle } from 'node:fs/promises';
import yauzl from 'yauzl';
import { asBuffer } from '../common/bytes.js';
import { messageOf, SealwrightError } from '../common/errors.js';
import { fileError } from '../common/file-errors.js';
import { enforceLimit } from '../common/limits.js';
import { fileChunks, memorySource, type Source } from '../common/source.js';
import { message, type Message } from '../messages/message.js';
import { isUnsafeName } from './unpacking.js';
import {
  headersAgree,
  isSpecialFile,
  nameOf,
  otherNameOf,
  otherReadingsOf,
  readEnd,
  TAIL_BYTES,
  type Headers,
} from './headers.js';
import { zipEntry, type ZipEntry } from './entry.js';

/** Something that could make another program unpack other files than those that were verified. */
export interface ZipFault {
  readonly kind:
    'duplicate-entry' | 'unsafe-name' | 'special-file' | 'header-mismatch' | 'unlisted-data' | 'trailing-data';
  readonly message: Message;
}

export interface Zip {
  /** In the order of the central directory; a folder's name ends with a slash. */
  readonly entries: readonly ZipEntry[];
  readonly faults: readonly ZipFault[];
}

interface DirectoryEntry extends Headers {
  readonly name: string;
}

interface Directory {
  readonly listed: readonly DirectoryEntry[];
  readonly start: number;
  /** Every way of finding it leads to the same one. */
  readonly unambiguous: boolean;
  readonly bytesAfterArchive: number;
}

const LARGEST_DESCRIPTOR = 24;
// Short repetitive files compress a thousandfold, and cost little whatever the ratio.
const SMALLEST_COUNTED_SIZE = 1024 * 1024;

/** Lists an archive, and keeps nothing open. Throws ERR_CONTAINER_DAMAGED or ERR_LIMIT. */
export async function readZip(source: Source): Promise<Zip> {
  const { path } = source;
  const whole = path === undefined ? asBuffer(await source.read('containerBytes')) : undefined;
  const directory = await readDirectory(source, whole);
  const { listed } = directory;
  const expanded = listed.reduce(
    (sum, { central }) => sum + Math.max(central.uncompressedSize, central.compressedSize),
    0,
  );
  enforceLimit('containerExpansion', expanded / Math.max(source.size, SMALLEST_COUNTED_SIZE));
  const entries = listed.map((entry) => {
    const { name, central, local } = entry;
    const [start, end] = [local.fileDataStart, local.fileDataStart + central.compressedSize];
    const packed = {
      method: central.compressionMethod,
      encrypted: central.isEncrypted(),
      crc32: central.crc32,
      size: central.compressedSize,
      modified: central.lastModFileDate * 0x10000 + central.lastModFileTime,
      chunks: () => (whole ? memorySource(name, whole.subarray(start, end)).chunks() : fileChunks(path!, start, end)),
    };
    const damage = headersAgree(entry) ? undefined : message('zip.damaged.headers', { name });
    return { ...zipEntry(name, central.uncompressedSize, packed, damage), otherReadings: otherReadingsOf(entry) };
  });
  return { entries, faults: [...entryFaults(listed), ...layoutFaults(directory)] };
}

async function readDirectory(source: Source, whole: Buffer | undefined): Promise<Directory> {
  let file: FileHandle | undefined;
  try {
    file = whole ? undefined : await open(source.path!);
    const readAt = async (into: Buffer, position: number): Promise<number> =>
      file ? (await file.read(into, 0, into.length, position)).bytesRead : whole!.subarray(position).copy(into);
    const tail = Buffer.alloc(Math.min(source.size, TAIL_BYTES));
    await readAt(tail, source.size - tail.length);
    const end = readEnd(tail, source.size - tail.length);
    if (!end) throw new SealwrightError('ERR_CONTAINER_DAMAGED', message('zip.no-directory', { name: source.name }));
    const zip = await openArchive(readAt, end.length);
    const start = Number(zip.readEntryCursor);
    enforceLimit('containerEntries', zip.entryCount);
    const listed: DirectoryEntry[] = [];
    let headerBytes = 0;
    for await (const central of zip.eachEntry()) {
      const local = await zip.readLocalFileHeaderPromise(central);
      headerBytes += local.fileNameLength + local.extraFieldLength;
      enforceLimit('containerDirectory', headerBytes + Number(zip.readEntryCursor) - start);
      listed.push({ name: nameOf(central), central, local });
    }
    const unambiguous = end.describes(start, Number(zip.readEntryCursor));
    return { listed, start, unambiguous, bytesAfterArchive: source.size - end.length };
  } catch (cause) {
    const error = fileError('read', source.name, cause);
    if (error instanceof SealwrightError) throw error;
    const reason = messageOf(cause).split(/\.(?: |$)/)[0]!;
    throw new SealwrightError('ERR_CONTAINER_DAMAGED', message('zip.unreadable', { name: source.name, reason }), {
      cause,
    });
  } finally {
    await file?.close();
  }
}

/** Shows yauzl only the first `length` bytes, since it refuses a file with anything after the archive. */
function openArchive(
  readAt: (into: Buffer, position: number) => Promise<number>,
  length: number,
): Promise<yauzl.ZipFile> {
  class Reader extends yauzl.RandomAccessReader {
    override read(
      buffer: Buffer,
      offset: number,
      count: number,
      position: number,
      done: (error: Error | null, count?: number) => void,
    ): void {
      readAt(buffer.subarray(offset, offset + count), position).then((read) => setImmediate(done, null, read), done);
    }
  }
  const options = { decodeStrings: false, validateEntrySizes: false, autoClose: false };
  return yauzl.fromRandomAccessReaderPromise(new Reader(), length, options);
}

function* entryFaults(listed: readonly DirectoryEntry[]): Generator<ZipFault> {
  const counts = new Map<string, number>();
  for (const entry of listed) {
    const { name } = entry;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    if (counts.get(name) === 2 && !name.endsWith('/')) {
      yield { kind: 'duplicate-entry', message: message('zip.duplicate-entry', { name }) };
    }
    if (isUnsafeName(name)) yield { kind: 'unsafe-name', message: message('zip.unsafe-name', { name }) };
    if (isSpecialFile(entry, name.endsWith('/'))) {
      yield { kind: 'special-file', message: message('zip.special-file', { name }) };
    }
    const otherName = otherNameOf(entry);
    if (otherName !== undefined) {
      yield { kind: 'header-mismatch', message: message('zip.other-name', { name, otherName }) };
    }
    if (!headersAgree(entry)) yield { kind: 'header-mismatch', message: message('zip.headers-disagree', { name }) };
  }
}

function* layoutFaults({
  listed,
  start: directoryStart,
  unambiguous,
  bytesAfterArchive,
}: Directory): Generator<ZipFault> {
  if (!unambiguous) yield { kind: 'header-mismatch', message: message('zip.second-directory') };
  const extents = listed
    .map(({ central, local }) => ({
      start: central.relativeOffsetOfLocalHeader,
      end: local.fileDataStart + central.compressedSize,
    }))
    .sort((a, b) => a.start - b.start);
  const gaps = [...extents, { start: directoryStart }].map(
    ({ start }, index) => start - (extents[index - 1]?.end ?? 0),
  );
  if (gaps.some((gap) => gap < 0)) yield { kind: 'header-mismatch', message: message('zip.overlap') };
  if (bytesAfterArchive > 0) yield { kind: 'trailing-data', message: message('zip.trailing-data') };
  if (gaps.some((gap) => gap > LARGEST_DESCRIPTOR)) {
    yield { kind: 'unlisted-data', message: message('zip.unlisted-data') };
  }
}
