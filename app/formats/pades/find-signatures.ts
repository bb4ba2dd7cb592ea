/** Every signature and document timestamp that any revision of a PDF holds, and whether it sits soundly in the file. */
import { toHex } from '../../common/bytes.js';
import { hasCode } from '../../common/errors.js';
import { groupBy } from '../../common/group-by.js';
import { enforceLimit } from '../../common/limits.js';
import { message, type Message } from '../../messages/message.js';
import type { PdfFile } from '../../pdf/file.js';
import { PdfReference, type PdfDictionary, type PdfValue } from '../../pdf/objects.js';
import type { PdfView } from '../../pdf/view.js';
import { digest } from '../../webcrypto/digest.js';
import { faultOfByteRange } from './byte-range.js';
import { readEntries, saySame, type SignatureEntries } from './dictionary.js';
import { signatureFieldsIn, type SignatureField } from './fields.js';

/** A signature dictionary, as one field of one revision shows it. */
interface Sighting {
  readonly field: string;
  readonly view: PdfView;
  readonly dictionary: PdfDictionary;
  readonly entries: SignatureEntries;
}

/** As the signed revision shows it; where there is none, as it first appears. */
export interface FoundSignature extends Sighting {
  /** Where its byte range ends. */
  readonly end: number;
  /** The index of the revision that it covers whole. Undefined exactly when there is a `rangeFault`. */
  readonly revision: number | undefined;
  readonly rangeFault: Message | undefined;
  /** What a later revision did to the signature itself. */
  readonly laterFault: Message | undefined;
  /** All the fields that share it. */
  readonly fields: ReadonlySet<string>;
}

const VALUE_BYTES_PER_STEP = 4096;

/** In the order in which their byte ranges end. */
export function findSignatures(pdf: PdfFile): FoundSignature[] {
  const found = new Map<string, FoundSignature>();
  const identify = identifier();
  let present = new Map<string, Sighting[]>();
  for (const { view } of pdf.revisions) {
    present = groupBy(sightingsIn(pdf, view), (sighting) => [identify(sighting)]);
    for (const [identity, sightings] of present) {
      const known = found.get(identity);
      found.set(identity, known ? seenAgain(pdf, known, sightings) : firstSeen(pdf, sightings));
      enforceLimit('signatures', found.size);
    }
  }
  const signatures = Array.from(found, ([identity, signature]) =>
    present.has(identity)
      ? signature
      : { ...signature, laterFault: message('pades.removed', { field: signature.field }) },
  );
  return signatures.sort((a, b) => a.end - b.end);
}

function sightingsIn(pdf: PdfFile, view: PdfView): Sighting[] {
  return readableFields(pdf, view).flatMap(({ name, field, value }) => {
    // A signature that is damaged beyond reading must not pass for an empty field.
    const dictionary = value ?? (isMalformed(pdf, view, field.get('V')) ? new Map() : undefined);
    return dictionary ? [{ field: name, view, dictionary, entries: readEntries(view, dictionary) }] : [];
  });
}

function isMalformed(pdf: PdfFile, view: PdfView, value: PdfValue | undefined): boolean {
  if (!(value instanceof PdfReference)) return false;
  const revision = view.definedIn(value.number);
  const ambiguities = revision === undefined ? [] : pdf.ambiguitiesOf(revision);
  return ambiguities.some(({ kind, object }) => kind === 'malformed-object' && object === value.number);
}

/** A revision need not be a document by itself. Later changes are judged apart from this. */
function readableFields(pdf: PdfFile, view: PdfView): SignatureField[] {
  try {
    return signatureFieldsIn(view);
  } catch (error) {
    const isLatest = view.revision === pdf.latest.revision;
    if (isLatest || !hasCode(error, 'ERR_MALFORMED_PDF')) throw error;
    return [];
  }
}

/** A signature is its value and its byte range, wherever they are written. */
function identifier(): (sighting: Sighting) => string {
  const digestsByOffset = new Map<number | undefined, string>();
  return ({ view, entries: { contents, byteRange } }) => {
    const { bytes = new Uint8Array(), span } = contents ?? {};
    let value = span && digestsByOffset.get(span.start);
    if (value === undefined) {
      view.charge(Math.ceil(bytes.length / VALUE_BYTES_PER_STEP));
      value = toHex(digest('SHA-256', bytes));
      digestsByOffset.set(span?.start, value);
    }
    return [value, ...byteRange].join();
  };
}

function firstSeen(pdf: PdfFile, sightings: readonly Sighting[]): FoundSignature {
  const sighting = sightings[0]!;
  const { entries, view } = sighting;
  const end = entries.byteRange.length > 0 ? entries.byteRange.slice(-2).reduce((a, b) => a + b) : pdf.size;
  // A value that its own revision does not show was hidden from the signer's view, or put to use afterwards.
  const isInOwnRevision = pdf.revisionEndingAt(end)?.index === view.revision;
  const rangeFault =
    faultOfByteRange(pdf, entries) ?? (isInOwnRevision ? undefined : message('pades.range.other-revision'));
  const fields = new Set(sightings.map(({ field }) => field));
  const revision = rangeFault ? undefined : view.revision;
  return { ...sighting, end, revision, rangeFault, fields, laterFault: faultOfCopies(sighting, fields, sightings) };
}

function seenAgain(pdf: PdfFile, known: FoundSignature, sightings: readonly Sighting[]): FoundSignature {
  // One act of signing can write several revisions, and the range then ends with the last.
  const isSignedRevision = pdf.revisionEndingAt(known.end)?.index === sightings[0]!.view.revision;
  if (isSignedRevision) return firstSeen(pdf, sightings);
  return { ...known, laterFault: known.laterFault ?? faultOfCopies(known, known.fields, sightings) };
}

/** Some programs write a signature's dictionary again when they add another. That is harmless only if it says the same. */
function faultOfCopies(
  signed: Sighting,
  signedFields: ReadonlySet<string>,
  copies: readonly Sighting[],
): Message | undefined {
  const moved = copies.find(({ field }) => !signedFields.has(field));
  if (moved) return message('pades.moved', { field: signed.field, other: moved.field });
  const isAltered = copies.some(({ entries }) => !saySame(entries, signed.entries));
  return isAltered ? message('pades.swapped', { field: signed.field }) : undefined;
}
