import { powerMonitor } from 'electron';
import { SealwrightError } from '../../app/common/errors.js';
import { assertFitToLogIn } from '../../app/login/certificate.js';
import { login } from '../../app/login/login.js';
import { proveIdentity } from '../../app/login/prove-identity.js';
import { checkLoginRequest } from '../../app/login/token.js';
import { message } from '../../app/messages/message.js';
import { summarize } from '../../app/pki/certificate.js';
import { setProxyResolver } from '../../app/pki/transport.js';
import { loadTrust } from '../../app/verbs/trust-context.js';
import { requestConsent, withConsentedKey, type Consent, type ConsentRequest } from '../consent/key-consent.js';
import { bestForLogin, faultOf, type Candidate } from '../identities/candidate.js';
import { onSameCard } from '../identities/cards.js';
import {
  candidateFor,
  consentFor,
  identitiesChanged,
  knownCandidates,
  refreshIdentities,
} from '../identities/catalogue.js';
import type { IdentityId, KeyUse, LoginEnd, LoginState } from '../ipc/contract.js';
import { settings } from '../settings/store.js';
import { systemProxy } from '../system-proxy.js';
import { loginState, setLoginState } from './state.js';

let stopWatching: (() => void)[] = [];

export async function logIn(id: IdentityId | null): Promise<LoginState> {
  const { candidate, identity } = await (id === null ? anyCard() : chosen(id));
  setProxyResolver(systemProxy);
  const signers = possibleSigners(candidate);
  // The key is closed straight after the proof: a card that stays logged in would sign without its PIN.
  const { name, certificate, signing } = await loadTrust({ offline: settings.value.offline })
    .then((trust) => proveIdentity(identity, trust, signers))
    .finally(() => identity.close());

  const present = (): boolean => knownCandidates().some(({ view }) => view.id === candidate.view.id);
  if (!present()) throw new SealwrightError('ERR_TOKEN_REMOVED', message('desktop.login.card-removed'));
  endLogin('logout');
  stopWatching = [watchPresence(endLogin), identitiesChanged.listen(() => present() || endLogin('card-removed'))];
  setLoginState({
    status: 'in',
    name,
    since: new Date().toISOString(),
    certificate: summarize(certificate),
    signing: signing ? { identity: signing.identity.view.id, qualification: signing.qualification } : null,
  });
  return loginState();
}

/** The card's own signing key goes before a namesake's. Some drivers show one card as tokens with nothing in common. */
function possibleSigners(proven: Candidate): Candidate[] {
  const own = onSameCard(proven);
  if (own.some(({ certificate }) => certificate.keyUsage?.includes('nonRepudiation'))) return own;
  return knownCandidates().filter(({ source }) => source === proven.source);
}

export function endLogin(ended: LoginEnd): void {
  for (const stop of stopWatching.splice(0)) stop();
  if (loginState().status === 'in') setLoginState({ status: 'out', ended });
}

export async function loginToken(origin: string, nonce: string): Promise<string> {
  checkLoginRequest({ origin, nonce });
  const fit = ({ certificate, view }: Candidate): boolean =>
    !view.missing && !faultOf(() => assertFitToLogIn(certificate));
  const request = await requestAmong({ kind: 'web-login', origin }, fit);
  return JSON.stringify(await withConsentedKey(request, (identity) => login(identity, { origin, nonce })));
}

async function anyCard(): Promise<Consent> {
  return requestConsent(await requestAmong({ kind: 'login' }, ({ view }) => view.canLogIn && view.source === 'token'));
}

async function chosen(id: IdentityId): Promise<Consent> {
  const { certificate, view } = await candidateFor(id);
  assertFitToLogIn(certificate);
  if (!view.canLogIn) throw new SealwrightError('ERR_USAGE', message('desktop.login.needs-card'));
  return consentFor(id, { kind: 'login' });
}

async function requestAmong(subject: KeyUse, suits: (candidate: Candidate) => boolean): Promise<ConsentRequest> {
  await refreshIdentities();
  const candidates = (): Candidate[] => bestForLogin(knownCandidates().filter(suits));
  return { subject, candidates, watch: identitiesChanged.listen };
}

const POLL_MS = 2000;

/** Calls `away` when the screen locks or the computer is left alone. Returns the function that stops watching. */
function watchPresence(away: (why: LoginEnd) => void): () => void {
  const locked = (): void => away('screen-locked');
  // Linux sends no lock-screen event; there the state has to be asked for.
  const timer = setInterval(() => {
    const state = powerMonitor.getSystemIdleState(settings.value.idleMinutes * 60);
    if (state === 'locked') locked();
    else if (state === 'idle') away('idle');
  }, POLL_MS);
  powerMonitor.on('lock-screen', locked).on('suspend', locked);
  return () => {
    clearInterval(timer);
    powerMonitor.off('lock-screen', locked).off('suspend', locked);
  };
}
