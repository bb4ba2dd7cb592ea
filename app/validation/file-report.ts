/** The verdict on a file: its signatures', what they cover between them, and that on a signed file inside it. */
import { isoTime } from '../common/text.js';
import { listed, message, paragraph, type Message } from '../messages/message.js';
import { worded } from '../messages/words.js';
import { indeterminate, type Finding } from '../signature/finding.js';
import { isCovered, isReadable, type FileToValidate, type InnerFile, type SignedFile } from '../signature/model.js';
import type { TrustContext } from '../trust/context.js';
import { withAllLeftOut } from './coverage-report.js';
import { gatherFacts, type FileFacts } from './facts.js';
import { headlineOf, timestampedHeadline } from './headline.js';
import { earliestProof, type JudgedTimestamp } from './judge-timestamp.js';
import type { Check, Indication, SignatureReport, Verdict, VerificationReport } from './report.js';
import { concludeFrom, toVerdict } from './rule.js';
import { reportSignature, reportUnreadable } from './signature-report.js';
import { reportAllTimestamps, reportTimestamped, warningsOfLoneTimestamps } from './timestamp-report.js';

const WORST_FIRST: readonly Indication[] = ['TOTAL_FAILED', 'INDETERMINATE', 'TOTAL_PASSED'];

/** What was asked about a file, beyond whether its signatures hold. */
export interface Question {
  readonly label: string;
  readonly requireWhole?: boolean;
  readonly timestampsOnly?: boolean;
  /** A trusted timestamp over the whole file, from the file that it lies in. */
  readonly enclosing?: JudgedTimestamp;
}

export async function validateFile(
  file: FileToValidate,
  trust: TrustContext,
  question: Question,
): Promise<VerificationReport> {
  const facts = await gatherFacts(file, trust, question.enclosing);
  const signatures = file.signatures.map((signature, index) =>
    isReadable(signature)
      ? reportSignature({
          ...facts.signatures.get(index)!,
          signature: withAllLeftOut(signature, index, file.suppliedFiles),
        })
      : reportUnreadable(signature),
  );
  const timestamped = signatures.length === 0 ? reportTimestamped(file, facts.timestamps) : undefined;
  const worst = worstOf(timestamped ? [timestamped] : signatures);
  const overContent = [question.enclosing, timestampOverContent(facts, signatures, timestamped)];
  const enclosing = earliestProof(overContent.filter((each) => each !== undefined));
  const inner = file.inner && (await validateInner(file.inner, trust, enclosing));

  const unsignedFiles = checkSuppliedFiles(file);
  const notWhole = checkWhollySigned(file, signatures);
  const hiddenPdf = file.hidesPdf ? HIDDEN_PDF : undefined;
  const unmet = [
    inner?.fault,
    hiddenPdf,
    unsignedFiles,
    timestamped && !question.timestampsOnly ? NOBODY_SIGNED : undefined,
    question.requireWhole ? notWhole : undefined,
  ].find((finding) => finding !== undefined);
  const objection = objectionTo(worst, unmet);
  const indication = objection?.indication ?? worst;
  const unreadInner = inner?.report ? undefined : inner?.fault;
  const warnings = [
    ...[unreadInner, hiddenPdf, unsignedFiles].flatMap((finding) => finding?.detail ?? []),
    ...warningsOfLoneTimestamps(facts, signatures),
    ...file.warnings,
    ...trust.notices,
  ];
  return {
    file: question.label,
    format: file.format,
    sha256: file.sha256,
    validationTime: isoTime(trust.at),
    indication,
    headline: timestamped ? timestampedHeadline(indication, timestamped) : headlineOf(indication, signatures),
    objection,
    whollySigned: !notWhole,
    signatures,
    timestamps: reportAllTimestamps(facts, trust, question.enclosing),
    ...(timestamped && { timestamped }),
    ...(inner?.report && { inner: inner.report }),
    files: file.files,
    suppliedFiles: file.suppliedFiles.map(({ isTimestamped, ...rest }) => ({
      ...rest,
      ...(isTimestamped && { timestamped: true }),
    })),
    missingData: file.missingData,
    trustedLists: trust.lists,
    ...worded({ warnings }),
  };
}

