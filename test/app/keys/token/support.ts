import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, onTestFinished } from 'vitest';
import { createSigner } from '../../../../app/keys/signer.js';
import { openModule } from '../../../../app/keys/token/module.js';
import { setBridgeLauncher } from '../../../../native-bridge/client.js';
import { forkLauncher } from '../../../../native-bridge/launcher.js';
import { root, temporaryFolder } from '../../../support/files.js';

/** Gives an `openModule` whose modules are closed after each test. */
export function modulesClosedAfterEach() {
  const opened = [];
  afterEach(() => Promise.all(opened.splice(0).map((module) => module.close())));
  return async (path, options?) => {
    opened.push(await openModule(path, options));
    return opened.at(-1);
  };
}

export const identityNamed = async (module, name) => (await module.identities()).find((each) => each.name === name);

export const signWith = (identity, options?) => createSigner(identity, options).sign(Buffer.from('data'));

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );

export function xmlsecAccepts(file, ca) {
  const options = ['--trusted-pem', ca.certificateFile(), '--id-attr:Id', 'SignedProperties'];
  return spawnSync('xmlsec1', ['--verify', ...options, file]).status === 0;
}

/** For the rest of the test, the bridge runs as if this optional package had not been installed. */
export function bridgeWithout(missing) {
  const folder = temporaryFolder();
  for (const name of ['bridge.js', 'chunks']) cpSync(join(root, 'dist', name), join(folder, name), { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  mkdirSync(join(folder, 'node_modules'));
  for (const name of ['koffi', 'pkcs11js'].filter((each) => each !== missing)) {
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
  }
  setBridgeLauncher((launch) => forkLauncher({ ...launch, script: join(folder, 'bridge.js') }));
  onTestFinished(() => setBridgeLauncher(forkLauncher));
}
