/** The verdict on a file: its signatures', and what they cover between them. */
import { baseNameOf } from '../common/resolvers.js';
import { isoTime } from '../common/text.js';
import { listed, message, verbatim, type Message } from '../messages/message.js';
import { worded } from '../messages/words.js';
import { indeterminate, type Finding } from '../signature/finding.js';
import { coversOnlySignatures, isReadable, type SignedFile, type SuppliedFile } from '../signature/model.js';
import type { TrustContext } from '../trust/context.js';
import { gatherFacts, type SignatureFacts } from './facts.js';
import { headlineOf } from './headline.js';
import type { Check, Indication, SignatureReport, VerificationReport } from './report.js';
import { concludeFrom, toVerdict } from './rule.js';
import { reportSignature, reportUnreadable } from './signature-report.js';

const WORST_FIRST: readonly Indication[] = ['TOTAL_FAILED', 'INDETERMINATE', 'TOTAL_PASSED'];

/** What was asked about a file, beyond whether its signatures hold. */
export interface Question {
  readonly label: string;
  readonly requireWhole: boolean;
}

export async function validateFile(
  file: SignedFile,
  trust: TrustContext,
  question: Question,
): Promise<VerificationReport> {
  const facts = await gatherFacts(file, trust);
  const signatures = file.signatures.map((signature, index) =>
    isReadable(signature)
      ? reportSignature(withSuppliedFiles(facts.get(index)!, index, file.suppliedFiles))
      : reportUnreadable(signature),
  );
  const worst = WORST_FIRST.find((indication) => signatures.some((each) => each.indication === indication))!;
  const unsignedFiles = checkSuppliedFiles(file.suppliedFiles);
  const notWhole = checkWhollySigned(file, signatures);
  const unmet = unsignedFiles ?? (question.requireWhole ? notWhole : undefined);
  const objection = worst === 'TOTAL_PASSED' && unmet ? toVerdict(concludeFrom(unmet)) : null;
  const indication = objection?.indication ?? worst;
  const warnings = [...(unsignedFiles ? [unsignedFiles.detail] : []), ...file.warnings, ...trust.notices];
  return {
    file: question.label,
    format: file.format,
    validationTime: isoTime(trust.at),
    indication,
    headline: headlineOf(indication, signatures),
    objection,
    whollySigned: !notWhole,
    signatures,
    files: file.files,
    suppliedFiles: file.suppliedFiles,
    missingData: file.missingData,
    trustedLists: trust.lists,
    ...worded({ warnings }),
  };
}

/** Adds the supplied files that a signature does not sign to what it leaves out. */
function withSuppliedFiles(facts: SignatureFacts, index: number, supplied: readonly SuppliedFile[]): SignatureFacts {
  const { covered, uncovered } = facts.signature.coverage;
  // A counter-signature speaks only of another signature, but must not seem to vouch for a file that nobody signed.
  const leftOut = coversOnlySignatures(covered)
    ? supplied.filter(({ signatures }) => signatures.length === 0)
    : supplied.filter(({ signatures }) => !signatures.includes(index));
  if (leftOut.length === 0) return facts;
  const coveredNames = new Set(covered.flatMap(({ fileName }) => (fileName === undefined ? [] : baseNameOf(fileName))));
  const describe = ({ name }: SuppliedFile): Message =>
    coveredNames.has(baseNameOf(name)) ? message('file.item.namesake', { name }) : verbatim(name);
  const coverage = { covered, uncovered: [...leftOut.map(describe), ...uncovered] };
  return { ...facts, signature: { ...facts.signature, coverage } };
}

function checkSuppliedFiles(supplied: readonly SuppliedFile[]): Finding | undefined {
  const names = supplied.filter(({ signatures }) => signatures.length === 0).map(({ name }) => name);
  if (names.length === 0) return undefined;
  const detail = message('verdict.supplied-unsigned', { names: listed(names) });
  return indeterminate('SIGNED_DATA_NOT_FOUND', detail, message('advice.treat-as-unsigned'));
}

/** A signature's `coverage` leaves out what is only warned about; this does not. */
function checkWhollySigned(file: SignedFile, signatures: readonly SignatureReport[]): Finding | undefined {
  const refuse = (detail: Message): Finding =>
    indeterminate('SIG_CONSTRAINTS_FAILURE', detail, message('advice.ask-for-whole'));
  const whole = signatures.filter(
    ({ indication, countersigns, coverage }) =>
      indication === 'TOTAL_PASSED' && countersigns === null && coverage.complete,
  );
  if (whole.length === 0) return refuse(message('verdict.not-whole'));
  if (whole.every(({ checks }) => checks.some(warnsOfUnsignedMarkup)))
    return refuse(message('verdict.not-whole.markup'));
  const [remainder] = file.unsignedRemainders;
  return remainder && refuse(remainder);
}

/** A format warns in these checks of what is neither content nor signed, but can change how the content reads. */
function warnsOfUnsignedMarkup({ id, status }: Check): boolean {
  return status === 'warning' && (id === 'signature-format' || id === 'signed-properties');
}
