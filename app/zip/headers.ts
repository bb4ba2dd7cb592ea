/**
 * An entry's two headers, and the records that end an archive. Java's ZipInputStream, which many validators and viewers
 * use, reads only the local header.
 */
import { isAscii, isUtf8 } from 'node:buffer';
import yauzl, { type Entry, type ExtraField, type LocalFileHeader } from 'yauzl';
import { equalBytes } from '../common/bytes.js';

export interface Headers {
  readonly central: Entry;
  readonly local: LocalFileHeader;
}

const [HAS_DESCRIPTOR, UTF8_NAME] = [1 << 3, 1 << 11];
const [ZIP64_FIELD, UNICODE_PATH_FIELD] = [0x0001, 0x7075];
const [ASI_UNIX_FIELD, LIBARCHIVE_FIELD] = [0x756e, 0x6c78];
const IN_ZIP64_FIELD = 0xffffffff;

const UNIX_TYPE_BITS = 0o170000;
const UNIX_FOLDER = 0o040000;
/** A pipe, a character device, a block device, a symbolic link and a socket. */
const UNIX_SPECIAL_TYPES = [0o010000, 0o020000, 0o060000, 0o120000, 0o140000];
const DOS_FOLDER = 0x10;
/** A volume label, a device and a reparse point, which is how Windows stores a link. */
const DOS_SPECIAL_BITS = 0x08 | 0x40 | 0x400;

// Containers must use UTF-8 (EN 319 162-1, 4.2), and many do so without setting the flag that says it.
export function nameOf(central: Entry, fields = isUtf8(central.fileNameRaw) ? [] : central.extraFields): string {
  const flags = isUtf8(central.fileNameRaw) ? UTF8_NAME : central.generalPurposeBitFlag;
  return yauzl.getFileNameLowLevel(flags, central.fileNameRaw, fields, false);
}

/** The name as programs read it that ignore the Unicode path field, or that need the flag to read UTF-8. */
export function otherReadingsOf({ central, local }: Headers): string[] {
  const raw = central.fileNameRaw;
  const isFlagged = (central.generalPurposeBitFlag & local.generalPurposeBitFlag & UTF8_NAME) !== 0;
  if (isAscii(raw) || (isFlagged && isUtf8(raw))) return [];
  const inCodePage437 = yauzl.getFileNameLowLevel(0, raw, [], false);
  // Info-ZIP drops this byte.
  const inInfoZip = Buffer.from(raw.filter((byte) => byte !== 0xff)).toString();
  return [inCodePage437, inInfoZip];
}

/**
 * Whether some program would unpack the entry as a link, a device, or a folder in place of a file. The system that
 * the header names is of no help: programs differ on which systems' attributes they heed.
 */
export function isSpecialFile({ central, local }: Headers, isFolder: boolean): boolean {
  const inFields = [...central.extraFields, ...fieldsOf(local)].flatMap((field) => attributesIn(field) ?? []);
  return [central.externalFileAttributes, ...inFields].some((attributes) => {
    const unixType = (attributes >>> 16) & UNIX_TYPE_BITS;
    if (UNIX_SPECIAL_TYPES.includes(unixType) || (attributes & DOS_SPECIAL_BITS) !== 0) return true;
    return !isFolder && (unixType === UNIX_FOLDER || (attributes & DOS_FOLDER) !== 0);
  });
}

/** The attributes that an extra field gives, laid out as in the central header: the Unix mode in the high half. */
function attributesIn({ id, data }: ExtraField): number | undefined {
  if (id === ASI_UNIX_FIELD && data.length >= 6) return data.readUInt16LE(4) * 0x10000;
  if (id !== LIBARCHIVE_FIELD || data.length === 0) return undefined;
  // A bitmap, which goes on while its top bit is set, says which of three values follow. The attributes are the last.
  const bitmap = data[0]!;
  const bitmapLength = data.findIndex((byte) => byte < 0x80) + 1;
  const at = bitmapLength + (bitmap & 1 ? 2 : 0) + (bitmap & 2 ? 2 : 0);
  return bitmap & 4 && at + 4 <= data.length ? data.readUInt32LE(at) : undefined;
}

