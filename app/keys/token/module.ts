import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { returnCode } from '../../../native-bridge/protocol.js';
import { fromErrorData, toErrorData, type SealwrightError } from '../../common/errors.js';
import { Connection, PATIENCE, type ConnectionSettings } from './connection.js';
import { initStringFor } from './find-modules.js';
import { readIdentities } from './identities.js';
import { onlyToken, tokensNamed } from './named-tokens.js';
import { readStatus, statusOf } from './status.js';
import type { CardStatus, ModuleOptions, TokenChange, TokenIdentity, TokenInfo, TokenModule } from './types.js';

const DEFAULT_TIMEOUT_SECONDS = 30;
const POLL_MS = 1000;
const RETRY_MS = 5000;
const LONGEST_PAUSE_MS = 30_000;

/**
 * Loads a PKCS#11 module in a process of its own. An open module does not keep your program alive.
 *
 * @example
 * const module = await openModule('/usr/lib/x86_64-linux-gnu/opensc-pkcs11.so');
 * const card = chooseIdentity(await module.identities(), { purpose: 'signing' });
 * await sign('contract.xml', { signer: createSigner(await card.unlock(pin)) });
 * await module.close();
 */
export async function openModule(path: string, options: ModuleOptions = {}): Promise<TokenModule> {
  // A bare name that is not in this folder is left to the system's library search.
  const file = basename(path) === path && path !== '' && !existsSync(path) ? path : resolve(path);
  const initString = options.initString ?? (await initStringFor(file));
  const connection = new Connection(file, { ...timeouts(options), initString });
  await connection.exclusive(() => connection.start());
  const tokens = (): Promise<TokenInfo[]> =>
    connection.exclusive(async () => (await connection.scan()).map(({ token }) => token));
  const survey = (): Promise<{ tokens: TokenInfo[]; status: CardStatus }> =>
    connection.exclusive(async () => {
      const present = await connection.scan();
      return { tokens: present.map(({ token }) => token), status: await readStatus(connection, present) };
    });

  return {
    path: file,
    tokens,
    status: async () => (await survey()).status,
    identities: ({ token } = {}) => connection.exclusive(() => listIdentities(connection, token)),
    async openSession({ token, pin, keyPin }) {
      const { openKeySession } = await import('./key-session.js');
      return connection.exclusive(async () =>
        openKeySession(connection, await onlyToken(connection, token), { pin, keyPin }),
      );
    },
    changePin: async (change) => (await import('./manage-pins.js')).changePin(connection, change),
    unblockPin: async (unblocking) => (await import('./manage-pins.js')).unblockPin(connection, unblocking),
    watch: (listener) => watchTokens(survey, listener),
    close: () => connection.close(),
  };
}

function timeouts(options: ModuleOptions): Pick<ConnectionSettings, 'timeoutMs' | 'signingTimeoutMs'> {
  const seconds = Number(process.env.SEALWRIGHT_TOKEN_TIMEOUT);
  const chosen = options.timeoutMs ?? (seconds > 0 ? 1000 * seconds : undefined);
  const timeoutMs = chosen ?? 1000 * DEFAULT_TIMEOUT_SECONDS;
  // Nothing announces that a module will ask for consent inside C_Sign, as Spain's does, or wait for a touch.
  return { timeoutMs, signingTimeoutMs: chosen ?? timeoutMs * PATIENCE };
}

async function listIdentities(connection: Connection, name: string | undefined): Promise<TokenIdentity[]> {
  const present = await connection.scan();
  const identities: TokenIdentity[] = [];
  const failures: unknown[] = [];
  for (const token of name === undefined ? present : await tokensNamed(connection, present, name)) {
    try {
      identities.push(...(await readIdentities(connection, token, present)));
    } catch (error) {
      // One unreadable card must not hide the others. A dead module is not one card's fault.
      if (returnCode(error) === undefined) throw error;
      failures.push(error);
    }
  }
  if (identities.length === 0 && failures.length > 0) throw failures[0];
  return identities;
}

/** Polls, because C_WaitForSlotEvent blocks the module or is missing from it. The timer keeps no process alive. */
function watchTokens(
  scan: () => Promise<Pick<TokenChange, 'tokens' | 'status'>>,
  listener: (change: TokenChange) => void,
): () => void {
  let known: readonly TokenInfo[] = [];
  let reported: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;

  const poll = async (): Promise<void> => {
    const started = performance.now();
    let error: SealwrightError | undefined;
    const { tokens, status } = await scan().catch((failure: unknown) => {
      error = fromErrorData(toErrorData(failure));
      return { tokens: [], status: statusOf('no-card') };
    });
    if (stopped || error?.code === 'ERR_MODULE_CLOSED') return;
    // A slow module is left idle for at least as long as it was busy.
    const pause = Math.min(Math.max(error ? RETRY_MS : POLL_MS, performance.now() - started), LONGEST_PAUSE_MS);
    timer = setTimeout(poll, pause).unref();

    const state = JSON.stringify([tokens, status.state, error?.code]);
    if (state === reported) return;
    const change = { tokens, inserted: without(tokens, known), removed: without(known, tokens), status, error };
    [known, reported] = [tokens, state];
    listener(change);
  };

  void poll();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}

const without = (tokens: readonly TokenInfo[], others: readonly TokenInfo[]): TokenInfo[] =>
  tokens.filter(({ id }) => !others.some((other) => other.id === id));
