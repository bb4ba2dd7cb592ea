/** Given by our launcher script, which drops the arguments that browsers add. */
export const HOST_SWITCH = '--web-eid-host';

/** The script has already sent the greeting. */
export const GREETED_SWITCH = '--greeted';

/** Where the script has put the browser's pipe on Linux and macOS, away from whatever Chromium prints. */
export const REPLY_DESCRIPTOR = 3;

export const isHostLaunch = (argv: readonly string[]): boolean => argv.includes(HOST_SWITCH);
