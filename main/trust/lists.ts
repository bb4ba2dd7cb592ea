import { hasCode, SealwrightError, toErrorData, type ErrorData } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import { createPool } from '../../app/verbs/pool.js';
import type { TrustedListsView } from '../ipc/contract.js';
import { settings } from '../settings/store.js';
import { systemProxy } from '../system-proxy.js';
import { emit } from '../windows/main-window.js';

const HOUR_MS = 3_600_000;
const MAX_AGE_MS = 24 * HOUR_MS;

let running: Promise<void> | undefined;
let error: ErrorData | null = null;

export async function trustedListsView(): Promise<TrustedListsView> {
  const { missingLists, trustedListStatus } = await import('../../app/trust/list-cache.js');
  return { lists: await trustedListStatus(), missing: await missingLists(), updating: running !== undefined, error };
}

export async function updateLists(ifOlderThanMs?: number): Promise<TrustedListsView> {
  running ??= download(ifOlderThanMs).then(
    () => finish(null),
    (failure: unknown) => finish(hasCode(failure, 'ERR_CANCELLED') ? null : toErrorData(failure)),
  );
  const update = running;
  emit('trusted-lists', await trustedListsView());
  await update;
  const view = await trustedListsView();
  emit('trusted-lists', view);
  return view;
}

function finish(failure: ErrorData | null): void {
  [running, error] = [undefined, failure];
}

async function download(ifOlderThanMs: number | undefined): Promise<void> {
  if (settings.value.offline) {
    throw new SealwrightError('ERR_OFFLINE', message('desktop.lists-offline'));
  }
  const canceller = new AbortController();
  const stopListening = settings.changed.listen(() => settings.value.offline && canceller.abort());
  // A thread of its own: no verification waits behind the lists, and their memory is returned afterwards.
  const pool = createPool({ threads: 1, resolveProxy: systemProxy });
  try {
    await pool.updateTrustedLists({ ifOlderThanMs, signal: canceller.signal });
  } finally {
    stopListening();
    await pool.close();
  }
}

/** Renews the lists once they are a day old; a failed try is repeated within the hour, or on going online. */
export function keepListsFresh(): void {
  if (process.env.SEALWRIGHT_NO_LIST_UPDATES === '1') return;
  const refresh = (): void => {
    // A cache that cannot be read is reported when a list is next needed.
    if (!settings.value.offline) updateLists(MAX_AGE_MS).catch(() => undefined);
  };
  refresh();
  setInterval(refresh, HOUR_MS);
  let { offline } = settings.value;
  settings.changed.listen(() => {
    if (offline) refresh();
    offline = settings.value.offline;
  });
}
