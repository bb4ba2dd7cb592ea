import type { ErrorData } from '../../app/common/errors.js';
import type { IdentitySource } from '../../app/keys/identity.js';
import type { CardState, PinState } from '../../app/keys/token/types.js';
import type { CertificateSummary } from '../../app/pki/summary.js';
import type { Qualification } from '../../app/trust/model.js';

/** The same across launches and card insertions. */
export type IdentityId = string;

export type { PinState };

export type PinId = string;

/** One PIN of a card that is present. An identity card has two. */
export interface PinView {
  readonly id: PinId;
  readonly label: string;
  readonly reader: string;
  readonly state: PinState;
  /** `ok` too when the driver does not say. */
  readonly pukState: PinState;
  readonly mustChange: boolean;
  readonly pinPad: boolean;
}

export type PinAction = 'change-pin' | 'unblock-pin';

/** Why no card shows, if none does. `scanning` lasts until every driver has answered once. */
export type CardsView = CardState | 'no-driver' | 'driver-fault' | 'scanning';

export interface IdentityView {
  readonly id: IdentityId;
  readonly source: IdentitySource;
  readonly certificate: CertificateSummary;
  /** For display: the keystore's path or the card's label; empty for the demo. */
  readonly location: string;
  /** What using the key takes. */
  readonly secret: 'none' | 'password' | 'pin' | 'pin-pad';
  readonly pinState: PinState;
  /** Null unless the key is on a card that takes a PIN. */
  readonly pin: PinId | null;
  readonly pinMustChange: boolean;
  /** The reader asks for the PIN at each signature. Null when the card tells only after the login. */
  readonly asksPerSignature: boolean | null;
  /** The card's key is known to have a second PIN of its own, so ask for both. */
  readonly needsKeyPin: boolean;
  /** Another PIN of the card that opens it first. On a PIN pad, the first entry goes to that one. */
  readonly gate: { readonly label: string; readonly pinState: PinState } | null;
  /** Why it should not sign (ERR_CERTIFICATE_EXPIRED and the like). The consent window offers an override. */
  readonly unfit: ErrorData | null;
  /** It is valid, and ends within 30 days. */
  readonly expiresSoon: boolean;
  readonly canLogIn: boolean;
  /** A card's key for logging in, as against the one for signing: warn before it signs. */
  readonly isLoginKey: boolean;
  /** False for an identity that signs only when the user picks it, each time. */
  readonly preselectable: boolean;
  /** A remembered keystore whose file is not there now. */
  readonly missing: boolean;
}

export interface ModuleView {
  readonly id: string;
  /** For display. */
  readonly path: string;
  /** Only those that the user added can be removed. */
  readonly origin: 'found' | 'added';
  readonly tokens: number;
  /** It did not load, crashed or hung. */
  readonly error: ErrorData | null;
}

export interface IdentityList {
  readonly identities: readonly IdentityView[];
  /** The one to preselect: the logged-in person's, else the last used, else the best at hand. */
  readonly preferred: IdentityId | null;
  readonly pins: readonly PinView[];
  readonly cards: CardsView;
  readonly modules: readonly ModuleView[];
  /** The first look for cards is still going on. */
  readonly scanning: boolean;
}

export type LoginEnd = 'logout' | 'card-removed' | 'screen-locked' | 'idle';

export type LoginState =
  | { readonly status: 'out'; readonly ended: LoginEnd | null }
  | {
      readonly status: 'in';
      readonly name: string;
      readonly since: string;
      /** The authentication certificate that was proved. */
      readonly certificate: CertificateSummary;
      /** The same person's signing key on the same card, and its standing. */
      readonly signing: { readonly identity: IdentityId; readonly qualification: Qualification } | null;
    };
