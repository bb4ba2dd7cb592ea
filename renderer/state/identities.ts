import { useEffect, useState } from 'react';
import { message } from '../../app/messages/message.js';
import type { FileId, IdentityId, IdentityList, IdentityView, PinAction, PinId } from '../../main/ipc/contract.js';
import { api, login, page } from './app.js';
import { attempt, say } from './messages.js';
import { createStore, useStore } from './store.js';

export const identities = createStore<IdentityList>({
  identities: [],
  preferred: null,
  pins: [],
  cards: 'scanning',
  modules: [],
  scanning: true,
});

/** The identity that the user picked since the start or the last login, which goes before main's preference. */
export const picked = createStore<IdentityId | null>(null);

async function refresh(): Promise<void> {
  const list = await attempt(api.identities());
  if (list) identities.set(list);
}

/** Main looks for cards only once a screen shows them. */
export function useIdentities(): IdentityList {
  useEffect(() => void refresh(), []);
  return useStore(identities);
}

/** Who will sign: the user's pick while it is at hand and may be preselected, else main's preference. */
export function useSigner(): IdentityView | undefined {
  const list = useIdentities();
  const find = (id: string | null): IdentityView | undefined =>
    list.identities.find((identity) => identity.id === id && identity.preselectable);
  return find(useStore(picked)) ?? find(list.preferred);
}

/** The signer for one document. A pick that may not be preselected, such as a login key, holds for it alone. */
export function useSignerOf(document: unknown): [IdentityView | undefined, (identity: IdentityView | null) => void] {
  const usual = useSigner();
  const [exception, setException] = useState<{ document: unknown; id: IdentityId }>();
  const { identities: all } = useStore(identities);
  const excepted = all.find(({ id }) => id === exception?.id && exception.document === document);
  const pick = (identity: IdentityView | null): void => {
    if (identity?.preselectable === false) return setException({ document, id: identity.id });
    setException(undefined);
    picked.set(identity?.id ?? null);
  };
  return [excepted ?? usual, pick];
}

/** Having tried the demo must not make it the signer of the next, real document. */
export function leaveDemo(): void {
  if (identities.get().identities.some(({ id, source }) => id === picked.get() && source === 'demo')) picked.set(null);
}

export async function addKeystore(file: FileId | null): Promise<void> {
  const added = await attempt(api.addKeystore(file));
  if (added) picked.set(added);
}

export async function setNewPin(action: PinAction, pin: PinId): Promise<void> {
  const call = action === 'change-pin' ? api.changePin(pin) : api.unblockPin(pin);
  await attempt(call.then(() => say('good', message(`identities.pins.done.${action}`))));
}

/** Whether it succeeded. */
export async function logIn(): Promise<boolean> {
  const state = await attempt(api.login(null));
  if (!state) return false;
  login.set(state);
  picked.set(null);
  return true;
}

/** Logs in and shows who is logged in. */
export async function logInAndShow(): Promise<void> {
  if (await logIn()) page.set('identities');
}

export function logOut(): void {
  void attempt(api.logout());
}
