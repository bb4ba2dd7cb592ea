import { BridgeError, type Failure } from '../../../native-bridge/protocol.js';
import { SealwrightError, type ErrorCode } from '../../common/errors.js';

type Meaning = readonly [ErrorCode, string];

const REMOVED: Meaning = ['ERR_TOKEN_REMOVED', 'The card was removed or changed. Insert it and try again.'];
const LOGGED_OUT: Meaning = ['ERR_TOKEN_LOGGED_OUT', 'The login to the card has ended. Give the PIN again.'];
const UNSUPPORTED: Meaning = ['ERR_TOKEN_UNSUPPORTED', 'The card does not offer this algorithm. Choose another one.'];
const READ_ONLY: Meaning = ['ERR_TOKEN_READ_ONLY', 'The card is read-only, so no key can be stored on it.'];
const CANCELLED: Meaning = [
  'ERR_TOKEN_CANCELLED',
  'The PIN entry was cancelled on the reader, or took too long. No try was spent.',
];
const PIN_EXPIRED: Meaning = ['ERR_TOKEN_PIN_EXPIRED', 'The PIN must be changed before the card can be used.'];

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
  CKR_KEY_FUNCTION_NOT_PERMITTED: ['ERR_TOKEN_KEY_USAGE', 'The card does not allow this use of the key.'],
  CKR_DEVICE_MEMORY: ['ERR_TOKEN_FULL', 'The card has no memory left.'],
  CKR_PIN_EXPIRED: PIN_EXPIRED,
  CKR_USER_PIN_NOT_INITIALIZED: [
    'ERR_TOKEN_PIN_NOT_SET',
    "The card has no PIN yet. Activate it with the issuer's software.",
  ],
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
      const said = `${failure.call} returned ${failure.code}`;
      if (['C_Initialize', 'C_GetSlotList'].includes(failure.call)) {
        return [
          'ERR_MODULE_FAILED',
          `The card software ${module} does not work (${said}). Check its set-up and the reader.`,
        ];
      }
      return (
        RETURN_CODES[failure.code] ?? ['ERR_TOKEN_FAILED', `The card failed (${said}). Reinsert it and try again.`]
      );
    }
    case 'unavailable':
      return [
        'ERR_MODULE_SUPPORT_MISSING',
        'Cards cannot be used, because the optional package pkcs11js is missing or was not built. ' +
          'Install a C++ compiler, make and Python, then install Sealwright again. Key files work without it.',
      ];
    case 'load':
      return ['ERR_MODULE_LOAD', `${module} cannot be loaded as a PKCS#11 module: ${failure.detail}`];
    case 'crash':
      return [
        'ERR_MODULE_CRASHED',
        `The card software ${module} crashed (${failure.detail}). Try again, or update it.`,
      ];
    case 'timeout':
      return [
        'ERR_MODULE_TIMEOUT',
        `The card software ${module} did not answer within ${failure.detail} and was stopped. Reinsert the card and try again.`,
      ];
    case 'internal':
      return ['ERR_MODULE_FAILED', `The card software ${module} gave an unusable answer: ${failure.detail}`];
  }
}
