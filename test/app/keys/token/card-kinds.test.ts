/** What particular cards and modules do, played by SoftHSM and the shim. */
import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { chooseIdentity } from '../../../../app/keys/choose.js';
import { openCards } from '../../../../app/keys/token/cards.js';
import { crypto } from '../../../../app/webcrypto/crypto.js';
import { sealwright } from '../../../support/cli.js';
import { temporaryFile, temporaryFolder } from '../../../support/files.js';
import { makeCa } from '../../../support/pki.js';
import { createShim } from '../../../support/shim.js';
import { createSoftHsm, hasSoftHsm } from '../../../support/softhsm.js';
import { failureOf, identityNamed, modulesClosedAfterEach, signWith } from './support.js';

describe.skipIf(!hasSoftHsm())('kinds of card', () => {
  const open = modulesClosedAfterEach();
  const ca = makeCa();
  const ZEROS = '0'.repeat(16);
  const names = (identities) => identities.map(({ name }) => name);
  const sign = (flags, SEALWRIGHT_SECRET?) =>
    sealwright(['sign', temporaryFile('a.xml', '<a/>'), '--pkcs11', shim.module, ...flags], {
      env: { SEALWRIGHT_SECRET },
    });
  let shim, hsm;

  beforeAll(() => {
    shim = createShim();
  });
  beforeEach(() => {
    hsm = createSoftHsm();
    shim.reset();
    process.env.SEALWRIGHT_HOME = temporaryFolder();
  });

  describe('with the same serial', () => {
    const addPerson = (name, pin, key = {}) =>
      hsm.addToken({ pin, keys: [{ label: name, holder: ca.issue({ name, ...key }), alwaysAuthenticate: true }] });

    it.each([ZEROS, 'AB12'])("sends no given PIN to the better key on another person's token: %s", async (serial) => {
      addPerson('Alice', '1111', { keyUsage: ['digitalSignature'] });
      addPerson('Bob', '2222', { keyUsage: ['nonRepudiation'] });
      shim.set({ serial, reader: 'Reader' });
      for (const flags of [[], ['--token', serial]])
        expect((await sign(flags, '1111')).stderr).toContain('ERR_TOKEN_AMBIGUOUS');
      expect(shim.calls('C_Login')).toEqual([]);
      expect((await sign(['--key-name', 'Alice'], '1111')).status).toBe(0);
    });

    it('keeps their ids, and what each has refused, apart', async () => {
      addPerson('Alice', '1111');
      const bobs = addPerson('Bob', '2222');
      shim.set({ serial: ZEROS });
      const module = await open(shim.module);
      const [alice, bob] = [await identityNamed(module, 'Alice'), await identityNamed(module, 'Bob')];
      expect(alice.token.id).not.toBe(bob.token.id);
      expect((await failureOf(alice.unlock('2222'))).details.sent).toBe(true);
      expect(await signWith(await bob.unlock('2222'))).toHaveLength(64);
      bobs.remove();
      expect((await (await open(shim.module)).tokens()).map(({ id }) => id)).toEqual([alice.token.id]);
    });

    it('still honours a note of a second PIN that names the token by its serial alone', async () => {
      addPerson('Alice', '1111');
      shim.set({ serial: ZEROS });
      const keys = [`SoftHSM%20project/SoftHSM%20v2/${ZEROS}/Test%20card/01/Alice`];
      writeFileSync(join(process.env.SEALWRIGHT_HOME, 'keys-with-own-pin.json'), JSON.stringify({ version: 1, keys }));
      const session = await (await open(shim.module)).openSession({ pin: '1111' });
      const key = await session.getKey('Alice', { name: 'ECDSA' });
      const { code } = await failureOf(crypto.subtle.sign({ name: 'ECDSA', hash: 'SHA-256' }, key, Buffer.of(1)));
      expect([code, shim.calls('C_Login(context)')]).toEqual(['ERR_PIN_REQUIRED', []]);
    });
  });

  it("passes over a YubiKey's attestation certificates, and uses one certificate to sign and to log in", async () => {
    const holder = ca.issue({ extendedKeyUsage: ['clientAuth', 'emailProtection'] });
    const device = makeCa().issueCa({ name: 'Yubico PIV Attestation' });
    const attestation = device.issue({ name: 'YubiKey PIV Attestation 9a', key: holder.key, keyUsage: null });
    const noKeys = { publicKey: false, privateKey: false, chain: false };
    const keys = [
      { label: 'X.509 Certificate for PIV Authentication', holder },
      {
        label: 'X.509 Certificate for PIV Attestation 9a',
        holder: attestation,
        attributes: { ID: Buffer.of(1) },
        ...noKeys,
      },
      { label: 'X.509 Certificate for PIV Attestation', holder: device, ...noKeys, publicKey: true },
    ];
    hsm.addToken({ keys });
    expect(names(await (await open(hsm.module)).identities())).toEqual([keys[0].label]);
    const request = ['--origin', 'https://example.org', '--nonce', 'n'.repeat(44)];
    const { json } = await sealwright(['login', '--card', ...request], { env: { SEALWRIGHT_SECRET: '1234' } });
    expect(json()[0].unverifiedCertificate).toBe(Buffer.from(holder.certificate.der).toString('base64'));
    expect((await sign([], '1234')).status).toBe(0);
  });

  describe('with a certificate that has no key', () => {
    const keyless = (label, more = {}) => ({
      label,
      holder: ca.issue({ name: label, keyUsage: ['nonRepudiation'] }),
      publicKey: false,
      privateKey: false,
      ...more,
    });

    it('never chooses it over one whose key shows, and drops it once that is certain', async () => {
      const others = keyless('marked', { attributes: { CERTIFICATE_CATEGORY: 3 } });
      hsm.addToken({
        keys: [{ label: 'real', holder: ca.issue({ keyUsage: ['digitalSignature'] }) }, keyless('stray'), others],
      });
      const module = await open(hsm.module);
      const identities = await module.identities();
      expect(identities.map(({ name, keyInDoubt }) => [name, keyInDoubt])).toEqual([
        ['real', false],
        ['stray', true],
      ]);
      expect(chooseIdentity(identities, { purpose: 'signing' }).name).toBe('real');
      await failureOf(identities[1].unlock('1234'));
      expect(names(await module.identities())).toEqual(['real']);
    });

    it('goes on to the real one when the card hides all its keys until the login', async () => {
      const real = { label: 'real', holder: ca.issue({ keyUsage: ['digitalSignature'] }), publicKey: false };
      hsm.addToken({ keys: [real, keyless('stray')] });
      expect(await sign([], '1234')).toMatchObject({ status: 0, stderr: expect.stringContaining('Using "real"') });
    });

    it('does not list it where no login hides the keys', async () => {
      hsm.addToken({ keys: [{ label: 'real', holder: ca.issue() }, keyless('stray')] });
      shim.set({ noLogin: true });
      expect(names(await (await open(shim.module)).identities())).toEqual(['real']);
    });
  });

  it('does not log in to a card that wants no login, but does where the module only forgets to say so', async () => {
    hsm.addToken({ keys: [{ holder: ca.issue() }] });
    shim.set({ noLogin: true, pinPad: 'cancel' });
    expect([(await sign([])).status, shim.calls('C_Login')]).toEqual([0, []]);
    shim.set({ noLogin: null, pinPad: null, noLoginFlag: true });
    expect([(await sign([], '1234')).status, shim.calls('C_Login')]).toEqual([0, ['C_Login']]);
  });

  it('takes a typed PIN where a proxy puts the pad out of reach', async () => {
    hsm.addToken({ keys: [{ holder: ca.issue() }] });
    shim.set({ instances: true, pinPad: '0000' });
    const [card] = await (await open(shim.module)).identities();
    expect(card.token.pinPad).toBe(false);
    expect(await signWith(await card.unlock('1234'))).toHaveLength(64);
  });

  it('says that a PIN must be changed, and signs once it is', async () => {
    hsm.addToken({ keys: [{ holder: ca.issue() }] });
    shim.set({ mustChange: true });
    expect((await sign([], '1234')).stderr).toMatch(/pin change.*ERR_TOKEN_PIN_EXPIRED/s);
    const module = await open(shim.module);
    expect(await module.changePin({ pin: '1234', newPin: '5678' })).toMatchObject({ pinMustChange: false });
    expect((await sign([], '5678')).status).toBe(0);
  });

  it('unblocks a PIN as the security officer, and says when the module cannot', async () => {
    hsm.addToken({ keys: [{ label: 'key', holder: ca.issue() }] });
    shim.set({ tries: 0 });
    const module = await open(shim.module);
    const unblock = (puk) => module.unblockPin({ puk, newPin: '5678' });
    expect(await failureOf(unblock('wrong'))).toMatchObject({
      code: 'ERR_PUK_INCORRECT',
      message: expect.stringContaining("an administrator's key"),
      details: { pukState: 'low' },
    });
    shim.set({ fail: ['C_InitPIN', 'CKR_FUNCTION_NOT_SUPPORTED'] });
    expect((await failureOf(unblock('officer'))).code).toBe('ERR_TOKEN_UNSUPPORTED');
    shim.set({ fail: null });
    expect(await unblock('officer')).toMatchObject({ pinState: 'ok', pukState: 'ok' });
    expect(await signWith(await (await identityNamed(module, 'key')).unlock('5678'))).toHaveLength(64);
  });

  it('spends one try on a wrong present PIN, and changes nothing', async () => {
    hsm.addToken();
    const module = await open(shim.module);
    for (const sent of [true, false]) {
      const error = await failureOf(module.changePin({ pin: '0000', newPin: '5678' }));
      expect(error).toMatchObject({ code: 'ERR_PIN_INCORRECT', details: { sent } });
    }
    expect([shim.triesLeft(), shim.calls('C_SetPIN')]).toEqual([2, []]);
  });

  it("gives Slovakia's BOK and signature PIN each to its own token", async () => {
    hsm.addToken({ label: 'eID karta (BOK)', pin: '111111' });
    const keys = [{ label: 'qualified', holder: ca.issue(), alwaysAuthenticate: true }];
    hsm.addToken({ label: 'eID karta (Podpisovy PIN)', pin: '222222', keys });
    shim.set({ serial: '0203a1b2', reader: 'Reader' });
    const qualified = await identityNamed(await open(shim.module), 'qualified');
    expect([qualified.needsKeyPin, (await failureOf(qualified.unlock('111111'))).code]).toEqual([
      true,
      'ERR_PIN_REQUIRED',
    ]);
    const identity = await qualified.unlock('111111', { keyPin: '222222' });
    await signWith(identity);
    await identity.close();
    expect(shim.calls('C_Log')).toEqual(['C_Login', 'C_Login', 'C_Login(context)', 'C_Logout', 'C_Logout']);
  });

  it('says that a pad asks for the BOK before the signature PIN, and asks for neither when one is locked', async () => {
    hsm.addToken({ label: 'eID karta (BOK)', pin: '111111' });
    hsm.addToken({ label: 'eID karta (Podpisovy PIN)', pin: '111111', keys: [{ label: 'key', holder: ca.issue() }] });
    shim.set({ serial: '0203a1b2', reader: 'Reader', pinPad: '111111' });
    const { status, stderr } = await sign([]);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/first .*\(BOK\).*then .*\(Podpisovy PIN\)/)]);
    shim.set({ pinPad: null, tries: 0 });
    expect((await sign([], '111111')).stderr).toContain('ERR_PIN_LOCKED');
  });

  it('never takes the PIN in SEALWRIGHT_SECRET for a PUK', async () => {
    hsm.addToken();
    shim.set({ tries: 0 });
    const unblock = (env) =>
      sealwright(['pin', 'unblock', '--pkcs11', shim.module], { env: { ...env, SEALWRIGHT_NEW_SECRET: '5678' } });
    const { stderr } = await unblock({ SEALWRIGHT_SECRET: '1234' });
    expect(shim.calls('C_Login')).toEqual([]);
    expect(stderr).toContain('SEALWRIGHT_PUK');
    expect((await unblock({ SEALWRIGHT_SECRET: '1234', SEALWRIGHT_PUK: 'officer' })).status).toBe(0);
  });

  it("sends no given PIN to the better key on the same person's other token, with --card", async () => {
    const addToken = (label, pin, keyUsage) =>
      hsm.addToken({ label, pin, keys: [{ label, holder: ca.issue({ name: 'Alice', keyUsage }) }] });
    addToken('Work', '1111', ['digitalSignature']);
    addToken('Identity card', '2222', ['nonRepudiation']);
    const signWithCard = (...flags) =>
      sealwright(['sign', temporaryFile('a.xml', '<a/>'), '--card', ...flags], { env: { SEALWRIGHT_SECRET: '1111' } });
    process.env.SEALWRIGHT_PKCS11_MODULES = shim.module;
    const { stderr } = await signWithCard();
    expect(shim.calls('C_Login')).toEqual([]);
    expect(stderr).toContain('ERR_TOKEN_AMBIGUOUS');
    expect((await signWithCard('--token', 'Work')).status).toBe(0);
  });

  it('finds a card through the first module that shows it, past one that fails', async () => {
    hsm.addToken({ keys: [{ label: 'key', holder: ca.issue() }] });
    process.env.SEALWRIGHT_PKCS11_MODULES = [temporaryFile('broken.so', ''), shim.module, hsm.module].join(delimiter);
    const cards = await openCards();
    onTestFinished(cards.close);
    expect(await cards.identities()).toMatchObject([{ name: 'key', token: { module: shim.module } }]);
    expect((await failureOf(cards.identities({ token: 'Other' }))).code).toBe('ERR_TOKEN_NOT_FOUND');
    expect((await cards.changePin({ pin: '1234', newPin: '5678' })).module).toBe(shim.module);
    const env = { SEALWRIGHT_SECRET: '5678' };
    expect((await sealwright(['sign', temporaryFile('a.xml', '<a/>'), '--card'], { env })).status).toBe(0);
  });
});
