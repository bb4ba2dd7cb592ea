import { safeStorage } from 'electron';
import { SealwrightError } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import type { TimestampAuthority } from '../../app/verbs/options.js';
import { askSecret } from '../consent/prompt.js';
import { hasRealKeychain } from '../keychain.js';
import { notify } from '../notices.js';
import type { StoredSettings } from './format.js';
import { settings } from './store.js';

type Account = NonNullable<StoredSettings['tsa']>;

// A password belongs to the address and user that it was typed for, so changing the address cannot send it elsewhere.
export const sameAccount = (a: Account | null | undefined, b: Account): boolean =>
  a?.url === b.url && a.username === b.username;

let inMemory: (TimestampAuthority & Account) | undefined;

export const hasTsaPassword = (account: Account): boolean =>
  account.sealedPassword !== undefined || sameAccount(inMemory, account);

export async function askTsaPassword(): Promise<TimestampAuthority> {
  const account = settings.value.tsa;
  if (!account?.username) {
    throw new SealwrightError('ERR_NO_TSA_ACCOUNT', message('desktop.tsa.no-account'));
  }
  const { url, username } = account;
  const password = await askSecret({ kind: 'tsa-password', url, username }, async (typed) => typed);
  inMemory = { url, username, password };
  const sealedPassword = hasRealKeychain() ? safeStorage.encryptString(password).toString('base64') : undefined;
  if (sealedPassword === undefined) notify({ kind: 'no-keychain' });
  await settings.update(({ tsa }) => (sameAccount(tsa, account) ? { tsa: { url, username, sealedPassword } } : {}));
  return inMemory;
}

/** The authority in the settings, ready for use. Asks for its password when that is needed and not at hand. */
export async function timestampAuthority(): Promise<TimestampAuthority | undefined> {
  const account = settings.value.tsa;
  if (!account?.username) return account ? { url: account.url } : undefined;
  if (sameAccount(inMemory, account)) return inMemory;
  const password = unseal(account.sealedPassword);
  return password === undefined ? askTsaPassword() : { url: account.url, username: account.username, password };
}

function unseal(sealed: string | undefined): string | undefined {
  try {
    return sealed && safeStorage.decryptString(Buffer.from(sealed, 'base64'));
  } catch {
    // The keychain was reset, or the settings came from another computer.
    return undefined;
  }
}
