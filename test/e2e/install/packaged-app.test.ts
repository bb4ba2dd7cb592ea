import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { expect } from '@playwright/test';
import { beforeAll, describe, onTestFinished, test } from 'vitest';
import { findElectron } from '../../../scripts/lib/electron.mjs';
import { onPath } from '../../../scripts/lib/run.mjs';
import { addAnchors } from '../../../app/trust/anchor-store.js';
import { hasCardStack, startCardStack } from '../../support/card-stack.js';
import { createEstonianCard } from '../../support/estonian-card.js';
import { createSoftHsm, hasSoftHsm } from '../../support/softhsm.js';
import { available, root, temporaryFile, temporaryFolder } from '../../support/files.js';
import { startServers } from '../../support/openssl-servers.js';
import { appCommand } from '../support/app.js';
import { approve, consentPage } from '../support/consent.js';
import { dropOn } from '../support/drop.js';
import { CONTRACT } from '../support/signing.js';
import { MINUTES, openThrough, run, startEmptyMirror } from './support.js';

describe.skipIf(!hasSoftHsm() || !available(onPath('dpkg-deb'), 'dpkg-deb'))('the Debian package', () => {
  const installed = temporaryFolder();
  const executable = join(installed, 'opt/Sealwright/sealwright-desktop');
  let deb;

  beforeAll(async () => {
    const [output, mirror] = [temporaryFolder(), await startEmptyMirror()];
    const options = { cwd: root, env: { ...process.env, ...mirror.env } };
    await run(process.execPath, ['scripts/package.mjs', '--no-build', '--out', output], options).finally(mirror.stop);
    deb = join(
      output,
      readdirSync(output).find((name) => name.endsWith('.deb')),
    );
    await run('dpkg-deb', ['--extract', deb, installed]);
  }, 10 * MINUTES);

  test('has hardened fuses and file associations, and is marked when its runtime is the stand-in', async () => {
    const wire = await getCurrentFuseWire(executable);
    const isOn = (name) => wire[FuseV1Options[name]] === '1'.charCodeAt(0);
    const off = [
      'RunAsNode',
      'EnableNodeOptionsEnvironmentVariable',
      'EnableNodeCliInspectArguments',
      'GrantFileProtocolExtraPrivileges',
    ];
    expect([...off, 'OnlyLoadAppFromAsar'].filter(isOn)).toEqual(['OnlyLoadAppFromAsar']);
    const entry = readFileSync(join(installed, 'usr/share/applications/sealwright.desktop'), 'utf8');
    expect(entry).toMatch(/^MimeType=.*application\/vnd\.etsi\.asic-e\+zip/m);
    const { official } = await findElectron({ download: false });
    const marks = [deb.includes('not.for.release'), existsSync(join(dirname(executable), 'NOT-FOR-RELEASE.txt'))];
    expect(marks).toEqual([!official, !official]);
  });

  test('starts outside the checkout, signs with a card and verifies', async () => {
    const servers = await startServers();
    onTestFinished(() => servers.stop());
    const { pin } = createSoftHsm().addToken({
      keys: [{ label: 'Signing', holder: servers.ca.issue({ key: 'rsa' }) }],
    });
    await signInWindow(servers, { card: 'Test card', anchor: servers.root, pin });
  });

  test.skipIf(!hasCardStack())("uses a reader's PIN pad through OpenSC, and spends no try", async () => {
    const [servers, stack] = await Promise.all([startServers(), startCardStack({ pinPad: true })]);
    onTestFinished(() => Promise.all([servers.stop(), stack.stop()]));
    const card = createEstonianCard(servers.ca);
    await stack.insert(card);
    stack.typeOnPad(card.pins.PIN2);
    // This card does not carry its issuer's certificate.
    await signInWindow(servers, { card: '(PIN2)', anchor: servers.ca });
    expect([card.log, stack.padEntries()]).toEqual([['VERIFY PIN2 right', 'VERIFY PIN2 right', 'SIGN'], 2]);
  });

  async function signInWindow(servers, { card, anchor, pin = undefined }) {
    const home = temporaryFolder();
    await addAnchors(anchor.certificateFile(), home);
    const { env } = await appCommand(home);
    // Its sandbox helper is setuid only once root has installed the package.
    const { context, window, stop } = await openThrough(executable, ['--no-sandbox'], { cwd: installed, env });
    onTestFinished(stop);

    const contract = temporaryFile('contract.xml', CONTRACT);
    await window.getByRole('button', { name: 'Settings' }).waitFor();
    await dropOn(window, contract);
    await window.getByText(card).first().waitFor({ timeout: MINUTES });
    await window.getByRole('button', { name: 'Sign', exact: true }).click();
    await approve(await consentPage(context), pin);
    await expect(window.locator('#verdict')).toHaveText(/^Valid/, { timeout: MINUTES });

    const signed = join(dirname(contract), 'contract.signed.xml');
    const trust = ['--trusted-pem', servers.root.certificateFile(), '--untrusted-pem', servers.ca.certificateFile()];
    await run('xmlsec1', ['--verify', ...trust, '--id-attr:Id', 'SignedProperties', signed]);
  }
});
