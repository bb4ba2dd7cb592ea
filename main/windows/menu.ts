import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { Command } from '../ipc/contract.js';
import { say } from '../texts.js';

type MenuCommand = Exclude<Command, 'open-waiting'>;

const SHORTCUTS: Partial<Record<MenuCommand, string>> = {
  open: 'CmdOrCtrl+O',
  'open-folder': 'CmdOrCtrl+Shift+O',
  sign: 'CmdOrCtrl+Enter',
  'save-report': 'CmdOrCtrl+S',
  home: 'CmdOrCtrl+1',
  identities: 'CmdOrCtrl+2',
  settings: 'CmdOrCtrl+,',
  login: 'CmdOrCtrl+L',
  logout: 'CmdOrCtrl+Shift+L',
};

export function installMenu(run: (command: Command) => void): void {
  const mac = process.platform === 'darwin';
  const line: Item = { type: 'separator' };
  const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));
  const commands = (...ids: MenuCommand[]): Item[] =>
    ids.map((id) => ({ id, label: say(`desktop.menu.${id}`), accelerator: SHORTCUTS[id], click: () => run(id) }));
  const onMac = (...items: Item[]): Item[] => (mac ? items : []);
  const elsewhere = (...items: Item[]): Item[] => (mac ? [] : items);

  const template: Item[] = [
    ...onMac({
      role: 'appMenu',
      submenu: [...commands('about', 'settings'), line, ...roles('hide', 'hideOthers', 'unhide', 'quit')],
    }),
    {
      label: say('desktop.menu.file'),
      submenu: [
        ...commands('open', 'open-folder'),
        line,
        ...commands('sign', 'save-report'),
        line,
        { role: mac ? 'close' : 'quit' },
      ],
    },
    { label: say('desktop.menu.edit'), submenu: roles('undo', 'redo', 'cut', 'copy', 'paste', 'selectAll') },
    {
      label: say('desktop.menu.view'),
      submenu: [
        ...commands('home', 'identities'),
        ...elsewhere(...commands('settings')),
        line,
        ...roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'),
      ],
    },
    { label: say('desktop.menu.card'), submenu: commands('login', 'logout') },
    ...onMac({ role: 'windowMenu' }),
    {
      role: 'help',
      label: say('desktop.menu.help'),
      submenu: [...commands('demo'), ...elsewhere(...commands('about'))],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
