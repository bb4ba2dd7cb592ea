import { frame } from './framing.js';
import { GREETING } from './greeting.js';
import { GREETED_SWITCH, HOST_SWITCH, REPLY_DESCRIPTOR } from './launch.js';

/** A manifest can name a program but give it no arguments, so it names this script. */
export function launcherScript(
  platform: NodeJS.Platform,
  command: readonly string[],
  stateFolder: string,
): { name: string; text: string } {
  if (platform === 'win32') {
    const quoted = (text: string): string => `"${text.replaceAll('%', '%%')}"`;
    const lines = [
      '@echo off',
      'chcp 65001 <nul >nul',
      'set ELECTRON_RUN_AS_NODE=',
      `set ${quoted(`SEALWRIGHT_HOME=${stateFolder}`)}`,
      `${command.map(quoted).join(' ')} ${HOST_SWITCH}`,
    ];
    return { name: 'host.bat', text: `${lines.join('\r\n')}\r\n` };
  }
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  // A cold start of Electron can take longer than the extension waits for the greeting.
  const greeting = [...frame(GREETING)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const lines = [
    '#!/bin/sh',
    `printf '${greeting}'`,
    'unset ELECTRON_RUN_AS_NODE',
    `export SEALWRIGHT_HOME=${quoted(stateFolder)}`,
    ['exec', ...command.map(quoted), HOST_SWITCH, GREETED_SWITCH, `${REPLY_DESCRIPTOR}>&1`, '1>&2'].join(' '),
  ];
  return { name: 'host.sh', text: `${lines.join('\n')}\n` };
}

/** The greeting differs from release to release, and the first had none: such a script still starts this app. */
export const withoutGreeting = (script: string): string =>
  script.replace(/^printf '[\\\d]+'\n/m, '').replace(` ${GREETED_SWITCH} `, ' ');
