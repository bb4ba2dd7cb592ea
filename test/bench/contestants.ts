/** Each program as two functions that time it: `sign(files, folder)`, and `verify(files)` on what it signed. */
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { canRunDss, dssCommand } from '../interop/support/dss.mjs';
import { canRunPython, pythonFor } from '../interop/support/python.mjs';
import { CLI } from '../support/cli.js';
import { root } from '../support/files.js';
import { makeCa } from '../support/pki.js';
import { timeProcess } from './measure.js';

export const ca = makeCa({ key: 'rsa' });
export const holder = ca.issue({ key: 'rsa' });
const [key, certificate, anchor, crl, p12] = [
  holder.keyFile(),
  holder.certificateFile(),
  ca.certificateFile(),
  ca.crlFile(),
  holder.p12File(),
];
const peer = (name) => join(root, 'test/bench/peers', name);
export const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

// Exit status 0 means TOTAL_PASSED: the chain and revocation are checked too, which no other contestant does in full.
export const ours = ({ signing = [], verifying = ['--trust', anchor], env = {} } = {}) => ({
  sign: (files, folder) => {
    const where = signing.includes('-o') ? [] : ['--out-dir', folder];
    return timeProcess(
      [process.execPath, CLI, 'sign', ...files, '--key', key, '--cert', certificate, '--force', ...where, ...signing],
      { env },
    );
  },
  verify: (files) =>
    timeProcess([process.execPath, CLI, 'verify', ...files, '--evidence', crl, '--offline', '--json', ...verifying], {
      env,
    }),
});
export const trustAnchor = ['--trust', anchor];

export const xmlsec1 = (template) => ({
  sign: (_, folder) =>
    timeProcess([
      'xmlsec1',
      '--sign',
      '--privkey-pem',
      `${key},${certificate}`,
      '--output',
      join(folder, 'signed.xml'),
      template,
    ]),
  verify: (files) => timeProcess(['xmlsec1', '--verify', '--trusted-pem', anchor, ...files]),
});

export const xadesjs = {
  sign: (files, folder) =>
    timeProcess([process.execPath, peer('xadesjs.mjs'), 'sign', key, certificate, folder, ...files]),
  verify: (files) => timeProcess([process.execPath, peer('xadesjs.mjs'), 'verify', ...files]),
};

/** signxml and DSS, where they can run. */
export async function otherLibraries() {
  const found = {};
  if (canRunPython()) {
    const python = [await pythonFor('signxml'), peer('with_signxml.py')];
    found.signxml = {
      sign: (files, folder) => timeProcess([...python, 'sign', key, certificate, folder, ...files]),
      verify: (files) => timeProcess([...python, 'verify', anchor, ...files]),
    };
  }
  if (canRunDss()) {
    const java = await dssCommand();
    const ask = (requests) =>
      timeProcess(java, {
        input: requests.map((each) => `${JSON.stringify(each)}\n`).join(''),
        expect: (printed) => !/^\{"error"|TOTAL_FAILED/m.test(printed),
      });
    found.DSS = {
      sign: (files, folder) =>
        ask(
          files.map((file) => ({
            verb: 'sign',
            files: [file],
            p12,
            password: 'secret',
            output: join(folder, basename(file)),
          })),
        ),
      verify: (files) => ask(files.map((file) => ({ verb: 'verify', files: [file], trust: [anchor] }))),
    };
  }
  return found;
}
