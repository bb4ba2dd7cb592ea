import { keyOf, type Message } from '../../app/messages/message.js';
import { errorMessage } from '../texts/translate.js';
import type { Tone } from '../widgets/tone.js';
import { settle } from './outcome.js';
import { createStore } from './store.js';

/** A message that floats over the screen. */
export interface Toast {
  readonly tone: Tone;
  readonly text: Message;
}

const GOOD_NEWS_MS = 6000;
const MOST = 3;

export const toasts = createStore<readonly Toast[]>([]);

/** Good news goes away by itself; the rest stays until it is dismissed. */
export function say(tone: Tone, text: Message): void {
  const toast = { tone, text };
  const others = toasts.get().filter((other) => keyOf(other.text) !== keyOf(text));
  toasts.set([...others, toast].slice(-MOST));
  if (tone === 'good') setTimeout(() => dismiss(toast), GOOD_NEWS_MS);
}

export function dismiss(toast: Toast): void {
  toasts.set(toasts.get().filter((other) => other !== toast));
}

/** The call's result, or undefined after telling the user why there is none. Cancelling needs no telling. */
export async function attempt<Value>(call: Promise<Value>): Promise<Value | undefined> {
  const { value, error } = await settle(call);
  if (error && error.code !== 'ERR_CANCELLED') say('bad', errorMessage(error));
  return value;
}
