import { toBase64 } from '../../common/bytes.js';
import { naming } from '../../common/errors.js';
import { inputLabel, readInput, type Input } from '../../common/source.js';
import { message } from '../../messages/message.js';
import { listError } from './elements.js';
import type { ListPointer } from './model.js';
import { readTrustedList, type SignedList } from './read-list.js';
import { summarizeList, type OpenList } from './services.js';

/** Lists that the caller vouches for. With a list of lists among them, it decides who may sign the others. */
export async function openGivenLists(inputs: readonly Input[]): Promise<OpenList[]> {
  const given: (SignedList & { label: string })[] = [];
  for (const input of inputs) {
    const label = inputLabel(input);
    const bytes = await readInput(input, 'trustedListBytes');
    given.push({ label, ...(await naming(label, () => readTrustedList(bytes))) });
  }
  const pointers = given.flatMap(({ list }) => (list.kind === 'list-of-lists' ? list.pointers : []));
  for (const signed of given) {
    const own = pointers.filter(({ territory }) => territory === signed.list.territory);
    // A third country's list has no pointer. One that calls itself a member state's cannot escape the check that way.
    const needsPointer = signed.list.kind === 'member-state' ? pointers.length > 0 : own.length > 0;
    if (needsPointer && signed.list.kind !== 'list-of-lists') {
      await naming(signed.label, () => assertAnnounced(signed, own));
    }
  }
  return given.map(({ list }) => ({ ...summarizeList(list, null), error: null, services: () => list.services }));
}

export function assertAnnounced({ signer }: SignedList, pointers: readonly ListPointer[]): void {
  if (!pointers.some(({ signers }) => signers.includes(toBase64(signer.der)))) {
    throw listError(message('trust.list.unannounced-signer', { name: signer.subject.displayName }));
  }
}
