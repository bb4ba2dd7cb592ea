/**
 * ZIP's records (PKWARE APPNOTE 6.3, section 4.3). They are written here because streaming ZIP libraries put a stored
 * entry's size after its data, which Java's ZipInputStream, and so most validators, cannot read.
 */
import { concatBytes, type Bytes } from '../common/bytes.js';

export interface EntryRecord {
  readonly name: string;
  readonly method: number;
  readonly modified: number;
  readonly crc32: number;
  readonly packedSize: number;
  readonly size: number;
  readonly offset: number;
}

type Field = readonly [bytes: 2 | 4 | 8, value: number];

const [MAX_16, MAX_32] = [0xffff, 0xffffffff];
const [VERSION, VERSION_ZIP64] = [20, 45];
const UTF8_NAME = 1 << 11;
// With MS-DOS as the origin, Info-ZIP would take names for a code page despite the flag.
const MADE_ON_UNIX = 3 << 8;
const [FILE_MODE, FOLDER_MODE] = [0o100644, 0o040755];

function pack(...fields: readonly Field[]): Bytes {
  const bytes = Buffer.alloc(fields.reduce((sum, [width]) => sum + width, 0));
  let at = 0;
  for (const [width, value] of fields) {
    at = width === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, width);
  }
  return bytes;
}

/** What both headers share, and their name and extra field. `large` lists the values that need 64 bits. */
function describe(entry: EntryRecord, large: readonly number[]): { fields: Field[]; tail: Bytes } {
  const name = Buffer.from(entry.name);
  const zip64 = large.length > 0;
  const extra = zip64 ? pack([2, 1], [2, 8 * large.length], ...large.map((value): Field => [8, value])) : pack();
  const fields: Field[] = [
    [2, zip64 ? VERSION_ZIP64 : VERSION],
    [2, UTF8_NAME],
    [2, entry.method],
    [4, entry.modified],
    [4, entry.crc32],
    [4, zip64 ? MAX_32 : entry.packedSize],
    [4, zip64 ? MAX_32 : entry.size],
    [2, name.length],
    [2, extra.length],
  ];
  return { fields, tail: concatBytes([name, extra]) };
}

export function localHeader(entry: EntryRecord): Bytes {
  const sizes = [entry.size, entry.packedSize];
  const { fields, tail } = describe(entry, Math.max(...sizes) >= MAX_32 ? sizes : []);
  return concatBytes([pack([4, 0x04034b50], ...fields), tail]);
}

function centralHeader(entry: EntryRecord): Bytes {
  const values = [entry.size, entry.packedSize, entry.offset];
  const zip64 = Math.max(...values) >= MAX_32;
  const { fields, tail } = describe(entry, zip64 ? values : []);
  const mode = entry.name.endsWith('/') ? FOLDER_MODE : FILE_MODE;
  const start = pack([4, 0x02014b50], [2, MADE_ON_UNIX | VERSION_ZIP64], ...fields);
  return concatBytes([
    start,
    pack([2, 0], [2, 0], [2, 0], [4, mode * 0x10000], [4, zip64 ? MAX_32 : entry.offset]),
    tail,
  ]);
}

/** Everything that follows the last entry's data, which ends at `offset`. */
export function centralDirectory(entries: readonly EntryRecord[], offset: number): Bytes {
  const headers = concatBytes(entries.map(centralHeader));
  const [count, size] = [entries.length, headers.length];
  const shortCount: Field = [2, Math.min(count, MAX_16)];
  const end = pack([4, 0x06054b50], [4, 0], shortCount, shortCount, [4, size], [4, Math.min(offset, MAX_32)], [2, 0]);
  if (offset < MAX_32 && count < MAX_16) return concatBytes([headers, end]);
  const version: Field = [2, VERSION_ZIP64];
  const end64 = pack(
    [4, 0x06064b50],
    [8, 44],
    version,
    version,
    [8, 0],
    [8, count],
    [8, count],
    [8, size],
    [8, offset],
  );
  return concatBytes([headers, end64, pack([4, 0x07064b50], [4, 0], [8, offset + size], [4, 1]), end]);
}

export function dosTime(time: Date): number {
  const date = (Math.max(0, time.getFullYear() - 1980) << 9) | ((time.getMonth() + 1) << 5) | time.getDate();
  return date * 0x10000 + ((time.getHours() << 11) | (time.getMinutes() << 5) | (time.getSeconds() >> 1));
}