const NOBODY_SIGNED = indeterminate(
  'SIG_CONSTRAINTS_FAILURE',
  message('verdict.not-signed'),
  message('advice.ask-for-signature'),
);

const HIDDEN_PDF = indeterminate('FORMAT_FAILURE', message('verdict.hidden-pdf'), message('advice.avoid-pdf-reader'));

function worstOf(verdicts: readonly Verdict[]): Indication {
  return WORST_FIRST.find((indication) => verdicts.some((each) => each.indication === indication))!;
}

/** Only what is graver than the file's own verdict takes its place. */
function objectionTo(own: Indication, unmet: Finding | undefined): Verdict | null {
  if (!unmet) return null;
  const conclusion = concludeFrom(unmet);
  return WORST_FIRST.indexOf(conclusion.indication) < WORST_FIRST.indexOf(own) ? toVerdict(conclusion) : null;
}

/** A signature's timestamp reaches the content only through the signature, so that must pass. */
function timestampOverContent(
  facts: FileFacts,
  signatures: readonly SignatureReport[],
  timestamped: Verdict | undefined,
): JudgedTimestamp | undefined {
  const ofSignatures = [...facts.signatures]
    .filter(([index]) => signsEverything(signatures[index]!))
    .flatMap(([, { proofs }]) => proofs.timestamps.filter(({ type }) => type === 'signature'));
  const first = earliestProof(timestamped?.indication === 'TOTAL_PASSED' ? facts.timestamps : ofSignatures);
  return first && { ...first, type: 'container' };
}

async function validateInner(
  inner: InnerFile,
  trust: TrustContext,
  enclosing: JudgedTimestamp | undefined,
): Promise<{ report?: VerificationReport; fault?: Finding }> {
  const { name } = inner;
  if ('unreadable' in inner) {
    const detail = message('verdict.inner.unreadable', { name, reason: inner.unreadable });
    return { fault: indeterminate('SIG_CONSTRAINTS_FAILURE', detail, message('advice.verify-inner')) };
  }
  const report = await validateFile(
    inner.file,
    { ...trust, notices: [] },
    { label: name, timestampsOnly: true, enclosing },
  );
  const verdicts = [report.objection, report.timestamped, ...report.signatures];
  const { indication, subIndication, messages } = verdicts.find((each) => each?.indication === report.indication)!;
  if (indication === 'TOTAL_PASSED') return { report };
  const hasFailed = indication === 'TOTAL_FAILED';
  const lead = message(hasFailed ? 'verdict.inner.failed' : 'verdict.inner.unconfirmed', { name });
  const fault: Finding = {
    status: hasFailed ? 'failed' : 'indeterminate',
    subIndication: subIndication ?? undefined,
    detail: paragraph([lead, messages.reason]),
    advice: messages.advice ?? undefined,
  };
  return { report, fault };
}

function checkSuppliedFiles({ suppliedFiles, signatures }: SignedFile): Finding | undefined {
  const names = suppliedFiles.filter((file) => !isCovered(file)).map(({ name }) => name);
  if (names.length === 0) return undefined;
  const id = signatures.length > 0 ? 'verdict.supplied-unsigned' : 'verdict.supplied-not-timestamped';
  return indeterminate(
    'SIGNED_DATA_NOT_FOUND',
    message(id, { names: listed(names) }),
    message('advice.treat-as-unsigned'),
  );
}

function signsEverything({ indication, countersigns, coverage }: SignatureReport): boolean {
  return indication === 'TOTAL_PASSED' && countersigns === null && coverage.complete;
}

/** A signature's `coverage` leaves out what is only warned about; this does not. */
function checkWhollySigned(file: SignedFile, signatures: readonly SignatureReport[]): Finding | undefined {
  const refuse = (detail: Message): Finding =>
    indeterminate('SIG_CONSTRAINTS_FAILURE', detail, message('advice.ask-for-whole'));
  const whole = signatures.filter(signsEverything);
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
