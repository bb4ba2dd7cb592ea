import { hasCode, naming, reasonOf, throwIfCancelled } from '../common/errors.js';
import type { Input } from '../common/source.js';
import { readStored, updateStored } from '../common/stored-file.js';
import { isoTime } from '../common/text.js';
import { message, type Message } from '../messages/message.js';
import { readCertificateFiles } from '../pki/certificate-file.js';
import { httpTransport } from '../pki/transport.js';
import { EU_LIST_OF_LISTS } from './eu-list-of-lists.js';
import {
  errorsIn,
  failuresIn,
  isTerritory,
  LIST_INDEX,
  listIndexPath,
  storedErrors,
  storeServices,
  trustedListStatus,
  type ListFailure,
  type ListIndex,
  type Succession,
} from './list-cache.js';
import { listError } from './lists/elements.js';
import { assertAnnounced } from './lists/given-lists.js';
import type { ListPointer, TrustedList } from './lists/model.js';
import { readTrustedList, type SignedList } from './lists/read-list.js';
import { summarizeList, type ListSummary } from './lists/services.js';
import type { TrustedListStatus } from './model.js';
import { assertNotOlder, followPivots, isOlder } from './pivots.js';

/** For `updateTrustedLists`. */
export interface UpdateOptions {
  readonly home?: string;
  readonly signal?: AbortSignal;
  /** Do nothing when the list of lists was downloaded less than this long ago. */
  readonly ifOlderThanMs?: number;
  /** Another address for the list of lists. */
  readonly url?: string;
  /** The certificates that may sign it, in place of the pinned ones. */
  readonly signers?: readonly Input[];
}

/** The lists in use after an update. */
export interface UpdateResult {
  readonly lists: readonly TrustedListStatus[];
  /** The national lists that could not be updated. An earlier good copy of each stays in use. */
  readonly failures: readonly ListFailure[];
}

type Download = (url: string) => Promise<SignedList>;

/** What one update has downloaded and verified. */
interface Downloads {
  readonly listOfLists: TrustedList;
  readonly succession: Succession;
  readonly national: readonly TrustedList[];
  /** Why a national list is missing, by territory. */
  readonly errors: Readonly<Record<string, Message>>;
}

const DOWNLOAD_TIMEOUT_MS = 90_000;
const PARALLEL_DOWNLOADS = 4;

/**
 * Downloads and verifies the EU list of lists and the national lists. Throws when the list of lists cannot be had
 * or verified; whatever fails, the last good copies stay.
 *
 * @example
 * const { lists, failures } = await updateTrustedLists();
 */
export async function updateTrustedLists(options: UpdateOptions = {}): Promise<UpdateResult> {
  const { home, ifOlderThanMs } = options;
  const path = listIndexPath(home);
  let index = (await readStored(path, LIST_INDEX)).value;
  const fetchedAt = index.lists.find(({ kind }) => kind === 'list-of-lists')?.fetchedAt;
  const recent = ifOlderThanMs !== undefined && Date.now() - Date.parse(fetchedAt ?? '') < ifOlderThanMs;
  if (!recent) {
    try {
      const downloads = await downloadAll(index, options);
      index = (await updateStored(path, LIST_INDEX, (current) => storeNewer(downloads, current, home))).value;
    } catch (error) {
      if (!hasCode(error, 'ERR_CANCELLED', 'ERR_FILE_BUSY')) {
        await updateStored(path, LIST_INDEX, (now) => ({
          ...now,
          ...storedErrors({ ...errorsIn(now), EU: reasonOf(error) }),
        }));
      }
      throw error;
    }
  }

  return { lists: await trustedListStatus(home), failures: failuresIn(index) };
}

async function downloadAll(before: ListIndex, options: UpdateOptions): Promise<Downloads> {
  const download: Download = (url) => downloadList(url, options.signal);
  const custom = options.signers?.length ? await readCertificateFiles(options.signers) : undefined;
  const pinned = custom?.map(({ fingerprint }) => fingerprint) ?? EU_LIST_OF_LISTS.signers;
  const known = learntFrom(pinned, before);
  const { list: listOfLists, succession } = await followPivots(
    {
      url: options.url ?? EU_LIST_OF_LISTS.url,
      announcedAt: custom ? undefined : EU_LIST_OF_LISTS.announcedAt,
      download,
    },
    known.succession ?? { pinned, signers: pinned, sequenceNumber: 0, pivotsSeen: [] },
  );

  const errors: Record<string, Message> = {};
  const national: TrustedList[] = [];
  const queue = nationalPointers(listOfLists);
  const work = async (): Promise<void> => {
    for (let pointer = queue.shift(); pointer; pointer = queue.shift()) {
      const { territory } = pointer;
      const last = known.lists.find((list) => list.territory === territory);
      try {
        national.push(await downloadNational(pointer, last, download));
      } catch (error) {
        errors[territory] = reasonOf(error);
      }
    }
  };
  await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, work));
  throwIfCancelled(options.signal);
  return { listOfLists, succession, national, errors };
}

/** What was learnt from other pins does not carry over. */
function learntFrom(pinned: readonly string[], index: ListIndex): ListIndex {
  return String(index.succession?.pinned) === String(pinned) ? index : LIST_INDEX.empty;
}

async function downloadList(url: string, signal: AbortSignal | undefined): Promise<SignedList> {
  const bytes = await httpTransport({
    url,
    limit: 'trustedListBytes',
    timeoutMs: DOWNLOAD_TIMEOUT_MS,
    // Some states' servers omit their intermediate TLS certificate, and one has no TLS.
    signedReply: true,
    compressed: true,
    signal,
  });
  return naming(url, () => readTrustedList(bytes));
}

async function downloadNational(
  pointer: ListPointer,
  last: ListSummary | undefined,
  download: Download,
): Promise<TrustedList> {
  const signed = await download(pointer.url);
  assertAnnounced(signed, [pointer]);
  const { list } = signed;
  if (list.territory !== pointer.territory)
    throw listError(message('trust.list.other-territory', { territory: list.territory, expected: pointer.territory }));
  assertNotOlder(list, last);
  return list;
}

/** Runs under the index's lock. Another update may have ended during the downloads, so each list is compared anew. */
async function storeNewer(downloads: Downloads, current: ListIndex, home: string | undefined): Promise<ListIndex> {
  const { listOfLists, succession } = downloads;
  const known = learntFrom(succession.pinned, current);
  // The newer list of lists may have dropped the signers of these national lists, so none of them is taken.
  if (isOlder(listOfLists, known.succession)) return current;

  const announced = new Set(nationalPointers(listOfLists).map(({ territory }) => territory));
  const kept = known.lists.filter(({ territory }) => announced.has(territory));
  const national = new Map(kept.map((summary) => [summary.territory, summary]));
  const errors = { ...downloads.errors };
  const fetchedAt = isoTime(new Date());
  for (const list of downloads.national) {
    if (isOlder(list, national.get(list.territory))) continue;
    try {
      await storeServices(list, home);
      national.set(list.territory, summarizeList(list, fetchedAt));
    } catch (error) {
      errors[list.territory] = reasonOf(error);
    }
  }
  const own = summarizeList({ ...listOfLists, territory: 'EU', services: [] }, fetchedAt);
  const sorted = [...national.values()].sort((a, b) => a.territory.localeCompare(b.territory));
  return { lists: [own, ...sorted], ...storedErrors(errors), succession };
}

function nationalPointers({ pointers, territory: own }: TrustedList): ListPointer[] {
  return pointers.filter(({ territory }) => isTerritory(territory) && territory !== own);
}
