import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { compilerEnvironment } from '../../../scripts/lib/dependencies.mjs';
import { findElectron, launchCommand, STAND_IN_NOTICE } from '../../../scripts/lib/electron.mjs';
import { hasCardStack, startCardStack } from '../../support/card-stack.js';
import { createEstonianCard } from '../../support/estonian-card.js';
import { available, root, temporaryFolder } from '../../support/files.js';
import { makeCa } from '../../support/pki.js';
import { displayEnvironment } from '../support/display.js';
import { CONTRACT } from '../support/signing.js';
import { MINUTES, openThrough, run, startEmptyMirror } from './support.js';

const LIBRARY_USE = `
import { createSigner, openPkcs12, sign, verify } from 'sealwright';
const [identity] = await openPkcs12(process.argv[2], 'secret');
const { bytes } = await sign('contract.xml', { signer: createSigner(identity) });
console.log((await verify({ name: 'signed.xml', bytes }, { offline: true })).signatures[0].integrity);
`;

const PIN_PAD_USE = `
import { chooseIdentity, createSigner, openCards, sign } from 'sealwright';
const cards = await openCards();
const identity = await chooseIdentity(await cards.identities(), { purpose: 'signing' }).unlock();
await sign('contract.xml', { signer: createSigner(identity) });
await cards.close();
`;

describe.skipIf(!available(existsSync(join(root, '.git')), 'a git checkout'))(
  'a fresh clone',
  { timeout: 10 * MINUTES },
  () => {
    const clone = temporaryFolder();
    let mirror, env;

    beforeAll(async () => {
      const { stdout } = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
        cwd: root,
      });
      for (const name of stdout.split('\0'))
        if (name && existsSync(join(root, name))) cpSync(join(root, name), join(clone, name));
      const git = (...args) =>
        run('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', ...args], { cwd: clone });
      await git('init');
      await git('add', '.');
      await git('commit', '--no-gpg-sign', '--no-verify', '-m', 'Snapshot');
      mirror = await startEmptyMirror();
      env = {
        ...compilerEnvironment(),
        ...mirror.env,
        SEALWRIGHT_PKCS11_MODULES: '',
        npm_config_prefer_offline: 'true',
        npm_config_audit: 'false',
        npm_config_update_notifier: 'false',
      };
      for (const name of ['DISPLAY', 'WAYLAND_DISPLAY', 'NODE_ENV']) delete env[name];
    });

    afterAll(() => mirror.stop());

    describe.runIf(process.platform === 'linux' && process.arch === 'x64')('npm start', () => {
      test('with no display, installs, says so and runs the demo', async () => {
        const { stdout, stderr } = await run('npm', ['start'], { cwd: clone, env });
        expect(stderr).toContain('no display');
        expect(stdout + stderr).toMatch(/legal value/);
      });

      test('where Electron cannot be downloaded, opens on the stand-in and says so in both places', async () => {
        const app = await openThrough('npm', ['start', '--'], {
          cwd: clone,
          env: { ...env, ...(await displayEnvironment()) },
        });
        onTestFinished(async () => {
          await app.stop();
          const electron = await findElectron({ download: false });
          if (!electron.official)
            rmSync(dirname(launchCommand(electron, join(clone, 'dist/desktop')).executable), { recursive: true });
        });
        expect(app.printed()).toContain(STAND_IN_NOTICE);
        await app.window
          .getByText(/33\.2\.1/)
          .first()
          .waitFor({ timeout: MINUTES });
      });
    });

    async function packed() {
      const folder = temporaryFolder();
      await run('npm', ['pack', '--pack-destination', folder], { cwd: clone, env });
      return join(folder, readdirSync(folder)[0]);
    }

    test.each([
      ['npm pack', packed],
      ['a git URL', () => `git+${pathToFileURL(clone)}`],
    ])('installed from %s, the command and the library sign without Electron', async (_how, source) => {
      const cwd = temporaryFolder();
      writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
      writeFileSync(join(cwd, 'contract.xml'), CONTRACT);
      writeFileSync(join(cwd, 'use.mjs'), LIBRARY_USE);
      await run('npm', ['install', await source()], { cwd, env });
      const modules = join(cwd, 'node_modules');
      expect(readdirSync(modules).filter((name) => /electron|react/.test(name))).toEqual([]);
      expect(
        ['desktop', 'types/app/index.d.ts'].map((name) => existsSync(join(modules, 'sealwright/dist', name))),
      ).toEqual([false, true]);

      const ca = makeCa();
      const keystore = ca.issue().p12File('secret');
      const sealwright = (...args) =>
        run(join(modules, '.bin/sealwright'), args, { cwd, env: { ...env, SEALWRIGHT_SECRET: 'secret' } });
      await sealwright('sign', 'contract.xml', '--p12', keystore, '-o', 'signed.xml');
      const verified = await sealwright(
        'verify',
        'signed.xml',
        '--offline',
        '--json',
        '--trust',
        ca.certificateFile(),
        '--evidence',
        ca.crlFile(),
      );
      expect(JSON.parse(verified.stdout).indication).toBe('TOTAL_PASSED');
      expect((await run(process.execPath, ['use.mjs', keystore], { cwd, env })).stdout).toBe('intact\n');

      if (!hasCardStack()) return;
      const stack = await startCardStack({ pinPad: true });
      onTestFinished(stack.stop);
      const card = createEstonianCard(ca);
      await stack.insert(card);
      stack.typeOnPad(card.pins.PIN2);
      writeFileSync(join(cwd, 'pad.mjs'), PIN_PAD_USE);
      await run(process.execPath, ['pad.mjs'], { cwd, env: { ...env, ...stack.env } });
      expect([card.log, stack.padEntries()]).toEqual([['VERIFY PIN2 right', 'VERIFY PIN2 right', 'SIGN'], 2]);
    });
  },
);
