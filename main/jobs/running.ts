import { message } from '../../app/messages/message.js';
import { badMessage } from '../ipc/errors.js';
import type { JobId } from '../ipc/contract.js';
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

export const hasRunningJobs = (): boolean => running.size > 0;

/** Resolves when each has closed its key and removed its unfinished files. */
export async function cancelJobs(): Promise<void> {
  for (const { job } of running.values()) job.cancel();
  await Promise.all([...running.values()].map(({ ended }) => ended));
}
