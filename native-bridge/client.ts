import { forkLauncher, type BridgeLauncher, type BridgeProcess } from './launcher.js';
import { BridgeError, type Failure, type OperationName, type Operations, type Reply } from './protocol.js';

let launcher = forkLauncher;

/** Replaces child_process.fork, which cannot work in an Electron app whose RunAsNode fuse is off. */
export function setBridgeLauncher(replacement: BridgeLauncher): void {
  launcher = replacement;
}

export type Argument<Name extends OperationName> = Parameters<Operations[Name]>[0];
export type Result<Name extends OperationName> = ReturnType<Operations[Name]>;

/** One bridge process. After a crash or a time-out it stays dead, and every call fails with that cause. */
export class Bridge {
  readonly #process: BridgeProcess;
  #pending: ((reply: Reply) => void) | undefined;
  #death: Failure | undefined;

  constructor(script: string, moreEnvironment: NodeJS.ProcessEnv = {}) {
    // Our own variables can hold a PIN or a password, and the module needs none of them.
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^SEALWRIGHT_/i.test(name)));
    this.#process = launcher({
      script,
      env: { ...env, ...moreEnvironment },
      onMessage: (reply) => this.#pending?.(reply),
      onExit: (how) =>
        this.#die(typeof how === 'number' ? { kind: 'exit', status: how } : { kind: 'crash', detail: how }),
    });
  }

  get death(): Failure | undefined {
    return this.#death;
  }

  /** The caller waits for each call before it makes the next. */
  async call<Name extends OperationName>(
    operation: Name,
    argument: Argument<Name>,
    timeoutMs: number,
  ): Promise<Result<Name>> {
    if (this.#death) throw new BridgeError(this.#death);
    // An idle bridge leaves when its channel closes; one that is stuck in the module would not.
    const stop = (): void => this.stop();
    process.prependOnceListener('exit', stop);
    const timer = setTimeout(() => this.stop({ kind: 'timeout', seconds: timeoutMs / 1000 }), timeoutMs);
    try {
      const reply = await new Promise<Reply>((resolve) => {
        this.#pending = resolve;
        this.#process.send({ operation, argument });
      });
      if ('failure' in reply) throw new BridgeError(reply.failure);
      return reply.result as Result<Name>;
    } finally {
      this.#pending = undefined;
      clearTimeout(timer);
      process.off('exit', stop);
    }
  }

  stop(cause: Failure = { kind: 'stopped' }): void {
    if (!this.#death) this.#process.kill();
    this.#die(cause);
  }

  #die(cause: Failure): void {
    this.#death ??= cause;
    this.#pending?.({ failure: this.#death });
  }
}
