import { Worker } from 'node:worker_threads';
import { fromErrorData, reasonOf, throwIfCancelled, type ErrorCode } from '../common/errors.js';
import { builtFile } from '../common/package-files.js';
import type { Signer } from '../keys/signer.js';
import { message, type Message } from '../messages/message.js';
import { worded } from '../messages/words.js';
import type { Certificate } from '../pki/certificate.js';
import type { ProxyResolver } from '../pki/transport.js';
import { outcomeOf, type FromWorker, type Outcome, type ThreadOptions, type ToWorker } from './thread-messages.js';
import type { VerbName } from './verb-table.js';

type Options = Record<string, unknown> & {
  readonly signer?: Signer;
  readonly certificate?: Certificate;
  readonly signal?: AbortSignal;
};

interface Task {
  readonly options: Options | undefined;
  readonly finish: (outcome: Outcome) => void;
}

/** One worker thread that runs verbs. Keys stay in the owner's thread: the worker asks it for each signature. */
export class VerbThread {
  #worker: Worker | undefined;
  readonly #tasks = new Map<number, Task>();
  readonly #resolveProxy: ProxyResolver | undefined;
  #lastTask = 0;

  constructor(resolveProxy?: ProxyResolver) {
    this.#resolveProxy = resolveProxy;
  }

  get load(): number {
    return this.#tasks.size;
  }

  async run(verb: VerbName, allArgs: unknown[]): Promise<unknown> {
    const optionsAt = verb === 'updateTrustedLists' ? 0 : 1;
    const options = allArgs[optionsAt] as Options | undefined;
    throwIfCancelled(options?.signal);
    const task = ++this.#lastTask;
    const worker = (this.#worker ??= this.#start());
    const cancel = (): void => worker.postMessage({ type: 'cancel', task } satisfies ToWorker);
    options?.signal?.addEventListener('abort', cancel);
    try {
      const outcome = await new Promise<Outcome>((finish) => {
        this.#tasks.set(task, { options, finish });
        worker.ref();
        const args = allArgs.slice(0, optionsAt);
        worker.postMessage({
          type: 'run',
          task,
          verb,
          args,
          options: options && forThread(options),
        } satisfies ToWorker);
      });
      if ('error' in outcome) throw fromErrorData(outcome.error);
      return outcome.value;
    } finally {
      options?.signal?.removeEventListener('abort', cancel);
      this.#tasks.delete(task);
      if (this.load === 0) worker.unref();
    }
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    this.#abandon('ERR_CANCELLED', message('common.cancelled'));
    await worker?.terminate();
  }

  #start(): Worker {
    const worker = new Worker(builtFile('worker.js'), { execArgv: [] });
    const stopped = (reason: Message): void => {
      if (this.#worker === worker) this.#abandon('ERR_INTERNAL', reason);
    };
    worker.on('error', (error) => stopped(message('signing.thread.failed', { reason: reasonOf(error) })));
    worker.on('exit', (status) => stopped(message('signing.thread.exited', { status })));
    return worker.on('message', (received: FromWorker) => void this.#receive(worker, received));
  }

  #abandon(code: ErrorCode, reason: Message): void {
    const error = { code, ...worded({ message: reason }) };
    this.#worker = undefined;
    for (const task of this.#tasks.values()) task.finish({ error });
  }

  async #receive(worker: Worker, received: FromWorker): Promise<void> {
    const task = this.#tasks.get(received.task);
    if (received.type === 'done') return task?.finish(received.outcome);
    const { name, args, call } = received;
    const outcome = await outcomeOf(() => {
      if (name === 'proxy') return this.#resolveProxy?.(args[0] as string);
      if (name === 'signer') return task?.options?.signer?.sign(args[0] as Uint8Array);
      return (task?.options?.[name] as ((...values: unknown[]) => unknown) | undefined)?.(...args);
    });
    worker.postMessage({ type: 'answer', call, outcome } satisfies ToWorker);
  }
}

function forThread({ signer, certificate, signal, ...rest }: Options): ThreadOptions {
  const callbacks = Object.keys(rest).filter((name) => typeof rest[name] === 'function');
  for (const name of callbacks) delete rest[name];
  return {
    plain: rest,
    callbacks,
    cancellable: signal !== undefined,
    certificate: certificate?.der,
    signer: signer && {
      certificates: [signer.certificate, ...signer.chain].map((certificate) => certificate.der),
      algorithm: signer.algorithm,
    },
  };
}
