/** Ties main's events and the native menu to the window's state. */
import { useEffect, useEffectEvent } from 'react';
import { message } from '../../app/messages/message.js';
import type { Command, Notice } from '../../main/ipc/contract.js';
import { api, info, login, page, settings } from './app.js';
import { identities, logInAndShow, logOut } from './identities.js';
import { followJobs } from './job.js';
import { say } from './messages.js';
import { open, openDemo } from './opening.js';
import { receiveTrustedLists } from './trust.js';
import { recheckAll } from './workspace.js';

const COMMANDS: Partial<Record<Command, () => unknown>> = {
  open: () => open(api.openDialog('files')),
  'open-folder': () => open(api.openDialog('folder')),
  'open-waiting': () => open(api.openWaiting()),
  home: () => page.set('documents'),
  identities: () => page.set('identities'),
  settings: () => page.set('settings'),
  about: () => say('info', message('settings.about', { version: info.version, electron: info.electron })),
  demo: openDemo,
  login: logInAndShow,
  logout: logOut,
};

/** For the commands that only a screen can carry out. */
export function useCommand(command: Command, run: () => void): void {
  const onCommand = useEffectEvent((given: Command) => given === command && run());
  useEffect(() => api.on('command', (given) => onCommand(given)), []);
}

function tell(notice: Notice): void {
  if (notice.kind === 'damaged-settings') say('caution', notice.messages.message);
  if (notice.kind === 'no-keychain') say('info', message('frame.no-keychain'));
}

export function connect(): void {
  api.on('command', (command) => COMMANDS[command]?.());
  api.on('notice', tell);
  api.on('identities', identities.set);
  api.on('trusted-lists', receiveTrustedLists);
  api.on('settings', settings.set);
  api.on('login', (state) => {
    login.set(state);
    if (state.status === 'out' && state.ended) {
      say(state.ended === 'logout' ? 'good' : 'info', message(`identities.login.ended.${state.ended}`));
    }
  });
  let { offline } = info.settings;
  settings.subscribe(() => {
    if (offline !== settings.get().offline) recheckAll();
    offline = settings.get().offline;
  });
  followJobs();
  info.notices.forEach(tell);
  void open(api.openWaiting());
}
