import type { BrowserWindow } from 'electron';
import { CHANNELS } from '../ipc/channels.js';
import type { Events } from '../ipc/contract.js';
import { openPage } from './open-page.js';
import { PAGES } from './pages.js';

let current: BrowserWindow | undefined;

/** Undefined when the app runs as a browser's native host, and on macOS while no window is open. */
export const mainWindow = (): BrowserWindow | undefined => current;

export function openMainWindow(): BrowserWindow {
  const window = openPage(PAGES.main, { width: 1120, height: 780, minWidth: 760, minHeight: 560 });
  window.on('closed', () => (current = undefined));
  return (current = window);
}

export function emit<Name extends keyof Events>(name: Name, payload: Events[Name]): void {
  if (current && !current.webContents.isDestroyed()) current.webContents.send(CHANNELS.event, name, payload);
}

const waiting: string[] = [];

/** Keeps files that the system handed over until the window, which may not have loaded yet, asks for them. */
export function handOver(paths: readonly string[]): void {
  if (paths.length === 0) return;
  waiting.push(...paths);
  emit('command', 'open-waiting');
}

export const takeWaiting = (): string[] => waiting.splice(0);
