// The extension waits only five seconds for the greeting, so nothing imported here may be slow to load.
import { writeSync } from 'node:fs';
import { VERSION } from '../../app/common/package-files.js';
import { frame, frameAfterLineBreak } from './framing.js';
import { GREETED_SWITCH, REPLY_DESCRIPTOR } from './launch.js';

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
