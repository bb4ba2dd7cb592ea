/** Which of a file's signatures is meant. */
import { SealwrightError } from '../../common/errors.js';
import { message, paragraph, type Message } from '../../messages/message.js';
import { whichSignature, type ExistingSignature, type OpenedFile } from '../../signature/signing.js';

const IDS_SHOWN = 20;

/** By Id, or by `entry#Id` where a container's signature files repeat an Id. */
export function findById(file: OpenedFile, id: string): ExistingSignature {
  const [found, ...others] = file.signatures.filter((each) => each.id === id || each.fullId === id);
  if (!found)
    throw new SealwrightError('ERR_SIGNATURE_NOT_FOUND', withIds(file, message('signing.choose.no-such-id', { id })));
  if (others.length === 0) return found;
  throw new SealwrightError('ERR_SIGNATURE_AMBIGUOUS', withIds(file, message('signing.choose.repeated-id', { id })));
}

/** Counter-signatures do not count. */
export function onlySignature(file: OpenedFile): ExistingSignature {
  const [only, ...others] = file.signatures.filter(({ isCountersignature }) => !isCountersignature);
  if (others.length === 0) return only!;
  throw new SealwrightError('ERR_SIGNATURE_AMBIGUOUS', withIds(file, message('signing.choose.several')));
}

export function assertNotSealed(signature: ExistingSignature): void {
  if (!signature.isSealed) return;
  throw new SealwrightError('ERR_BREAKS_SIGNATURE', message('signing.sealed.refused', whichSignature(signature)));
}

function withIds({ signatures }: OpenedFile, problem: Message): Message {
  const named = signatures.filter(({ id }) => id);
  if (named.length === 0) return paragraph([problem, message('signing.choose.no-ids')]);
  const areUnique = new Set(named.map(({ id }) => id)).size === named.length;
  const ids = named.slice(0, IDS_SHOWN).map(({ id, fullId }) => (areUnique ? id! : fullId));
  return paragraph([problem, message('signing.choose.one-of', { ids })]);
}
