import { SealwrightError } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';
import { worded } from '../../messages/words.js';
import type { Connection, PresentToken } from './connection.js';
import type { CardState, CardStatus } from './types.js';

const START_SERVICE: Partial<Record<NodeJS.Platform, Message>> = {
  // Windows starts the service when a reader arrives.
  win32: message('cards.status.no-service.windows'),
  darwin: message('cards.status.no-service.macos'),
};

/** The state that is nearest to a working card comes first. */
const ADVICE: Readonly<Record<CardState, Message | null>> = {
  ready: null,
  'unknown-card': message('cards.status.unknown-card'),
  'no-reader': message('cards.status.no-reader'),
  'no-service': START_SERVICE[process.platform] ?? message('cards.status.no-service.pcscd'),
  // Last, because a module that cannot tell says this too.
  'no-card': message('cards.status.no-card'),
};

export function statusOf(state: CardState): CardStatus {
  const { advice, messages } = worded({ advice: ADVICE[state] });
  return { state, advice: advice ?? '', messages };
}

/** Runs inside `connection.exclusive`, after the scan that gave `present`. */
export async function readStatus(connection: Connection, present: readonly PresentToken[]): Promise<CardStatus> {
  return statusOf(present.length > 0 ? 'ready' : await connection.call('readerState', undefined));
}

/** One answer for several modules. */
export function overallStatus(statuses: readonly CardStatus[]): CardStatus {
  const states = Object.keys(ADVICE) as CardState[];
  return statusOf(states.find((state) => statuses.some((status) => status.state === state)) ?? 'no-card');
}

export function noCardError({ state }: CardStatus): SealwrightError {
  const advice = ADVICE[state] ?? message('cards.status.no-certificate');
  return new SealwrightError('ERR_TOKEN_NOT_FOUND', advice, { details: { state } });
}
