import { equalBytes, type Bytes, type Sink } from '../common/bytes.js';
import { reasonOf, SealwrightError } from '../common/errors.js';
import type { Canonicalization } from '../xml/c14n.js';
import type { XmlElement } from '../xml/document.js';
import { digiDocOmissions, refuseHashcode } from './digidoc.js';
import { withReferenceData, type ReferenceData, type ReferenceTarget } from './reference-data.js';
import type { Resolver } from '../common/resolvers.js';
import { message, type Message } from '../messages/message.js';
import { readReferences, type Reference } from './signature.js';

export type ReferenceStatus = 'intact' | 'changed' | 'missing' | 'duplicate-id' | 'unsupported';

export interface ReferenceResult {
  readonly reference: Reference;
  readonly status: ReferenceStatus;
  /** A sentence on why it is not intact. */
  readonly reason: Message | undefined;
  /** Undefined when the reference could not be followed to its end. */
  readonly target: ReferenceTarget | undefined;
}

/** Errors that are a finding about one reference. Any other, such as a limit, ends the work on the file. */
const STATUS_BY_ERROR: Readonly<Record<string, ReferenceStatus>> = {
  ERR_DATA_MISSING: 'missing',
  ERR_DUPLICATE_ENTRY: 'duplicate-id',
  ERR_DUPLICATE_ID: 'duplicate-id',
  ERR_EMPTY_FILE: 'changed',
  ERR_ENTRY_DAMAGED: 'changed',
  ERR_NOT_BASE64: 'changed',
  ERR_XML_MALFORMED: 'changed',
  ERR_ENTRY_UNSUPPORTED: 'unsupported',
  ERR_UNSUPPORTED_ALGORITHM: 'unsupported',
  ERR_XML_CANONICALIZATION: 'unsupported',
  ERR_XML_ENCODING: 'unsupported',
  ERR_XML_EXTERNAL_ENTITY: 'unsupported',
  ERR_XML_RELATIVE_NAMESPACE: 'unsupported',
  ERR_XPATH: 'unsupported',
};

/** What an error from following a reference says about the signature; undefined when it is not about the signature. */
export function statusOfError(error: unknown): ReferenceStatus | undefined {
  return error instanceof SealwrightError ? STATUS_BY_ERROR[error.code] : undefined;
}

export async function checkReference(reference: Reference, resolver: Resolver): Promise<ReferenceResult> {
  let target: ReferenceTarget | undefined;
  try {
    const digest = await withReferenceData(reference, resolver, (data) => {
      target = data.target;
      if (target.kind === 'element') refuseHashcode(target.element);
      return digestAs(reference, data);
    });
    const isIntact = equalBytes(digest, reference.digestValue) || (await matchesAsDigiDoc(reference, target, resolver));
    if (isIntact) return { reference, status: 'intact', reason: undefined, target };
    return { reference, status: 'changed', reason: message('xmldsig.digest-mismatch'), target };
  } catch (error) {
    const status = statusOfError(error);
    if (!status) throw error;
    return { reference, status, reason: reasonOf(error), target };
  }
}

async function matchesAsDigiDoc(
  reference: Reference,
  target: ReferenceTarget | undefined,
  resolver: Resolver,
): Promise<boolean> {
  if (target?.kind !== 'element' || reference.transforms.length > 0) return false;
  return matchesWithoutNamespaces(digiDocOmissions(target.element), reference, resolver);
}

/** Whether the digest matches when the namespaces with one of these lists of prefixes are left out. */
export async function matchesWithoutNamespaces(
  omissions: readonly (readonly string[])[],
  reference: Reference,
  resolver: Resolver,
): Promise<boolean> {
  const { hash, digestValue } = reference;
  if (!hash || omissions.length === 0) return false;
  try {
    return await withReferenceData(reference, resolver, async (data) => {
      for (const omitted of omissions) if (equalBytes(await data.digest(hash, omitted), digestValue)) return true;
      return false;
    });
  } catch (error) {
    if (!statusOfError(error)) throw error;
    return false;
  }
}

export async function checkReferences(
  references: readonly Reference[],
  resolver: Resolver,
): Promise<ReferenceResult[]> {
  const results: ReferenceResult[] = [];
  for (const reference of references) results.push(await checkReference(reference, resolver));
  return results;
}

/** A manifest's entries. They are no part of a signature's integrity (XMLDSig 5.1). */
export function checkManifest(manifest: XmlElement, resolver: Resolver): Promise<ReferenceResult[]> {
  return checkReferences(readReferences(manifest), resolver);
}

/** What the reference's DigestValue should be. Throws when its data cannot be had. */
export function digestReference(reference: Reference, resolver: Resolver): Promise<Bytes> {
  return withReferenceData(reference, resolver, (data) => digestAs(reference, data));
}

/**
 * Streams the octets that come out of the reference's transforms. Where they end with a node set, `method`
 * canonicalises it: a timestamp names its own (EN 319 132-1, 5.2.8 and 5.5.2). Throws when the data cannot be had.
 */
export function writeReferenceOctets(
  reference: Reference,
  resolver: Resolver,
  sink: Sink,
  method?: Canonicalization,
): Promise<void> {
  return withReferenceData(reference, resolver, (data) => data.write(sink, method));
}

async function digestAs({ hash, digestUri }: Reference, data: ReferenceData): Promise<Bytes> {
  if (hash) return data.digest(hash);
  throw new SealwrightError('ERR_UNSUPPORTED_ALGORITHM', message('xmldsig.unsupported-digest', { uri: digestUri }));
}
