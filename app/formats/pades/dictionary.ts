/** What a signature dictionary says (ISO 32000-2, 12.8.1). */
import type { PdfDictionary, PdfString } from '../../pdf/objects.js';
import type { PdfView } from '../../pdf/view.js';

export const SUB_FILTER = {
  cades: 'ETSI.CAdES.detached',
  pkcs7: 'adbe.pkcs7.detached',
  pkcs7Sha1: 'adbe.pkcs7.sha1',
  pkcs1: 'adbe.x509.rsa_sha1',
  timestamp: 'ETSI.RFC3161',
} as const;

export interface SignatureEntries {
  readonly filter: string | undefined;
  readonly subFilter: string | undefined;
  readonly isTimestamp: boolean;
  readonly contents: PdfString | undefined;
  /** Offsets and lengths in turn. Empty unless it is a short list of whole numbers. */
  readonly byteRange: readonly number[];
  readonly signingTime: Date | undefined;
  readonly name: string | undefined;
  readonly reason: string | undefined;
  readonly location: string | undefined;
}

const MOST_RANGES = 16;

export function readEntries(view: PdfView, dictionary: PdfDictionary): SignatureEntries {
  const subFilter = view.name(dictionary.get('SubFilter'));
  const text = (key: string): string | undefined => view.text(dictionary.get(key))?.trim() || undefined;
  return {
    filter: view.name(dictionary.get('Filter')),
    subFilter,
    // /Type is optional, and some timestamps say /Sig.
    isTimestamp: subFilter === SUB_FILTER.timestamp,
    contents: view.string(dictionary.get('Contents')),
    byteRange: readByteRange(view, dictionary),
    signingTime: view.date(dictionary.get('M')),
    name: text('Name'),
    reason: text('Reason'),
    location: text('Location'),
  };
}

function readByteRange(view: PdfView, dictionary: PdfDictionary): number[] {
  const items = view.array(dictionary.get('ByteRange')) ?? [];
  if (items.length > 2 * MOST_RANGES) return [];
  const numbers = items.map((item) => view.number(item) ?? -1);
  return numbers.every((number) => Number.isSafeInteger(number) && number >= 0) ? numbers : [];
}

export function saySame(one: SignatureEntries, other: SignatureEntries): boolean {
  const keys = ['filter', 'subFilter', 'name', 'reason', 'location'] as const;
  return keys.every((key) => one[key] === other[key]) && one.signingTime?.getTime() === other.signingTime?.getTime();
}
