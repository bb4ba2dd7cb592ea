import type { ErrorData } from '../../app/common/errors.js';
import { signBatchOn, type SignJob } from '../../app/verbs/batch.js';
import type { KnownFile } from '../files/registry.js';
import type { ItemResult, JobResult, SignRequest } from '../ipc/contract.js';
import { pool } from '../pool.js';
import { itemResult, outputPaths } from './outputs.js';
import type { Job } from './job.js';
import { planAll, withTsaPassword, type PlannedItem } from './plan.js';
import { chooseKey, withSigner } from './with-signer.js';

export async function sign(job: Job, request: SignRequest): Promise<JobResult> {
  const key = await chooseKey(job, request);
  const planned = await planAll({ ...request, identity: key.candidate.view.id }, job.signal);
  const results = new Map<PlannedItem, ItemResult>();
  const record = async (item: PlannedItem, outcome: Parameters<typeof itemResult>[2]): Promise<void> => {
    const signedData = request.detached?.length ? request.detached : item.inputs.map(({ info }) => info.id);
    const result = await itemResult(item.inputs, signedData, outcome);
    results.set(item, result);
    job.report({ done: results.size, total: planned.items.length, item: result });
  };
  const recordRefused = async (): Promise<void> => {
    job.report({ done: 0, total: planned.items.length, item: null });
    for (const item of planned.items) if ('error' in item) await record(item, item);
  };
  const outcome = (stopped: ErrorData | null): JobResult => ({
    items: planned.items.map((item) => results.get(item) as ItemResult),
    stopped,
  });

  const ready = planned.items.filter((item) => 'value' in item);
  if (ready.length === 0) return recordRefused().then(() => outcome(null));
  const outputs = await outputPaths(
    ready.map(({ value }) => value.output),
    request.destination,
  );
  const options = await withTsaPassword(planned.options);
  const jobs = ready.map(({ inputs, own }, index): SignJob => ({
    ...own,
    input: inputs.map(({ path }) => path),
    output: outputs[index],
    expectedDigests: inputs.map(({ info }) => info.sha256),
    onLevelFailure: (failure) => job.askAboutLevel(inputs[0]?.info.name ?? '', failure),
  }));

  const subject = {
    kind: 'sign',
    inputs: ready.flatMap(({ inputs }) => inputs),
    together: request.together,
    pdfs: new Map(ready.map(({ inputs, consent }) => [inputs[0] as KnownFile, consent])),
  } as const;
  return withSigner(job, key, subject, async (signer) => {
    let keyFault: ErrorData | null = null;
    const batch = signBatchOn(pool, jobs, { ...options, signer, signal: job.signal }, (fault) => (keyFault = fault));
    await recordRefused();
    let index = 0;
    for await (const each of batch) await record(ready[index++] as PlannedItem, each);
    return outcome(keyFault ?? job.cancellation);
  });
}
