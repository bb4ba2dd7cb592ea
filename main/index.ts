import { join } from 'node:path';
import { app, dialog } from 'electron';
import { reasonOf } from '../app/common/errors.js';
import { stateFolder } from '../app/common/home.js';
import { runDesktop } from './desktop.js';
import { inWords, say } from './texts.js';
import { greetUnlessGreeted, isHostLaunch } from './web-eid/launch.js';
import { applyLockdown } from './windows/lockdown.js';
import { applyTheme } from './windows/open-page.js';
import { registerScheme } from './windows/pages.js';

const forBrowser = isHostLaunch(process.argv);
if (forBrowser) greetUnlessGreeted(process.argv);

// Electron keys its single-instance lock on this folder, so there is one copy of the app for each state folder.
app.setPath('userData', join(stateFolder(), forBrowser ? 'web-eid-host' : 'desktop'));
registerScheme();
applyLockdown();

async function runForBrowser(): Promise<void> {
  const [{ runHost }, { settings }] = await Promise.all([import('./web-eid/host.js'), import('./settings/store.js')]);
  await Promise.all([settings.load(), app.whenReady()]);
  applyTheme(settings.value.theme);
  await runHost();
  app.exit(0);
}

// Not awaited: Electron becomes ready only after this module has finished.
(forBrowser ? runForBrowser() : runDesktop()).catch((error: unknown) => {
  dialog.showErrorBox(say('desktop.start-failed'), inWords(reasonOf(error)));
  app.exit(1);
});
