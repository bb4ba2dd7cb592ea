import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS, type Reply } from '../ipc/channels.js';
import type { Calls, SealwrightApi } from '../ipc/contract.js';

async function invoke(name: string, args: unknown[]): Promise<never> {
  const reply = (await ipcRenderer.invoke(CHANNELS.call, name, args)) as Reply;
  if ('error' in reply) throw reply.error;
  return reply.value as never;
}

const CALLS: Record<keyof Calls, true> = {
  start: true,
  openDialog: true,
  openWaiting: true,
  openDemo: true,
  read: true,
  reveal: true,
  openExternally: true,
  openEntry: true,
  openSignedVersion: true,
  saveCopy: true,
  verify: true,
  chooseExtras: true,
  chooseDetached: true,
  validateCertificate: true,
  saveReport: true,
  profiles: true,
  pdfLayout: true,
  choosePicture: true,
  plan: true,
  sign: true,
  countersign: true,
  extend: true,
  cancel: true,
  answerLevelFailure: true,
  identities: true,
  addKeystore: true,
  forgetIdentity: true,
  changePin: true,
  unblockPin: true,
  login: true,
  logout: true,
  loginToken: true,
  changeSettings: true,
  askTsaPassword: true,
  addModule: true,
  removeModule: true,
  anchors: true,
  addAnchors: true,
  removeAnchor: true,
  trustedLists: true,
  updateTrustedLists: true,
  browsers: true,
  registerBrowser: true,
  webcrypto: true,
};

ipcRenderer.setMaxListeners(0);

contextBridge.exposeInMainWorld('sealwright', {
  ...Object.fromEntries(Object.keys(CALLS).map((name) => [name, (...args: unknown[]) => invoke(name, args)])),
  // A File that the page made itself has no path, and anything but a File throws.
  drop: async (files) => invoke('drop', [Array.from(files, (file) => webUtils.getPathForFile(file))]),
  on(name, listener) {
    const forward = (_event: unknown, sent: string, payload: unknown): void => {
      if (sent === name) listener(payload as never);
    };
    ipcRenderer.on(CHANNELS.event, forward);
    return () => void ipcRenderer.off(CHANNELS.event, forward);
  },
} satisfies Pick<SealwrightApi, 'drop' | 'on'>);
