import { fromErrorData, toErrorData, type SealwrightError } from '../../common/errors.js';
import { statusOf } from './status.js';
import type { TokenChange, TokenInfo } from './types.js';

const POLL_MS = 1000;
const RETRY_MS = 5000;
const LONGEST_PAUSE_MS = 30_000;

/** Polls, because C_WaitForSlotEvent blocks the module or is missing from it. The timer keeps no process alive. */
export function watchTokens(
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
