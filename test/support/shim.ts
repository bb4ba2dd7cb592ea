/**
 * A card's faults, played by shim.c in front of SoftHSM's tokens. Its C_GetMechanismInfo always fails, it prints to
 * standard output, and its PIN locks after three wrong tries.
 *
 *   const shim = createShim();           // after createSoftHsm(); sets shim.env in this process too
 *   shim.set({ pinPad: '1234' }); await openModule(shim.module); shim.calls('C_Login'); shim.reset();
 */
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { root, temporaryFolder } from './files.js';
import { SOFTHSM_MODULE } from './softhsm.js';

/** Null takes a setting away. A function is named as in the standard; a context-specific login is `C_Login(context)`. */
interface ShimSettings {
  /** Mechanisms that the card lacks, such as `CKM_RSA_PKCS`. */
  hide?: string[];
  /** What is typed on the reader's pad. */
  pinPad?: string;
  /** The signing key's own PIN, a space, and the token's PIN. */
  keyPin?: string;
  tries?: number;
  /** The token wants no login, as Belgium's: the module logs in by itself, with the PIN 1234. */
  noLogin?: true;
  /** The token needs a login, and does not say so. */
  noLoginFlag?: true;
  /** The token signs nothing until its PIN is changed, as Estonia's of 2025. */
  mustChange?: true;
  /** Each C_GetFunctionList gives another list, as in p11-kit's proxy. */
  instances?: true;
  /** Every slot's description. */
  reader?: string;
  readOnly?: true;
  removed?: true;
  /** Every token's serial. Changing it swaps the card and, as sloppy modules do, keeps the sessions. */
  serial?: string;
  /** The most bytes that C_Sign takes. */
  maxInput?: number;
  /** The function in which the card is pulled, the module crashes or it hangs. */
  pullAt?: string;
  crash?: string;
  hang?: string;
  /** A function and the code that it returns. */
  fail?: [string, string];
}

const require = createRequire(import.meta.url);

export function createShim() {
  const ck = require('pkcs11js');
  const [module, folder] = [join(temporaryFolder(), 'shim.so'), temporaryFolder()];
  const headers = join(dirname(require.resolve('pkcs11js')), 'includes/pkcs11');
  const options = ['-shared', '-fPIC', `-I${headers}`, `-DREAL_MODULE="${SOFTHSM_MODULE}"`];
  execFileSync('cc', [...options, '-o', module, join(root, 'test/support/shim.c'), '-ldl']);
  const env = { SHIM_FOLDER: folder, SEALWRIGHT_PKCS11_MODULES: module };
  Object.assign(process.env, env);

  const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '');
  const encodings = {
    hide: (mechanisms) => mechanisms.map((name) => `[${ck[name]}]`).join(''),
    noLogin: () => '1234',
    fail: ([call, code]) => `${call} ${ck[code] ?? code}`,
  };
  return {
    module,
    env,
    set(settings: ShimSettings) {
      for (const [name, value] of Object.entries(settings)) {
        if (value === null) rmSync(join(folder, name), { force: true });
        else writeFileSync(join(folder, name), (encodings[name] ?? String)(value));
      }
    },
    /** The calls so far whose names start with one of these. */
    calls: (...starts) =>
      read('log')
        .split('\n')
        .filter((call) => starts.some((start) => call.startsWith(start))),
    triesLeft: () => Number(read('tries') || 3),
    lastMechanism: () =>
      Object.keys(ck).find((name) => name.startsWith('CKM_') && String(ck[name]) === read('mechanism')),
    /** The process that last loaded the module. */
    process: () => ({ pid: parseInt(read('process')), hasSecret: read('process').includes('has-secret') }),
    reset: () => readdirSync(folder).forEach((name) => rmSync(join(folder, name))),
  };
}
