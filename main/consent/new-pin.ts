import { removedError } from '../../app/keys/token/errors.js';
import { cardPins, cardsChanged, type CardPin } from '../identities/cards.js';
import type { ConsentAnswer, PinAction, PinId } from '../ipc/contract.js';
import { ask } from './prompt.js';

/** Changes a PIN, or unblocks it with the PUK. Rejects with ERR_CANCELLED, or ERR_TOKEN_REMOVED when the card leaves. */
export async function askForNewPin(kind: PinAction, id: PinId): Promise<void> {
  const find = (): CardPin | undefined => cardPins().find(({ view }) => view.id === id);
  const first = find();
  if (!first) throw removedError();
  const current = (): CardPin => find() ?? first;

  // What was typed for this card must not reach the next one in the reader.
  const removal = new AbortController();
  const stopWatching = cardsChanged.listen(() => find() || removal.abort());
  try {
    await ask({
      signal: removal.signal,
      watch: cardsChanged.listen,
      describe: () => ({ subject: { kind, pin: current().view }, identities: null }),
      accepts: (answer) => isComplete(kind, current(), answer),
      attempt: (answer) => setPin(kind, current(), answer),
    });
  } catch (error) {
    throw removal.signal.aborted ? removedError() : error;
  } finally {
    stopWatching();
  }
}

function isComplete(kind: PinAction, { view }: CardPin, { secret, newPin }: ConsentAnswer): boolean {
  const proof = kind === 'change-pin' ? view.state : view.pukState;
  return proof !== 'locked' && (view.pinPad || Boolean(secret && newPin));
}

async function setPin(kind: PinAction, { token, module }: CardPin, answer: ConsentAnswer): Promise<void> {
  const { secret, newPin }: ConsentAnswer = token.pinPad ? {} : answer;
  await module.changing((open) =>
    kind === 'change-pin'
      ? open.changePin({ token: token.id, pin: secret, newPin })
      : open.unblockPin({ token: token.id, puk: secret, newPin }),
  );
}
