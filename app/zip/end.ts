/** The records that end an archive (PKWARE APPNOTE 6.3, 4.3.14 to 4.3.16). */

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

/** `tail` lies at `offset` in the file. */
export function readEnd(tail: Buffer, offset: number): ZipEnd {
  const at = tail.length < END_BYTES ? -1 : tail.lastIndexOf('PK\x05\x06', tail.length - END_BYTES, 'latin1');
  if (at < 0) throw new Error('it has no list of entries');
  const at64 = at - LOCATOR_BYTES - END64_BYTES;
  const isZip64 = at64 >= 0 && tail.toString('latin1', at - LOCATOR_BYTES, at - LOCATOR_BYTES + 4) === 'PK\x06\x07';
  const large = (position: number): number => Number(tail.readBigUInt64LE(position));
  const states = (value: number, field: number, field64: number): boolean => {
    const stated = tail.readUInt32LE(at + field);
    return isZip64 ? large(at64 + field64) === value && [value, IN_ZIP64_RECORD].includes(stated) : stated === value;
  };
  return {
    length: offset + Math.min(tail.length, at + END_BYTES + tail.readUInt16LE(at + 20)),
    describes: (start, end) =>
      end === offset + (isZip64 ? at64 : at) && states(end - start, 12, 40) && states(start, 16, 48),
  };
}
