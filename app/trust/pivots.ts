/** Following the list of lists' signers from the pinned ones to today's, through the pivots that announce changes. */
import { fromBase64 } from '../common/bytes.js';
import { hasCode } from '../common/errors.js';
import { message } from '../messages/message.js';
import { Certificate } from '../pki/certificate.js';
import type { Succession } from './list-cache.js';
import { listError } from './lists/elements.js';
import type { TrustedList } from './lists/model.js';
import type { SignedList } from './lists/read-list.js';

const MOST_PIVOTS = 100;

interface ListOfListsSource {
  readonly url: string;
  /** Pivots from before the signers were announced say nothing about their successors. */
  readonly announcedAt?: string;
  download(url: string): Promise<SignedList>;
}

/** The current list of lists, once a chain of pivots from `known` has vouched for its signer. */
export async function followPivots(
  source: ListOfListsSource,
  known: Succession,
): Promise<{ list: TrustedList; succession: Succession }> {
  const current = await source.download(source.url);
  if (current.list.kind !== 'list-of-lists') throw listError(message('trust.list.not-list-of-lists'));
  const urls = pivotUrls(current.list, source.url);
  const pivots: SignedList[] = [];
  const failures = new Map<string, unknown>();
  for (const url of urls.filter((each) => !known.pivotsSeen.includes(each))) {
    try {
      const { list, signer } = await source.download(url);
      if (list.kind === 'list-of-lists' && list.issuedAt >= (source.announcedAt ?? '')) pivots.push({ list, signer });
    } catch (error) {
      // Most pivots are years old and change nothing: one that is gone must not stop every update.
      if (hasCode(error, 'ERR_CANCELLED', 'ERR_NETWORK_TIMEOUT')) throw error;
      failures.set(url, error);
    }
  }

  let succession = known;
  for (const { list, signer } of pivots.sort((a, b) => a.list.sequenceNumber - b.list.sequenceNumber)) {
    const vouchedFor = succession.signers.includes(signer.fingerprint);
    if (vouchedFor && list.sequenceNumber > succession.sequenceNumber) succession = succeededBy(list, succession);
  }
  if (!succession.signers.includes(current.signer.fingerprint)) {
    if (failures.size > 0) throw [...failures.values()][0];
    const name = current.signer.subject.displayName;
    throw listError(message('trust.list.unknown-signer', { name }));
  }
  assertNotOlder(current.list, succession);
  const pivotsSeen = urls.filter((url) => !failures.has(url));
  return { list: current.list, succession: { ...succeededBy(current.list, succession), pivotsSeen } };
}

type Numbered = Pick<TrustedList, 'sequenceNumber'>;

export function isOlder(list: Numbered, known: Numbered | undefined): boolean {
  return known !== undefined && list.sequenceNumber < known.sequenceNumber;
}

/** An old copy, replayed, would bring withdrawn services and signers back. */
export function assertNotOlder(list: TrustedList, known: Numbered | undefined): void {
  if (known && isOlder(list, known)) {
    throw listError(message('trust.list.older', { number: list.sequenceNumber, known: known.sequenceNumber }));
  }
}

function succeededBy(list: TrustedList, before: Succession): Succession {
  const announced = list.pointers
    .filter(({ territory }) => territory === list.territory)
    .flatMap(({ signers }) => signers.map((der) => Certificate.fromDer(fromBase64(der)).fingerprint));
  return { ...before, signers: announced.length > 0 ? announced : before.signers, sequenceNumber: list.sequenceNumber };
}

/** The list is not trusted yet, so it can send us only to the server that it came from. */
function pivotUrls(list: TrustedList, from: string): string[] {
  const { origin } = new URL(from);
  const isPivot = (uri: string): boolean => uri.endsWith('.xml') && URL.canParse(uri) && new URL(uri).origin === origin;
  return [...new Set(list.informationUris.filter(isPivot))].slice(0, MOST_PIVOTS);
}
