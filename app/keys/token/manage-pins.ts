/** Changing a PIN, and unblocking one with the PUK. All that can be refused without the card is refused first. */
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BridgeError, returnCode, type Handle, type Pin } from '../../../native-bridge/protocol.js';
import { SealwrightError } from '../../common/errors.js';
import { message, paragraph, type Message } from '../../messages/message.js';
import { Connection, type OpenSession, type PresentToken } from './connection.js';
import { loggedOutError } from './errors.js';
import { diagnose, pinToSend } from './log-in.js';
import { onlyToken } from './named-tokens.js';
import { hasControlCharacter, isPinRefusal, lengthFault, type PinUse } from './pin-guard.js';
import type { PinChange, PinUnblocking, TokenInfo } from './types.js';

const NEW_PIN_REFUSALS = ['CKR_PIN_INVALID', 'CKR_PIN_LEN_RANGE'];
const NOT_OFFERED = [
  'CKR_FUNCTION_NOT_SUPPORTED',
  'CKR_USER_TYPE_INVALID',
  'CKR_TOKEN_WRITE_PROTECTED',
  'CKR_SESSION_READ_ONLY',
];

export function changePin(connection: Connection, change: PinChange): Promise<TokenInfo> {
  return connection.exclusive(async () => {
    const present = await onlyToken(connection, change.token);
    const { token } = present;
    const use = { token, pin: pinToSend(token, change.pin) };
    connection.pins.check(use);
    const newPin = checkedNewPin(token, change.newPin);
    if (newPin !== null && newPin === use.pin) throw newPinError(message('cards.new-pin.same'));
    try {
      await inSoleSession(connection, present, async (session) => {
        // Without a login, some set-ups of OpenSC take the old PIN for the PUK.
        await connection.call('login', { session, pin: use.pin }, token.pinPad).catch((error: unknown) => {
          if (!['CKR_PIN_EXPIRED', 'CKR_USER_ALREADY_LOGGED_IN'].includes(returnCode(error) ?? '')) throw error;
        });
        await connection.call('setPin', { session, oldPin: use.pin, newPin }, token.pinPad);
      });
    } catch (error) {
      throw (
        refusalOfRequest(error, message('cards.module.cannot-change-pin')) ??
        (await diagnose(connection, present, error, use))
      );
    }
    connection.pins.forget(token);
    return (await connection.current(present)) ?? token;
  });
}

export function unblockPin(connection: Connection, unblocking: PinUnblocking): Promise<TokenInfo> {
  return connection.exclusive(async () => {
    const present = await onlyToken(connection, unblocking.token);
    const { token } = present;
    const use = { token, pin: pinToSend(token, unblocking.puk) };
    checkPuk(connection, use);
    const newPin = checkedNewPin(token, unblocking.newPin);
    try {
      await (connection.isOpenSc ? unblockWithOpenSc : unblockAsOfficer)(connection, present, use.pin, newPin);
    } catch (error) {
      const refusal = refusalOfRequest(error, message('cards.module.cannot-unblock-pin'));
      if (refusal) throw refusal;
      if (!isPinRefusal(error)) throw await diagnose(connection, present, error, undefined);
      if (use.pin !== null) connection.puks.remember(use);
      const now = (await connection.current(present)) ?? token;
      if (returnCode(error) === 'CKR_PIN_LOCKED' || now.pukState === 'locked') throw pukLockedError(now);
      const id = connection.isOpenSc ? 'cards.wrong-puk.refused' : 'cards.wrong-puk.refused-as-officer';
      throw wrongPukError(now, message(id, { label: now.label }), { sent: true });
    }
    connection.pins.forget(token);
    return (await connection.current(present)) ?? token;
  });
}

/** PKCS#11's own way: the PUK is the security officer's PIN. */
function unblockAsOfficer(connection: Connection, present: PresentToken, puk: Pin, newPin: Pin): Promise<void> {
  return inSoleSession(connection, present, async (session) => {
    await connection.call('login', { session, pin: puk, asOfficer: true }, puk === null);
    await connection.call('initPin', { session, newPin }, newPin === null);
  });
}

/** OpenSC takes a PUK only when its settings say how, so a second process runs it with that one setting added. */
async function unblockWithOpenSc(connection: Connection, present: PresentToken, puk: Pin, newPin: Pin): Promise<void> {
  await endSessions(connection, present);
  const folder = await mkdtemp(join(tmpdir(), 'sealwright-'));
  const environment = { OPENSC_CONF: join(folder, 'opensc.conf') };
  const second = new Connection(connection.path, { ...connection.settings, environment });
  try {
    await writeFile(environment.OPENSC_CONF, await openScSettingsForUnblocking());
    const same = await second.exclusive(() => onlyToken(second, present.token.id));
    await inSoleSession(second, same, (session) =>
      second.call('setPin', { session, oldPin: puk, newPin }, puk === null),
    );
  } finally {
    await second.close();
    await rm(folder, { recursive: true, force: true });
  }
}

