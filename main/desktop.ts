import { app } from 'electron';
import { filesAmong } from './files/arguments.js';
import { serveCalls, type Answer } from './ipc/serve.js';
import { askBeforeClosing } from './jobs/running.js';
import { emit, handOver, mainWindow, openMainWindow } from './windows/main-window.js';
import { installMenu } from './windows/menu.js';
import { watchPage } from './windows/page-life.js';

let services: Promise<Answer> | undefined;

/** The app as a person starts it. Everything imported here delays the window, so keep it light. */
export async function runDesktop(): Promise<void> {
  const files = filesAmong(ownArguments(), process.cwd());
  // The list travels as data because Chromium reorders a second launch's arguments.
  if (!app.requestSingleInstanceLock({ files })) return app.exit(0);
  handOver(files);
  app.on('second-instance', (_event, _argv, _folder, data) => bringForward((data as { files?: string[] })?.files));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    bringForward([path]);
  });
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());

  await app.whenReady();
  installMenu((command) => (mainWindow() ? emit('command', command) : showWindow()));
  showWindow();
  app.on('activate', showWindow);
  await services;
}

function ownArguments(): string[] {
  const args = process.argv.slice(1);
  // `electron FOLDER` names the app before any file.
  const appFolder = process.defaultApp ? args.findIndex((arg) => !arg.startsWith('-')) : -1;
  return args.filter((_arg, index) => index !== appFolder);
}

function bringForward(files: readonly string[] = []): void {
  handOver(files);
  if (services) showWindow();
}

function showWindow(): void {
  const open = mainWindow();
  if (open) {
    if (open.isMinimized()) open.restore();
    return open.focus();
  }
  const window = openMainWindow();
  const answering = (services ??= import('./services.js').then(({ startServices }) => startServices()));
  serveCalls(window.webContents, async (name, args) => (await answering)(name, args));
  watchPage(window.webContents);
  askBeforeClosing(window);
}
