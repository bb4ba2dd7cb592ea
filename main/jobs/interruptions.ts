import { app, type BrowserWindow } from 'electron';
import { confirm } from '../files/dialogs.js';
import { say } from '../texts.js';
import { cancelJobs, hasRunningJobs } from './running.js';

/** Closing the window in mid-batch is usually a slip, so it asks. */
export function askBeforeClosing(window: BrowserWindow): void {
  window.on('close', async (event) => {
    if (!hasRunningJobs()) return;
    event.preventDefault();
    const question = {
      message: say('desktop.quit-while-signing.message'),
      detail: say('desktop.quit-while-signing.detail'),
      confirm: say('desktop.quit-while-signing.confirm'),
    };
    if (!(await confirm(question).catch(() => false))) return;
    await cancelJobs();
    if (!window.isDestroyed()) window.close();
  });
}

/** Quitting waits until the card is logged out and no half-written file is left. */
export function stopJobsBeforeQuitting(): void {
  app.on('before-quit', (event) => {
    if (!hasRunningJobs()) return;
    event.preventDefault();
    void cancelJobs().then(() => app.quit());
  });
}
