import { homedir } from 'node:os';
import { join } from 'node:path';
import { app } from 'electron';
import { SealwrightError } from '../../app/common/errors.js';
import { stateFolder } from '../../app/common/home.js';
import { message } from '../../app/messages/message.js';
import type { BrowserView } from '../ipc/settings.js';
import { Registration } from './registration.js';

export const listBrowsers = (): Promise<BrowserView[]> => Promise.all(registrations().map((each) => each.view()));

/** Pass `replace` only after asking the user: without it, another program's registration is ERR_BROWSER_TAKEN. */
export const registerBrowser = async (id: string, options?: { replace?: boolean }): Promise<void> =>
  registrationOf(id).register(options);

export const unregisterBrowser = async (id: string): Promise<void> => registrationOf(id).unregister();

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
