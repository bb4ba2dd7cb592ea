import type { PinState, ReaderState, TokenFacts } from '../../../native-bridge/protocol.js';
import type { SealwrightError } from '../../common/errors.js';
import type { Message } from '../../messages/message.js';
import type { HashName } from '../../webcrypto/schemes.js';
import type { Identity, IdentityInfo } from '../identity.js';

export type { PinState };

/** A card or HSM partition, as plain data. A card with two PINs usually shows as two tokens with one serial. */
export interface TokenInfo extends TokenFacts {
  /**
   * The same for this token in any reader and after any restart. Where its serial is blank or shared, its certificates
   * go into it too: compare tokens by this, never by serial.
   */
  readonly id: string;
  /** The path of its PKCS#11 module. */
  readonly module: string;
}

/** `unknown-card`: a reader holds a card that the module cannot read. */
export type CardState = 'ready' | ReaderState;

/** Whether there is a card to use and, if not, why. */
export interface CardStatus {
  readonly state: CardState;
  /** What is wrong and what to do; empty when ready. */
  readonly advice: string;
  /** `advice` as an id with parameters; null when ready. */
  readonly messages: { readonly advice: Message | null };
}

/** What a module's `watch` reports. */
export interface TokenChange {
  /** All that are present now. */
  readonly tokens: readonly TokenInfo[];
  readonly inserted: readonly TokenInfo[];
  readonly removed: readonly TokenInfo[];
  readonly status: CardStatus;
  /** The module failed. Its tokens count as removed until it answers again. */
  readonly error?: SealwrightError;
}

/** A certificate on a token, known before any login. */
export interface TokenIdentity extends IdentityInfo {
  /** As it was when listed; an ERR_PIN_* error carries the newer state in `details.pinState`. */
  readonly token: TokenInfo;
  /** Its key is known to have a PIN of its own, so `unlock` without `keyPin` is ERR_PIN_REQUIRED. */
  readonly needsKeyPin: boolean;
  /** Another token of the card, whose PIN comes before this token's: on a pad, the first entry goes there. */
  readonly gate?: TokenInfo;
  /** The PIN must be entered on the pad for each signature. Null while the card hides that, until the first login. */
  readonly asksPerSignature: boolean | null;
  /** The token shows keys for its other certificates and none for this one. Only a login can settle it. */
  readonly keyInDoubt: boolean;
  /**
   * Logs in, spending at most one try. Give no PIN when `token.pinPad` is set.
   * `keyPin` is for the few cards whose signing key asks for a second PIN, different from the card's.
   */
  unlock(pin?: string, options?: { keyPin?: string }): Promise<UnlockedTokenIdentity>;
}

/** An identity on a token that is logged in to, until `close`. */
export interface UnlockedTokenIdentity extends Identity {
  readonly token: TokenInfo;
  /** The PIN must be entered on the pad again for each signature. */
  readonly asksPerSignature: boolean;
  /** RSA PKCS#1 v1.5 or ECDSA (raw r and s) over a digest made elsewhere, which WebCrypto cannot express. */
  signDigest(hash: HashName, digest: Uint8Array): Promise<Uint8Array>;
}

/** RSASSA-PKCS1-v1_5, RSA-PSS, RSA-OAEP, RSAES-PKCS1-v1_5, ECDSA, Ed25519, Ed448 or HMAC, as in WebCrypto. */
export interface TokenKeyAlgorithm {
  readonly name: string;
  readonly hash?: HashName;
  /** The rest is needed only to generate a key. */
  readonly modulusLength?: number;
  readonly publicExponent?: Uint8Array;
  readonly namedCurve?: string;
  /** Of an HMAC key, in bits. */
  readonly length?: number;
}

/** A login to a token, for keys that have no certificate. Its keys are used through the provider's `subtle`. */
export interface TokenSession {
  /** The private or secret key with this label. */
  getKey(label: string, algorithm: TokenKeyAlgorithm): Promise<CryptoKey>;
  /** With a label the key is stored on the token; without one it ends with this session. */
  generateKey(algorithm: TokenKeyAlgorithm, options?: { label?: string }): Promise<CryptoKey | CryptoKeyPair>;
  close(): Promise<void>;
}

/** For `changePin`. With `pinPad` give neither PIN: the reader asks for them. */
export interface PinChange {
  /** An id, label or serial; it may be left out when there is only one token. */
  readonly token?: string;
  readonly pin?: string;
  readonly newPin?: string;
}

/** For `unblockPin`. With `pinPad` give neither secret: the reader asks for them. */
export interface PinUnblocking {
  /** An id, label or serial; it may be left out when there is only one token. */
  readonly token?: string;
  readonly puk?: string;
  readonly newPin?: string;
}

/** The cards of one module, or of all that `openCards` found. */
export interface Cards {
  tokens(): Promise<TokenInfo[]>;
  status(): Promise<CardStatus>;
  /** Needs no login. `token` is an id, label or serial. ERR_TOKEN_NOT_FOUND when it names none; without it, no card gives []. */
  identities(options?: { token?: string }): Promise<TokenIdentity[]>;
  /** Spends at most one try, ends the logins to that token, and gives its new state. */
  changePin(change: PinChange): Promise<TokenInfo>;
  /** Sets a new PIN, locked or forgotten, spending at most one try of the PUK. Otherwise as `changePin`. */
  unblockPin(unblocking: PinUnblocking): Promise<TokenInfo>;
  /** Logs out of everything and ends the process. */
  close(): Promise<void>;
}

/** A PKCS#11 module, running in a process of its own that is started again after a crash or a hang. */
export interface TokenModule extends Cards {
  readonly path: string;
  /** `token` may be left out when there is only one. `keyPin` is as for `unlock`. */
  openSession(options: { token?: string; pin?: string; keyPin?: string }): Promise<TokenSession>;
  /** Reports what is present at once, then each change. Returns the function that stops it. */
  watch(listener: (change: TokenChange) => void): () => void;
}

/** For `openModule`. */
export interface ModuleOptions {
  /**
   * How long the module may take over one call; six times this for a PIN pad and for key generation.
   * By default SEALWRIGHT_TOKEN_TIMEOUT (in seconds), else 30 seconds, and 180 for a signature.
   */
  readonly timeoutMs?: number;
  /** The settings that NSS and its like take at their start. By default p11-kit's `x-init-reserved` for the module. */
  readonly initString?: string;
}
