import { setTimeout as pause } from 'node:timers/promises';
import { BridgeError, returnCode, type Pin } from '../../../native-bridge/protocol.js';
import type { Connection, OpenSession, Pins, PresentToken } from './connection.js';
import { loggedOutError, pinExpiredError, removedError, tokenError } from './errors.js';
import { isPinRefusal, keyPinRequired, type PinUse } from './pin-guard.js';
import { isSameCard } from './token-id.js';
import type { TokenInfo } from './types.js';

/** The codes that say only that something went wrong. */
const VAGUE_CODES = ['CKR_GENERAL_ERROR', 'CKR_DEVICE_ERROR', 'CKR_FUNCTION_FAILED'];
const REMOVAL_LOOKS = 10;
const REMOVAL_PAUSE_MS = 200;

/** Opens a session and logs in, with at most one C_Login. Runs inside `connection.exclusive`. */
export async function logIn(
  connection: Connection,
  { slot, token }: PresentToken,
  options: { pin: string | undefined; write: boolean },
): Promise<OpenSession> {
  const use = { token, pin: pinToSend(token, options.pin) };
  if (token.loginRequired) connection.pins.check(use);
  const others = connection.sessionsIn(slot);
  const opened = await connection.call('openSession', { slot, write: options.write });
  const session: OpenSession = { slot, token, handle: opened.session };
  connection.sessions.add(session);
  if (!token.loginRequired) return session;

  const fingerprint = token.pinPad ? undefined : connection.pins.fingerprint(use);
  if (opened.loggedIn && fingerprint && others.some(({ acceptedPin }) => acceptedPin === fingerprint)) {
    return Object.assign(session, { acceptedPin: fingerprint });
  }
  try {
    // While a login lasts, C_Login checks no PIN: any PIN would seem right.
    for (const other of others) await connection.end(other, loggedOutError());
    if (opened.loggedIn) await connection.call('logout', session.handle);
    await connection.call('login', { session: session.handle, pin: use.pin }, token.pinPad);
    session.acceptedPin = fingerprint;
  } catch (error) {
    // Some middleware holds one login for the whole machine, and ignores C_Logout.
    if (returnCode(error) === 'CKR_USER_ALREADY_LOGGED_IN') return session;
    const reason = await diagnose(connection, session, error, use);
    await connection.end(session, reason);
    throw reason;
  }
  return session;
}

export const pinToSend = (token: TokenInfo, pin: string | undefined): Pin => (token.pinPad ? null : (pin ?? ''));

/** What a context-specific login sends: never the card's PIN to a key that is known to have its own. */
export async function pinForKey(connection: Connection, token: TokenInfo, key: string, pins: Pins): Promise<Pin> {
  // OpenSC gives each PIN a token of its own, and checks a context-specific login against that same PIN.
  if (connection.isOpenSc) return pinToSend(token, pins.pin);
  await connection.ownPins.load();
  if (!token.pinPad && !pins.keyPin && connection.ownPins.has(key)) throw keyPinRequired(token);
  return pinToSend(token, pins.keyPin || pins.pin);
}

/** What a failed call means. Modules report a pulled card with all kinds of codes, so the slot is asked. */
export async function diagnose(
  connection: Connection,
  present: PresentToken,
  error: unknown,
  use: PinUse | undefined,
): Promise<unknown> {
  if (!(error instanceof BridgeError) || error.failure.kind !== 'pkcs11') return tokenError(error, connection.path);
  const { call, code } = error.failure;
  const token = await connection.current(present).catch(() => present.token);
  if (use && isPinRefusal(error)) return connection.pins.refused({ ...use, token: token ?? present.token }, error);
  if (!token) return removedError(error);
  // A bad ciphertext gives these codes too, and must not take longer than a good one.
  const vague = VAGUE_CODES.includes(code) && call !== 'C_Decrypt';
  if (vague && (await leavesSoon(connection, present))) return removedError(error);
  const refusedToSign =
    call === 'C_Sign' && (vague || code === 'CKR_USER_NOT_LOGGED_IN' || code === 'CKR_FUNCTION_REJECTED');
  return refusedToSign && token.pinMustChange ? pinExpiredError(error) : tokenError(error, connection.path);
}

/** The smart-card service polls its readers, so it learns of a pulled card later than the call that was cut short. */
async function leavesSoon(connection: Connection, { slot }: PresentToken): Promise<boolean> {
  for (let look = 0; look < REMOVAL_LOOKS; look++) {
    if (!(await connection.call('isPresent', slot).catch(() => true))) return true;
    await pause(REMOVAL_PAUSE_MS);
  }
  return false;
}

// Slovakia's card has a PIN for the whole card, the BOK, and another for the qualified key. OpenSC shows them as two
// tokens, so each must go to its own: the BOK given to the key's token would spend a try of the signature PIN.

/** Versions of OpenSC differ in which of the card's name and the PIN's comes first. */
const SIGNATURE_PIN_LABEL = /\bPodpisovy PIN\b/;
const GATE_LABEL = /\bBOK\b/;

/** The token that is logged in to before this one, if there is one. */
export function gateOf(token: TokenInfo, present: readonly PresentToken[]): PresentToken | undefined {
  if (!SIGNATURE_PIN_LABEL.test(token.label)) return undefined;
  return present.find((other) => GATE_LABEL.test(other.token.label) && isSameCard(other.token, token));
}

/** `pin` goes to the gate, and `keyPin` to the key's token. Runs inside `connection.exclusive`. */
export async function logInBehindGate(
  connection: Connection,
  gate: PresentToken,
  present: PresentToken,
  { pin, keyPin }: Pins,
): Promise<OpenSession> {
  const { token } = present;
  if (!token.pinPad && !keyPin && token.pinState !== 'locked') throw keyPinRequired(token);
  connection.pins.check({ token, pin: pinToSend(token, keyPin) });
  const gateSession = await logIn(connection, gate, { pin, write: false });
  try {
    const session = await logIn(connection, present, { pin: keyPin, write: false });
    session.gate = gateSession;
    return session;
  } catch (error) {
    await connection.end(gateSession, error);
    throw error;
  }
}
