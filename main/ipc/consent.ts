import type { ErrorData } from '../../app/common/errors.js';
import type { CardsView, IdentityId, IdentityView, PinAction, PinView } from './identities.js';
import type { Certification } from './signing.js';

/** What a signature inside a PDF will do. Without `page` or `field`, it is invisible. */
export interface ConsentPdf {
  readonly page?: number;
  readonly field?: string;
  readonly reason?: string;
  readonly certify?: Certification;
  readonly picture?: { readonly name: string; readonly sha256: string };
}

export interface ConsentFile {
  readonly name: string;
  readonly size: number;
  readonly sha256: string;
  readonly pdf?: ConsentPdf;
}

/** A use of an identity's key. */
export type KeyUse =
  /** `together`: one signature covers all the files. */
  | { readonly kind: 'sign' | 'countersign'; readonly files: readonly ConsentFile[]; readonly together?: boolean }
  | { readonly kind: 'login' }
  /** The window's WebCrypto asks to use the key on bytes that are no document. */
  | { readonly kind: 'webcrypto'; readonly operation: string; readonly size: number; readonly sha256: string }
  /** `web-certificate` only hands the certificate to the site, so it takes no PIN. */
  | { readonly kind: 'web-login' | 'web-certificate'; readonly origin: string }
  /** The site sends only a hash, in hex here: Sealwright cannot show what is being signed. */
  | { readonly kind: 'web-sign'; readonly origin: string; readonly hash: string; readonly hashFunction: string };

/** A password that belongs to no identity yet. */
export type SecretUse =
  | { readonly kind: 'open-keystore'; readonly name: string }
  | { readonly kind: 'tsa-password'; readonly url: string; readonly username: string }
  /** There is no real keychain, so a passphrase protects stored keys. Have a new one typed twice. */
  | { readonly kind: 'passphrase'; readonly creating: boolean };

/** Takes the PIN or the PUK, and a new PIN: have that typed twice. With a PIN pad, the reader takes them all. */
export interface PinChange {
  readonly kind: PinAction;
  readonly pin: PinView;
}

export interface ConsentPrompt {
  readonly subject: KeyUse | SecretUse | PinChange;
  /**
   * Null unless the subject is a `KeyUse`. Then it is who may act, the best first: offer a choice among
   * several, and with none ask for a card. The chosen one's `secret` and `pinState` say what to ask for. While it
   * is `unfit`, ask for no secret until the user has ticked the override.
   */
  readonly identities: readonly IdentityView[] | null;
  /** For a `KeyUse`: why there may be no identity. */
  readonly cards?: CardsView;
  /** The answer is being tried. With a PIN pad, now is the time to type on the reader. */
  readonly busy: boolean;
  /** Why the last answer failed, such as ERR_WRONG_PASSWORD or ERR_PIN_INCORRECT. The user may try again. */
  readonly error: ErrorData | null;
  /** The identity that `error` is about. */
  readonly refused?: IdentityId;
}

export interface ConsentAnswer {
  readonly identity?: IdentityId;
  readonly secret?: string;
  /** For the few cards whose signing key has a PIN of its own. */
  readonly keySecret?: string;
  readonly newPin?: string;
  readonly allowUnfit?: boolean;
}

/** `window.consent` in the consent window. Main closes the window when it is done. */
export interface ConsentApi {
  /** Calls the listener with the prompt, and again whenever it changes. Returns the function that stops it. */
  watch(listener: (prompt: ConsentPrompt) => void): () => void;
  approve(answer: ConsentAnswer): void;
  cancel(): void;
}
