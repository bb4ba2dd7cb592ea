import { isoTime, moment } from '../common/text.js';
import { summarize } from '../pki/certificate.js';
import type { TrustContext } from '../trust/context.js';
import type { Qualification } from '../trust/model.js';
import type { SignatureScheme } from '../webcrypto/schemes.js';
import { levelOf } from '../formats/xades/read/level.js';
import { reportChain, withoutStanding } from './chain-report.js';
import * as path from './checks/certificate-path.js';
import { containerFormat } from '../formats/asic/findings.js';
import { freshEvidence, lastingProof, type FactsInContext } from './checks/evidence-age.js';
import * as format from '../formats/xades/read/findings.js';
import * as integrity from './checks/integrity.js';
import * as signer from './checks/signer.js';
import * as time from './checks/time.js';
import { packagingOf } from '../formats/xades/read/coverage.js';
import type { SignatureFacts } from './facts.js';
import { conclude, runRules, toCheck, warningsOf, type Rule } from '../signature/finding.js';
import { provenTimeOf, type JudgedProof } from './judge-timestamp.js';
import { allStamps } from './proof-of-existence.js';
import type { SignatureReport, TimestampReport, Verdict } from './report.js';
import { hashOf } from './strength.js';

/** Among findings of equal gravity, the first gives the reason. */
const RULES: readonly Rule<FactsInContext>[] = [
  format.signatureFormat,
  containerFormat,
  integrity.referenceDigests,
  integrity.manifestDigests,
  integrity.signatureValue,
  format.signedProperties,
  signer.signingCertificate,
  format.counterSignature,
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

const SCHEME_NAMES: Record<SignatureScheme['kind'], string> = {
  'rsa-pkcs1': 'RSA',
  'rsa-pss': 'RSA-PSS',
  ecdsa: 'ECDSA',
  ed25519: 'Ed25519',
  ed448: 'Ed448',
};

const DEMO_SIGNER = 'This signature was made with a demo certificate, so it is without legal value.';
const DEMO_TIMESTAMP = 'A timestamp comes from the demo authority, so it is without legal value.';

export function reportSignature(
  facts: SignatureFacts,
  countersigns: number | null,
  trust: TrustContext,
): SignatureReport {
  const { xades, proofs, container } = facts;
  const { signature, statements, certificate } = xades;
  const outcomes = runRules(RULES, { ...facts, trust });
  const verdict = conclude(
    outcomes.flatMap(({ findings }) => findings),
    reasonToPass(facts),
  );
  const upkeep = outcomes.find(({ id }) => id === lastingProof.id)?.advice ?? null;
  const level = levelOf(xades, facts.path?.anchor?.certificate);
  const demo = [certificate, ...proofs.timestamps.map(({ authority }) => authority)].some((each) => each?.demo);
  const warnings = warningsOf(outcomes);
  const { scheme, methodUri } = signature;
  return {
    id: signature.id ?? null,
    integrity: xades.integrity,
    ...verdict,
    ...(verdict.indication === 'TOTAL_PASSED' && { advice: upkeep }),
    level,
    packaging: container ? 'container' : packagingOf(xades),
    algorithm: scheme ? [SCHEME_NAMES[scheme.kind], hashOf(scheme)].filter(Boolean).join(' with ') : methodUri,
    entry: facts.entry ?? null,
    countersigns,
    signer: certificate ? summarize(certificate) : null,
    chain: facts.path ? reportChain(facts.path) : [],
    claimedTime: statements.signingTime ? isoTime(statements.signingTime) : null,
    provenTime: proofs.signedBy ? isoTime(proofs.signedBy) : null,
    timestamps: proofs.timestamps.map((timestamp) => ({
      type: timestamp.type,
      ...reportProof(timestamp, isQualified(timestamp, trust)),
    })),
    ...(proofs.timeMark && { timeMark: { type: 'time-mark', ...reportProof(proofs.timeMark, false) } }),
    commitments: statements.commitments,
    roles: statements.roles,
    place: statements.place ?? null,
    policy: statements.policy ?? null,
    coverage: facts.coverage,
    qualification: qualify(facts, verdict, level !== 'XMLDSig', trust),
    demo,
    warnings: demo ? [certificate?.demo ? DEMO_SIGNER : DEMO_TIMESTAMP, ...warnings] : warnings,
    checks: outcomes.map(toCheck),
  };
}

function reasonToPass({ coverage, proofs: { signedBy, timeMark }, countersigned }: SignatureFacts): string {
  const what = countersigned
    ? 'The counter-signed signature'
    : coverage.complete
      ? 'The signed content'
      : 'The part that is signed';
  if (!signedBy)
    return `${what} is unchanged, and the signer's certificate comes from a trusted authority and is valid.`;
  const isTimeMarked = timeMark && provenTimeOf(timeMark)?.getTime() === signedBy.getTime();
  return isTimeMarked
    ? `${what} is unchanged, and the signer's certificate comes from a trusted authority and was valid on ${moment(signedBy)}, when the signature was time-marked.`
    : `${what} is unchanged, and the signer's certificate comes from a trusted authority and was valid on ${moment(signedBy)}, when the signature was timestamped.`;
}

function qualify(
  { path: validation, bestTime }: SignatureFacts,
  verdict: Verdict,
  isXades: boolean,
  trust: TrustContext,
): Qualification {
  const chain = validation?.anchor && validation.chain.map(({ certificate }) => certificate);
  const listed = chain && trust.qualify(chain, bestTime);
  if (!listed || verdict.indication !== 'TOTAL_PASSED') {
    return withoutStanding(listed, 'Only a signature that is confirmed as valid can be qualified or advanced.');
  }
  return isXades ? listed : withoutStanding(listed, 'A plain XML signature is not in a format that eIDAS recognises.');
}

function reportProof(proof: JudgedProof, qualified: boolean | null): Omit<TimestampReport, 'type'> {
  const { time, intact, authority, objections } = proof;
  const trusted = objections.length === 0;
  return {
    time: time ? isoTime(time) : null,
    intact,
    trusted,
    qualified: trusted && qualified,
    authority: authority ? summarize(authority) : null,
    detail: trusted ? 'It matches the data and comes from a trusted authority.' : objections.join(' '),
  };
}

function isQualified({ authority, listedAsQualified }: JudgedProof, { lists }: TrustContext): boolean | null {
  if (authority?.demo) return false;
  return lists.some(({ services }) => services > 0) ? listedAsQualified : null;
}
