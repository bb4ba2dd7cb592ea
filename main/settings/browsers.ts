import { confirm } from '../files/dialogs.js';
import type { BrowserView } from '../ipc/contract.js';
import { say } from '../texts.js';
import { listBrowsers, registerBrowser, unregisterBrowser } from '../web-eid/browsers.js';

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
