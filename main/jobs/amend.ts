import { toErrorData } from '../../app/common/errors.js';
import { DEMO_TSA_URL } from '../../app/demo/addresses.js';
import type { SigningResult, WritingOptions } from '../../app/verbs/options.js';
import { markedPath } from '../../app/verbs/signing/output.js';
import { files, type KnownFile } from '../files/registry.js';
import type { CountersignRequest, ExtendRequest, FileId, JobResult } from '../ipc/contract.js';
import { pool } from '../pool.js';
import { itemResult, outputPaths } from './outputs.js';
import type { Job } from './job.js';
import { settledOptions, withTsaPassword } from './plan.js';
import { chooseKey, withSigner } from './with-signer.js';

export async function countersign(job: Job, request: CountersignRequest): Promise<JobResult> {
  const { file: id, detached, destination, identity, padding, hash, ...choices } = request;
  const key = await chooseKey(job, { identity, padding, hash });
  const { certificate } = key.candidate;
  const file = await files.unchanged(id);
  const settled = { ...choices, ...settledOptions(choices.level, detached), expectedDigests: [file.info.sha256] };
  const plan = await pool.planCountersigning(file.path, { ...settled, certificate });
  const [output] = await outputPaths([plan.output], destination);
  const options = { ...(await withTsaPassword(settled)), ...underControlOf(job, file), output };
  return withSigner(job, key, { kind: 'countersign', inputs: [file] }, (signer) =>
    finish(job, file, detached, () => pool.countersign(file.path, { ...options, signer })),
  );
}

export async function extend(job: Job, request: ExtendRequest): Promise<JobResult> {
  const { detached, level, signature, password } = request;
  const file = await files.unchanged(request.file);
  const [output] = await outputPaths([markedPath(file.path, 'extended')], request.destination);
  const settled = settledOptions(level, detached);
  const authorised = request.demoTsa ? { ...settled, tsa: DEMO_TSA_URL } : await withTsaPassword(settled);
  const options = { ...authorised, ...underControlOf(job, file), output, level, signature, password };
  return finish(job, file, detached, () => pool.extend(file.path, options));
}

function underControlOf(job: Job, { info }: KnownFile): WritingOptions {
  return { signal: job.signal, onLevelFailure: (failure) => job.askAboutLevel(info.name, failure) };
}

async function finish(
  job: Job,
  file: KnownFile,
  detached: readonly FileId[],
  run: () => Promise<SigningResult>,
): Promise<JobResult> {
  job.report({ done: 0, total: 1, item: null });
  const outcome = await run().catch((error: unknown) => ({ error: toErrorData(error) }));
  const item = await itemResult([file], detached, outcome);
  job.report({ done: 1, total: 1, item });
  return { items: [item], stopped: item.status === 'done' ? null : job.cancellation };
}
