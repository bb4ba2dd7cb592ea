import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { SealwrightError, throwIfCancelled } from '../../app/common/errors.js';
import { printable } from '../../app/common/text.js';
import { message } from '../../app/messages/message.js';
import { runBatch } from '../../app/verbs/batch-runner.js';
import type { Level, PlanOptions, SigningPlan, SignOptions, WritingOptions } from '../../app/verbs/options.js';
import type { Outcome } from '../../app/verbs/thread-messages.js';
import { files, pathsOf, type KnownFile } from '../files/registry.js';
import { knownCandidates } from '../identities/catalogue.js';
import type { FileId, PlanRequest, SignPlan } from '../ipc/contract.js';
import { pool } from '../pool.js';
import { settings } from '../settings/store.js';
import { timestampAuthority } from '../settings/tsa-password.js';
import { ownChoicesIn, type OwnChoices } from './pdf-choices.js';

/** The files of one signature, and what would become of them. */
export type PlannedItem = Group & Outcome<SigningPlan>;

interface Group extends OwnChoices {
  readonly inputs: readonly KnownFile[];
}

export interface Planned {
  readonly items: readonly PlannedItem[];
  readonly options: Omit<SignOptions, 'signer'>;
}

/** Finds every fault that can be known before a PIN is asked. */
export async function planAll(request: PlanRequest, signal?: AbortSignal): Promise<Planned> {
  const { files: ids, together, identity, detached, destination: _d, padding: _p, hash: _h, ...rest } = request;
  const { perFile: _perFile, pdf: _pdf, ...choices } = rest;
  const certificate = knownCandidates().find(({ view }) => view.id === identity)?.certificate;
  const options = { ...choices, ...settledOptions(choices.level, detached) };
  const all = [...new Set(ids)].map(files.get);
  const ownChoicesOf = await ownChoicesIn(request);
  const groups: Group[] =
    together && all.length > 1 ? [{ inputs: all }] : all.map((file) => ({ inputs: [file], ...ownChoicesOf(file) }));
  const batch = groups.map(({ inputs, own, consent }) => ({
    inputs: inputs.map(({ path }) => path),
    async run() {
      throwIfCancelled(signal);
      for (const { info } of inputs) {
        // The signed copy could be previewed, and is made to be sent to others.
        if (info.kind === 'keystore')
          throw new SealwrightError('ERR_USAGE', message('desktop.file.holds-key', { name: info.name }));
        await files.unchanged(info.id);
      }
      return planOnce(inputs, { ...options, ...own, certificate, signal }, consent?.picture?.sha256);
    },
  }));
  const items: PlannedItem[] = [];
  for await (const outcome of runBatch(batch, pool)) items.push({ ...(groups[items.length] as Group), ...outcome });
  throwIfCancelled(signal);
  return { items, options };
}

// Pressing Sign repeats the question that the window has just asked, and a large document takes seconds to parse.
const lastPlans = new WeakMap<KnownFile, { readonly question: string; readonly plan: SigningPlan }>();

async function planOnce(
  inputs: readonly KnownFile[],
  options: PlanOptions,
  pictureDigest?: string,
): Promise<SigningPlan> {
  const { certificate, signal: _signal, image: _image, ...choices } = options;
  const asked = [inputs.map(({ info }) => info.id), certificate?.fingerprint, choices, pictureDigest];
  // Hashed, so that a PDF's password is not kept.
  const question = createHash('sha256').update(JSON.stringify(asked)).digest('hex');
  const first = inputs[0] as KnownFile;
  const last = lastPlans.get(first);
  if (last?.question === question) return last.plan;
  const plan = await pool.planSigning(
    inputs.map(({ path }) => path),
    options,
  );
  lastPlans.set(first, { question, plan });
  return plan;
}

let planning: AbortController | undefined;

/** The window plans again at each change of an option, so a new call cancels the one before it. */
export async function plan(request: PlanRequest): Promise<SignPlan[]> {
  planning?.abort();
  planning = new AbortController();
  const { items } = await planAll(request, planning.signal);
  return items.map((item) => {
    const ids = item.inputs.map(({ info }) => info.id);
    if ('error' in item) return { files: ids, error: item.error };
    const { packaging, level, output, warnings, messages } = item.value;
    return { files: ids, packaging, level, warnings, messages, outputName: printable(basename(output)) };
  });
}

/** What the settings add to a request. It asks for nothing, so the authority comes without its password. */
export function settledOptions(level: Level | undefined, detached: readonly FileId[] | undefined): WritingOptions {
  const { offline, tsa } = settings.value;
  return { offline, detached: pathsOf(detached), tsa: level === 'B' ? undefined : tsa?.url };
}

export async function withTsaPassword<T extends WritingOptions>(options: T): Promise<T> {
  return options.tsa === undefined ? options : { ...options, tsa: await timestampAuthority() };
}
