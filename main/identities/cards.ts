import { toErrorData } from '../../app/common/errors.js';
import { printable } from '../../app/common/text.js';
import { purposesOf } from '../../app/keys/choose.js';
import { findModules } from '../../app/keys/token/find-modules.js';
import { overallStatus } from '../../app/keys/token/status.js';
import { isSameCard, statedId } from '../../app/keys/token/token-id.js';
import type { TokenIdentity, TokenInfo } from '../../app/keys/token/types.js';
import { setBridgeLauncher } from '../../native-bridge/client.js';
import type { CardsView, ModuleView, PinId, PinView } from '../ipc/contract.js';
import { settings } from '../settings/store.js';
import { Signal } from '../signal.js';
import { describe, stableId, type Candidate } from './candidate.js';
import { utilityLauncher, WatchedModule } from './watched-module.js';

export interface CardCandidate extends Candidate {
  readonly token: TokenInfo;
  unlock: TokenIdentity['unlock'];
}

export interface CardPin {
  readonly view: PinView;
  readonly token: TokenInfo;
  readonly module: WatchedModule;
}

setBridgeLauncher(utilityLauncher);

const watched = new Map<string, WatchedModule>();
let found: readonly string[] | undefined;

export const cardsChanged = new Signal();

/** Watches the installed modules and those that the user added. Resolves when each has answered or failed once. */
export async function watchCards(): Promise<void> {
  found = await findModules();
  const wanted = new Set([...found, ...settings.value.modules]);
  for (const [path, module] of watched) {
    // One that did not open gets another try: the user may have mended it.
    if (wanted.has(path) && !module.error) continue;
    watched.delete(path);
    module.close().catch(() => undefined);
  }
  for (const path of wanted) {
    if (!watched.has(path)) watched.set(path, new WatchedModule(path, () => cardsChanged.emit()));
  }
  cardsChanged.emit();
  await Promise.all([...watched.values()].map(({ firstScan }) => firstScan));
}

export const scanningCards = (): boolean => !found || [...watched.values()].some(({ scanned }) => !scanned);

export function cardsView(): CardsView {
  if (scanningCards()) return 'scanning';
  if (watched.size === 0) return 'no-driver';
  const statuses = [...watched.values()].flatMap(({ status, error }) => (status && !error ? [status] : []));
  return statuses.length > 0 ? overallStatus(statuses).state : 'driver-fault';
}

/** Two modules can show the same card. */
const once = <T extends { readonly view: { readonly id: string } }>(all: readonly T[]): T[] =>
  all.filter(({ view }, index) => all.findIndex((other) => other.view.id === view.id) === index);

export function cardCandidates(): CardCandidate[] {
  return once([...watched.values()].flatMap((module) => module.identities.map((each) => candidateOf(each, module))));
}

export function cardPins(): CardPin[] {
  const pinsOf = (module: WatchedModule): CardPin[] =>
    module.tokens
      .filter(({ loginRequired }) => loginRequired)
      .map((token) => ({ view: pinView(token), token, module }));
  return once([...watched.values()].flatMap(pinsOf));
}

/** The keys on the card that holds this one, itself included. None when it is on no card. */
export function onSameCard({ view }: Candidate): CardCandidate[] {
  const all = cardCandidates();
  const own = all.find((each) => each.view.id === view.id);
  return own ? all.filter(({ token }) => isSameCard(token, own.token)) : [];
}

export function moduleViews(): ModuleView[] {
  return [...watched].map(([path, { tokens, error }]) => {
    const origin = settings.value.modules.includes(path) ? 'added' : 'found';
    return { id: stableId(path), path, origin, tokens: tokens.length, error };
  });
}

const pinId = ({ id, reader }: TokenInfo): PinId => stableId(id, reader);

function pinView(token: TokenInfo): PinView {
  const { label, reader, pinState: state, pukState, pinMustChange: mustChange, pinPad } = token;
  return { id: pinId(token), label: printable(label), reader: printable(reader), state, pukState, mustChange, pinPad };
}

function candidateOf(identity: TokenIdentity, module: WatchedModule): CardCandidate {
  const { name, source, token, certificate, chain, needsKeyPin, gate, asksPerSignature, keyInDoubt } = identity;
  const others = module.identities.filter((other) => other !== identity && isSameCard(other.token, token));
  const purposes = purposesOf(
    certificate,
    others.map((other) => other.certificate),
  );
  const view = describe(certificate, {
    source,
    place: token.id,
    location: token.label,
    secret: token.loginRequired ? (token.pinPad ? 'pin-pad' : 'pin') : 'none',
    pin: token.loginRequired ? pinId(token) : null,
    pinState: token.pinState,
    pinMustChange: token.pinMustChange,
    isLoginKey: purposes.includes('authentication') && !purposes.includes('signing'),
    needsKeyPin,
    gate: gate ? { label: printable(gate.label), pinState: gate.pinState } : null,
    asksPerSignature,
    keyInDoubt,
  });
  const unlock: TokenIdentity['unlock'] = (pin, options) =>
    identity.unlock(pin, options).catch(async (error: unknown) => {
      if (toErrorData(error).details?.pinState) await module.readPins();
      throw error;
    });
  // A token's id changes when a twin turns up. The certificate is enough to tell two people's tokens apart.
  const rememberedAs = stableId(statedId(token), certificate.fingerprint);
  return { name, source, view, certificate, chain, token, unlock, rememberedAs };
}
