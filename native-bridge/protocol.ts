/** A slot, session or object of the module, in hex. */
export type Handle = string;

/** `low`: a wrong PIN was given since the last right one. `final-try`: one more wrong PIN locks it. */
export type PinState = 'ok' | 'low' | 'final-try' | 'locked';

/** Null has the PIN entered on the reader's pad. It is never empty. */
export type Pin = string | null;

/** Why a module shows no token. */
export type ReaderState = 'unknown-card' | 'no-card' | 'no-reader' | 'no-service';

export interface TokenFacts {
  readonly label: string;
  readonly serial: string;
  readonly manufacturer: string;
  readonly model: string;
  /** The slot's description, which for a card is its reader's name. */
  readonly reader: string;
  readonly readOnly: boolean;
  /** Without it, ask for no PIN: the module needs none, or shows its own dialog while it signs. */
  readonly loginRequired: boolean;
  /** The PIN is typed on the reader, or into the vendor's own dialog: ask for none. False where that cannot be done. */
  readonly pinPad: boolean;
  readonly pinState: PinState;
  /** The PIN is the issuer's first one, or has expired. Some cards sign nothing until it is changed. */
  readonly pinMustChange: boolean;
  /** `ok` also where the module does not say. */
  readonly pukState: PinState;
  /** In bytes; null where the token states no sensible bound. */
  readonly minPinLength: number | null;
  readonly maxPinLength: number | null;
}

export interface Slot {
  readonly slot: Handle;
  readonly token: TokenFacts;
}

export interface CertificateObject {
  /** CKA_ID in hex, which a certificate shares with its key. */
  readonly id: string;
  readonly label: string;
  readonly der: Uint8Array;
  /** A key object with this ID shows without a login. Many cards show none. */
  readonly keyVisible: boolean;
  /** It shows only after a login. */
  readonly hidden: boolean;
  /** The token marks it as an authority's or another person's. */
  readonly foreign: boolean;
}

export type KeyClass = 'private' | 'public' | 'secret';

export interface KeyObject {
  readonly handle: Handle;
  readonly id: string;
  readonly label: string;
  readonly type: 'rsa' | 'ec' | 'edwards' | 'other';
  readonly alwaysAuthenticate: boolean;
  readonly modulus?: Uint8Array;
  readonly exponent?: Uint8Array;
  readonly ecParams?: Uint8Array;
  readonly ecPoint?: Uint8Array;
  readonly secretBytes?: number;
}

export type MechanismName = `CKM_${string}`;

export interface Mechanism {
  readonly name: MechanismName;
  readonly parameters?:
    | { readonly kind: 'pss'; readonly hash: MechanismName; readonly mgf: string; readonly saltLength: number }
    | { readonly kind: 'oaep'; readonly hash: MechanismName; readonly mgf: string; readonly label?: Uint8Array }
    | { readonly kind: 'ed448' };
}

/** One way to get a result from a key: a mechanism, and the input in the form that it takes. */
export interface Attempt {
  readonly mechanism: Mechanism;
  readonly data: Uint8Array;
  /** To verify. */
  readonly signature?: Uint8Array;
}

export interface KeyUse {
  /** A verification's result is empty: a wrong signature is an error. */
  readonly operation: 'sign' | 'decrypt' | 'verify';
  readonly slot: Handle;
  readonly session: Handle;
  readonly key: Handle;
  /** Equivalent ways, best first. The first that the token takes is run. */
  readonly attempts: readonly Attempt[];
  /** For a key with CKA_ALWAYS_AUTHENTICATE. */
  readonly contextPin?: Pin;
}

export type KeyShape =
  | { readonly type: 'rsa'; readonly bits: number; readonly exponent: Uint8Array }
  | { readonly type: 'ec' | 'edwards'; readonly ecParams: Uint8Array }
  | { readonly type: 'hmac'; readonly bytes: number };

export interface KeyOrder {
  readonly session: Handle;
  readonly shape: KeyShape;
  readonly use: 'sign' | 'decrypt';
  /** With a label the key stays on the token; without one it ends with the session. */
  readonly label?: string;
}

/** What the bridge process does. It runs one operation at a time. */
export interface Operations {
  /** `initString` is for a module that takes its settings in C_Initialize, as NSS does. */
  load(request: { path: string; initString?: string }): { manufacturer: string };
  unload(): void;
  /** The slots that hold a usable token. `restart` lets a module that finds tokens only at its start look again. */
  slots(options: { restart: boolean }): Slot[];
  /** Undefined when the slot holds no usable token. */
  token(slot: Handle): TokenFacts | undefined;
  /** Has the module look at its readers again. */
  isPresent(slot: Handle): boolean;
  readerState(): ReaderState;
  certificates(slot: Handle): CertificateObject[];
  openSession(request: { slot: Handle; write: boolean }): { session: Handle; loggedIn: boolean };
  closeSession(session: Handle): void;
  login(request: { session: Handle; pin: Pin; asOfficer?: boolean }): void;
  setPin(request: { session: Handle; oldPin: Pin; newPin: Pin }): void;
  initPin(request: { session: Handle; newPin: Pin }): void;
  logout(session: Handle): void;
  keys(request: { session: Handle; keyClass: KeyClass; id?: string; label?: string }): KeyObject[];
  useKey(request: KeyUse): Uint8Array;
  generateKey(request: KeyOrder): { key: KeyObject; publicKey?: KeyObject };
}

export type OperationName = keyof Operations;

export type Failure =
  /** A PKCS#11 function returned `code`, such as CKR_PIN_INCORRECT. */
  | { readonly kind: 'pkcs11'; readonly call: string; readonly code: string }
  /** `detail` is the system's own text, or the name of a signal. */
  | { readonly kind: 'unavailable' | 'load' | 'crash' | 'internal'; readonly detail: string }
  | { readonly kind: 'exit'; readonly status: number }
  | { readonly kind: 'timeout'; readonly seconds: number }
  | { readonly kind: 'stopped' };

export interface Request {
  readonly operation: OperationName;
  readonly argument: unknown;
}

export type Reply = { readonly result: unknown } | { readonly failure: Failure };

/** Its message is for debugging. What people read is made from `failure`, by `tokenError`. */
export class BridgeError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(Object.values(failure).join(' '));
    this.failure = failure;
  }
}

/** The PKCS#11 return code behind an error, if it has one. */
export function returnCode(error: unknown): string | undefined {
  return error instanceof BridgeError && error.failure.kind === 'pkcs11' ? error.failure.code : undefined;
}