/** A name that unzip and 7-Zip would give the entry in place of its own. */
export function otherNameOf({ central, local }: Headers): string | undefined {
  return [...central.extraFields, ...fieldsOf(local)]
    .filter(({ id }) => id === UNICODE_PATH_FIELD)
    .map((field) => nameOf(central, [field]))
    .find((name) => name.normalize() !== nameOf(central).normalize());
}

export function headersAgree({ central, local }: Headers): boolean {
  const large = fieldsOf(local).find(({ id }) => id === ZIP64_FIELD)?.data;
  // APPNOTE 4.5.3: in a local header that field holds both sizes.
  const sizes = [local.uncompressedSize, local.compressedSize].map((size, index) =>
    size === IN_ZIP64_FIELD && large && large.length >= 16 ? Number(large.readBigUInt64LE(8 * index)) : size,
  );
  const mayBeLeftOpen = (local.generalPurposeBitFlag & HAS_DESCRIPTOR) !== 0;
  const sizesAgree = [central.uncompressedSize, central.compressedSize].every(
    (size, index) => sizes[index] === size || (mayBeLeftOpen && [0, IN_ZIP64_FIELD].includes(sizes[index]!)),
  );
  return (
    sizesAgree &&
    local.compressionMethod === central.compressionMethod &&
    equalBytes(local.fileName, central.fileNameRaw)
  );
}

// yauzl's own parser gives up on the padding that some writers leave here.
function fieldsOf({ extraField }: LocalFileHeader): ExtraField[] {
  const fields: ExtraField[] = [];
  for (let at = 0; at + 4 <= extraField.length; at += 4 + fields.at(-1)!.data.length) {
    const data = extraField.subarray(at + 4, at + 4 + extraField.readUInt16LE(at + 2));
    fields.push({ id: extraField.readUInt16LE(at), data });
  }
  return fields;
}

// The records that end an archive (PKWARE APPNOTE 6.3, 4.3.14 to 4.3.16).
const [END_BYTES, LOCATOR_BYTES, END64_BYTES] = [22, 20, 56];
const IN_ZIP64_RECORD = 0xffffffff;

/** How much of the end of a file `readEnd` needs. */
export const TAIL_BYTES = END64_BYTES + LOCATOR_BYTES + END_BYTES + 0xffff;

interface ZipEnd {
  /** Of the archive, without whatever follows it in the file. */
  readonly length: number;
  /** Some programs find the directory by its offset, others by its length, counted back. Both must lead here. */
  describes(directoryStart: number, directoryEnd: number): boolean;
}

/** `tail` lies at `offset` in the file. Undefined when it has no such records. */
export function readEnd(tail: Buffer, offset: number): ZipEnd | undefined {
  const at = tail.length < END_BYTES ? -1 : tail.lastIndexOf('PK\x05\x06', tail.length - END_BYTES, 'latin1');
  if (at < 0) return undefined;
  const at64 = at - LOCATOR_BYTES - END64_BYTES;
  const isZip64 = at64 >= 0 && tail.toString('latin1', at - LOCATOR_BYTES, at - LOCATOR_BYTES + 4) === 'PK\x06\x07';
  const readUInt64 = (position: number): number => Number(tail.readBigUInt64LE(position));
  const states = (value: number, field: number, field64: number): boolean => {
    const stated = tail.readUInt32LE(at + field);
    if (!isZip64) return stated === value;
    return readUInt64(at64 + field64) === value && [value, IN_ZIP64_RECORD].includes(stated);
  };
  return {
    length: offset + Math.min(tail.length, at + END_BYTES + tail.readUInt16LE(at + 20)),
    describes: (start, end) =>
      end === offset + (isZip64 ? at64 : at) && states(end - start, 12, 40) && states(start, 16, 48),
  };
}
