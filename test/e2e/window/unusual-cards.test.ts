import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, it } from 'vitest';
import { startServers } from '../../support/openssl-servers.js';
import { makeCa } from '../../support/pki.js';
import { createShim } from '../../support/shim.js';
import { createSoftHsm, hasSoftHsm } from '../../support/softhsm.js';
import { approve } from '../support/consent.js';
import { record } from '../support/signing.js';
import { checkScreen } from './check-screen.js';
import { CONTRACT, fileWith, folderWith } from './documents.js';
import { expect, startUser } from './user.js';

const SERIAL = '0'.repeat(16);

describe.skipIf(!hasSoftHsm())("two people's tokens with one label and serial", () => {
  let servers, user, shim, second;

  beforeAll(async () => {
    servers = await startServers();
    const hsm = createSoftHsm();
    const first = servers.ca.issue({ name: 'First Holder', keyUsage: ['nonRepudiation'] });
    second = servers.ca.issue({ name: 'Second Holder', keyUsage: ['digitalSignature', 'nonRepudiation'] });
    hsm.addToken({ label: 'Token', pin: '1234', keys: [{ holder: first }] });
    hsm.addToken({ label: 'Token', pin: '9999', keys: [{ holder: second }] });
    shim = createShim();
    shim.set({ serial: SERIAL });
    user = await startUser({ env: { ...hsm.env, ...shim.env } });
    await user.trust(servers.root);
  });
  afterEach(async () => expect(await user.tidyUp()).toEqual([]));
  afterAll(() => servers?.stop());

  async function signAs(name, ...paths) {
    await user.open(...paths);
    await user.signAs(name);
  }

  it('gives each PIN to its own token, and remembers the signer as version 1 of the settings does', async () => {
    for (const [name, pin] of [
      ['First Holder', '1234'],
      ['Second Holder', '9999'],
    ]) {
      const contract = fileWith('contract.xml', CONTRACT);
      await signAs(name, contract);
      await user.sign(pin);
      await user.saved(contract);
      await expect(user.signatures).toContainText(name);
    }
    expect(shim.calls('C_Login')).toHaveLength(2);
    const stated = `SoftHSM%20project/SoftHSM%20v2/${SERIAL}/Token\0${second.certificate.fingerprint}`;
    const { lastIdentity } = JSON.parse(readFileSync(join(user.home, 'settings.json'), 'utf8'));
    expect(lastIdentity).toBe(createHash('sha256').update(stated).digest('hex').slice(0, 32));
    const { identities, preferred, pins } = await user.call('identities');
    expect(identities.find(({ id }) => id === preferred).certificate.name).toBe('Second Holder');
    expect(pins).toHaveLength(2);
  });

  it('logs in with the certificate that also signs', async () => {
    await user.press('Log in');
    await user.approve('9999');
    await user.sees('Logged in as Second Holder');
    await expect(user.window.getByRole('article').filter({ hasText: 'Default signer' })).toContainText('Second Holder');
    await expect(user.window.getByText('· for logging in')).toHaveCount(0);
    await user.press('Log out');
  });

  it('takes no PIN for a card that asks in its own dialog, and says so', async () => {
    shim.set({ noLogin: true });
    await signAs('First Holder', ...folderWith({ 'a.xml': CONTRACT, 'b.xml': CONTRACT }).paths);
    await user.sees('may ask for your PIN once for each of the 2 files');
    const progress = await record(user, 'progress');
    await user.press('Sign');
    const consent = await user.consent();
    await user.sees('This card takes no PIN here', consent);
    await expect(consent.locator('input[type=password]')).toHaveCount(0);
    await checkScreen(user, 'consent-own-dialog', consent);
    await user.approve();
    await user.sees('2 of 2 signed');
    expect((await progress())[0].cardPrompt).toBe('own-dialog');
    shim.set({ noLogin: null });
  });

  it('offers to change a PIN that must be changed first, and then signs', async () => {
    shim.set({ mustChange: true });
    const contract = fileWith('contract.xml', CONTRACT);
    await signAs('First Holder', contract);
    await user.sees('wants a new PIN before it signs');
    await checkScreen(user, 'sign-pin-must-change');
    await user.press('Change PIN…');
    const consent = await user.consent();
    await consent.getByLabel('Current PIN').fill('1234');
    for (const field of await consent.getByLabel('New PIN').all()) await field.fill('5678');
    await approve(consent);
    await user.sees('The PIN is changed.');
    await expect(user.window.getByText('wants a new PIN')).toHaveCount(0);
    await user.sign('5678');
    await user.saved(contract);
  });
});

describe.skipIf(!hasSoftHsm())("Slovakia's card, whose BOK comes before the signature PIN", () => {
  const [BOK, SIGNATURE_PIN] = ['eID karta (BOK)', 'eID karta (Podpisovy PIN)'];
  let user, shim;

  beforeAll(async () => {
    const hsm = createSoftHsm();
    const holder = makeCa().issue({ name: 'Slovak Holder', keyUsage: ['nonRepudiation'] });
    // The shim's pad types the same PIN each time.
    hsm.addToken({ label: BOK, pin: '111111' });
    hsm.addToken({ label: SIGNATURE_PIN, pin: '111111', keys: [{ holder }] });
    shim = createShim();
    shim.set({ serial: '0203a1b2', reader: 'Reader', pinPad: '111111', tries: 1 });
    user = await startUser({ env: { ...hsm.env, ...shim.env } });
  });
  afterEach(async () => expect(await user.tidyUp()).toEqual([]));

  it('names both PINs in the order of the pad, and warns of the last try of each', async () => {
    const contract = fileWith('contract.xml', CONTRACT);
    await user.open(contract);
    await user.signAs('Slovak Holder');
    await user.press('Sign');
    const consent = await user.consent();
    await user.sees(`first the PIN of “${BOK}”, and then that of “${SIGNATURE_PIN}”`, consent);
    await user.sees(`${BOK}: This is the last try.`, consent);
    await user.sees(`${SIGNATURE_PIN}: This is the last try.`, consent);
    await expect(consent.getByText(/PIN2|ask twice/)).toHaveCount(0);
    await checkScreen(user, 'consent-two-pins-on-pad', consent);
    await user.approve();
    await user.saved(contract);
    expect(shim.calls('C_Login')).toHaveLength(2);
  });
});
