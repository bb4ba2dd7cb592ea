import { utilityProcess } from 'electron';
import { toErrorData, type ErrorData } from '../../app/common/errors.js';
import { openModule } from '../../app/keys/token/module.js';
import type { CardStatus, TokenIdentity, TokenInfo, TokenModule } from '../../app/keys/token/types.js';
import type { BridgeLauncher } from '../../native-bridge/launcher.js';
import { say } from '../texts.js';

const REREAD_MS = 5000;

/** One module and what it last showed. */
export class WatchedModule {
  identities: readonly TokenIdentity[] = [];
  tokens: readonly TokenInfo[] = [];
  status: CardStatus | undefined;
  error: ErrorData | null = null;
  scanned = false;
  readonly firstScan: Promise<void>;
  readonly #changed: () => void;
  #module: TokenModule | undefined;
  #stop: (() => void) | undefined;
  #turn = 0;

  constructor(path: string, changed: () => void) {
    this.#changed = changed;
    this.firstScan = this.#open(path).catch((error: unknown) => this.#show([], toErrorData(error)));
  }

  async #open(path: string): Promise<void> {
    const module = (this.#module = await openModule(path));
    await new Promise<void>((scanned) => {
      this.#stop = module.watch(({ tokens, removed, status, error }) => {
        this.tokens = tokens;
        this.status = error ? undefined : status;
        // A removal must show at once, however long the other cards take to read.
        const present = this.identities.filter(({ token }) => tokens.some(({ id }) => id === token.id));
        if (error || removed.length > 0) this.#show(present, error ? toErrorData(error) : null);
        if (error) return scanned();
        void this.read().then(scanned);
      });
    });
  }

  async read(): Promise<void> {
    const turn = ++this.#turn;
    try {
      const identities = (await this.#module?.identities()) ?? [];
      if (turn === this.#turn) this.#show(identities, null);
    } catch (error) {
      if (turn !== this.#turn) return;
      this.#show([], toErrorData(error));
      // The watcher reports only changes, and a card that was busy or half inserted need not look any different.
      const failedTurn = this.#turn;
      setTimeout(() => this.#stop && failedTurn === this.#turn && void this.read(), REREAD_MS);
    }
  }

  /** Runs `change`, which spends a try or sets a PIN, and shows the new state before it settles. */
  async changing<T>(change: (module: TokenModule) => Promise<T>): Promise<T> {
    const module = this.#module as TokenModule;
    try {
      return await change(module);
    } finally {
      await this.readPins();
    }
  }

  /** The window must show the new count of tries before it takes another PIN, so this does not wait for the watcher. */
  async readPins(): Promise<void> {
    this.tokens = (await this.#module?.tokens().catch(() => undefined)) ?? this.tokens;
    await this.read();
  }

  #show(identities: readonly TokenIdentity[], error: ErrorData | null): void {
    this.#turn++;
    [this.identities, this.error, this.scanned] = [identities, error, true];
    this.#changed();
  }

  async close(): Promise<void> {
    await this.firstScan;
    this.#stop?.();
    this.#stop = undefined;
    await this.#module?.close();
  }
}

/** A packaged app cannot fork Node, since its RunAsNode fuse is off. */
export const utilityLauncher: BridgeLauncher = ({ script, env, onMessage, onExit }) => {
  const child = utilityProcess.fork(script, [], {
    env,
    stdio: 'ignore',
    serviceName: say('desktop.card-process-name'),
    // macOS otherwise refuses a module that its vendor signed.
    allowLoadingUnsignedLibraries: true,
  });
  let ended = false;
  child.on('message', onMessage);
  child.once('exit', (status) => {
    ended = true;
    onExit(status);
  });
  const kill = (): void => {
    try {
      // child.kill() asks politely, which a process that is stuck in native code never hears.
      if (!ended && child.pid !== undefined) process.kill(child.pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
  };
  return {
    send: (request) => child.postMessage(request),
    kill: () => (child.pid === undefined ? void child.once('spawn', kill) : kill()),
  };
};
