import type { ErrorData } from '../../app/common/errors.js';
import type { ListFailure } from '../../app/trust/list-cache.js';
import type { TrustedListStatus } from '../../app/trust/model.js';

export interface Settings {
  readonly theme: 'system' | 'light' | 'dark';
  /** Contact no server. */
  readonly offline: boolean;
  /** `username` is empty when the authority needs none. */
  readonly tsa: { readonly url: string; readonly username: string; readonly hasPassword: boolean } | null;
  /** Signing without a login fails with ERR_LOGIN_REQUIRED. */
  readonly requireLogin: boolean;
  /** A login ends after this many minutes without use of the computer: 1 to 480. */
  readonly idleMinutes: number;
  /** The first-run screen has been seen. */
  readonly welcomed: boolean;
}

/** Main applies the theme itself: the page follows `prefers-color-scheme`. */
export type SettingsChange = Partial<Omit<Settings, 'tsa'>> & {
  readonly tsa?: { readonly url: string; readonly username: string } | null;
};

export interface TrustedListsView {
  readonly lists: readonly TrustedListStatus[];
  /** The territories whose list has never been had, and why. */
  readonly missing?: readonly ListFailure[];
  readonly updating: boolean;
  /** Why the last update failed as a whole. */
  readonly error: ErrorData | null;
}

/** Whether a browser hands Web eID requests to this app. */
export interface BrowserView {
  readonly id: string;
  readonly name: string;
  readonly status: 'registered' | 'other-program' | 'not-registered';
}
