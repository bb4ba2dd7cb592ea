/** The one signing, counter-signing or extending that is under way. */
import type { CardPrompt, FileInfo, ItemResult, JobId, JobResult, LevelQuestion } from '../../main/ipc/contract.js';
import { api } from './app.js';
import { passwordOf, signedEntry, type SignedEntry, type UnsignedEntry, type Verb } from './entries.js';
import { settle, type Outcome } from './outcome.js';
import { createStore } from './store.js';
import { replace } from './workspace.js';

export interface Job {
  readonly id: JobId;
  readonly verb: Verb;
  readonly files: readonly FileInfo[];
  /** Undefined until the user has consented. */
  readonly total?: number;
  readonly items: readonly ItemResult[];
  readonly cardPrompt?: CardPrompt;
  readonly question?: LevelQuestion;
  /** The job has ended, with something for the user to read. */
  readonly outcome?: Outcome<JobResult>;
}

export const job = createStore<Job | null>(null);

export function updateJob(id: JobId, change: (current: Job) => Partial<Job>, update = job.set): void {
  const current = job.get();
  // Main's last events can arrive after its answer, which already tells all.
  if (current?.id === id && !current.outcome) update({ ...current, ...change(current) });
}

/**
 * Runs a job for an entry, and says whether it wrote anything. What it writes takes the entry's place, and files left
 * unsigned stay ready to sign.
 */
export async function runJob(
  verb: Verb,
  entry: UnsignedEntry | SignedEntry,
  start: (id: JobId) => Promise<JobResult>,
): Promise<boolean> {
  if (job.get()) return false;
  const id = crypto.randomUUID();
  const files = entry.kind === 'unsigned' ? entry.files : [entry.file];
  job.set({ id, verb, files, items: [] });
  const outcome = await settle(start(id));
  const items = outcome.value?.items ?? [];
  const done = items.filter((item) => item.status === 'done');

  if (done.length > 0) {
    const signed = new Set(done.flatMap((item) => item.files));
    const left = files.filter((file) => !signed.has(file.id));
    replace(entry.id, [
      ...done.map(({ files: [input], output, level, packaging, messages }) => ({
        ...signedEntry(output),
        password: packaging === 'pades' ? passwordOf(entry, input!) : undefined,
        written: { verb, level, warnings: messages.warnings },
      })),
      ...(entry.kind === 'unsigned' && left.length > 0 ? [{ ...entry, files: left }] : []),
    ]);
  }
  const speaksForItself = items.length <= 1 && (done.length === 1 || faultOf(outcome)?.code === 'ERR_CANCELLED');
  if (speaksForItself) job.set(null);
  else updateJob(id, () => ({ items, outcome, question: undefined }));
  return done.length > 0;
}

/** Why a job did not do all that it should. */
export function faultOf({ value, error }: Outcome<JobResult>): JobResult['stopped'] {
  if (error) return error;
  const [only, ...others] = value.items;
  return only?.status === 'failed' && others.length === 0 ? only.error : value.stopped;
}

export function followJobs(): void {
  api.on('progress', ({ job: id, total, item, cardPrompt }) =>
    updateJob(id, ({ items }) => ({ total, cardPrompt, items: item ? [...items, item] : items }), job.setSoon),
  );
  api.on('level-failure', (question) => updateJob(question.job, () => ({ question })));
}
