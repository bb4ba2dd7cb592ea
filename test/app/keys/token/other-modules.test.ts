/** Modules that share no code with SoftHSM or OpenSC. Both give every token a serial of zeros. */
import { execFile, spawn } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { onPath } from '../../../../scripts/lib/run.mjs';
import { systemLibrary } from '../../../support/card-stack.js';
import { sealwright } from '../../../support/cli.js';
import { available, temporaryFile, temporaryFolder } from '../../../support/files.js';
import { makeCa } from '../../../support/pki.js';
import { xmlsecAccepts } from './support.js';

const run = promisify(execFile);
const ca = makeCa();

async function expectToSign(flags, env) {
  const output = join(temporaryFolder(), 'signed.xml');
  const { status, stderr } = await sealwright(['sign', temporaryFile('a.xml', '<a/>'), '-o', output, ...flags], {
    env,
  });
  expect(status, stderr).toBe(0);
  expect(xmlsecAccepts(output, ca)).toBe(true);
}

const NSS = systemLibrary('libsoftokn3.so') ?? systemLibrary('nss/libsoftokn3.so');

describe.skipIf(!available(NSS && onPath('pk12util'), "NSS's softokn and tools"))('NSS softokn', () => {
  async function database(folder, password, key) {
    mkdirSync(folder, { recursive: true });
    const passwordFile = temporaryFile('password', `${password}\n`);
    await run('certutil', ['-N', '-d', `sql:${folder}`, '-f', passwordFile]);
    const keystore = ca.issue({ key }).p12File('secret');
    await run('pk12util', ['-i', keystore, '-W', 'secret', '-d', `sql:${folder}`, '-k', passwordFile]);
    return `configdir='sql:${folder}'`;
  }

  it('signs with the settings given, or with those registered with p11-kit', async () => {
    const settings = await database(temporaryFolder(), 'pin-4711', 'rsa');
    const env = { SEALWRIGHT_SECRET: 'pin-4711' };
    await expectToSign(['--pkcs11', NSS, '--pkcs11-init', settings], env);

    const XDG_CONFIG_HOME = temporaryFolder();
    mkdirSync(join(XDG_CONFIG_HOME, 'pkcs11/modules'), { recursive: true });
    writeFileSync(join(XDG_CONFIG_HOME, 'pkcs11/modules/nss.module'), `module: ${NSS}\nx-init-reserved: ${settings}\n`);
    await expectToSign(['--card'], { ...env, XDG_CONFIG_HOME, SEALWRIGHT_PKCS11_MODULES: NSS });
  });

  it("signs from the user's own database by default, with no login when it has no password", async () => {
    const HOME = join(temporaryFolder(), "o'neill");
    await database(join(HOME, '.pki/nssdb'), '', 'ec');
    await expectToSign(['--pkcs11', NSS], { HOME });
  });
});

const TPM = systemLibrary('libtpm2_pkcs11.so.1');
const hasTpm = available(TPM && ['swtpm', 'tpm2_ptool', 'tpm2'].every(onPath), 'tpm2-pkcs11 and swtpm');

describe.skipIf(!hasTpm)('tpm2-pkcs11', () => {
  it("signs, and does not guess which of two people's tokens a given PIN is for", async () => {
    const folder = temporaryFolder();
    const socket = join(folder, 'tpm');
    const channels = ['--server', `type=unixio,path=${socket}`, '--ctrl', `type=unixio,path=${socket}.ctrl`];
    const state = ['--tpmstate', `dir=${folder}`, '--flags', 'not-need-init,startup-clear'];
    const tpm = spawn('swtpm', ['socket', '--tpm2', ...channels, ...state], { stdio: 'ignore' });
    onTestFinished(() => void tpm.kill('SIGKILL'));
    await vi.waitUntil(() => existsSync(socket) && existsSync(`${socket}.ctrl`), 60_000);
    const env = {
      TPM2TOOLS_TCTI: `swtpm:path=${socket}`,
      TPM2_PKCS11_TCTI: `swtpm:path=${socket}`,
      TPM2_PKCS11_STORE: folder,
      // The module's other back end would look for the machine's own TPM.
      TSS2_FAPICONF: join(folder, 'none'),
    };
    // With no resource manager, what a tool leaves in the TPM would soon fill it. So each is followed by a flush.
    const wrapper = '#!/bin/sh\ntpm2 "${0##*tpm2_}" "$@" && tpm2 flushcontext --transient-object\n';
    for (const tool of ['create', 'import', 'load', 'readpublic', 'sign', 'unseal']) {
      writeFileSync(join(folder, `tpm2_${tool}`), wrapper, { mode: 0o755 });
    }
    const options = { env: { ...process.env, ...env, PATH: `${folder}:${process.env.PATH}` }, cwd: folder };
    const ptool = (...args) => run('tpm2_ptool', args, options);
    await ptool('init');
    await run('tpm2', ['flushcontext', '--transient-object'], options);
    for (const [label, pin] of [
      ['Alice', '1111'],
      ['Bob', '2222'],
    ]) {
      const holder = ca.issue({ name: label, keyUsage: [label === 'Bob' ? 'nonRepudiation' : 'digitalSignature'] });
      await ptool('addtoken', '--pid=1', `--label=${label}`, '--sopin=officer', `--userpin=${pin}`);
      const key = [`--label=${label}`, '--key-label=key'];
      await ptool('import', ...key, `--userpin=${pin}`, '--algorithm=ecc', `--privkey=${holder.keyFile()}`);
      await ptool('addcert', ...key, holder.certificateFile());
    }

    const asAlice = { ...env, SEALWRIGHT_SECRET: '1111' };
    const guess = await sealwright(['sign', temporaryFile('a.xml', '<a/>'), '--pkcs11', TPM], { env: asAlice });
    expect(guess.stderr).toContain('ERR_TOKEN_AMBIGUOUS');
    await expectToSign(['--pkcs11', TPM, '--token', 'Alice'], asAlice);
  });
});
