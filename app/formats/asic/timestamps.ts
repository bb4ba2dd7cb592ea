/** Timestamps that lie beside the data and the signatures in a container (ETSI EN 319 162-1, 4.3.3.2, 4.4.4.2 and A.7). */
import { enforceLimit } from '../../common/limits.js';
import type { Source } from '../../common/source.js';
import { message } from '../../messages/message.js';
import type { Part, Timestamp } from '../../signature/model.js';
import { tryReadToken } from '../../signature/timestamp-token.js';
import type { Container } from './container.js';
import { compareEntry, ignoringDamage, vouchedFor, type ListedEntry, type Listing } from './listings.js';

export interface ContainerTimestamp {
  readonly timestamp: Timestamp;
  readonly listing: Listing | undefined;
  /** What it is about, other than its own manifest. None is intact unless the token matches that manifest. */
  readonly entries: readonly ListedEntry[];
}

export async function readContainerTimestamps(
  container: Container,
  listings: ReadonlyMap<Source, readonly Listing[]>,
  partOf: (entry: string) => Part,
): Promise<ContainerTimestamp[]> {
  enforceLimit('timestamps', container.timestampFiles.length);
  const timestamps: ContainerTimestamp[] = [];
  for (const file of container.timestampFiles) {
    const bytes = await ignoringDamage(() => file.read('timestampBytes'));
    const { token, unreadable } = await tryReadToken(bytes ?? new Uint8Array());
    const listing = listings.get(file)?.at(-1);
    // Without a manifest, a token is over the container's only data file.
    const subject = listing?.manifest ?? container.resolver(undefined);
    const own = subject && token && (await compareEntry(subject, { hash: token.hash, value: token.imprint }));
    const listed = listing?.entries ?? [];
    const links = own ? [own, ...listed] : [];
    const fault = unreadable ? { mismatch: unreadable } : faultOf(links);
    timestamps.push({
      timestamp: {
        type: 'container',
        token,
        part: partOf(file.name),
        mismatch: undefined,
        ...fault,
        covers: fault ? [] : links.map(({ name }) => partOf(name)),
        listHashes: [...new Set(listed.flatMap(({ hash }) => hash ?? []))],
      },
      listing,
      entries: listing ? vouchedFor(listed, own) : links,
    });
  }
  return timestamps;
}

function faultOf(links: readonly ListedEntry[]): Pick<Timestamp, 'mismatch' | 'isUnchecked'> | undefined {
  if (links.length === 0) return { mismatch: message('asic.timestamp-without-subject'), isUnchecked: true };
  const faulty = links.filter(({ status }) => status !== 'intact');
  if (faulty.length === 0) return undefined;
  if (faulty.every(({ status }) => status === 'unsupported')) return { mismatch: faulty[0]!.reason, isUnchecked: true };
  return { mismatch: message('asic.timestamp-mismatch') };
}
