import { screen } from 'electron';
import * as z from 'zod/mini';
import { CHANNELS } from '../ipc/channels.js';
import type { ConsentAnswer, ConsentPrompt } from '../ipc/contract.js';
import { mainWindow } from '../windows/main-window.js';
import { openPage, sentBy } from '../windows/open-page.js';
import { PAGES } from '../windows/pages.js';

const SIZE = { width: 480, minHeight: 200, firstHeight: 460, maxHeight: 720 };

const secret = z.optional(z.string().check(z.maxLength(4096)));
const answerSchema = z.strictObject({
  identity: z.optional(z.string()),
  secret,
  keySecret: secret,
  newPin: secret,
  allowUnfit: z.optional(z.boolean()),
});

export interface ConsentWindow {
  show(prompt: ConsentPrompt): void;
  close(): void;
}

export interface ConsentListener {
  answered(answer: ConsentAnswer): void;
  closed(): void;
}

/** The modal window in which secrets are typed. It listens to its own page and to no other. */
export function openConsentWindow(listener: ConsentListener): ConsentWindow {
  const parent = mainWindow();
  const window = openPage(PAGES.consent, {
    ...(parent ? { parent, modal: true } : { alwaysOnTop: true }),
    width: SIZE.width,
    height: SIZE.firstHeight,
    useContentSize: true,
    resizable: false,
    minimizable: false,
    maximizable: false,
    fullscreenable: false,
    show: false,
  });
  window.removeMenu();
  const { webContents } = window;
  let latest: ConsentPrompt | undefined;
  const send = (): void => {
    if (latest && !window.isDestroyed()) webContents.send(CHANNELS.consentPrompt, latest);
  };
  const close = (): void => {
    if (!window.isDestroyed()) window.destroy();
  };
  const on = (channel: string, handle: (payload: unknown) => void): void => {
    webContents.ipc.on(channel, (event, payload: unknown) => {
      if (sentBy(PAGES.consent, event)) handle(payload);
    });
  };

  on(CHANNELS.consentReady, send);
  on(CHANNELS.consentAnswer, (payload) => {
    const answer = answerSchema.safeParse(payload);
    if (answer.success) listener.answered(answer.data);
    else close();
  });
  on(CHANNELS.consentHeight, (height) => {
    if (typeof height !== 'number' || !(height > 0)) return;
    const room = Math.min(SIZE.maxHeight, screen.getDisplayMatching(window.getBounds()).workArea.height - 60);
    window.setContentSize(SIZE.width, Math.ceil(Math.max(SIZE.minHeight, Math.min(height, room))));
  });
  webContents.once('did-finish-load', () => window.show());
  webContents.once('render-process-gone', close);
  window.once('closed', listener.closed);

  return {
    show(prompt) {
      latest = prompt;
      // A card's own software may now open a dialog, which this window must not hide.
      if (!parent && !window.isDestroyed()) window.setAlwaysOnTop(!prompt.busy);
      send();
    },
    close,
  };
}
