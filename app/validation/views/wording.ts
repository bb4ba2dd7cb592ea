/** What both the terminal and the page say about a report, as messages, and the one place that puts those into words. */
import { keyOf, message, paragraph, type Message } from '../../messages/message.js';
import { inEnglish } from '../../messages/words.js';
import type { CertificateSummary } from '../../pki/summary.js';
import type { Qualification, TrustedListStatus } from '../../trust/model.js';
import { withPage } from '../checks/later-changes.js';
import type {
  ChainLink,
  ChangeReport,
  Check,
  Coverage,
  CoveredItem,
  Headline,
  SignatureReport,
  TimeMarkReport,
  TimestampedReport,
  TimestampReport,
  Verdict,
  VerificationReport,
} from '../report.js';

/** A string is somebody's own text, or a code. */
export type Text = Message | string;

export const LANGUAGE = 'en';
export const inWords = (text: Text): string => (typeof text === 'string' ? text : inEnglish(text));

/** For the command's own lines. */
export const DEMO_LABEL: string = inWords(message('view.demo'));

/** A label with its lines. */
export type Fact = readonly [label: Message, lines: readonly Text[]];

type TimeProof = TimestampReport | TimeMarkReport;

export function headline({ standing, gap, unsigned }: Headline): Message {
  if (unsigned || standing === 'timestamped')
    return message('view.headline.timestamped', { standing, gap: gap ?? 'none' });
  return standing === 'demo' && gap ? message(`view.headline.demo.${gap}`) : message(`view.headline.${standing}`);
}

export const indicationCodes = ({ indication, subIndication }: Verdict): string =>
  [indication, subIndication].filter(Boolean).join(', ');

export function explanation({ messages: { reason, advice } }: Verdict): Message[] {
  return advice ? [reason, advice] : [reason];
}

/** All but the warning that lists what is not signed, for which there is `unsignedFact`. */
export function otherWarnings({ messages, checks, coverage }: SignatureReport): readonly Message[] {
  if (coverage.uncovered.length === 0) return messages.warnings;
  return without(messages.warnings, checks.find(({ id }) => id === 'coverage')?.messages.detail);
}

/** All but the one that is shown as the reason for the file's verdict. */
export function fileWarnings({ messages, objection }: VerificationReport): readonly Message[] {
  return without(messages.warnings, objection?.messages.reason);
}

function without(all: readonly Message[], unwanted: Message | undefined): readonly Message[] {
  if (!unwanted) return all;
  const key = keyOf(unwanted);
  return all.filter((each) => keyOf(each) !== key);
}

/** A check's detail holds all its findings. This leaves out those that are shown above it; it decides nothing else. */
export function notYetShown({ messages }: Check, shown: readonly Message[]): { rest: Message[]; isAll: boolean } {
  const all = sentencesOf(messages.detail);
  const rest = [...all];
  const keys = rest.map(keyOf);
  for (const finding of shown) {
    const wanted = sentencesOf(finding).map(keyOf);
    const start = keys.findIndex((_, index) => wanted.every((key, offset) => keys[index + offset] === key));
    if (start < 0) continue;
    rest.splice(start, wanted.length);
    keys.splice(start, wanted.length);
  }
  return { rest, isAll: rest.length === all.length };
}

function sentencesOf(text: Message): Message[] {
  if (text.id !== 'text.paragraph') return [text];
  return (text.parameters.sentences as readonly Message[]).flatMap(sentencesOf);
}

export function qualifiedCertificateLine(qualification: Qualification): Message {
  const { reason } = qualification.messages;
  if (qualification.qualifiedCertificate) return message('view.qualified.yes', { reason });
  return message(qualification.known ? 'view.qualified.no' : 'view.qualified.unknown', { reason });
}

function standingLine(qualification: Qualification): Message {
  const { level, known } = qualification;
  const { reason } = qualification.messages;
  if (level === 'advanced' && !known) return message('view.standing.advanced-at-least', { reason });
  return message(`view.standing.${level}`, { reason });
}

export function unsignedFact({ coverage }: SignatureReport): Fact {
  const { uncovered } = coverage.messages;
  return [message('view.label.not-signed'), uncovered.length > 0 ? [message('view.not-signed'), ...uncovered] : []];
}

/** For a file with timestamps and no signature. */
export function timestampedFacts(
  { coverage, demo }: TimestampedReport,
  timestamps: readonly TimestampReport[],
): Fact[] {
  // An imprint that matches says nothing unless the token's signature holds.
  const holds = timestamps.every(({ wellSigned }) => wellSigned);
  const { uncovered } = coverage.messages;
  const facts: Fact[] = [
    [message('view.label.not-covered'), uncovered.length > 0 ? [message('view.not-signed'), ...uncovered] : []],
    [message('view.label.warning'), demo ? [message('verdict.demo-timestamp')] : []],
    [message('view.label.covers'), coverage.covered.map((item) => coveredLine(item, coverage, holds))],
    [message('view.label.timestamps'), timestamps.map(proofLine)],
  ];
  return facts.filter(([, lines]) => lines.length > 0);
}

/** The timestamps of a signed file that no signature shows, such as one from before the first signature. */
export function loneTimestampsFact({ signatures, timestamps }: VerificationReport): Fact {
  const keyOfStamp = ({ time, type, authority }: TimestampReport): string =>
    [time, type, authority?.fingerprint].join();
  const shown = new Set(signatures.flatMap((signature) => signature.timestamps.map(keyOfStamp)));
  return [message('view.label.timestamps'), timestamps.filter((each) => !shown.has(keyOfStamp(each))).map(proofLine)];
}

