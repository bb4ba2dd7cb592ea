// How a browser starts this app, and is greeted.
// The extension waits only five seconds for the greeting, so nothing imported here may be slow to load.
import { writeSync } from 'node:fs';
import { VERSION } from '../../app/common/package-files.js';
import { frame, frameAfterLineBreak } from './framing.js';

/** Given by our launcher script, which drops the arguments that browsers add. */
const HOST_SWITCH = '--web-eid-host';

/** The script has already sent the greeting. */
const GREETED_SWITCH = '--greeted';

/** Where the script has put the browser's pipe on Linux and macOS, away from whatever Chromium prints. */
const REPLY_DESCRIPTOR = 3;

export const isHostLaunch = (argv: readonly string[]): boolean => argv.includes(HOST_SWITCH);

/** Sites' scripts compare the major version with the Web eID app's, so it is that of the protocol we speak. */
export const GREETING = { version: `2.0.0+sealwright.${VERSION}` };

const onWindows = process.platform === 'win32';

export function sendToBrowser(bytes: Buffer): void {
  try {
    for (let sent = 0; sent < bytes.length;) sent += writeSync(onWindows ? 1 : REPLY_DESCRIPTOR, bytes, sent);
  } catch {
    // The browser has left, which the input shows too.
  }
}

/** For the launchers that leave it to us: that of Windows, and those that an earlier release wrote. */
export function greetUnlessGreeted(argv: readonly string[]): void {
  if (argv.includes(GREETED_SWITCH)) return;
  sendToBrowser(onWindows ? frameAfterLineBreak(GREETING) : frame(GREETING));
}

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
