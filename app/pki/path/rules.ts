/** Path validation (RFC 5280, 6.1): extensions, the constraints of issuers, and policies. */
import { message, type Message } from '../../messages/message.js';
import { nameOf, type Certificate } from '../certificate.js';
import { ANY_POLICY, EXTENSION } from '../oids.js';
import type { Problem } from '../verdict.js';
import type { Path } from './build.js';
import { obeysConstraints } from './name-constraints.js';

/** Extensions that restrict a certificate: overlooking a damaged one would lift the restriction. */
const RESTRICTING: readonly string[] = [
  EXTENSION.basicConstraints,
  EXTENSION.keyUsage,
  EXTENSION.extendedKeyUsage,
  EXTENSION.nameConstraints,
  EXTENSION.policyConstraints,
  EXTENSION.policyMappings,
  EXTENSION.inhibitAnyPolicy,
];

const UNDERSTOOD = [
  ...RESTRICTING,
  EXTENSION.certificatePolicies,
  EXTENSION.subjectAltName,
  EXTENSION.issuerAltName,
  EXTENSION.subjectKeyIdentifier,
  EXTENSION.authorityKeyIdentifier,
  EXTENSION.authorityInfoAccess,
  EXTENSION.crlDistributionPoints,
  EXTENSION.qcStatements,
  EXTENSION.ocspNoCheck,
  EXTENSION.validityAssured,
];

const generalFailure = (certificate: Certificate, reason: Message): Problem => ({
  check: 'path-rules',
  code: 'CERTIFICATE_CHAIN_GENERAL_FAILURE',
  reason,
  certificate,
});

const constraintsFailure = (certificate: Certificate, reason: Message): Problem => ({
  ...generalFailure(certificate, reason),
  code: 'CHAIN_CONSTRAINTS_FAILURE',
});

/** The rules of RFC 5280, 6.1, that the path breaks, from the anchor down, apart from signatures, dates and revocation. */
export function pathProblems({ certificates }: Path): Problem[] {
  const problems: (Problem | undefined)[] = [];
  for (const [index, certificate] of [...certificates.entries()].reverse()) {
    const isAnchor = index === certificates.length - 1;
    if (!isAnchor) problems.push(extensionProblem(certificate));
    if (index > 0) problems.push(...issuerProblems(certificate, certificates.slice(0, index), isAnchor));
  }
  const failure = policyFailure(certificates.slice(0, -1).reverse());
  if (failure) problems.push(constraintsFailure(failure, message('pki.path.policy', { name: nameOf(failure) })));
  return problems.filter((problem) => problem !== undefined);
}

function extensionProblem(certificate: Certificate): Problem | undefined {
  const { extensions } = certificate;
  const oid = extensions.unprocessable(UNDERSTOOD) ?? RESTRICTING.find((each) => extensions.damaged.has(each));
  if (!oid) return undefined;
  return generalFailure(certificate, message('pki.path.extension', { name: nameOf(certificate), oid }));
}

/** An anchor's own limits hold too (RFC 5937): trusting a person's certificate does not make them an authority. */
function issuerProblems(issuer: Certificate, below: readonly Certificate[], isAnchor: boolean): Problem[] {
  const problems: Problem[] = [];
  const isAuthority = issuer.isCa || (isAnchor && isOldRoot(issuer));
  if (!isAuthority || !issuer.allows('keyCertSign')) {
    problems.push(constraintsFailure(issuer, message('pki.path.not-ca', { name: nameOf(issuer) })));
  }
  const counted = below.filter((certificate, index) => index === 0 || !certificate.selfIssued);
  if (counted.length - 1 > (issuer.pathLength ?? Infinity)) {
    problems.push(constraintsFailure(issuer, message('pki.path.length', { name: nameOf(issuer) })));
  }
  const { nameConstraints } = issuer;
  if (!nameConstraints) return problems;
  const outsiders = counted.filter(
    (each) => each.extensions.damaged.has(EXTENSION.subjectAltName) || !obeysConstraints(each, nameConstraints),
  );
  return [
    ...problems,
    ...outsiders.map((each) =>
      constraintsFailure(each, message('pki.path.name-constraints', { name: nameOf(each), issuer: nameOf(issuer) })),
    ),
  ];
}

/** Roots from before basic constraints existed. */
function isOldRoot({ extensions, selfIssued, version, keyUsage }: Certificate): boolean {
  return !extensions.has(EXTENSION.basicConstraints) && selfIssued && (version === 1 || keyUsage !== undefined);
}

/** The deepest level of the valid policy tree: each policy, and those that it expects in the next certificate. */
type Level = Map<string, readonly string[]>;

/**
 * The certificate at which policy processing (RFC 5280, 6.1.3 to 6.1.5) fails, with any policy acceptable.
 * Only whether the tree is empty matters then, so one level stands for it and the work stays linear.
 * `issued` runs from the anchor's child down to the leaf.
 */
export function policyFailure(issued: readonly Certificate[]): Certificate | undefined {
  let level: Level = new Map([[ANY_POLICY, [ANY_POLICY]]]);
  let [explicitPolicy, policyMapping, inhibitAnyPolicy] = [Infinity, Infinity, Infinity];
  for (const certificate of issued) {
    const isLeaf = certificate === issued.at(-1);
    level = descend(level, certificate, inhibitAnyPolicy > 0 || (certificate.selfIssued && !isLeaf));
    if (isLeaf) explicitPolicy = certificate.requireExplicitPolicy === 0 ? 0 : explicitPolicy - 1;
    if (explicitPolicy <= 0 && level.size === 0) return certificate;
    if (isLeaf) break;
    if (certificate.policyMappings.flat().includes(ANY_POLICY)) return certificate;
    applyMappings(level, certificate, policyMapping > 0);
    const step = certificate.selfIssued ? 0 : 1;
    explicitPolicy = Math.min(explicitPolicy - step, certificate.requireExplicitPolicy ?? Infinity);
    policyMapping = Math.min(policyMapping - step, certificate.inhibitPolicyMapping ?? Infinity);
    inhibitAnyPolicy = Math.min(inhibitAnyPolicy - step, certificate.inhibitAnyPolicy ?? Infinity);
  }
  return undefined;
}

function descend(level: Level, { policies }: Certificate, anyAllowed: boolean): Level {
  const expected = new Set([...level.values()].flat());
  const named = policies.filter((policy) => policy !== ANY_POLICY && (expected.has(policy) || level.has(ANY_POLICY)));
  const inherited = anyAllowed && policies.includes(ANY_POLICY) ? expected : [];
  return new Map([...named, ...inherited].map((policy) => [policy, [policy]]));
}

function applyMappings(level: Level, { policyMappings }: Certificate, allowed: boolean): void {
  const targets = new Map<string, string[]>();
  for (const [issuerPolicy, subjectPolicy] of policyMappings) {
    const mapped = targets.get(issuerPolicy) ?? [];
    mapped.push(subjectPolicy);
    targets.set(issuerPolicy, mapped);
  }
  for (const [policy, mapped] of targets) {
    if (!allowed) level.delete(policy);
    else if (level.has(policy) || level.has(ANY_POLICY)) level.set(policy, mapped);
  }
}
