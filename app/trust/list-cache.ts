/** The downloaded lists: a small index, read at every start, and one file of services for each territory. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../common/atomic-write.js';
import { SealwrightError } from '../common/errors.js';
import { stateFolder } from '../common/home.js';
import { readStored, type StoredFormat } from '../common/stored-file.js';
import { message, verbatim, type Message } from '../messages/message.js';
import { inEnglish, worded } from '../messages/words.js';
import type { Service, TrustedList } from './lists/model.js';
import { statusOf, type ListSummary, type OpenList } from './lists/services.js';
import type { TrustedListStatus } from './model.js';

export interface ListIndex {
  readonly lists: readonly ListSummary[];
  /** Why the last update failed, by territory, in English. */
  readonly errors: Readonly<Record<string, string>>;
  /** The same as messages. An earlier release stores none, and a later one may store ids that this one lacks. */
  readonly errorMessages?: Readonly<Record<string, Message>>;
  /** How far the signers of the list of lists have been followed, starting from the pinned ones. */
  readonly succession?: Succession;
}

export interface Succession {
  readonly pinned: readonly string[];
  readonly signers: readonly string[];
  readonly sequenceNumber: number;
  readonly pivotsSeen: readonly string[];
}

/** Why a territory's list could not be updated. */
export interface ListFailure {
  readonly territory: string;
  readonly message: string;
  /** `message` as an id with parameters. */
  readonly messages: { readonly message: Message };
}

export const LIST_INDEX: StoredFormat<ListIndex> = {
  version: 1,
  empty: { lists: [], errors: {} },
  parse(json) {
    const { lists, errors, errorMessages, succession } = json as unknown as ListIndex;
    const whole = (list: ListSummary): boolean =>
      isTerritory(list.territory) && typeof list.subjects === 'string' && !Number.isNaN(Date.parse(list.issuedAt));
    if (!lists.every(whole)) throw new TypeError('damaged entry');
    return { lists, errors: { ...errors }, errorMessages, succession };
  },
};

/** Why the last update failed, by territory. */
export function errorsIn({ errors, errorMessages }: ListIndex): Record<string, Message> {
  const entries = Object.entries(errors).map(([territory, english]) => {
    const stored = errorMessages?.[territory];
    return [territory, stored && canBeWorded(stored) ? stored : verbatim(String(english))] as const;
  });
  return Object.fromEntries(entries);
}

function canBeWorded(stored: Message): boolean {
  try {
    inEnglish(stored);
    return true;
  } catch {
    return false;
  }
}

export function storedErrors(errorMessages: Record<string, Message>): Pick<ListIndex, 'errors' | 'errorMessages'> {
  const inWords = Object.entries(errorMessages).map(([territory, error]) => [territory, inEnglish(error)] as const);
  return { errors: Object.fromEntries(inWords), errorMessages };
}

export function failuresIn(index: ListIndex): ListFailure[] {
  return Object.entries(errorsIn(index)).map(([territory, error]) => ({ territory, ...worded({ message: error }) }));
}

/** It becomes a file name. */
export const isTerritory = (text: string): boolean => /^[A-Z]{2}$/.test(text);

const folder = (home?: string): string => join(stateFolder(home), 'trusted-lists');
const servicesPath = (territory: string, home?: string): string => join(folder(home), `${territory}.json`);
export const listIndexPath = (home?: string): string => join(folder(home), 'index.json');

export async function openCachedLists(home?: string): Promise<{ lists: OpenList[]; notice?: Message }> {
  const { value, notice } = await readStored(listIndexPath(home), LIST_INDEX);
  const errors = errorsIn(value);
  const lists = value.lists.map((summary): OpenList => {
    let services: readonly Service[] | undefined;
    const error = errors[summary.territory] ?? null;
    return { ...summary, error, services: () => (services ??= readServices(servicesPath(summary.territory, home))) };
  });
  return { lists, notice: notice === undefined ? undefined : notice };
}

/**
 * The downloaded EU trusted lists and their age.
 *
 * @example
 * const overdue = (await trustedListStatus()).filter((list) => list.stale);
 */
export async function trustedListStatus(home?: string): Promise<TrustedListStatus[]> {
  return (await openCachedLists(home)).lists.map((list) => statusOf(list, new Date()));
}

/** The territories of which no list has been had yet, so that none of their providers is known. */
export async function missingLists(home?: string): Promise<ListFailure[]> {
  const index = (await readStored(listIndexPath(home), LIST_INDEX)).value;
  return failuresIn(index)
    .filter(({ territory }) => territory !== 'EU' && !index.lists.some((list) => list.territory === territory))
    .sort((a, b) => a.territory.localeCompare(b.territory));
}

/** Only under the index's lock, which orders the writers of these files too. */
export async function storeServices({ territory, services }: TrustedList, home?: string): Promise<void> {
  const text = JSON.stringify({ version: LIST_INDEX.version, services });
  await writeAtomically(servicesPath(territory, home), text, { overwrite: true });
}

function readServices(path: string): readonly Service[] {
  try {
    return [...(JSON.parse(readFileSync(path, 'utf8')) as { services: Service[] }).services];
  } catch (cause) {
    const reason = message('trust.list.stored-damaged', { path });
    throw new SealwrightError('ERR_TRUSTED_LIST_INVALID', reason, { cause });
  }
}
