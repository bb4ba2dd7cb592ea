/** ASiCManifest files: each lists entries with their digests, for one signature or timestamp (EN 319 162-1, A.4). */
import { equalBytes } from '../../common/bytes.js';
import { reasonOf } from '../../common/errors.js';
import { groupBy } from '../../common/group-by.js';
import { enforceLimit } from '../../common/limits.js';
import { fromRoot, nameOfUri } from '../../common/resolvers.js';
import type { Source } from '../../common/source.js';
import { abridged } from '../../common/text.js';
import { message, verbatim, type Message } from '../../messages/message.js';
import type { Coverage, CoveredItem, SignedItem, StatedDigest } from '../../signature/model.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import { withXml, type XmlElement } from '../../xml/document.js';
import { statusOfError } from '../../xmldsig/references.js';
import { readStatedDigest } from '../xades/read/statements.js';
import { isListing, type Container } from './container.js';

// Writers that followed drafts or earlier versions of the standard spell it otherwise.
const NAMESPACE = /^http:\/\/uri\.etsi\.org\/0?2918\/v1\.\d\.1#$/;
const MOST_LISTED = 200;

export interface Listing {
  readonly manifest: Source;
  readonly isArchive: boolean;
  /** The entry with the signature or the timestamp that is over it. */
  readonly proof: Source;
  readonly entries: readonly ListedEntry[];
}

/** An entry, compared with the digest that something states for it. */
export interface ListedEntry extends Pick<SignedItem, 'status' | 'hash' | 'reason'> {
  readonly name: string;
  /** Undefined when the container has no such entry, or two. */
  readonly source: Source | undefined;
  readonly mediaType?: string;
}

/** By the entry that each names as its proof. One that cannot be read names none. */
export async function readListings(container: Container): Promise<Map<Source, Listing[]>> {
  const manifests = container.otherFiles.filter(({ name }) => isListing(name));
  enforceLimit('signatures', manifests.length);
  const listings: Listing[] = [];
  let byteCount = 0;
  // Apart, since archive manifests list again what the others do.
  const referenceCounts = { archive: 0, other: 0 };
  for (const manifest of manifests) {
    enforceLimit('xmlBytes', (byteCount += manifest.size));
    const listing = await ignoringDamage(async () =>
      withXml(await manifest.read('xmlBytes'), manifest.name, async ({ root }) => {
        if (!NAMESPACE.test(root.namespace)) return undefined;
        const proof = container.resolver(root.child(root.namespace, 'SigReference')?.attribute('URI') ?? '');
        if (!proof) return undefined;
        const references = root.children(root.namespace, 'DataObjectReference');
        const isArchive = /^META-INF\/ASiCArchive/i.test(fromRoot(manifest.name));
        enforceLimit('references', (referenceCounts[isArchive ? 'archive' : 'other'] += references.length));
        const entries: ListedEntry[] = [];
        for (const reference of references) entries.push(await checkListed(reference, container));
        return { manifest, isArchive, proof, entries };
      }),
    );
    if (listing) listings.push(listing);
  }
  return groupBy(listings, ({ proof }) => [proof]);
}

async function checkListed(reference: XmlElement, { resolver }: Container): Promise<ListedEntry> {
  const uri = reference.attribute('URI') ?? '';
  const stated = readStatedDigest(reference);
  const absent = { name: nameOfUri(uri), source: undefined, hash: stated.hash };
  let source: Source | undefined;
  try {
    source = resolver(uri);
  } catch (error) {
    if (statusOfError(error) !== 'duplicate-id') throw error;
    return { ...absent, status: 'ambiguous' };
  }
  if (!source) return { ...absent, status: 'removed' };
  return { ...(await compareEntry(source, stated)), mediaType: reference.attribute('MimeType') };
}

export async function compareEntry(source: Source, { hash, value }: StatedDigest): Promise<ListedEntry> {
  const entry = { name: source.name, source, hash };
  if (!hash) return { ...entry, status: 'unsupported', reason: message('asic.unknown-digest') };
  try {
    return { ...entry, status: equalBytes(await digestSource(source, hash), value) ? 'intact' : 'changed' };
  } catch (error) {
    const status = statusOfError(error);
    if (!status) throw error;
    return { ...entry, status: status === 'unsupported' ? status : 'changed', reason: reasonOf(error) };
  }
}

const COVERED_STATUS: Record<SignedItem['status'], CoveredItem['status']> = {
  intact: 'intact',
  changed: 'changed',
  ambiguous: 'changed',
  removed: 'missing',
  'not-supplied': 'missing',
  unsupported: 'unchecked',
};

/** `content` is the entries that a reader would take for the container's content. */
export function coverageOfEntries(entries: readonly ListedEntry[], content: readonly Source[]): Coverage {
  const covered = entries.map(({ name, status }): CoveredItem => {
    const fileName = abridged(name);
    return { kind: 'file', name: verbatim(fileName), status: COVERED_STATUS[status], fileName };
  });
  const named = new Set(entries.map(({ source }) => source));
  const gaps = content.filter((source) => !named.has(source));
  const uncovered: Message[] = gaps.slice(0, MOST_LISTED).map(({ name }) => verbatim(abridged(name)));
  if (gaps.length > MOST_LISTED) uncovered.push(message('file.item.others', { count: gaps.length - MOST_LISTED }));
  return { covered, uncovered };
}

/** Undefined when `work` meets an entry that is damaged, ambiguous or in an unsupported form. */
export async function ignoringDamage<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!statusOfError(error)) throw error;
    return undefined;
  }
}

/** A manifest that is not the signed or timestamped one says nothing of the entries that match it. */
export function vouchedFor(
  entries: readonly ListedEntry[],
  manifest: Pick<ListedEntry, 'status'> | undefined,
): readonly ListedEntry[] {
  if (manifest?.status === 'intact') return entries;
  return entries.map((entry) => (entry.status === 'intact' ? { ...entry, status: 'unsupported' } : entry));
}