function revisionFacts({ revision }: SignatureReport): Fact[] {
  if (!revision) return [];
  const { field, length, certifies, changes } = revision;
  return [
    [message('view.label.field'), present(field)],
    [message('view.label.version'), length !== null && changes.length > 0 ? [message('view.version', { length })] : []],
    [message('view.label.certifies'), certifies ? [message('view.certifies', { certifies })] : []],
    [message('view.label.changes'), changes.map(changeLine)],
  ];
}

function changeLine({ kind, page, messages: { detail, violation } }: ChangeReport): Message {
  const change = withPage(detail, page);
  return violation
    ? message('view.change.forbidden', { change, violation })
    : message(`view.change.${kind}`, { change });
}

export function signatureTitle({ countersigns }: SignatureReport, index: number): Message {
  const number = index + 1;
  if (countersigns === null) return message('view.signature', { number });
  return message('view.counter-signature', { number, countersigned: countersigns + 1 });
}

export function signatureFacts(signature: SignatureReport): Fact[] {
  const { indication, signer, coverage, qualification, level, packaging, algorithm } = signature;
  const signerLabel = indication === 'TOTAL_PASSED' ? 'view.label.signer' : 'view.label.claimed-signer';
  // A digest that matches says nothing unless the signature over it holds.
  const holds = signature.checks.some(({ id, status }) => id === 'signature-value' && status === 'passed');
  const facts: Fact[] = [
    [message(signerLabel), [signer ? holder(signer) : message('view.unknown-signer')]],
    [message('view.label.covers'), coverage.covered.map((item) => coveredLine(item, coverage, holds))],
    ...revisionFacts(signature),
    [message('view.label.time'), [signingTime(signature)]],
    [message('view.label.standing'), [standingLine(qualification)]],
    [message('view.label.format'), [message('view.format', { level, packaging, algorithm })]],
    [message('view.label.id'), whereabouts(signature)],
    [message('view.label.chain'), signature.chain.map(chainLine)],
    [message('view.label.timestamps'), signature.timestamps.map(proofLine)],
    [message('view.label.time-mark'), signature.timeMark ? [proofLine(signature.timeMark)] : []],
    [message('view.label.purpose'), present(signature.purpose)],
    [message('view.label.commitment'), signature.commitments],
    [message('view.label.claimed-role'), signature.roles],
    [message('view.label.claimed-place'), present(signature.place)],
    [message('view.label.policy'), present(signature.policy)],
  ];
  return facts.filter(([, lines]) => lines.length > 0);
}

function holder({ name, organization, country }: CertificateSummary): Text {
  const origin = [...present(organization === name ? null : organization), ...present(country)];
  return origin.length > 0 ? message('view.holder', { name, origin }) : name;
}

function whereabouts({ id, entry, revision }: SignatureReport): Text[] {
  if (id === revision?.field) return [];
  return id && entry ? [message('view.id-in-entry', { id, entry })] : present(id || entry);
}

function coveredLine(item: CoveredItem, coverage: Coverage, holds: boolean): Message {
  const status = item.status === 'intact' && !holds ? 'unchecked' : item.status;
  return message('view.covered', { item: coveredName(item, coverage), status });
}

function coveredName({ kind, messages }: CoveredItem, coverage: Coverage): Message {
  if (kind === 'signature') return message('view.covered.signature');
  return kind === 'document' && !coverage.complete ? message('view.covered.part') : messages.name;
}

export function chainLine({ name, notBefore, notAfter, revocation, anchor }: ChainLink): Message {
  const notes = [message('view.chain.validity', { from: dayOf(notBefore), to: dayOf(notAfter) })];
  if (revocation) notes.push(revocationNote(revocation));
  if (anchor) notes.push(message('view.chain.anchor'));
  return message('view.chain', { name, notes });
}

function revocationNote({ revokedAt, source, status, producedAt }: NonNullable<ChainLink['revocation']>): Message {
  if (revokedAt) return message('view.chain.revoked', { at: revokedAt });
  return message('view.chain.status', { source: source.toUpperCase(), status, at: producedAt });
}

export function trustedListsLine(lists: readonly TrustedListStatus[]): Message {
  const [oldest] = lists.map((list) => list.fetchedAt ?? list.issuedAt).sort();
  if (oldest === undefined) return message('view.lists.none');
  const inUse = message('view.lists.in-use', { count: lists.length, day: dayOf(oldest) });
  const territories = lists.filter((list) => list.stale).map((list) => list.territory);
  return territories.length > 0 ? paragraph([inUse, message('view.lists.overdue', { territories })]) : inUse;
}

function signingTime({ provenTime, claimedTime, timeMark }: SignatureReport): Message {
  if (!provenTime) return claimedTime ? message('view.time.claimed', { at: claimedTime }) : message('view.time.none');
  const isTimeMarked = timeMark?.trusted && timeMark.time === provenTime;
  return message(isTimeMarked ? 'view.time.time-marked' : 'view.time.timestamped', { at: provenTime });
}

function proofLine(proof: TimeProof): Message {
  const facts = {
    at: proof.time ?? message('view.proof.unreadable'),
    type: message(`view.proof.type.${proof.type}`),
    state: proofState(proof),
  };
  if (!proof.authority) return message('view.proof', facts);
  return message('view.proof.by', { ...facts, authority: proof.authority.name });
}

function proofState(proof: TimeProof): Message {
  const { intact, trusted, qualified } = proof;
  if ('unchecked' in proof) return message('view.proof.unchecked');
  if (!trusted) return message(intact ? 'view.proof.untrusted' : 'view.proof.mismatched');
  if (qualified === null) return message('view.proof.trusted');
  return message(qualified ? 'view.proof.qualified' : 'view.proof.not-qualified');
}

const dayOf = (time: string): string => time.slice(0, 10);
const present = (text: string | null): string[] => (text ? [text] : []);
