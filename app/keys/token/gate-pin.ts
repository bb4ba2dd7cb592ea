/**
 * Slovakia's card has a PIN for the whole card, the BOK, and another for the qualified key. OpenSC shows them as two
 * tokens, so each must go to its own: the BOK given to the key's token would spend a try of the signature PIN.
 */
import type { Connection, OpenSession, Pins, PresentToken } from './connection.js';
import { logIn, pinToSend } from './log-in.js';
import { keyPinRequired } from './pin-guard.js';
import { isSameCard } from './token-id.js';
import type { TokenInfo } from './types.js';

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
