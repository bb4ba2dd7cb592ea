/** The three functions that take a PIN, typed or on the reader's pad. */
import type { Cryptoki } from './cryptoki.js';
import type { PinPadCalls } from './pin-pad.js';
import { BridgeError, type Pin } from './protocol.js';

export function login(cryptoki: Cryptoki, session: Buffer, userType: number, pin: Pin): void {
  if (pin === null) onPinPad(cryptoki, 'C_Login', (calls) => calls.C_Login(session, userType));
  else cryptoki.api.C_Login(session, userType, typed(pin));
}

export function initPin(cryptoki: Cryptoki, session: Buffer, pin: Pin): void {
  if (pin === null) onPinPad(cryptoki, 'C_InitPIN', (calls) => calls.C_InitPIN(session));
  else cryptoki.api.C_InitPIN(session, typed(pin));
}

export function setPin(cryptoki: Cryptoki, session: Buffer, oldPin: Pin, newPin: Pin): void {
  if (oldPin === null && newPin === null) onPinPad(cryptoki, 'C_SetPIN', (calls) => calls.C_SetPIN(session));
  else cryptoki.api.C_SetPIN(session, typed(oldPin), typed(newPin));
}

/** The last guard: OpenSC pads an empty PIN and sends it to the card, which counts it as a wrong one. */
function typed(pin: Pin): string {
  if (!pin) throw new Error('An empty PIN is never sent.');
  return pin;
}

function onPinPad({ pinPad, ck }: Cryptoki, call: string, run: (calls: PinPadCalls) => number): void {
  if (!pinPad) throw new Error('The PIN pad cannot be used.');
  const status = run(pinPad);
  if (status === ck.CKR_OK) return;
  const name = Object.keys(ck).find((key) => key.startsWith('CKR_') && Reflect.get(ck, key) === status);
  throw new BridgeError({ kind: 'pkcs11', call, code: name ?? `0x${status.toString(16)}` });
}
