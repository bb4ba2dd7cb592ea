import { SealwrightError } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import type { Settings, SettingsChange } from '../ipc/contract.js';
import { settings } from './store.js';
import { hasTsaPassword, sameAccount } from './tsa-password.js';

/** What the window may know of the settings. */
export function settingsView(): Settings {
  const { theme, offline, requireLogin, idleMinutes, welcomed, tsa } = settings.value;
  const authority = tsa && { url: tsa.url, username: tsa.username, hasPassword: hasTsaPassword(tsa) };
  return { theme, offline, requireLogin, idleMinutes, welcomed, tsa: authority };
}

export async function changeSettings({ tsa, ...preferences }: SettingsChange): Promise<void> {
  const account = tsa && { url: checkedAddress(tsa.url), username: tsa.username };
  const given = Object.fromEntries(Object.entries(preferences).filter(([, value]) => value !== undefined));
  await settings.update((current) => {
    const keepsAccount = account === undefined || (account !== null && sameAccount(current.tsa, account));
    return { ...given, tsa: keepsAccount ? current.tsa : account };
  });
}

function checkedAddress(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    throw new SealwrightError('ERR_USAGE', message('desktop.tsa.not-http'));
  }
  if (url.username || url.password) {
    throw new SealwrightError('ERR_USAGE', message('desktop.tsa.credentials-in-address'));
  }
  return text.trim();
}
