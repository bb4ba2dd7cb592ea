import { homedir } from 'node:os';
import { join } from 'node:path';
import { app } from 'electron';
import { SealwrightError } from '../../app/common/errors.js';
import { stateFolder } from '../../app/common/home.js';
import { message } from '../../app/messages/message.js';
import { confirm } from '../files/dialogs.js';
import type { BrowserView } from '../ipc/contract.js';
import { say } from '../texts.js';
import { Registration } from './registration.js';

export const listBrowsers = (): Promise<BrowserView[]> => Promise.all(registrations().map((each) => each.view()));

/** Pass `replace` only after asking the user: without it, another program's registration is ERR_BROWSER_TAKEN. */
const registerBrowser = async (id: string, options?: { replace?: boolean }): Promise<void> =>
  registrationOf(id).register(options);

const unregisterBrowser = async (id: string): Promise<void> => registrationOf(id).unregister();

function registrationOf(id: string): Registration {
  const registration = registrations().find((each) => each.id === id);
  if (!registration) throw new SealwrightError('ERR_USAGE', message('desktop.browser.unknown', { id }));
  return registration;
}

function registrations(): Registration[] {
  const configuration = process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
  return Registration.all({
    platform: process.platform,
    command: [
      // An AppImage's own executable is in a mount that goes when it exits.
      process.env.APPIMAGE || process.execPath,
      ...(process.defaultApp ? [app.getAppPath()] : []),
      ...(app.commandLine.hasSwitch('no-sandbox') ? ['--no-sandbox'] : []),
    ],
    stateFolder: stateFolder(),
    locate: (folder) => folder.replace(/^(~|\$C)/, (start) => (start === '~' ? homedir() : configuration)),
  });
}

export async function setBrowserRegistration(id: string, registered: boolean): Promise<BrowserView[]> {
  const browser = (await listBrowsers()).find((each) => each.id === id);
  if (!registered) await unregisterBrowser(id);
  else if (browser?.status !== 'other-program') await registerBrowser(id);
  else if (await mayReplace(browser)) await registerBrowser(id, { replace: true });
  return listBrowsers();
}

function mayReplace({ name }: BrowserView): Promise<boolean> {
  return confirm({
    message: say('desktop.replace-registration.message', { name }),
    detail: say('desktop.replace-registration.detail'),
    confirm: say('desktop.replace-registration.confirm'),
  });
}
