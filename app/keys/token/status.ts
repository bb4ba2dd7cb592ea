import { SealwrightError } from '../../common/errors.js';
import type { Connection, PresentToken } from './connection.js';
import type { CardState, CardStatus } from './types.js';

const START_SERVICE: Partial<Record<NodeJS.Platform, string>> = {
  // Windows starts the service when a reader arrives.
  win32: 'Connect the reader. If it is connected, start "Smart Card" in Services.',
  darwin: 'Connect the reader again, or restart the computer.',
};
const START_PCSCD = 'Install pcscd, and start it with "sudo systemctl start pcscd".';

/** The state that is nearest to a working card comes first. */
const ADVICE: Readonly<Record<CardState, string>> = {
  ready: '',
  'unknown-card':
    'A card is in the reader, but the installed card software cannot read it. Check which way up it is, close other ' +
    "programs that use it, or install its issuer's software. A D-Trust 5 card needs its access number in DTRUST_CAN.",
  'no-reader': 'No card reader was found. Connect the reader or the USB token.',
  'no-service': `The smart-card service is not running. ${START_SERVICE[process.platform] ?? START_PCSCD}`,
  // Last, because a module that cannot tell says this too.
  'no-card': 'No card was found. Insert the card into the reader.',
};

export const statusOf = (state: CardState): CardStatus => ({ state, advice: ADVICE[state] });

/** Runs inside `connection.exclusive`, after the scan that gave `present`. */
export async function readStatus(connection: Connection, present: readonly PresentToken[]): Promise<CardStatus> {
  return statusOf(present.length > 0 ? 'ready' : await connection.call('readerState', undefined));
}

/** One answer for several modules. */
export function overallStatus(statuses: readonly CardStatus[]): CardStatus {
  const states = Object.keys(ADVICE) as CardState[];
  return statusOf(states.find((state) => statuses.some((status) => status.state === state)) ?? 'no-card');
}

export function noCardError({ state, advice }: CardStatus): SealwrightError {
  const message = advice || 'No card with a certificate was found. Insert it and try again.';
  return new SealwrightError('ERR_TOKEN_NOT_FOUND', message, { details: { state } });
}
