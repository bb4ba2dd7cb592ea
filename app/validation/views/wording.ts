import type { CertificateSummary } from '../../pki/summary.js';
import type { Qualification, TrustedListStatus } from '../../trust/model.js';
import type {
  ChainLink,
  Check,
  CoveredItem,
  Indication,
  SignatureReport,
  TimeMarkReport,
  TimestampReport,
  Verdict,
  VerificationReport,
} from '../report.js';

export const HEADLINES: Readonly<Record<Indication, string>> = {
  TOTAL_PASSED: 'Valid',
  TOTAL_FAILED: 'Invalid',
  INDETERMINATE: 'Cannot be confirmed',
};

export const DEMO_LABEL = 'Demo: without legal value.';

const QUALIFICATIONS: Readonly<Record<Qualification['level'], string>> = {
  'qualified-signature': 'Qualified electronic signature',
  'qualified-seal': 'Qualified electronic seal',
  'advanced-with-qualified-certificate': 'Advanced, with a qualified certificate',
  advanced: 'Advanced, not qualified',
  'not-determined': 'Not determined',
};

const ITEM_STATES: Readonly<Record<CoveredItem['status'], string>> = {
  intact: 'unchanged',
  changed: 'CHANGED',
  missing: 'missing',
  unchecked: 'not confirmed',
};

type TimeProof = TimestampReport | TimeMarkReport;

const TIMESTAMP_TYPES: Readonly<Record<TimeProof['type'], string>> = {
  content: 'content timestamp',
  signature: 'signature timestamp',
  references: 'references timestamp',
  archive: 'archive timestamp',
  container: 'container timestamp',
  'time-mark': 'time-mark',
};

/** A label with its lines of text. The terminal and the page show the same ones. */
export type Fact = readonly [label: string, lines: readonly string[]];

/** A verdict in words. Only one with no reservation may look like a plain pass. */
export interface Headline {
  readonly text: string;
  readonly tone: Indication | 'RESERVED';
}

/** For one signature, or for all those of a file. */
export function headline(indication: Indication, signatures: readonly SignatureReport[]): Headline {
  if (indication !== 'TOTAL_PASSED') return { text: HEADLINES[indication], tone: indication };
  // A counter-signature covers none of the document, so it cannot make up for what the others leave out.
  const whole = signatures.filter(({ countersigns, coverage }) => countersigns === null && coverage.complete);
  const gap = whole.length > 0 ? ', but not every signature covers everything' : ', but only part is signed';
  const reservations = [
    signatures.some(({ demo }) => demo) ? ' as a demo only' : '',
    signatures.some(({ coverage }) => !coverage.complete) ? gap : '',
  ].join('');
  return { text: HEADLINES[indication] + reservations, tone: reservations ? 'RESERVED' : indication };
}

export const indicationCodes = ({ indication, subIndication }: Verdict): string =>
  [indication, subIndication].filter(Boolean).join(', ');

/** All but the warning that lists what is not signed, for which there is `unsignedFact`. */
export function otherWarnings({ warnings, checks, coverage }: SignatureReport): readonly string[] {
  if (coverage.uncovered.length === 0) return warnings;
  const aboutCoverage = checks.find(({ id }) => id === 'coverage')?.detail;
  return warnings.filter((warning) => warning !== aboutCoverage);
}

/** All but the one that is shown as the reason for the file's verdict. */
export function fileWarnings({ warnings, objection }: VerificationReport): string[] {
  return warnings.filter((warning) => warning !== objection?.reason);
}

/** A check's detail holds all its findings. This leaves out those that are shown above it; it decides nothing else. */
export function notYetShown({ detail }: Check, shown: readonly string[]): string {
  return shown.reduce((rest, sentence) => rest.replace(`${sentence} `, ''), `${detail} `).trim();
}

export function qualifiedCertificateLine({ qualifiedCertificate, known, reason }: Qualification): string {
  if (qualifiedCertificate) return `Yes. ${reason}`;
  return known ? `No. ${reason}` : `Not known. ${reason}`;
}

function standingLine({ level, known, reason }: Qualification): string {
  if (level === 'advanced' && !known) return `Advanced; whether it is qualified is not known. ${reason}`;
  return `${QUALIFICATIONS[level]}. ${reason}`;
}