async function openScSettingsForUnblocking(): Promise<string> {
  const places = [
    process.env.OPENSC_CONF,
    '/etc/opensc/opensc.conf',
    '/etc/opensc.conf',
    '/Library/OpenSC/etc/opensc.conf',
    process.env.ProgramFiles && join(process.env.ProgramFiles, 'OpenSC Project/OpenSC/opensc.conf'),
  ];
  const texts = await Promise.all(places.map((path) => (path ? readFile(path, 'utf8').catch(() => '') : '')));
  // The first block for an application's own name goes before the rest.
  const blocks = ['opensc-pkcs11', 'onepin-opensc-pkcs11'].map(
    (name) => `app ${name} { pkcs11 { user_pin_unblock_style = set_pin_in_unlogged_session; } }\n`,
  );
  return blocks.join('') + (texts.find(Boolean) ?? '');
}

/** A session with no login before it, and none after. */
async function inSoleSession(
  connection: Connection,
  present: PresentToken,
  work: (session: Handle) => Promise<void>,
): Promise<void> {
  await endSessions(connection, present);
  const opened = await connection.call('openSession', { slot: present.slot, write: true });
  const session: OpenSession = { ...present, handle: opened.session };
  connection.sessions.add(session);
  try {
    if (opened.loggedIn) await connection.call('logout', session.handle);
    await work(session.handle);
  } finally {
    await connection.end(session, loggedOutError());
  }
}

async function endSessions(connection: Connection, { slot }: PresentToken): Promise<void> {
  for (const session of connection.sessionsIn(slot)) await connection.end(session, loggedOutError());
}

function checkedNewPin(token: TokenInfo, given: string | undefined): Pin {
  const newPin = pinToSend(token, given);
  if (newPin === null) return null;
  if (newPin === '') throw newPinError(message('cards.new-pin.missing'));
  const fault = lengthFault(token, newPin);
  if (fault) throw newPinError(message(`cards.new-pin.${fault.kind}`, { length: fault.bound }));
  if (hasControlCharacter(newPin)) throw newPinError(message('cards.new-pin.control-character'));
  return newPin;
}

function checkPuk({ puks }: Connection, use: PinUse): void {
  const { token, pin: puk } = use;
  const { label } = token;
  if (token.pukState === 'locked') throw pukLockedError(token);
  if (puk === null) return;
  if (puk === '') throw new SealwrightError('ERR_PUK_REQUIRED', message('cards.puk.required', { label }));
  if (puks.wasRefused(use))
    throw wrongPukError(token, message('cards.wrong-puk.refused-before', { label }), { sent: false });
  if (hasControlCharacter(puk))
    throw wrongPukError(token, message('cards.wrong-puk.control-character', { label }), { sent: false });
}

/** The failures that are about the request, not about the PIN or PUK that came with it. */
function refusalOfRequest(error: unknown, notOffered: Message): SealwrightError | undefined {
  if (!(error instanceof BridgeError) || error.failure.kind !== 'pkcs11') return undefined;
  const { call, code } = error.failure;
  if (NOT_OFFERED.includes(code)) return new SealwrightError('ERR_TOKEN_UNSUPPORTED', notOffered, { cause: error });
  if (call === 'C_Login' || !NEW_PIN_REFUSALS.includes(code)) return undefined;
  // One code covers all three.
  return new SealwrightError('ERR_NEW_PIN_INVALID', message('cards.new-pin.refused'), { cause: error });
}

const newPinError = (reason: Message): SealwrightError => new SealwrightError('ERR_NEW_PIN_INVALID', reason);

function wrongPukError({ pukState }: TokenInfo, reason: Message, { sent }: { sent: boolean }): SealwrightError {
  const warnings = pukState === 'final-try' ? [message('cards.puk.final-try')] : [];
  return new SealwrightError('ERR_PUK_INCORRECT', paragraph([reason, ...warnings]), { details: { pukState, sent } });
}

function pukLockedError({ label }: TokenInfo): SealwrightError {
  return new SealwrightError('ERR_PUK_LOCKED', message('cards.puk.locked', { label }), {
    details: { pukState: 'locked' },
  });
}
