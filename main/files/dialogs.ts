import { dialog, type BrowserWindow, type FileFilter, type OpenDialogOptions } from 'electron';
import { SealwrightError } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import { say } from '../texts.js';
import { mainWindow } from '../windows/main-window.js';

const MODULE_EXTENSION: Partial<Record<NodeJS.Platform, string>> = { win32: 'dll', darwin: 'dylib' };

const EXTENSIONS = {
  keystores: ['p12', 'pfx', 'pem', 'key'],
  certificates: ['cer', 'crt', 'der', 'pem', 'p7b'],
  modules: [MODULE_EXTENSION[process.platform] ?? 'so'],
  pictures: ['png', 'jpg', 'jpeg'],
  html: ['html'],
  pdf: ['pdf'],
  all: ['*'],
};

type FilterName = keyof typeof EXTENSIONS;

const filter = (name: FilterName): FileFilter => ({
  name: say(`desktop.filter.${name}`),
  extensions: EXTENSIONS[name],
});

function owner(): BrowserWindow {
  const window = mainWindow();
  if (!window) throw new SealwrightError('ERR_CANCELLED', message('desktop.window-closed'));
  return window;
}

async function pick(options: OpenDialogOptions): Promise<string[] | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(owner(), options);
  return canceled || filePaths.length === 0 ? null : filePaths;
}

const filtersFor = (kind?: FilterName): FileFilter[] => (kind ? [filter(kind), filter('all')] : []);

export function pickFiles(title: string, kind?: FilterName, defaultPath?: string): Promise<string[] | null> {
  return pick({ title, defaultPath, filters: filtersFor(kind), properties: ['openFile', 'multiSelections'] });
}

export async function pickFile(title: string, kind: FilterName, defaultPath?: string): Promise<string | null> {
  return (await pick({ title, defaultPath, filters: filtersFor(kind), properties: ['openFile'] }))?.[0] ?? null;
}

export async function pickFolder(title: string): Promise<string | null> {
  return (await pick({ title, properties: ['openDirectory', 'createDirectory'] }))?.[0] ?? null;
}

/** The dialog itself asks before it gives the path of a file that exists. */
export async function pickTarget(title: string, defaultPath: string, kind?: FilterName): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(owner(), {
    title,
    defaultPath,
    filters: kind ? [filter(kind)] : [],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return canceled || !filePath ? null : filePath;
}

export async function confirm(question: { message: string; detail: string; confirm: string }): Promise<boolean> {
  const buttons = [question.confirm, say('desktop.cancel')];
  const options = {
    type: 'question',
    message: question.message,
    detail: question.detail,
    defaultId: 1,
    cancelId: 1,
    noLink: true,
  } as const;
  return (await dialog.showMessageBox(owner(), { ...options, buttons })).response === 0;
}
