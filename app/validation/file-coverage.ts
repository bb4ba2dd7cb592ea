/** What the signatures of a file cover between them, and what that means for the file's own indication. */
import type { Source } from '../common/source.js';
import { baseNameOf } from '../common/resolvers.js';
import type { SignedFile } from '../formats/read.js';
import type { SignatureFacts } from './facts.js';
import { conclude, indeterminate, type Finding } from '../signature/finding.js';
import type { Check, SignatureReport, Verdict } from './report.js';
import type { SuppliedFile } from './supplied-files.js';
import { listed } from './wording.js';

/** The part of a report that speaks of the file as a whole. */
export interface FileCoverage {
  /**
   * The `detached` files in their order, each with the indexes of the signatures that are about it, passing or not.
   * A batch leaves out those that belong to its other inputs.
   */
  readonly suppliedFiles: readonly { readonly name: string; readonly signatures: readonly number[] }[];
  /** One passing signature covers all of the content and every supplied file: what `requireWhole` requires. */
  readonly whollySigned: boolean;
  /** Why the file does not pass although each of its signatures does. */
  readonly objection: Verdict | null;
}

const ASK_FOR_WHOLE = 'Ask for a signature over all of it.';

/** Adds what lies outside the signature's own document, and which it does not sign, to what it leaves out. */
export function withOutsideContent(
  facts: SignatureFacts,
  file: SignedFile,
  supplied: readonly SuppliedFile[],
): SignatureFacts {
  const { covered, uncovered } = facts.coverage;
  // A counter-signature speaks only of another signature, but must not seem to vouch for a file that nobody signed.
  const isOnlyCounterSignature = covered.length > 0 && covered.every(({ kind }) => kind === 'signature');
  const leftOut = supplied.filter(({ signatures }) =>
    isOnlyCounterSignature ? signatures.size === 0 : !signatures.has(facts),
  );
  const coveredFiles = new Set(covered.filter(({ kind }) => kind === 'file').map(({ name }) => name));
  const coveredBaseNames = new Set([...coveredFiles].map(baseNameOf));
  const describe = ({ name }: Source): string =>
    coveredBaseNames.has(baseNameOf(name)) ? `the supplied file ${name}, which is not the signed one` : name;
  const entries = isOnlyCounterSignature ? [] : entriesWithoutSignature(file);
  const outside = [
    ...leftOut.map(({ source }) => describe(source)),
    ...entries.filter((each) => !coveredFiles.has(each)),
  ];
  if (outside.length === 0) return facts;
  return { ...facts, coverage: { ...facts.coverage, complete: false, uncovered: [...outside, ...uncovered] } };
}

/** Entries that are named like signature files and hold something else. */
export function entriesWithoutSignature({ documents }: SignedFile): string[] {
  return documents.flatMap(({ entry, signatures, error }) => (entry && signatures.length === 0 && !error ? entry : []));
}

export function unsignedFilesFinding(supplied: readonly SuppliedFile[]): Finding | undefined {
  const names = supplied.filter(({ signatures }) => signatures.size === 0).map(({ source }) => source.name);
  if (names.length === 0) return undefined;
  return indeterminate(
    'SIGNED_DATA_NOT_FOUND',
    `No signature in this file covers the supplied ${listed(names)}.`,
    'Treat what was supplied as unsigned, and ask for the signature that belongs to it.',
  );
}

/** These checks warn of a DOCTYPE, a divided text, unreadable evidence and a second set of properties. */
function warnsOfUnsignedMarkup({ id, status }: Check): boolean {
  return status === 'warning' && (id === 'signature-format' || id === 'signed-properties');
}

/** Why the file is not wholly signed. A signature's `coverage` leaves out what is only warned about; this does not. */
export function notWholeFinding(file: SignedFile, signatures: readonly SignatureReport[]): Finding | undefined {
  const refuse = (detail: string): Finding => indeterminate('SIG_CONSTRAINTS_FAILURE', detail, ASK_FOR_WHOLE);
  const coversAll = ({ indication, countersigns, coverage }: SignatureReport): boolean =>
    indication === 'TOTAL_PASSED' && countersigns === null && coverage.complete;
  const whole = signatures.filter(coversAll);
  if (whole.length === 0) return refuse('All of the content must be signed, but no signature covers it all.');
  if (whole.every(({ checks }) => checks.some(warnsOfUnsignedMarkup))) {
    return refuse('All of the content must be signed, but the file has unsigned markup that can change how it reads.');
  }
  if (file.container?.faults.some(({ kind }) => kind === 'trailing-data')) {
    return refuse('All of the content must be signed, but no signature covers the data after the container.');
  }
  const hasFalseTimestamp = signatures.some(({ timestamps }) =>
    timestamps.some(({ type, intact }) => type === 'container' && !intact),
  );
  const unverifiedProof = hasFalseTimestamp ? /\.(?:p7s|ers|tst)$/i : /\.(?:p7s|ers)$/i;
  const unverified = file.container?.otherFiles.filter(({ name }) => unverifiedProof.test(name)) ?? [];
  if (unverified.length > 0) {
    const names = listed(unverified.map(({ name }) => name));
    return refuse(`All of the content must be signed, but these entries were not verified: ${names}.`);
  }
  return undefined;
}

export const asObjection = (finding: Finding | undefined): Verdict | null => (finding ? conclude([finding], '') : null);
