import { toHex, utf8 } from '../../app/common/bytes.js';
import { toErrorData, type ErrorData } from '../../app/common/errors.js';
import { printable } from '../../app/common/text.js';
import { assertFitToSign } from '../../app/keys/fitness.js';
import type { Identity, IdentityInfo } from '../../app/keys/identity.js';
import { assertFitToLogIn } from '../../app/login/certificate.js';
import { summarize, type Certificate } from '../../app/pki/certificate.js';
import { digest } from '../../app/webcrypto/digest.js';
import type { IdentityView } from '../ipc/contract.js';

const EXPIRY_WARNING_MS = 30 * 86_400_000;

/** An identity that is known but locked. A keystore's `chain` is empty until it is unlocked. */
export interface Candidate extends IdentityInfo {
  readonly view: IdentityView;
  /** What the settings keep of the last signer, where that is not `view.id`. */
  readonly rememberedAs?: string;
  /** Only main/consent calls this. */
  unlock(secret?: string, options?: { keyPin?: string }): Promise<Identity>;
}

export const stableId = (...parts: string[]): string => toHex(digest('SHA-256', utf8(parts.join('\0')))).slice(0, 32);

type CardFacts = 'pin' | 'pinState' | 'pinMustChange' | 'needsKeyPin' | 'gate' | 'asksPerSignature' | 'isLoginKey';

type Whereabouts = Pick<IdentityView, 'source' | 'location' | 'secret'> &
  Partial<Pick<IdentityView, CardFacts | 'missing'>> & {
    /** Tells two copies of one certificate apart. */
    readonly place: string;
    readonly keyInDoubt?: boolean;
  };

export function describe(
  certificate: Certificate,
  { place, location, keyInDoubt, ...rest }: Whereabouts,
): IdentityView {
  const remaining = certificate.notAfter.getTime() - Date.now();
  const unfit = faultOf(() => assertFitToSign(certificate));
  // A card stays selected when its certificate has expired, so that its holder is told.
  const isUnfitFile = unfit !== null && rest.source !== 'token';
  return {
    id: stableId(place, certificate.fingerprint),
    certificate: summarize(certificate),
    location: printable(location),
    unfit,
    expiresSoon: remaining > 0 && remaining < EXPIRY_WARNING_MS,
    canLogIn: ['token', 'demo'].includes(rest.source) && faultOf(() => assertFitToLogIn(certificate)) === null,
    isLoginKey: false,
    preselectable: !(isUnfitFile || rest.missing || rest.isLoginKey || keyInDoubt),
    pin: null,
    pinState: 'ok',
    pinMustChange: false,
    asksPerSignature: false,
    needsKeyPin: false,
    gate: null,
    missing: false,
    ...rest,
  };
}

export function faultOf(check: () => void): ErrorData | null {
  try {
    check();
    return null;
  } catch (error) {
    return toErrorData(error);
  }
}

type Preference = (view: IdentityView) => boolean;

const isNonRepudiation: Preference = ({ certificate }) => certificate.keyUsage?.includes('nonRepudiation') ?? false;

// A key's role comes before its dates: when a card's signing certificate has expired, the user must be told so,
// and not type its PIN for the authentication key.
const FOR_SIGNING: readonly Preference[] = [
  ({ missing }) => !missing,
  ({ source }) => source !== 'demo',
  isNonRepudiation,
  ({ unfit }) => unfit === null,
  ({ source }) => source === 'token',
];

const FOR_LOGIN: readonly Preference[] = [({ source }) => source === 'token', (view) => !isNonRepudiation(view)];

const by =
  (preferences: readonly Preference[]) =>
  <T extends { readonly view: IdentityView }>(all: readonly T[]): T[] =>
    all.toSorted((a, b) => {
      const deciding = preferences.find((prefers) => prefers(a.view) !== prefers(b.view));
      return deciding ? (deciding(a.view) ? -1 : 1) : 0;
    });

export const bestForSigning = by(FOR_SIGNING);
export const bestForLogin = by(FOR_LOGIN);
