/** Runs the rules over one signature, and writes its report. */
import { isoTime } from '../common/text.js';
import { message, type Message } from '../messages/message.js';
import { worded } from '../messages/words.js';
import { summarize } from '../pki/certificate.js';
import { failed, indeterminate } from '../signature/finding.js';
import { levelReached } from '../signature/level.js';
import type * as model from '../signature/model.js';
import type { Qualification } from '../trust/model.js';
import type { SignatureScheme } from '../webcrypto/schemes.js';
import { reportChain, withoutStanding } from './chain-report.js';
import * as path from './checks/certificate-path.js';
import { freshEvidence, lastingProof } from './checks/evidence-age.js';
import * as format from './checks/format.js';
import * as integrity from './checks/integrity.js';
import { laterChanges, reportRevision } from './checks/later-changes.js';
import * as signer from './checks/signer.js';
import * as time from './checks/time.js';
import { reportCoverage } from './coverage-report.js';
import type { SignatureFacts } from './facts.js';
import { headlineOf } from './headline.js';
import { provenTimeOf } from './judge-timestamp.js';
import { allStamps } from './proof-of-existence.js';
import type { SignatureReport } from './report.js';
import { conclude, concludeFrom, findingsOf, gravest, runRules, toCheck, type Rule } from './rule.js';
import { hashOf } from './strength.js';
import { reportTimeMark, reportTimestamp } from './timestamp-report.js';

/** Among findings of equal gravity, the first gives the reason. */
const RULES: readonly Rule<SignatureFacts>[] = [
  format.signatureFormat,
  format.containerFormat,
  integrity.referenceDigests,
  integrity.manifestDigests,
  integrity.signatureValue,
  format.signedProperties,
  signer.signingCertificate,
  format.counterSignature,
  laterChanges,
  format.coverage,
  path.trustedChain,
  path.pathRules,
  signer.keyUsage,
  path.unlessProvenOlder(path.notRevoked),
  freshEvidence,
  path.lookupsSucceeded<SignatureFacts>(({ proofs }) =>
    allStamps(proofs)
      .filter(provenTimeOf)
      .flatMap(({ chain }) => chain),
  ),
  path.unlessProvenOlder(path.withinValidity),
  time.timestamps,
  time.timestampOrder,
  time.signedWhileValid,
  time.claimedTime,
  lastingProof,
  signer.algorithmStrength,
  signer.signaturePolicy,
];

const RULES_OUTSIDE_PDF = RULES.filter((rule) => rule !== laterChanges);

const SCHEME_NAMES: Record<SignatureScheme['kind'], string> = {
  'rsa-pkcs1': 'RSA',
  'rsa-pss': 'RSA-PSS',
  ecdsa: 'ECDSA',
  ed25519: 'Ed25519',
  ed448: 'Ed448',
};

export function reportSignature(facts: SignatureFacts): SignatureReport {
  const { signature, proofs, trust } = facts;
  const { statements } = signature;
  const { certificate } = signature.signer;
  const outcomes = runRules(signature.revision ? RULES : RULES_OUTSIDE_PDF, facts);
  const findings = findingsOf(outcomes);
  const { indication, subIndication, reason, advice } = conclude(findings, reasonToPass(facts));
  const passes = indication === 'TOTAL_PASSED';
  const upkeep = gravest(findingsOf(outcomes.filter(({ id }) => id === lastingProof.id)))?.advice ?? null;
  const demoWarning = demoWarningOf(facts);
  const warnings = findings.filter(({ status }) => status === 'warning').map(({ detail }) => detail);
  if (demoWarning) warnings.unshift(demoWarning);
  const words = worded({ reason, advice: passes ? upkeep : advice, warnings });
  const countersigns = signature.countersigns ?? null;
  const coverage = reportCoverage(signature.coverage);
  const demo = demoWarning !== undefined;
  return {
    id: signature.id ?? null,
    integrity: signature.integrity,
    indication,
    subIndication,
    headline: headlineOf(indication, [{ demo, countersigns, coverage }]),
    reason: words.reason,
    advice: words.advice,
    level: levelOf(facts),
    packaging: signature.packaging,
    algorithm: algorithmOf(signature.value),
    entry: signature.entry ?? null,
    countersigns,
    signer: certificate ? summarize(certificate) : null,
    chain: facts.path ? reportChain(facts.path) : [],
    claimedTime: statements.signingTime ? isoTime(statements.signingTime) : null,
    provenTime: proofs.signedBy ? isoTime(proofs.signedBy) : null,
    timestamps: proofs.timestamps.map((timestamp) => reportTimestamp(timestamp, trust)),
    ...(proofs.timeMark && { timeMark: reportTimeMark(proofs.timeMark) }),
    commitments: statements.commitments,
    roles: statements.roles,
    place: statements.place ?? null,
    policy: statements.policy ?? null,
    purpose: statements.purpose ?? null,
    coverage,
    ...(signature.revision && reportRevision(signature.revision)),
    qualification: qualify(facts, passes),
    demo,
    warnings: words.warnings,
    checks: outcomes.map(toCheck),
    messages: words.messages,
  };
}

