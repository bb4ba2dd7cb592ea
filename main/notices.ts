import type { Message } from '../app/messages/message.js';
import { worded } from '../app/messages/words.js';
import type { Notice } from './ipc/contract.js';
import { emit } from './windows/main-window.js';

// Releases are built on the Electron in package.json; scripts/lib/electron.mjs falls back to this older line.
const STAND_IN_LINE = '33.';

const { electron } = process.versions;
const given: Notice[] = electron.startsWith(STAND_IN_LINE) ? [{ kind: 'stand-in-runtime', version: electron }] : [];

export const notices = (): readonly Notice[] => given;

export function notify(notice: Notice): void {
  if (given.some((earlier) => JSON.stringify(earlier) === JSON.stringify(notice))) return;
  given.push(notice);
  emit('notice', notice);
}

/** A stored file is damaged, or cannot be read. */
export const notifyOfDamage = (message: Message): void => notify({ kind: 'damaged-settings', ...worded({ message }) });
