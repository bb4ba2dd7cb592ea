import { Bridge, type Argument, type Result } from '../../../native-bridge/client.js';
import { BridgeError, type Handle, type OperationName } from '../../../native-bridge/protocol.js';
import { SealwrightError } from '../../common/errors.js';
import { builtFile } from '../../common/package-files.js';
import { message } from '../../messages/message.js';
import { loggedOutError, removedError, tokenError } from './errors.js';
import { explainLoadFailure } from './module-file.js';
import { OwnPins } from './own-pins.js';
import { PinGuard } from './pin-guard.js';
import { TokenIds } from './token-id.js';
import type { TokenInfo } from './types.js';

/** How many times longer a call may take when it waits for a person, or makes a key. */
export const PATIENCE = 6;
const UNLOAD_TIMEOUT_MS = 2000;

export interface ConnectionSettings {
  readonly timeoutMs: number;
  readonly signingTimeoutMs: number;
  readonly initString?: string;
  readonly environment?: NodeJS.ProcessEnv;
}

export interface PresentToken {
  readonly slot: Handle;
  readonly token: TokenInfo;
}

/** The card's PIN, and for a key that has one of its own, that. */
export interface Pins {
  readonly pin?: string;
  readonly keyPin?: string;
}

/** An open PKCS#11 session, as the connection tracks it. */
export interface OpenSession extends PresentToken {
  readonly handle: Handle;
  /** The fingerprint of the PIN that the token accepted. */
  acceptedPin?: string;
  /** Held only for keys with CKA_ALWAYS_AUTHENTICATE, and only while the session lasts. */
  pins?: Pins;
  /** A login to another token of the card, which lasts as long as this one. */
  gate?: OpenSession;
  /** Why it is over: every later use throws this. */
  ended?: unknown;
}

/** The way to one module: its process, started again when it has died, and the sessions open in it. */
export class Connection {
  readonly path: string;
  readonly pins = new PinGuard();
  readonly puks = new PinGuard();
  readonly ownPins = new OwnPins();
  readonly sessions = new Set<OpenSession>();
  /** What logins have shown of each certificate's key, by token and fingerprint. */
  readonly keysSeen = new Map<string, 'absent' | 'present' | 'always-authenticate'>();
  readonly settings: ConnectionSettings;
  readonly #ids = new TokenIds((slot) => this.call('certificates', slot));
  #manufacturer = '';
  #bridge: Bridge | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #scanned = false;
  #closed = false;

  constructor(path: string, settings: ConnectionSettings) {
    this.path = path;
    this.settings = settings;
  }

  /** Known once the module has started. */
  get isOpenSc(): boolean {
    return this.#manufacturer.startsWith('OpenSC');
  }

  /** Runs `work` when all earlier work is done, so that it sees what that did. The other methods are for `work`. */
  exclusive<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(async () => {
      if (this.#closed) throw this.#closedError();
      this.#noticeDeath();
      try {
        return await work();
      } catch (error) {
        throw this.#closed ? this.#closedError() : tokenError(error, this.path);
      }
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }

  /** `patient` allows for a person at a PIN pad, or for making a key. */
  call<Name extends OperationName>(name: Name, argument: Argument<Name>, patient = false): Promise<Result<Name>> {
    const { timeoutMs, signingTimeoutMs } = this.settings;
    const usual = name === 'useKey' ? signingTimeoutMs : timeoutMs;
    return this.#bridge!.call(name, argument, patient ? timeoutMs * PATIENCE : usual);
  }

  async start(): Promise<void> {
    if (this.#bridge) return;
    const bridge = new Bridge(builtFile('bridge.js'), this.settings.environment);
    [this.#bridge, this.#scanned] = [bridge, false];
    try {
      const { manufacturer } = await this.call('load', { path: this.path, initString: this.settings.initString });
      this.#manufacturer = manufacturer;
    } catch (error) {
      bridge.stop();
      const unloadable = error instanceof BridgeError && error.failure.kind === 'load';
      throw (unloadable && (await explainLoadFailure(this.path))) || error;
    }
  }

  /** The tokens present now. Sessions on any other token end here. */
  async scan(): Promise<PresentToken[]> {
    await this.start();
    const restart = this.#scanned && this.sessions.size === 0;
    this.#scanned = true;
    const slots = await this.call('slots', { restart }).catch((error: unknown) => {
      // Such as a card service that was restarted: only a new process will reach it again.
      this.#bridge?.stop(error instanceof BridgeError ? error.failure : undefined);
      throw error;
    });
    const present = await this.#ids.assign(slots, this.path);
    const tokens = present.map(({ token }) => token);
    // A locked PIN may be unblocked elsewhere, and be another one then.
    this.pins.keepOnly(tokens.filter(({ pinState }) => pinState !== 'locked'));
    this.puks.keepOnly(tokens);
    // A token that was away may have been given the key that it lacked.
    for (const [name, seen] of this.keysSeen) {
      if (seen === 'absent' && !tokens.some(({ id }) => name.startsWith(id))) this.keysSeen.delete(name);
    }
    for (const session of this.sessions) {
      const stillThere = present.some(({ slot, token }) => slot === session.slot && token.id === session.token.id);
      if (!stillThere) await this.end(session, removedError());
    }
    return present;
  }

  /** The token as it is now, or undefined when its slot is empty or holds another. */
  async current({ slot, token }: PresentToken): Promise<TokenInfo | undefined> {
    const facts = await this.call('token', slot);
    return facts && (await this.#ids.isStill(token, { slot, token: facts })) ? { ...token, ...facts } : undefined;
  }

  sessionsIn(slot: Handle): OpenSession[] {
    return [...this.sessions].filter((session) => session.slot === slot);
  }

  /** A login belongs to all sessions on its token (PKCS#11 2.40, C_Login), so only the last one logs out. */
  async end(session: OpenSession, reason: unknown): Promise<void> {
    if (!this.sessions.has(session)) return;
    this.#forget(session, reason);
    try {
      if (this.sessionsIn(session.slot).length === 0) await this.call('logout', session.handle);
      await this.call('closeSession', session.handle);
    } catch {
      // These two fail only when the process has died, and the session with it.
    }
    if (session.gate) await this.end(session.gate, reason);
  }

  /** Does not wait for work in progress: that may be a PIN pad which nobody attends. */
  async close(): Promise<void> {
    const timer = setTimeout(() => this.#shutDown(), UNLOAD_TIMEOUT_MS);
    await this.exclusive(async () => {
      this.#closed = true;
      for (const session of this.sessions) await this.end(session, loggedOutError());
      if (this.#bridge) await this.call('unload', undefined);
    }).catch(() => undefined);
    clearTimeout(timer);
    this.#shutDown();
  }

  #closedError(): SealwrightError {
    return new SealwrightError('ERR_MODULE_CLOSED', message('cards.module.closed', { module: this.path }));
  }

  #shutDown(): void {
    this.#closed = true;
    this.#bridge?.stop();
    for (const session of this.sessions) this.#forget(session, loggedOutError());
  }

  #noticeDeath(): void {
    const death = this.#bridge?.death;
    if (!death) return;
    for (const session of this.sessions) this.#forget(session, tokenError(new BridgeError(death), this.path));
    this.#bridge = undefined;
  }

  #forget(session: OpenSession, reason: unknown): void {
    this.sessions.delete(session);
    session.ended = reason;
    session.pins = undefined;
  }
}
