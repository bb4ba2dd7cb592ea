import type { Certificate } from '../certificate.js';
import { ANY_POLICY } from '../oids.js';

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
