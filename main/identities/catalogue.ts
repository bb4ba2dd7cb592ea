import { access } from 'node:fs/promises';
import { reasonOf, SealwrightError } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import { requestConsent, type Consent } from '../consent/key-consent.js';
import type { IdentityId, IdentityList, KeyUse } from '../ipc/contract.js';
import { loginState } from '../login/state.js';
import { notifyOfDamage } from '../notices.js';
import { settings } from '../settings/store.js';
import { Signal } from '../signal.js';
import { bestForSigning, type Candidate } from './candidate.js';
import { cardCandidates, cardPins, cardsChanged, cardsView, moduleViews, scanningCards, watchCards } from './cards.js';
import { demoCandidates } from './demo.js';
import { keystoreCandidates } from './keystores.js';

let inFiles: readonly Candidate[] = [];
let firstScan: Promise<void> | undefined;

export const identitiesChanged = new Signal();
cardsChanged.listen(() => identitiesChanged.emit());

export const knownCandidates = (): Candidate[] => [...cardCandidates(), ...inFiles];

/** Reads the remembered keystores and the demo again, and starts watching for cards without waiting for them. */
export async function refreshIdentities(): Promise<void> {
  firstScan ??= watchCards();
  const { keystores, demo } = settings.value;
  const found = await Promise.all([
    ...keystores.map(async (keystore) => keystoreCandidates(keystore, !(await exists(keystore.path)))),
    demo ? demoCandidates().catch(withoutDemo) : [],
  ]);
  // The settings changed meanwhile, so this list is already out of date.
  if (settings.value.keystores !== keystores || settings.value.demo !== demo) return refreshIdentities();
  inFiles = found.flat();
  identitiesChanged.emit();
}

/** Every identity, once the cards have been looked at. */
export async function allCandidates(): Promise<Candidate[]> {
  await refreshIdentities();
  await firstScan;
  return knownCandidates();
}

export function identityList(): IdentityList {
  const candidates = knownCandidates();
  return {
    identities: candidates.map(({ view }) => view),
    preferred: defaultSigner(candidates.filter(({ view }) => view.preselectable))?.view.id ?? null,
    pins: cardPins().map(({ view }) => view),
    cards: cardsView(),
    modules: moduleViews(),
    scanning: scanningCards(),
  };
}

function defaultSigner(candidates: readonly Candidate[]): Candidate | undefined {
  const login = loginState();
  const loggedIn = login.status === 'in' ? login.signing?.identity : undefined;
  return (
    candidates.find(({ view }) => view.id === loggedIn) ??
    candidates.find((candidate) => nameInSettings(candidate) === settings.value.lastIdentity) ??
    bestForSigning(candidates)[0]
  );
}

const nameInSettings = ({ rememberedAs, view }: Candidate): string => rememberedAs ?? view.id;

/** Makes it the default signer, if it may be one. Failing to is no reason not to sign. */
export async function rememberSigner(candidate: Candidate): Promise<void> {
  // Trying the demo must not preselect it for the next real contract.
  if (candidate.source === 'demo' || !candidate.view.preselectable) return;
  const lastIdentity = nameInSettings(candidate);
  if (settings.value.lastIdentity !== lastIdentity)
    await settings.update(() => ({ lastIdentity })).catch(() => undefined);
}

const withId = (id: IdentityId): Candidate[] => knownCandidates().filter(({ view }) => view.id === id);

/** A slow card module never delays a keystore. */
export async function candidateFor(id: IdentityId): Promise<Candidate> {
  await refreshIdentities();
  if (withId(id).length === 0) await firstScan;
  const [candidate] = withId(id);
  if (!candidate) {
    throw new SealwrightError('ERR_KEY_NOT_FOUND', message('desktop.identity.unavailable'));
  }
  if (!candidate.view.missing) return candidate;
  throw new SealwrightError(
    'ERR_FILE_NOT_FOUND',
    message('desktop.identity.key-file-missing', { path: candidate.view.location }),
  );
}

export function assertMaySign({ source }: Candidate): void {
  const login = loginState();
  // Anyone can make the demo, so its login opens nothing else.
  if (!settings.value.requireLogin || (login.status === 'in' && (!login.certificate.demo || source === 'demo'))) return;
  throw new SealwrightError('ERR_LOGIN_REQUIRED', message('desktop.login.required'));
}

/**
 * Consent to use one identity's key. With `password`, which the user has just typed for this very job, the window
 * still asks for consent but not for that again. The caller closes the identity.
 */
export async function consentFor(
  id: IdentityId,
  subject: KeyUse,
  { signal, password }: { signal?: AbortSignal; password?: string } = {},
): Promise<Consent> {
  const candidate = await candidateFor(id);
  // Checked after the wait: a logout from here on dismisses the question.
  if (!subject.kind.endsWith('login')) assertMaySign(candidate);
  const opened = (each: Candidate): Candidate =>
    password === undefined
      ? each
      : { ...each, view: { ...each.view, secret: 'none' }, unlock: () => each.unlock(password) };
  return requestConsent({ subject, candidates: () => withId(id).map(opened), watch: identitiesChanged.listen, signal });
}

/** A demo that cannot be opened must not hide the real identities. */
function withoutDemo(error: unknown): Candidate[] {
  notifyOfDamage(reasonOf(error));
  return [];
}

const exists = (path: string): Promise<boolean> =>
  access(path).then(
    () => true,
    () => false,
  );
