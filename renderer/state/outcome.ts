import { useEffect, useState } from 'react';
import { message } from '../../app/messages/message.js';
import { worded } from '../../app/messages/words.js';
import type { ErrorData } from '../../main/ipc/contract.js';

/** How a call ended. Undefined stands for one that is still running. */
export type Outcome<Value> =
  { readonly value: Value; readonly error?: undefined } | { readonly value?: undefined; readonly error: ErrorData };

/** Main rejects with plain data; anything else is a fault of the window. */
export function asErrorData(error: unknown): ErrorData {
  if (!(error instanceof Error)) return error as ErrorData;
  return { code: 'ERR_INTERNAL', ...worded({ message: message('frame.unexpected', { reason: error.message }) }) };
}

export function settle<Value>(call: Promise<Value>): Promise<Outcome<Value>> {
  return call.then(
    (value) => ({ value }),
    (error: unknown) => ({ error: asErrorData(error) }),
  );
}

/** Runs `load` whenever it is another function, and never gives the outcome of an earlier one. */
export function useOutcome<Value>(load: (signal: AbortSignal) => Promise<Value>): Outcome<Value> | undefined {
  const [last, setLast] = useState<{ load: typeof load; outcome: Outcome<Value> }>();
  useEffect(() => {
    const controller = new AbortController();
    void settle(load(controller.signal)).then((outcome) => controller.signal.aborted || setLast({ load, outcome }));
    return () => controller.abort();
  }, [load]);
  return last?.load === load ? last.outcome : undefined;
}
