import { isoTime } from '../common/text.js';
import type { TrustContext } from '../trust/context.js';
import { isSameDocument } from '../xmldsig/dereference.js';
import { FOREIGN_SIGNATURES, type SignedFile } from '../formats/read.js';
import type { SignatureFacts } from './facts.js';
import {
  asObjection,
  entriesWithoutSignature,
  notWholeFinding,
  unsignedFilesFinding,
  withOutsideContent,
  type FileCoverage,
} from './file-coverage.js';
import type { Indication, SignatureReport, VerificationReport } from './report.js';
import { reportSignature } from './signature-report.js';
import type { SuppliedFile } from './supplied-files.js';
import { reportUnreadable } from './unreadable-report.js';
import { listed } from './wording.js';

const WORST_FIRST: readonly Indication[] = ['TOTAL_FAILED', 'INDETERMINATE', 'TOTAL_PASSED'];

/** What was asked about a file, beyond whether its signatures hold. */
export interface Question {
  readonly label: string;
  readonly supplied: readonly SuppliedFile[];
  readonly requireWhole: boolean;
}

export function reportFile(
  { label, supplied, requireWhole }: Question,
  file: SignedFile,
  facts: readonly SignatureFacts[],
  trust: TrustContext,
): VerificationReport & FileCoverage {
  const { container } = file;
  const factsOf = new Map(facts.map((each) => [each.xades.signature.element, each]));
  const inOrder = file.documents.flatMap(({ entry, signatures, error }): (SignatureFacts | SignatureReport)[] =>
    error ? [reportUnreadable(entry!, error)] : signatures.map(({ element }) => factsOf.get(element)!),
  );
  const signatures = inOrder.map((each) => {
    if (!('xades' in each)) return each;
    const countersigned = each.countersigned && factsOf.get(each.countersigned);
    const countersigns = countersigned ? inOrder.indexOf(countersigned) : null;
    return reportSignature(withOutsideContent(each, file, supplied), countersigns, trust);
  });
  const worst = WORST_FIRST.find((indication) => signatures.some((each) => each.indication === indication))!;
  const unsignedFiles = unsignedFilesFinding(supplied);
  const notWhole = notWholeFinding(file, signatures);
  const objection =
    worst === 'TOTAL_PASSED' ? asObjection(unsignedFiles ?? (requireWhole ? notWhole : undefined)) : null;
  const references = facts.flatMap(({ xades, manifestEntries }) => [...xades.references, ...manifestEntries]);
  const missing = references.filter(({ status, reference }) => status === 'missing' && !isSameDocument(reference.uri));
  return {
    file: label,
    format: container?.format ?? 'xml',
    validationTime: isoTime(trust.at),
    indication: objection?.indication ?? worst,
    objection,
    whollySigned: !notWhole,
    signatures,
    files: container?.dataFiles.map(({ name, size }) => ({ name, size })) ?? [],
    suppliedFiles: supplied.map(({ source, signatures: about }) => ({
      name: source.name,
      signatures: [...about].map((each) => inOrder.indexOf(each)),
    })),
    // Nothing from outside can stand in for a file that is missing from a container.
    missingData: container ? [] : [...new Set(missing.map(({ reference }) => reference.uri ?? ''))],
    trustedLists: trust.lists,
    warnings: [...(unsignedFiles ? [unsignedFiles.detail] : []), ...containerWarnings(file), ...trust.notices],
  };
}

function* containerWarnings(file: SignedFile): Generator<string> {
  const { container } = file;
  if (container?.unsupportedSignature === 'cms') {
    yield `The container also holds ${FOREIGN_SIGNATURES.cms}, which is not supported and was not verified.`;
  }
  const records = container?.otherFiles.map(({ name }) => name).filter((name) => /\.ers$/i.test(name)) ?? [];
  if (records.length > 0) yield `Evidence records are not supported, so this was not verified: ${listed(records)}.`;
  const entries = entriesWithoutSignature(file);
  if (entries.length > 0) yield `There is no signature in ${listed(entries)}.`;
}
