import { SealwrightError } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import type { SettingsChange } from '../ipc/contract.js';
import { settings } from './store.js';
import { sameAccount } from './tsa-password.js';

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
