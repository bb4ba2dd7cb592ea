import { readdirSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { temporaryFile } from '../../support/files.js';
import { startServers } from '../../support/openssl-servers.js';
import { createShim } from '../../support/shim.js';
import { addIdCard, createSoftHsm, hasSoftHsm } from '../../support/softhsm.js';
import { launchApp } from '../support/app.js';
import { promptOf } from '../support/consent.js';
import { cardIdentity, CONTRACT, openFiles, record, signWith, startSigning } from '../support/signing.js';

const PATIENCE = { timeout: 60_000 };

describe.skipIf(!hasSoftHsm())('cards in the app', () => {
  let app, servers, shim, card, signing;
  const loginState = async () => (await app.call('start')).login;
  const signingKey = async () => (await cardIdentity(app, card.signing.label)).id;

  async function logIn() {
    await cardIdentity(app, card.authentication.label);
    const ended = app.call('login', null).catch((error) => error);
    await app.approve(card.authentication.pin);
    return ended;
  }

  beforeAll(async () => {
    servers = await startServers();
    card = addIdCard(createSoftHsm(), servers.ca);
    shim = createShim();
    app = await launchApp({ env: { SEALWRIGHT_PKCS11_MODULES: '', SEALWRIGHT_TOKEN_TIMEOUT: '6' } });
    await app.answerDialog([servers.root.certificateFile(), servers.ca.certificateFile()]);
    await app.call('addAnchors', null);
    await app.answerDialog(shim.module);
    await app.call('addModule');
    signing = await signingKey();
  });

  afterEach(() => shim.reset());
  afterAll(() => servers.stop());

  test('a file that is no module is refused and not remembered', async () => {
    await app.answerDialog(temporaryFile('module.so', 'text'));
    await expect(app.call('addModule')).rejects.toMatchObject({ code: expect.stringMatching(/^ERR_MODULE_/) });
    expect(await app.call('identities')).toMatchObject({
      modules: [{ path: shim.module, origin: 'added' }],
      preferred: signing,
    });
  });

  test('each wrong PIN costs one try, and the window shows how few are left', async () => {
    const { folder, toSign } = await openFiles(app, { 'a.xml': CONTRACT, 'b.xml': CONTRACT });
    const { ended } = startSigning(app, toSign, signing);
    const page = await app.consent();
    for (const [pin, pinState] of [
      ['00001', 'low'],
      ['00002', 'final-try'],
    ]) {
      await app.approve(pin);
      expect(await promptOf(page)).toMatchObject({ error: { code: 'ERR_PIN_INCORRECT' }, identities: [{ pinState }] });
    }
    expect(readdirSync(folder)).toHaveLength(2);
    await app.approve(card.signing.pin);
    expect((await ended).items.map(({ status }) => status)).toEqual(['done', 'done']);
  });

  test('a PIN pad needs no field', async () => {
    shim.set({ pinPad: card.signing.pin });
    await expect.poll(async () => (await cardIdentity(app, card.signing.label)).secret, PATIENCE).toBe('pin-pad');
    const { ended } = startSigning(app, (await openFiles(app)).toSign, signing);
    expect(await (await app.consent()).locator('input[type=password]').count()).toBe(0);
    await app.approve();
    expect((await ended).items[0].status).toBe('done');
    shim.reset();
    await expect.poll(async () => (await cardIdentity(app, card.signing.label)).secret, PATIENCE).toBe('pin');
  });

  test.each([
    ['crash', 'ERR_MODULE_CRASHED'],
    ['hang', 'ERR_MODULE_TIMEOUT'],
  ])('a %s of the module stops the batch, and the next try works', async (fault, code) => {
    const { toSign } = await openFiles(app, { 'a.xml': CONTRACT, 'b.xml': CONTRACT });
    shim.set({ [fault]: 'C_Sign' });
    const { items, stopped } = await signWith(app, toSign, await signingKey(), { secret: card.signing.pin });
    expect([stopped.code, ...items.map(({ status }) => status).sort()]).toEqual([code, 'failed', 'skipped']);
    shim.reset();
    const again = await signWith(app, toSign, await signingKey(), { secret: card.signing.pin });
    expect(again.items.map(({ status }) => status)).toEqual(['done', 'done']);
  });

  test('a card that could not be read at first is read again', async () => {
    const list = () => app.call('identities');
    shim.set({ removed: true });
    await expect.poll(list, PATIENCE).toMatchObject({ identities: [] });
    shim.set({ fail: ['C_OpenSession', 'CKR_DEVICE_ERROR'], removed: null });
    await expect.poll(list, PATIENCE).toMatchObject({ modules: [{ error: { code: 'ERR_TOKEN_FAILED' } }] });
    shim.reset();
    expect(await signingKey()).toBe(signing);
  });

  test('the setting keeps signing, and only signing, behind a login', async () => {
    const { toSign } = await openFiles(app);
    await app.call('changeSettings', { requireLogin: true });
    expect((await startSigning(app, toSign, signing).ended).code).toBe('ERR_LOGIN_REQUIRED');
    expect(await logIn()).toMatchObject({ status: 'in', name: 'Example Signer', signing: { identity: signing } });
    const [{ output }] = (await signWith(app, toSign, signing, { secret: card.signing.pin })).items;
    await app.call('logout');
    expect((await startSigning(app, toSign, signing).ended).code).toBe('ERR_LOGIN_REQUIRED');
    expect((await app.call('verify', output.file.id, [])).indication).toBe('TOTAL_PASSED');
    await app.call('changeSettings', { requireLogin: false });
  });

  test("the demo's login does not open a real card for signing", async () => {
    await app.call('openDemo');
    await app.call('addAnchors', 'demo');
    await app.call('changeSettings', { requireLogin: true });
    const demo = (await app.call('identities')).identities.find(
      ({ source, canLogIn }) => source === 'demo' && canLogIn,
    );
    expect((await Promise.all([app.call('login', demo.id), app.approve()]))[0].status).toBe('in');
    expect((await startSigning(app, (await openFiles(app)).toSign, signing).ended).code).toBe('ERR_LOGIN_REQUIRED');
    await app.call('changeSettings', { requireLogin: false });
    await app.call('forgetIdentity', demo.id);
  });

  test("the window's WebCrypto cannot have the login key sign bytes of its choosing", async () => {
    const { id } = await cardIdentity(app, card.authentication.label);
    const send = (method, ...args) => app.call('webcrypto', { method, args, enable: [] });
    const { handle } = (await send('getKeyByName', id)).key;
    const { error } = await send('sign', { name: 'ECDSA', hash: 'SHA-256' }, { handle }, new Uint8Array(64));
    expect(error.name).toBe('NotAllowedError');
  });

  test('locking the screen ends the login and the signing that was waiting for its PIN', async () => {
    await logIn();
    const { ended } = startSigning(app, (await openFiles(app)).toSign, signing);
    await app.consent();
    await app.electron.evaluate(({ powerMonitor }) => powerMonitor.emit('lock-screen'));
    expect((await ended).code).toBe('ERR_CANCELLED');
    expect(await loginState()).toEqual({ status: 'out', ended: 'screen-locked' });
  });

  test('idling for the set time ends the login', async () => {
    await app.call('changeSettings', { idleMinutes: 7 });
    await logIn();
    // The system's idle clock cannot be wound forward, so this answers for it.
    const idleFor = (seconds) =>
      app.electron.evaluate(({ powerMonitor }, idle) => {
        powerMonitor.getSystemIdleState = (threshold) => (idle >= threshold ? 'idle' : 'active');
      }, seconds);
    await idleFor(7 * 60);
    await expect.poll(loginState, PATIENCE).toEqual({ status: 'out', ended: 'idle' });
    await idleFor(0);
  });

  test('removing the card ends the login', async () => {
    await logIn();
    const changes = await record(app, 'login');
    shim.set({ removed: true });
    await expect.poll(changes, PATIENCE).toEqual([{ status: 'out', ended: 'card-removed' }]);
    await expect.poll(async () => (await app.call('identities')).identities, PATIENCE).toEqual([]);
  });

  test('a token for a service names its origin before the PIN', async () => {
    await cardIdentity(app, card.authentication.label);
    const nonce = 'n'.repeat(44);
    await expect(app.call('loginToken', 'http://example.org', nonce)).rejects.toMatchObject({
      code: 'ERR_LOGIN_ORIGIN_NOT_HTTPS',
    });
    const token = app.call('loginToken', 'https://example.org', nonce);
    expect((await promptOf(await app.consent())).subject).toEqual({ kind: 'web-login', origin: 'https://example.org' });
    await app.approve(card.authentication.pin);
    expect(JSON.parse(await token).unverifiedCertificate).toBe(
      Buffer.from(card.authentication.holder.der).toString('base64'),
    );
  });
});
