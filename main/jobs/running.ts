import { app, type BrowserWindow } from 'electron';
import { message } from '../../app/messages/message.js';
import { confirm } from '../files/dialogs.js';
import type { JobId } from '../ipc/contract.js';
import { badMessage } from '../ipc/errors.js';
import { say } from '../texts.js';
import { emit } from '../windows/main-window.js';
import { Job } from './job.js';

const running = new Map<JobId, { readonly job: Job; readonly ended: Promise<unknown> }>();

export async function runJob<T>(id: JobId, work: (job: Job) => Promise<T>): Promise<T> {
  if (running.has(id)) throw badMessage(message('desktop.refused.job-running'));
  const job = new Job(id, emit);
  const result = work(job).finally(() => running.delete(id));
  running.set(id, { job, ended: result.catch(() => undefined) });
  return result;
}

export const runningJob = (id: JobId): Job | undefined => running.get(id)?.job;

const hasRunningJobs = (): boolean => running.size > 0;

/** Resolves when each has closed its key and removed its unfinished files. */
export async function cancelJobs(): Promise<void> {
  for (const { job } of running.values()) job.cancel();
  await Promise.all([...running.values()].map(({ ended }) => ended));
}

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
