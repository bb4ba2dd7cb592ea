import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { openModule } from '../../app/keys/token/module.js';
import { bridgeWithout } from '../app/keys/token/support.js';
import { root } from '../support/files.js';
import { makeCa } from '../support/pki.js';
import { createShim } from '../support/shim.js';
import { createSoftHsm, hasSoftHsm } from '../support/softhsm.js';

it('says what to install when pkcs11js is absent', async () => {
  bridgeWithout('pkcs11js');
  await expect(openModule('/any.so')).rejects.toMatchObject({
    code: 'ERR_MODULE_SUPPORT_MISSING',
    message: expect.stringMatching(/pkcs11js.*compiler/),
  });
});

describe.skipIf(!hasSoftHsm())('a program that never closes its module', () => {
  let shim;
  beforeAll(() => {
    createSoftHsm().addToken({ pin: 'pin-4711', keys: [{ holder: makeCa().issue() }] });
    shim = createShim();
  });

  function run(steps) {
    const program = `
      import { openModule } from '${pathToFileURL(join(root, 'dist/index.js'))}';
      const module = await openModule(process.env.SEALWRIGHT_PKCS11_MODULES);
      const [card] = await module.identities();
      ${steps}`;
    const env = { ...process.env, SEALWRIGHT_SECRET: 'pin-4711' };
    return promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], { env });
  }

  // A container's first process may leave an orphan unreaped, so a zombie counts as gone.
  function isGone(pid) {
    try {
      process.kill(pid, 0);
      return process.platform === 'linux' && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    } catch {
      return true;
    }
  }

  it("ends by itself, with none of the module's output, and the bridge never sees the secret's variable", async () => {
    const output = await run(
      'await card.unlock(process.env.SEALWRIGHT_SECRET); module.watch(() => {}); console.log("done");',
    );
    expect(output).toEqual({ stdout: 'done\n', stderr: '' });
    expect(shim.process().hasSecret).toBe(false);
    await vi.waitUntil(() => isGone(shim.process().pid), 30_000);
  });

  it.each(['exit()', "kill(process.pid, 'SIGKILL')"])('takes a stuck bridge with it on process.%s', async (end) => {
    shim.reset();
    shim.set({ hang: 'C_Login' });
    const waitAndEnd = `
      const { readFileSync } = await import('node:fs');
      card.unlock('0000');
      setInterval(() => readFileSync(process.env.SHIM_FOLDER + '/log').includes('C_Login') && process.${end}, 10);`;
    await run(waitAndEnd).catch(({ signal }) => expect(signal).toBe('SIGKILL'));
    await vi.waitUntil(() => isGone(shim.process().pid), 30_000);
  });
});
