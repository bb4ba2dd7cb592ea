/** Whether a PDF is signed, without checking anything. */
import { SealwrightError } from '../../common/errors.js';
import type { Source } from '../../common/source.js';
import { openPdf } from '../../pdf/file.js';
import type { Nature } from '../../signature/reading.js';
import { seemsSigned } from '../detect.js';
import { findSignatures } from './find-signatures.js';

const mediaType = 'application/pdf';

export async function inspectPdf(source: Source): Promise<Nature> {
  try {
    const found = findSignatures(await openPdf(source));
    if (found.length === 0) return { kind: 'pdf', mediaType };
    return { kind: 'signed', mediaType, signatures: found.filter(({ entries }) => !entries.isTimestamp).length };
  } catch (error) {
    if (!(error instanceof SealwrightError)) throw error;
    // Verifying a locked or damaged file then asks for the password, or names the damage.
    return { kind: (await seemsSigned(source, { kind: 'pdf' })) ? 'signed' : 'pdf', mediaType };
  }
}
