import { createReadStream } from 'node:fs';
import { app } from 'electron';
import type { UnlockedTokenIdentity } from '../../app/keys/token/types.js';
import { chooseCandidate, withConsentedKey, type ConsentRequest } from '../consent/key-consent.js';
import { dismissQuestions } from '../consent/prompt.js';
import { cardCandidates, cardsChanged, watchCards } from '../identities/cards.js';
import type { KeyUse } from '../ipc/consent.js';
import { settings } from '../settings/store.js';
import type { Cardholder, Offer } from './commands.js';
import { frame } from './framing.js';
import { sendToBrowser } from './launch.js';
import { answerRequest } from './serve.js';

/** Serves the browser that started this process and has been greeted: one request, one reply. The caller then exits. */
export async function runHost(): Promise<void> {
  // The consent window closes before the reply is sent.
  app.on('window-all-closed', () => undefined);
  // On Windows, Electron's process.stdin is an empty stand-in.
  const input = process.platform === 'win32' ? createReadStream('', { fd: 0 }) : process.stdin;
  const reply = await answerRequest(input[Symbol.asyncIterator](), atConsentWindow);
  if (reply) sendToBrowser(frame(reply));
}

function atConsentWindow(signal: AbortSignal): Cardholder {
  signal.addEventListener('abort', dismissQuestions);
  const question = (subject: KeyUse, offer: Offer): ConsentRequest => {
    void watchCards();
    return {
      subject,
      signal,
      watch: (listener) => cardsChanged.listen(listener),
      candidates() {
        const present = cardCandidates();
        // Two modules can show the same card.
        const offered = offer(present.map(({ certificate }) => certificate));
        return [...new Set(offered.map((one) => present.find(({ certificate }) => certificate.equals(one))!))];
      },
    };
  };
  return {
    choose: async (subject, offer) => (await chooseCandidate(question(subject, offer))).certificate,
    async unlock(subject, offer, act) {
      // This process does not share the window's login, so it takes one of its own.
      if (subject.kind === 'web-sign' && settings.value.requireLogin)
        await (await import('../login/session.js')).logIn(null);
      return withConsentedKey(question(subject, offer), (identity) => act(identity as UnlockedTokenIdentity));
    },
  };
}
