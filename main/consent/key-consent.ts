import type { Identity } from '../../app/keys/identity.js';
import type { Candidate } from '../identities/candidate.js';
import { cardsView } from '../identities/cards.js';
import type { ConsentAnswer, IdentityView, KeyUse } from '../ipc/contract.js';
import { ask, type Question } from './prompt.js';

export interface ConsentRequest {
  readonly subject: KeyUse;
  /** Who may act, the best first. While there is none, the window asks for a card. */
  candidates(): readonly Candidate[];
  /** Calls the listener when the candidates change. Returns the function that stops it. */
  watch?(listener: () => void): () => void;
  readonly signal?: AbortSignal;
}

export interface Consent {
  readonly candidate: Candidate;
  /** Unlocked. The caller closes it. */
  readonly identity: Identity;
  /** The user chose to sign although the certificate is unfit. */
  readonly allowUnfit: boolean;
}

/** The only way to an identity's key: says what it is wanted for and takes the PIN. Rejects with ERR_CANCELLED. */
export function requestConsent(request: ConsentRequest): Promise<Consent> {
  return ask({
    ...choosing(request, (candidate, answer) => unlock(request.subject, candidate, answer)),
    discard: ({ identity }) => identity.close(),
  });
}

/**
 * The same for a single use of the key. The window stays until `act` ends, since a card may ask for its PIN again
 * when it signs: the user is told to type it, and can try again after a slip.
 */
export function withConsentedKey<T>(request: ConsentRequest, act: (identity: Identity) => Promise<T>): Promise<T> {
  return ask(
    choosing(request, async (candidate, answer) => {
      const { identity } = await unlock(request.subject, candidate, answer);
      return act(identity).finally(() => identity.close());
    }),
  );
}

async function unlock(
  subject: KeyUse,
  candidate: Candidate,
  { secret = '', keySecret }: ConsentAnswer,
): Promise<Consent> {
  const view = viewFor(subject, candidate);
  const identity = await candidate.unlock(typed(view) ? secret : undefined, { keyPin: keySecret || undefined });
  return { candidate, identity, allowUnfit: view.unfit !== null };
}

/** Lets the user pick a certificate without unlocking its key. */
export function chooseCandidate(request: ConsentRequest): Promise<Candidate> {
  return ask(choosing(request, async (candidate) => candidate));
}

const typed = ({ secret }: IdentityView): boolean => secret === 'pin' || secret === 'password';

function choosing<T>(
  { subject, candidates, watch, signal }: ConsentRequest,
  act: (candidate: Candidate, answer: ConsentAnswer) => Promise<T>,
): Question<T> {
  const chosen = (answer: ConsentAnswer): Candidate | undefined => {
    const all = candidates();
    if (answer.identity === undefined) return all.length === 1 ? all[0] : undefined;
    return all.find(({ view }) => view.id === answer.identity);
  };
  return {
    signal,
    watch,
    describe: () => ({
      subject,
      identities: candidates().map((candidate) => viewFor(subject, candidate)),
      cards: cardsView(),
    }),
    accepts(answer) {
      const candidate = chosen(answer);
      if (!candidate) return false;
      const view = viewFor(subject, candidate);
      // Some cards count an empty PIN as a wrong one.
      if (view.pinState === 'locked' || (view.secret === 'pin' && !answer.secret)) return false;
      if (view.needsKeyPin && !answer.keySecret) return false;
      return view.unfit === null || answer.allowUnfit === true;
    },
    attempt: (answer) => act(chosen(answer) as Candidate, answer),
  };
}

/** Fitness to sign says nothing about logging in or decrypting, and showing a certificate takes no PIN. */
function viewFor(subject: KeyUse, { view }: Candidate): IdentityView {
  if (subject.kind === 'web-certificate')
    return { ...view, secret: 'none', pinState: 'ok', needsKeyPin: false, gate: null };
  const signs = subject.kind === 'webcrypto' ? subject.operation === 'sign' : !subject.kind.endsWith('login');
  return signs ? view : { ...view, unfit: null };
}
