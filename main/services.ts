import { app } from 'electron';
import { VERSION } from '../app/common/package-files.js';
import { dismissQuestions } from './consent/prompt.js';
import { removeScratch } from './files/scratch.js';
import type { AppInfo } from './ipc/contract.js';
import { dispatch, type CallName, type Handlers } from './ipc/dispatch.js';
import type { Answer } from './ipc/serve.js';
import { cancelJobs, stopJobsBeforeQuitting } from './jobs/running.js';
import { loginChanged, loginState } from './login/state.js';
import { notices, notifyOfDamage } from './notices.js';
import { settings } from './settings/store.js';
import { settingsView } from './settings/preferences.js';
import { emit, takeWaiting } from './windows/main-window.js';
import { applyTheme } from './windows/open-page.js';
import { pageGone } from './windows/page-life.js';

// Long enough for the window, and a file that it was opened with, to have the machine to themselves.
const BACKGROUND_DELAY_MS = 3000;

/** All that stands behind the window. It loads while the window's own process is starting. */
export async function startServices(): Promise<Answer> {
  settings.trouble.listen(notifyOfDamage);
  settings.changed.listen(() => {
    applyTheme(settings.value.theme);
    emit('settings', settingsView());
  });
  await settings.load();

  pageGone.listen(stopUsingKeys);
  loginChanged.listen((state) => {
    emit('login', state);
    if (state.status === 'out') stopUsingKeys();
  });
  // Quitting waits for the jobs, and one may be waiting for a password.
  app.on('before-quit', dismissQuestions);
  stopJobsBeforeQuitting();
  app.on('quit', removeScratch);
  setTimeout(() => void import('./trust/lists.js').then(({ keepListsFresh }) => keepListsFresh()), BACKGROUND_DELAY_MS);
  return (name, args) => dispatch(name, args, handlerFor);
}

function stopUsingKeys(): void {
  dismissQuestions();
  void cancelJobs();
}

// A page needs these to show itself. The other handlers load when one is first called for.
const AT_START: Pick<Handlers, 'start' | 'openWaiting'> = {
  start: () => ({
    version: VERSION,
    electron: process.versions.electron,
    platform: process.platform as AppInfo['platform'],
    settings: settingsView(),
    login: loginState(),
    notices: notices(),
  }),
  async openWaiting() {
    const paths = takeWaiting();
    return paths.length > 0 ? (await import('./ipc/handlers.js')).HANDLERS.drop(paths) : null;
  },
};

async function handlerFor(name: CallName): Promise<Handlers[CallName]> {
  if (name === 'start' || name === 'openWaiting') return AT_START[name];
  return (await import('./ipc/handlers.js')).HANDLERS[name];
}
