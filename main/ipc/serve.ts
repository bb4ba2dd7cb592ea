import type { WebContents } from 'electron';
import { toErrorData } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import { sentBy } from '../windows/open-page.js';
import { PAGES } from '../windows/pages.js';
import { badMessage } from './errors.js';
import { CHANNELS, type Reply } from './channels.js';

export type Answer = (name: unknown, args: unknown) => Promise<Reply>;

/** Answers the calls of the main window. No other page has this channel. */
export function serveCalls(contents: WebContents, answer: Answer): void {
  contents.ipc.handle(CHANNELS.call, (event, name: unknown, args: unknown): Reply | Promise<Reply> =>
    sentBy(PAGES.main, event)
      ? answer(name, args)
      : { error: toErrorData(badMessage(message('desktop.refused.foreign-sender'))) },
  );
}