export function unsignedFact({ coverage: { uncovered } }: SignatureReport): Fact {
  return ['NOT SIGNED', uncovered.length > 0 ? ['Anyone could have added or changed this:', ...uncovered] : []];
}

function holder({ name, organization, country }: CertificateSummary): string {
  const origin = [organization === name ? null : organization, country].filter(Boolean).join(', ');
  return origin ? `${name} (${origin})` : name;
}

export function signatureTitle(signature: SignatureReport, index: number): string {
  const role = signature.countersigns === null ? '' : `, countersigning signature ${signature.countersigns + 1}`;
  return `Signature ${index + 1}${role}`;
}

export function signatureFacts(signature: SignatureReport): Fact[] {
  const { signer, coverage, qualification } = signature;
  const facts: Fact[] = [
    [signature.indication === 'TOTAL_PASSED' ? 'Signer' : 'Claimed signer', [signer ? holder(signer) : 'Unknown']],
    ['Covers', coverage.covered.map((item) => coveredLine(item, signature))],
    ['Time', [signingTime(signature)]],
    ['Standing', [standingLine(qualification)]],
    ['Format', [`Level ${signature.level}, ${signature.packaging}, ${signature.algorithm}`]],
    ['Id', present([signature.id, signature.entry].filter(Boolean).join(' in '))],
    ['Chain', signature.chain.map(chainLine)],
    ['Timestamps', signature.timestamps.map(timestampLine)],
    ['Time-mark', signature.timeMark ? [timestampLine(signature.timeMark)] : []],
    ['Commitment', signature.commitments],
    ['Claimed role', signature.roles],
    ['Claimed place', present(signature.place)],
    ['Policy', present(signature.policy)],
  ];
  return facts.filter(([, lines]) => lines.length > 0);
}

/** A digest that matches says nothing unless the signature over it holds. */
function coveredLine({ kind, name, status }: CoveredItem, { checks, coverage }: SignatureReport): string {
  const holds = checks.some((check) => check.id === 'signature-value' && check.status === 'passed');
  const state = status === 'intact' && !holds ? 'unchecked' : status;
  const what = kind === 'document' && !coverage.complete ? 'part of the document' : name;
  return `${kind === 'signature' ? 'the counter-signed signature' : what}: ${ITEM_STATES[state]}`;
}

export function chainLine(link: ChainLink): string {
  const { revocation } = link;
  const status = revocation?.revokedAt
    ? `revoked ${revocation.revokedAt}`
    : revocation && `${revocation.source.toUpperCase()} status ${revocation.status} at ${revocation.producedAt}`;
  const notes = [`valid ${link.notBefore.slice(0, 10)} to ${link.notAfter.slice(0, 10)}`, status];
  return `${link.name}: ${[...notes, link.anchor && 'trust anchor'].filter(Boolean).join(', ')}`;
}

export function trustedListsLine(lists: readonly TrustedListStatus[]): string {
  if (lists.length === 0) return 'No trusted list was in use.';
  const oldest = lists.map((list) => list.fetchedAt ?? list.issuedAt).sort()[0] ?? '';
  const stale = lists.filter((list) => list.stale).map((list) => list.territory);
  const overdue = stale.length > 0 ? ` Past their next update: ${stale.join(', ')}.` : '';
  return `Trusted lists in use: ${lists.length}; the oldest copy is from ${oldest.slice(0, 10)}.${overdue}`;
}

function signingTime({ provenTime, claimedTime, timeMark }: SignatureReport): string {
  if (timeMark?.trusted && timeMark.time === provenTime)
    return `No later than ${provenTime}, proved by a trusted time-mark`;
  if (provenTime) return `No later than ${provenTime}, proved by a trusted timestamp`;
  return claimedTime ? `${claimedTime}, as claimed by the signer and not proved` : 'Not stated';
}

function timestampLine(timestamp: TimeProof): string {
  const { type, time, authority } = timestamp;
  const what = authority ? `${TIMESTAMP_TYPES[type]} by ${authority.name}` : TIMESTAMP_TYPES[type];
  return `${time ?? 'Unreadable'}: ${what}, ${timestampState(timestamp)}`;
}

function timestampState({ intact, trusted, qualified }: TimeProof): string {
  if (!trusted) return intact ? 'not trusted' : 'does not match';
  if (qualified === null) return 'trusted';
  return qualified ? 'trusted, qualified' : 'trusted, not qualified';
}

const present = (text: string | null): string[] => (text ? [text] : []);
