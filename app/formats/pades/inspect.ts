/** Whether a PDF is signed, without checking anything. */
import { asBuffer } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import type { Source } from '../../common/source.js';
import { openPdf } from '../../pdf/file.js';
import type { Nature } from '../../signature/reading.js';
import { findSignatures } from './find-signatures.js';

const mediaType = 'application/pdf';
const BYTE_RANGE = '/ByteRange';

export async function inspectPdf(source: Source): Promise<Nature> {
  try {
    const found = findSignatures(await openPdf(source));
    if (found.length === 0) return { kind: 'pdf', mediaType };
    return { kind: 'signed', mediaType, signatures: found.filter(({ entries }) => !entries.isTimestamp).length };
  } catch (error) {
    if (!(error instanceof SealwrightError)) throw error;
    // Verifying a locked or damaged file then asks for the password, or names the damage.
    return { kind: (await mentionsByteRange(source)) ? 'signed' : 'pdf', mediaType };
  }
}

/** Names are never encrypted, and a signature's dictionary is never compressed. */
async function mentionsByteRange(source: Source): Promise<boolean> {
  let tail = Buffer.alloc(0);
  for await (const chunk of source.chunks()) {
    const seam = Buffer.concat([tail, chunk.subarray(0, BYTE_RANGE.length)]);
    if (seam.includes(BYTE_RANGE) || asBuffer(chunk).includes(BYTE_RANGE)) return true;
    tail = Buffer.from(chunk.subarray(-BYTE_RANGE.length));
  }
  return false;
}
