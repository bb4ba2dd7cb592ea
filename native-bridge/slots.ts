import { findObjects, fromHandle, initialize, optional, toHandle, type Cryptoki } from './cryptoki.js';
import type { Handle, PinState, Slot, TokenFacts } from './protocol.js';

// Modules pad with blanks as the standard says, or with NULs.
export const unpadded = (text: string): string => text.replace(/\0.*/s, '').trimEnd();

/** Whether a token that claims to need no login shows a private key, as found before any login of ours. */
const showsKeys = new Map<string, boolean>();

export function listSlots(cryptoki: Cryptoki, restart: boolean): Slot[] {
  // A module that has found a reader follows it by itself, and would read the whole card again after a restart.
  if (restart && !slotsOf(cryptoki, false).some((slot) => isHardware(cryptoki, slot))) {
    optional(() => cryptoki.api.C_Finalize());
    initialize(cryptoki);
  }
  const slots = slotsOf(cryptoki, true);
  if (slots.length === 0) showsKeys.clear();
  return slots.flatMap((slot) => {
    const token = readToken(cryptoki, slot);
    return token ? [{ slot, token }] : [];
  });
}

export const isPresent = (cryptoki: Cryptoki, slot: Handle): boolean => slotsOf(cryptoki, true).includes(slot);

/** False for a software token or an HSM, to which the smart-card service is nothing. */
export function usesReaders(cryptoki: Cryptoki): boolean {
  const slots = optional(() => slotsOf(cryptoki, false)) ?? [];
  return slots.length === 0 || slots.some((slot) => isHardware(cryptoki, slot));
}

export function readToken(cryptoki: Cryptoki, slot: Handle): TokenFacts | undefined {
  const { api, ck } = cryptoki;
  // A reader with someone else's kind of card in it must not hide the other readers.
  const info = optional(() => api.C_GetTokenInfo(fromHandle(slot)));
  if (!info) return undefined;
  const has = (flag: number): boolean => (info.flags & flag) !== 0;
  const label = unpadded(info.label);
  // Not every card sets the flag, so a label counts too.
  if (!has(ck.CKF_TOKEN_INITIALIZED) && !has(ck.CKF_USER_PIN_INITIALIZED) && !label) return undefined;
  const stateOf = (locked: number, finalTry: number, low: number): PinState => {
    if (has(locked)) return 'locked';
    if (has(finalTry)) return 'final-try';
    return has(low) ? 'low' : 'ok';
  };
  // Belgium's card has a PIN and wants no login. Other modules merely forget the flag, and hide their keys.
  const hidesKeys = (): boolean => !showsPrivateKey(cryptoki, slot, `${slot}/${info.serialNumber}/${label}`);
  const bound = (length: number): number | null =>
    length > 0 && length <= 1024 && (info.minPinLen <= info.maxPinLen || info.maxPinLen === 0) ? length : null;
  return {
    label,
    serial: unpadded(info.serialNumber),
    manufacturer: unpadded(info.manufacturerID),
    model: unpadded(info.model),
    reader: unpadded(optional(() => api.C_GetSlotInfo(fromHandle(slot)))?.slotDescription ?? ''),
    readOnly: has(ck.CKF_WRITE_PROTECTED),
    loginRequired: has(ck.CKF_LOGIN_REQUIRED) || (has(ck.CKF_USER_PIN_INITIALIZED) && hidesKeys()),
    pinPad: has(ck.CKF_PROTECTED_AUTHENTICATION_PATH) && cryptoki.pinPad !== undefined,
    pinState: stateOf(ck.CKF_USER_PIN_LOCKED, ck.CKF_USER_PIN_FINAL_TRY, ck.CKF_USER_PIN_COUNT_LOW),
    pinMustChange: has(ck.CKF_USER_PIN_TO_BE_CHANGED),
    pukState: stateOf(ck.CKF_SO_PIN_LOCKED, ck.CKF_SO_PIN_FINAL_TRY, ck.CKF_SO_PIN_COUNT_LOW),
    minPinLength: bound(info.minPinLen),
    maxPinLength: bound(info.maxPinLen),
  };
}

function showsPrivateKey(cryptoki: Cryptoki, slot: Handle, token: string): boolean {
  const { api, ck } = cryptoki;
  const known = showsKeys.get(token);
  if (known !== undefined) return known;
  const session = optional(() => openSession(cryptoki, slot, false));
  if (!session) return false;
  const keys = optional(() => findObjects(cryptoki, session, [{ type: ck.CKA_CLASS, value: ck.CKO_PRIVATE_KEY }]));
  optional(() => api.C_CloseSession(session));
  if (keys) showsKeys.set(token, keys.length > 0);
  return Boolean(keys?.length);
}

export function openSession({ api, ck }: Cryptoki, slot: Handle, write: boolean): Buffer {
  return api.C_OpenSession(fromHandle(slot), ck.CKF_SERIAL_SESSION | (write ? ck.CKF_RW_SESSION : 0));
}

export function isLoggedIn({ api }: Cryptoki, session: Buffer): boolean {
  const [CKS_RO_USER_FUNCTIONS, CKS_RW_USER_FUNCTIONS] = [1, 3];
  const state = optional(() => api.C_GetSessionInfo(session))?.state;
  return state === CKS_RO_USER_FUNCTIONS || state === CKS_RW_USER_FUNCTIONS;
}

function slotsOf({ api }: Cryptoki, withToken: boolean): Handle[] {
  // Tried twice: it fails when a card arrives between the call that counts the slots and the one that lists them.
  return (optional(() => api.C_GetSlotList(withToken)) ?? api.C_GetSlotList(withToken)).map(toHandle);
}

function isHardware({ api }: Cryptoki, slot: Handle): boolean {
  const [CKF_REMOVABLE_DEVICE, CKF_HW_SLOT] = [2, 4];
  const flags = optional(() => api.C_GetSlotInfo(fromHandle(slot)))?.flags ?? 0;
  return (flags & (CKF_HW_SLOT | CKF_REMOVABLE_DEVICE)) !== 0;
}
