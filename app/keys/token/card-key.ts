import { BridgeError, type Attempt, type KeyObject, type KeyUse } from '../../../native-bridge/protocol.js';
import { asBuffer, type Bytes } from '../../common/bytes.js';
import { hasCode } from '../../common/errors.js';
import type { Connection, OpenSession } from './connection.js';
import { loggedOutError, removedError } from './errors.js';
import { diagnose, pinForKey } from './log-in.js';
import { isPinRefusal, type PinUse } from './pin-guard.js';

/** A key object in a logged-in session. */
export class CardKey {
  readonly object: KeyObject;
  readonly #connection: Connection;
  readonly #session: OpenSession;
  /** What `OwnPins` knows it by. */
  readonly #name: string;

  constructor(connection: Connection, session: OpenSession, object: KeyObject, name: string) {
    this.#connection = connection;
    this.#session = session;
    this.object = object;
    this.#name = name;
  }

  /** Calls wait their turn, so after one refused PIN all that are queued fail without reaching the card. */
  run(operation: KeyUse['operation'], attempts: readonly Attempt[]): Promise<Bytes> {
    const [connection, session] = [this.#connection, this.#session];
    return connection.exclusive(async () => {
      if (session.ended) throw session.ended;
      const { slot, handle, token, pins } = session;
      // A module that wants no login asks for the PIN itself, while it signs.
      const asksItself = !token.loginRequired && !pins?.pin;
      const use = this.object.alwaysAuthenticate && !asksItself ? await this.#contextPin() : undefined;
      try {
        const request = { operation, slot, session: handle, key: this.object.handle, attempts, contextPin: use?.pin };
        const output = asBuffer(await connection.call('useKey', request, token.pinPad || asksItself));
        if (use?.pin) await connection.ownPins.set(this.#name, use.pin !== pins?.pin);
        return output;
      } catch (error) {
        // The card took its PIN a moment ago, so it is this key that wants another.
        if (use?.pin && session.acceptedPin && isPinRefusal(error)) await connection.ownPins.set(this.#name, true);
        const reason = await diagnose(connection, session, error, use);
        if (endsLogin(error, reason)) await this.#endLogin(reason);
        throw reason;
      }
    });
  }

  async #contextPin(): Promise<PinUse> {
    try {
      // Some modules keep a session open across a swap, and the PIN would go to the other card.
      const token = await this.#connection.current(this.#session);
      if (!token) throw removedError();
      const pin = await pinForKey(this.#connection, token, this.#name, this.#session.pins ?? {});
      const use = { token, keyId: this.object.id, pin };
      this.#connection.pins.check(use);
      return use;
    } catch (error) {
      if (!(error instanceof BridgeError)) await this.#endLogin(error);
      throw error;
    }
  }

  async #endLogin(reason: unknown): Promise<void> {
    for (const session of this.#connection.sessionsIn(this.#session.slot)) await this.#connection.end(session, reason);
  }
}

/** Logs out, unless another session still uses the token. */
export function closeSession(connection: Connection, session: OpenSession): Promise<void> {
  // A module that was closed first has already ended its sessions.
  return connection.exclusive(() => connection.end(session, loggedOutError())).catch(() => undefined);
}

function endsLogin(error: unknown, reason: unknown): boolean {
  // A failed context-specific login leaves the operation active, and version 2.40 has no way to cancel it.
  const inLogin = error instanceof BridgeError && error.failure.kind === 'pkcs11' && error.failure.call === 'C_Login';
  return inLogin || isPinRefusal(error) || hasCode(reason, 'ERR_TOKEN_REMOVED', 'ERR_TOKEN_LOGGED_OUT');
}
