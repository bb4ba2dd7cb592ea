/** Known departures from XMLDSig. A signature with one fails, but its reader should not be told that it was altered. */
import type { Certificate } from '../pki/certificate.js';
import { verifySignature } from '../webcrypto/verify-signature.js';
import type { XmlElement } from '../xml/document.js';
import { signedInfoBytes, spendOnKey, type IntegrityResult } from './integrity.js';
import { carriedKeys } from './key-info.js';
import { matchesWithoutNamespaces, statusOfError, type ReferenceResult } from './references.js';
import type { Resolver } from '../common/resolvers.js';
import type { XmlSignature } from './signature.js';

export type Departure = 'ecdsa-in-der' | 'inherited-namespaces';

export interface Departures {
  /** What keeps the signature value from verifying. */
  readonly value: Departure | undefined;
  /** Those that match once inherited namespaces are left out. */
  readonly references: ReadonlySet<ReferenceResult>;
}

const NONE: Departures = { value: undefined, references: new Set() };
const MOST_ENVELOPES = 3;

/** Names a departure only when the key's signature verifies once it is undone: anyone can make a digest match. */
export async function findDepartures(
  signature: XmlSignature,
  { integrity, references, value }: IntegrityResult,
  certificate: Certificate | undefined,
  resolver: Resolver,
): Promise<Departures> {
  if (integrity !== 'broken' || signature.fault) return NONE;
  const [key] = certificate ? [certificate.spki] : carriedKeys(signature);
  const ofValue = value.status === 'invalid' && key ? await departureOfValue(signature, key) : undefined;
  if (value.status !== 'valid' && !ofValue) return NONE;
  const explained = new Set<ReferenceResult>();
  for (const result of references) {
    const { status, target, reference } = result;
    if (status !== 'changed' || target?.kind !== 'element') continue;
    if (await matchesWithoutNamespaces(envelopeOmissions(target.element), reference, resolver)) explained.add(result);
  }
  return { value: ofValue, references: explained };
}

async function departureOfValue(signature: XmlSignature, key: Uint8Array): Promise<Departure | undefined> {
  const { scheme, signedInfo, signatureValue, canonicalization } = signature;
  if (!scheme || !signedInfo || !signatureValue || !canonicalization) return undefined;
  const verifies = (signed: Uint8Array, as = scheme): Promise<boolean> => {
    spendOnKey(signature, signed, key);
    return verifySignature(as, key, signatureValue.base64(), signed);
  };
  try {
    if (scheme.kind === 'ecdsa' && (await verifies(signedInfoBytes(signature), { ...scheme, encoding: 'der' }))) {
      return 'ecdsa-in-der';
    }
    for (const omitted of canonicalization.kind === 'exclusive' ? [] : envelopeOmissions(signedInfo)) {
      const signed = signedInfoBytes({ ...signature, canonicalization: { ...canonicalization, omitted } });
      if (await verifies(signed)) return 'inherited-namespaces';
    }
  } catch (error) {
    if (!statusOfError(error)) throw error;
  }
  return undefined;
}

/**
 * For each of the outer ancestors that could be an envelope added after signing, the prefixes that the element has
 * from it and from above it. An envelope's writer may have moved the default namespace up, so that is tried both ways.
 */
function envelopeOmissions(element: XmlElement): string[][] {
  const seen = new Set(element.declaredPrefixes);
  const byAncestor: string[][] = [];
  for (let ancestor = element.parent; ancestor; ancestor = ancestor.parent) {
    const added = ancestor.declaredPrefixes.filter((prefix) => !seen.has(prefix));
    for (const prefix of added) seen.add(prefix);
    if (added.length > 0) byAncestor.unshift(added);
  }
  const omissions = byAncestor.slice(0, MOST_ENVELOPES).flatMap((_, index) => {
    const prefixes = byAncestor.slice(0, index + 1).flat();
    return prefixes.includes('') ? [prefixes.filter(Boolean), prefixes] : [prefixes];
  });
  return omissions.filter((prefixes) => prefixes.length > 0);
}
