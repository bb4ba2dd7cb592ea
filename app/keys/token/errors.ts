import { BridgeError, type Failure } from '../../../native-bridge/protocol.js';
import { SealwrightError, type ErrorCode } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';

type Meaning = readonly [ErrorCode, Message];

const REMOVED: Meaning = ['ERR_TOKEN_REMOVED', message('cards.removed')];
const LOGGED_OUT: Meaning = ['ERR_TOKEN_LOGGED_OUT', message('cards.logged-out')];
const UNSUPPORTED: Meaning = ['ERR_TOKEN_UNSUPPORTED', message('cards.algorithm-not-offered')];
const READ_ONLY: Meaning = ['ERR_TOKEN_READ_ONLY', message('cards.read-only')];
const CANCELLED: Meaning = ['ERR_TOKEN_CANCELLED', message('cards.pin.entry-cancelled')];
const PIN_EXPIRED: Meaning = ['ERR_TOKEN_PIN_EXPIRED', message('cards.pin.expired')];

/** The codes that mean a refused PIN are in pin-guard.ts. */
const RETURN_CODES: Readonly<Record<string, Meaning>> = {
  CKR_DEVICE_REMOVED: REMOVED,
  CKR_TOKEN_NOT_PRESENT: REMOVED,
  CKR_SLOT_ID_INVALID: REMOVED,
  CKR_SESSION_CLOSED: REMOVED,
  CKR_SESSION_HANDLE_INVALID: REMOVED,
  CKR_USER_NOT_LOGGED_IN: LOGGED_OUT,
  CKR_MECHANISM_INVALID: UNSUPPORTED,
  CKR_MECHANISM_PARAM_INVALID: UNSUPPORTED,
  CKR_FUNCTION_NOT_SUPPORTED: UNSUPPORTED,
  CKR_DOMAIN_PARAMS_INVALID: UNSUPPORTED,
  CKR_KEY_SIZE_RANGE: UNSUPPORTED,
  CKR_TOKEN_WRITE_PROTECTED: READ_ONLY,
  CKR_SESSION_READ_ONLY: READ_ONLY,
  CKR_FUNCTION_CANCELED: CANCELLED,
  CKR_FUNCTION_REJECTED: CANCELLED,
  CKR_CANCEL: CANCELLED,
  CKR_KEY_FUNCTION_NOT_PERMITTED: ['ERR_TOKEN_KEY_USAGE', message('cards.key.use-not-allowed')],
  CKR_DEVICE_MEMORY: ['ERR_TOKEN_FULL', message('cards.full')],
  CKR_PIN_EXPIRED: PIN_EXPIRED,
  CKR_USER_PIN_NOT_INITIALIZED: ['ERR_TOKEN_PIN_NOT_SET', message('cards.pin.not-set')],
};

export const removedError = (cause?: unknown): SealwrightError => new SealwrightError(...REMOVED, { cause });
export const pinExpiredError = (cause: unknown): SealwrightError => new SealwrightError(...PIN_EXPIRED, { cause });
export const loggedOutError = (): SealwrightError => new SealwrightError(...LOGGED_OUT);

/** Turns what the bridge reports into what the user can act on. Other errors pass through. */
export function tokenError(error: unknown, module: string): unknown {
  if (!(error instanceof BridgeError)) return error;
  const { failure } = error;
  const details = failure.kind === 'pkcs11' ? { call: failure.call, returnCode: failure.code } : undefined;
  return new SealwrightError(...meaningOf(failure, module), { cause: error, details });
}

function meaningOf(failure: Failure, module: string): Meaning {
  switch (failure.kind) {
    case 'pkcs11': {
      const { call, code } = failure;
      if (['C_Initialize', 'C_GetSlotList'].includes(call))
        return ['ERR_MODULE_FAILED', message('cards.module.failed', { module, call, code })];
      return RETURN_CODES[code] ?? ['ERR_TOKEN_FAILED', message('cards.failed', { call, code })];
    }
    case 'unavailable':
      return ['ERR_MODULE_SUPPORT_MISSING', message('cards.module.support-missing')];
    case 'load':
      return ['ERR_MODULE_LOAD', message('cards.module.not-loadable', { module, detail: failure.detail })];
    case 'crash':
      return ['ERR_MODULE_CRASHED', message('cards.module.crashed', { module, detail: failure.detail })];
    case 'exit':
      return ['ERR_MODULE_CRASHED', message('cards.module.exited', { module, status: failure.status })];
    case 'stopped':
      return ['ERR_MODULE_CRASHED', message('cards.module.stopped', { module })];
    case 'timeout':
      return ['ERR_MODULE_TIMEOUT', message('cards.module.timeout', { module, seconds: failure.seconds })];
    case 'internal':
      return ['ERR_MODULE_FAILED', message('cards.module.unusable-answer', { module, detail: failure.detail })];
  }
}
