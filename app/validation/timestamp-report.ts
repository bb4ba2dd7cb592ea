/** Timestamps as the report shows them, and the verdict on a file that has nothing else. */
import { asBuffer } from '../common/bytes.js';
import { isoTime } from '../common/text.js';
import { message, paragraph, verbatim, type Message } from '../messages/message.js';
import { worded } from '../messages/words.js';
import { summarize } from '../pki/certificate.js';
import { failed, indeterminate, type Finding } from '../signature/finding.js';
import { isCovered, type FileToValidate } from '../signature/model.js';
import type { TrustContext } from '../trust/context.js';
import { reportCoverage } from './coverage-report.js';
import type { FileFacts } from './facts.js';
import { earliestProof, type JudgedProof, type JudgedTimeMark, type JudgedTimestamp } from './judge-timestamp.js';
import type { SignatureReport, TimeMarkReport, TimestampedReport, TimestampReport } from './report.js';
import { conclude, toVerdict } from './rule.js';

export function reportTimestamp(timestamp: JudgedTimestamp, trust: TrustContext): TimestampReport {
  const { type, integrity, isUnchecked } = timestamp;
  return {
    type,
    ...reportProof(timestamp, isQualified(timestamp, trust)),
    wellSigned: integrity === 'intact',
    ...(isUnchecked && { unchecked: true }),
  };
}

export function reportTimeMark(timeMark: JudgedTimeMark): TimeMarkReport {
  return { type: 'time-mark', ...reportProof(timeMark, false) };
}

function reportProof(proof: JudgedProof, qualified: boolean | null): Omit<TimeMarkReport, 'type'> {
  const { time, intact, authority, objections } = proof;
  const trusted = objections.length === 0;
  return {
    time: time ? isoTime(time) : null,
    intact,
    trusted,
    qualified: trusted && qualified,
    authority: authority ? summarize(authority) : null,
    ...worded({ detail: trusted ? message('proof.trusted') : paragraph(objections) }),
  };
}

function isQualified({ authority, listedAsQualified }: JudgedProof, { lists }: TrustContext): boolean | null {
  if (authority?.demo) return false;
  return lists.some(({ services }) => services > 0) ? listedAsQualified : null;
}

const ofSignatures = ({ signatures }: FileFacts): JudgedTimestamp[] =>
  [...signatures.values()].flatMap(({ proofs }) => proofs.timestamps);

/** Each token once. One that was also copied to where it does not belong is reported from where it matches. */
export function reportAllTimestamps(
  facts: FileFacts,
  trust: TrustContext,
  enclosing: JudgedTimestamp | undefined,
): TimestampReport[] {
  const byToken = new Map<unknown, JudgedTimestamp>();
  for (const timestamp of new Set([...ofSignatures(facts), ...facts.timestamps])) {
    if (timestamp === enclosing) continue;
    const key = timestamp.token ? asBuffer(timestamp.token.der).toString('latin1') : timestamp;
    if (!byToken.get(key)?.intact) byToken.set(key, timestamp);
  }
  return [...byToken.values()].map((timestamp) => reportTimestamp(timestamp, trust));
}

/** A signature warns of its own timestamps. This is for those of a signed file that cover no signature. */
export function warningsOfLoneTimestamps(facts: FileFacts, signatures: readonly SignatureReport[]): Message[] {
  if (signatures.length === 0) return [];
  const shown = new Set(ofSignatures(facts));
  const lone = facts.timestamps.filter((timestamp) => timestamp.type !== 'container' && !shown.has(timestamp));
  return lone.filter(({ objections }) => objections.length > 0).map(whyVoid);
}

export function whyVoid({ type, objections }: JudgedTimestamp | JudgedTimeMark): Message {
  return paragraph([message(`check.timestamps.void.${type}`), ...objections]);
}

/** As with signatures, the worst decides. */
export function reportTimestamped(file: FileToValidate, timestamps: readonly JudgedTimestamp[]): TimestampedReport {
  const { coverage: stated = { covered: [], uncovered: [] }, findings = [] } = file.timestamped ?? {};
  const supplied = file.suppliedFiles.filter((each) => !isCovered(each)).map(({ name }) => verbatim(name));
  const coverage = reportCoverage({ ...stated, uncovered: [...supplied, ...stated.uncovered] });
  const faults = [...findings, ...timestamps.flatMap((timestamp) => faultOf(timestamp, file) ?? [])];
  const at = earliestProof(timestamps)?.time;
  const none = message('verdict.no-timestamp');
  if (!at) faults.push(indeterminate('NO_POE', none, ASK_FOR_ORIGINAL));
  const reason = at ? reasonToPass(file, at, coverage.complete) : none;
  const demo = timestamps.some(({ authority }) => authority?.demo);
  return { ...toVerdict(conclude(faults, reason)), coverage, demo };
}

function reasonToPass({ inner }: FileToValidate, at: Date, isComplete: boolean): Message {
  if (inner) return message('verdict.timestamped.around-signed', { at });
  return message('verdict.timestamped', { at, covered: isComplete ? 'whole' : 'part' });
}

const ASK_FOR_ORIGINAL = message('advice.ask-for-timestamped-original');

function faultOf(timestamp: JudgedTimestamp, { missingData }: FileToValidate): Finding | undefined {
  const { token, intact, integrity, isUnchecked, problems, objections } = timestamp;
  if (objections.length === 0) return undefined;
  const detail = whyVoid(timestamp);
  if (!token) return indeterminate('FORMAT_FAILURE', detail, ASK_FOR_ORIGINAL);
  if (integrity === 'broken') return failed('SIG_CRYPTO_FAILURE', detail, ASK_FOR_ORIGINAL);
  if (!token.hash) return indeterminate('CRYPTO_CONSTRAINTS_FAILURE', detail, ASK_FOR_ORIGINAL);
  if (isUnchecked) {
    const advice = missingData.length > 0 ? message('advice.supply-timestamped-file') : ASK_FOR_ORIGINAL;
    return indeterminate('SIGNED_DATA_NOT_FOUND', detail, advice);
  }
  if (!intact) return failed('HASH_FAILURE', detail, ASK_FOR_ORIGINAL);
  if (!timestamp.authority) return indeterminate('NO_SIGNING_CERTIFICATE_FOUND', detail, ASK_FOR_ORIGINAL);
  const code = problems[0]?.code ?? 'NO_POE';
  if (code === 'NO_CERTIFICATE_CHAIN_FOUND') return indeterminate(code, detail, message('advice.find-anchor'));
  return indeterminate(code, detail, code === 'TRY_LATER' ? message('advice.try-later') : ASK_FOR_ORIGINAL);
}
