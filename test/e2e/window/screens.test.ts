/** Visits every screen. With SEALWRIGHT_SCREENSHOTS set to a folder, it also saves a picture of each. */
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, it } from 'vitest';
import { CHANNELS } from '../../../main/ipc/channels.js';
import { startServers } from '../../support/openssl-servers.js';
import { days } from '../../support/pki.js';
import { createShim } from '../../support/shim.js';
import { createSoftHsm, hasSoftHsm } from '../../support/softhsm.js';
import { promptOf } from '../support/consent.js';
import { checkScreen } from './check-screen.js';
import { CONTRACT, fileWith, folderWith, IMAGE, pdf, withOtherPrice } from './documents.js';
import { partlySigned, signedBy } from './signed-documents.js';
import { homeWithLists } from './lists.js';
import { expect, startUser } from './user.js';

describe.skipIf(!hasSoftHsm())('every screen, light and at the smallest size dark, passes axe', () => {
  let servers, user, card, shim, signed;
  const contract = fileWith('Supply agreement.xml', CONTRACT);

  beforeAll(async () => {
    const names = { root: { name: 'Example Root CA' }, ca: { name: 'Example Signing CA' } };
    servers = await startServers({ ...names, tsa: { name: 'Example Timestamps' } });
    const subject = { C: 'EE', O: 'Example Trading Ltd', CN: 'Example Signer' };
    const qc = { compliance: true, sscd: true, types: ['esign'] };
    const forLogin = servers.ca.issue({ subject, keyUsage: ['digitalSignature'], extendedKeyUsage: ['clientAuth'] });
    const keys = [
      { holder: servers.ca.issue({ subject, keyUsage: ['nonRepudiation'], qc }), alwaysAuthenticate: true },
      { holder: forLogin },
    ];
    const hsm = createSoftHsm();
    card = hsm.addToken({ label: 'ID card', keys });
    shim = createShim();
    shim.set({ removed: true });
    user = await startUser({ home: await homeWithLists(servers.ca), env: { ...hsm.env, ...shim.env } });
  });
  afterAll(() => servers?.stop());

  const check = (name, page?) => checkScreen(user, name, page);

  it('on the first run', async () => {
    await check('welcome');
    await user.press('Identities');
    await user.sees('No identity yet');
    await check('no-identities');
    await user.open(contract);
    await user.sees('12500.00');
    await check('sign-without-identity');
    await user.press('Close this document');
    await check('home');
    await user.press('Try the demo');
    await user.press('Sign');
    await check('consent-demo', await user.consent());
    await user.approve();
    await expect(user.verdict).toHaveText('Cannot be confirmed');
    await check('demo-untrusted');
    await user.press('Trust my demo authority');
    await expect(user.verdict).toHaveText('Valid as a demo only');
    await check('demo');
    await user.press('Identities');
    await user.window
      .getByRole('button', { name: /^Forget/ })
      .first()
      .click();
    await user.sees('No identity yet');
  });

  it('for settings, identities and login', async () => {
    await user.press('Settings');
    await user.sees('2 lists');
    await check('settings');
    await user.setTimestampAuthority(servers.tsaUrl);
    await user.trust(servers.root);
    await user.window.getByText('Make a Web eID token by hand').click();
    await user.window.getByLabel('Site', { exact: true }).fill('https://example.com');
    await user.window.getByLabel('The site’s challenge').fill('n'.repeat(44));
    await user.press('Make the token');
    const consent = await user.consent();
    // The shim poses as a reader's driver, and this test has no pcscd.
    await user.sees('The smart-card service is not running', consent);
    await check('consent-no-card', consent);
    shim.set({ removed: null });
    await user.sees('https://example.com', consent);
    await user.sees('Example Signer', consent);
    await check('consent-website', consent);
    await user.approve(card.pin);
    await expect(user.window.getByLabel('Token', { exact: true })).toHaveValue(/web-eid:1\.0/);
    await check('settings-end');

    await user.drop(servers.ca.issue({ name: 'Example Seal', notAfter: days(20) }).p12File('secret'));
    await check('consent-key-file', await user.consent());
    await user.approve('secret');
    await user.press('Log in with my card');
    await user.approve(card.pin);
    await user.sees('Logged in as Example Signer');
    await user.sees(/^Qualified signing certificate$/);
    await user.sees(/^On a qualified device$/);
    await check('identities');
  });

  it('for signing', async () => {
    await user.open(contract);
    await user.sees('Long-term (LT)');
    await check('sign');
    await user.tab('Source');
    await user.window.getByRole('button', { name: 'Sign as' }).click();
    await check('sign-as');
    await user.window.keyboard.press('Escape');
    await user.press('Options…');
    await check('options');
    for (const title of ['What the signature says', 'For experts']) await user.dialog.getByText(title).click();
    await user.dialog.getByLabel('Policy address').focus();
    await check('options-end');
    await user.press('Done');

    servers.modes.tsa = 'reject';
    await user.press('Sign');
    const consent = await user.consent();
    await check('consent', consent);
    for (const pin of ['1111', '2222']) await user.approve(pin);
    await user.sees(/another wrong PIN locks the card/i, consent);
    await check('consent-last-try', consent);
    await user.approve(card.pin);
    await user.sees('could not be reached');
    await check('level');
    servers.reset();
    await user.press('Try again');
    signed = await user.saved(contract);
    await expect(user.verdict).toHaveText('Valid');
    await check('signed');
  });

  it('for a visible signature', async () => {
    await user.open(fileWith('Annex.pdf', pdf(2)));
    await user.window.getByRole('combobox', { name: 'Appearance' }).selectOption('box');
    await user.press('Move the box');
    const box = user.preview.getByRole('button', { name: 'Your signature' });
    await expect(box).toBeFocused();
    for (let step = 0; step < 12; step++) await box.press('ArrowDown');
    await user.sees('Visible, on page 1');
    await check('visible-signature');
  });

  it('for batches and containers', async () => {
    await user.open(folderWith({ 'Annex.pdf': pdf(2), 'Logo.png': IMAGE, 'Terms.xml': CONTRACT }).folder);
    await expect(user.preview.locator('canvas').first()).toHaveText('Annex, page 1');
    await check('batch');
    shim.set({ keyPin: `567890 ${card.pin}` });
    await user.press('Sign');
    const consent = await user.consent();
    await consent.getByLabel('PIN', { exact: true }).fill(card.pin);
    await consent.getByText('Unusual cards').click();
    await consent.getByLabel('Second PIN').fill('567890');
    await check('consent-two-pins', consent);
    await user.approve();
    await user.sees('3 of 3 signed');
    shim.set({ keyPin: null });
    await check('batch-results');
    await user.press('Close');
    await user.sees('Valid: 3');
    await user.section('Open documents').getByRole('option', { name: 'Logo.png.asice' }).click();
    await user.tab('File inside');
    await user.preview.scrollIntoViewIfNeeded();
    await check('container');
  });

  it('for verifying', async () => {
    await user.open(signed);
    await expect(user.verdict).toHaveText('Valid');
    await user.sees(/^Qualified signature$/);
    await check('verify');
    await user.signatures.getByText(/^Every check/).click();
    await user.signatures.getByText('Technical details').click();
    await check('checks');
    await user.press('Example Signing CA');
    await check('chain-link');
    await user.press('Close');
    await user.press('More');
    await check('more');
    await user.window.keyboard.press('Escape');
    for (const [name, action] of [
      ['extend', 'Extend…'],
      ['evidence', 'Check with other evidence'],
    ]) {
      await user.choose(action);
      await check(name);
      await user.press('Cancel');
    }
    await user.choose('Counter-sign…');
    await check('countersign');
  });

  it('for bad news', async () => {
    const revoked = servers.ca.issue({ name: 'Example Former Employee' });
    const files = {
      'altered.xml': readFileSync(withOtherPrice(signed)),
      'partial.xml': readFileSync(partlySigned(servers.ca.issue({ name: 'Example Signer', key: 'rsa' }))),
      'revoked.xml': readFileSync(await signedBy(revoked)),
      'certificate.pem': servers.ca.pem,
      'malformed.xml': CONTRACT.slice(0, 200),
    };
    servers.ca.revoke(revoked);
    await user.open(folderWith(files).folder);
    await user.button('Save one report').waitFor();
    for (const name of Object.keys(files)) {
      await user.section('Open documents').getByRole('option', { name }).click();
      await check(name.split('.')[0]);
    }
    await user.open(fileWith('archive.bin', Buffer.alloc(64, 1)));
    await check('no-preview');
    await user.open(folderWith({}).folder);
    await user.sees('Could not be read');
    await user.answerDialog(contract);
    await user.press('Settings');
    await user.press('Add a certificate…');
    await user.press('Documents');
    await user.button('Dismiss').waitFor();
    await check('unreadable');
  });

  it('for the other questions of the consent window', async () => {
    await user.open(contract);
    await user.press('Sign');
    const consent = await user.consent();
    const window = await user.electron.browserWindow(consent);
    const { identities } = await promptOf(consent);
    const [origin, hash] = ['https://example.com', 'ab'.repeat(32)];
    const questions = [
      ['cannot show what you are signing', { kind: 'web-sign', origin, hash, hashFunction: 'SHA-256' }, identities],
      ['Nothing is signed yet', { kind: 'web-certificate', origin }, (await user.call('identities')).identities],
      [
        'not a document that you previewed',
        { kind: 'webcrypto', operation: 'sign', size: 9, sha256: hash },
        identities,
      ],
      ['For the account office', { kind: 'tsa-password', url: origin, username: 'office' }, null],
      ['This system has no keychain', { kind: 'passphrase', creating: true }, null],
    ];
    for (const [words, subject, who] of questions) {
      const message = [CHANNELS.consentPrompt, { subject, identities: who, busy: false, error: null }];
      await window.evaluate(({ webContents }, given) => webContents.send(...given), message);
      await user.sees(words, consent);
      await check(`consent-${subject.kind}`, consent);
    }
    await user.cancelConsent();
  });

  it('for a PIN pad and an expired certificate', async () => {
    await user.dismissMessages();
    await user.addKeystore(servers.ca.issue({ name: 'Example Expired', notAfter: days(-1) }).p12File('old'), 'old');
    await user.open(contract);
    await user.signAs(/Example Expired/);
    await user.press('Sign');
    const expired = await user.consent();
    await user.sees('Use it anyway', expired);
    await expect(expired.getByLabel('Password')).toHaveCount(0);
    await check('consent-expired', expired);
    await user.cancelConsent();

    shim.set({ pinPad: card.pin, removed: true });
    await user.sees('the card was removed');
    shim.set({ removed: null });
    await user.press('Log in');
    const pad = await user.consent();
    await user.sees('type your PIN on the card reader', pad);
    await expect(pad.locator('input[type=password]')).toHaveCount(0);
    await check('consent-pin-pad', pad);
    await user.approve();
    await user.sees('Logged in as');
    expect(await user.tidyUp()).toEqual([]);
  });
});