export function reportUnreadable({ entry, isDamaged, unreadable }: model.UnreadableSignature): SignatureReport {
  const finding = isDamaged
    ? failed('FORMAT_FAILURE', unreadable)
    : indeterminate('SIG_CONSTRAINTS_FAILURE', unreadable);
  const { indication, subIndication, reason, advice } = concludeFrom(finding);
  const coverage = { complete: false, covered: [], ...worded({ uncovered: [] }) };
  return {
    id: null,
    integrity: isDamaged ? 'broken' : 'unchecked',
    indication,
    subIndication,
    headline: headlineOf(indication, [{ demo: false, countersigns: null, coverage }]),
    ...worded({ reason, advice, warnings: [] }),
    level: 'unknown',
    packaging: 'container',
    algorithm: 'unknown',
    entry,
    countersigns: null,
    signer: null,
    chain: [],
    claimedTime: null,
    provenTime: null,
    timestamps: [],
    commitments: [],
    roles: [],
    place: null,
    policy: null,
    purpose: null,
    coverage,
    qualification: withoutStanding(undefined, message('verdict.standing.unreadable')),
    demo: false,
    checks: [toCheck({ id: format.signatureFormat.id, findings: [finding] })],
  };
}

function levelOf({ signature, fileEvidence, path: validation }: SignatureFacts): string {
  const held = fileEvidence ? [signature.evidence, fileEvidence] : [signature.evidence];
  const evidence = {
    certificates: held.flatMap(({ certificates }) => certificates),
    crls: held.flatMap(({ crls }) => crls),
    ocspResponses: held.flatMap(({ ocspResponses }) => ocspResponses),
  };
  return levelReached(signature.level, signature.signer.certificate, evidence, validation?.anchor?.certificate);
}

function reasonToPass({ signature, proofs: { signedBy, timeMark } }: SignatureFacts): Message {
  const content = signature.coverage.uncovered.length === 0 ? 'whole' : 'part';
  const signed = signature.countersigns === undefined ? content : 'signature';
  if (!signedBy) return message('verdict.passed', { signed });
  const isTimeMarked = timeMark && provenTimeOf(timeMark)?.getTime() === signedBy.getTime();
  return message(isTimeMarked ? 'verdict.passed.time-marked' : 'verdict.passed.timestamped', { signed, at: signedBy });
}

function demoWarningOf({ signature, proofs }: SignatureFacts): Message | undefined {
  if (signature.signer.certificate?.demo) return message('verdict.demo-signer');
  return proofs.timestamps.some(({ authority }) => authority?.demo) ? message('verdict.demo-timestamp') : undefined;
}

function algorithmOf({ scheme, algorithm }: model.SignatureValue): string {
  if (!scheme) return algorithm;
  return [SCHEME_NAMES[scheme.kind], hashOf(scheme)].filter(Boolean).join(' with ');
}

function qualify({ signature, path: validation, bestTime, trust }: SignatureFacts, passes: boolean): Qualification {
  const chain = validation?.anchor && validation.chain.map(({ certificate }) => certificate);
  const listed = chain && trust.qualify(chain, bestTime);
  if (!listed || !passes) return withoutStanding(listed, message('verdict.standing.not-valid'));
  const { notAdvanced } = signature.level;
  return notAdvanced ? withoutStanding(listed, notAdvanced) : listed;
}
