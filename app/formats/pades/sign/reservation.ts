/** A revision with a signature dictionary, whose value is still to come (ISO 32000-2, 12.8.1). */
import { toHex } from '../../../common/bytes.js';
import { sliceSource } from '../../../common/source.js';
import { Placeholder } from '../../../pdf/write-objects.js';
import type { Editable, PdfUpdate } from '../../../pdf/write.js';
import type { ContentHash } from '../../../webcrypto/schemes.js';
import { digestFrom } from '../../../webcrypto/source-digest.js';
import type { WorkingCopy } from './working-copy.js';

export interface Reservation {
  /** How many bytes the value may have. */
  readonly room: number;
  /** Of the byte range. */
  digest(hash: ContentHash): Promise<Uint8Array>;
  /** Makes this the file's last revision, also in place of an earlier filling. */
  fill(value: Uint8Array): Promise<void>;
}

/** Four numbers of up to twelve digits. */
const BYTE_RANGE_WIDTH = 54;

/** `signature` must be in the update already. */
export function reserve(copy: WorkingCopy, update: PdfUpdate, signature: Editable, room: number): Reservation {
  const byteRange = new Placeholder(' '.repeat(BYTE_RANGE_WIDTH));
  const contents = new Placeholder(`<${'0'.repeat(2 * room)}>`);
  signature.set('ByteRange', byteRange).set('Contents', contents);
  const start = update.pdf.size;
  const { bytes, placeholders } = update.write();
  const gapStart = placeholders.get(contents)!;
  const gapEnd = gapStart + contents.text.length;
  bytes.write(`[0 ${start + gapStart} ${start + gapEnd} ${bytes.length - gapEnd}]`, placeholders.get(byteRange)!);
  return {
    room,
    async digest(hash) {
      const running = await digestFrom(sliceSource(copy.source, [{ start: 0, length: start }]), hash);
      running.update(bytes.subarray(0, gapStart));
      running.update(bytes.subarray(gapEnd));
      return running.digest();
    },
    async fill(value) {
      if (value.length > room) throw new RangeError('room');
      bytes.write(toHex(value).padEnd(2 * room, '0'), gapStart + 1);
      await copy.write(start, bytes);
    },
  };
}
