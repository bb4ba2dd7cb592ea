/** The window, through the real OpenSC and pcscd. The card's own log is the witness that no try was wasted. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, it } from 'vitest';
import { hasCardStack, startCardStack } from '../../support/card-stack.js';
import { createEstonianCard } from '../../support/estonian-card.js';
import { startServers } from '../../support/openssl-servers.js';
import { xmlsecVerdict } from '../../support/signing.js';
import { approve } from '../support/consent.js';
import { checkScreen } from './check-screen.js';
import { CONTRACT, fileWith, folderWith } from './documents.js';
import { expect, startUser } from './user.js';

const ALL_TRIES = { PIN1: 3, PIN2: 3, PUK: 3 };

let servers, stack, card, user;

function useWindow(options) {
  beforeAll(async () => {
    servers = await startServers();
    stack = await startCardStack(options);
    // The card carries no issuer certificate for xmlsec1 to build a path with.
    card = createEstonianCard(servers.root);
    await stack.insert(card);
    user = await startUser({ env: stack.env });
    await user.trust(servers.root);
  });
  beforeEach(() => void card.log.splice(0));
  afterEach(async () => expect(await user.tidyUp()).toEqual([]));
  afterAll(async () => {
    await user?.close();
    await Promise.all([stack?.stop(), servers?.stop()]);
  });
}

const check = (name, page?) => checkScreen(user, name, page);
const logged = (pattern) => card.log.filter((line) => pattern.test(line));
const pinRow = (pin) => user.section('Card PINs').getByRole('group', { name: pin });
const threeContracts = () => folderWith({ 'a.xml': CONTRACT, 'b.xml': CONTRACT, 'c.xml': CONTRACT });
const signedIn = (folder) => readdirSync(folder).filter((name) => name.includes('.signed.'));
const verdictsIn = (folder) =>
  signedIn(folder).map((name) => xmlsecVerdict(join(folder, name), servers.root.certificateFile()));

async function openToSign(...paths) {
  await user.open(...paths);
  await user.sees('(PIN2)', user.section('Signing'));
}

async function startOn(pin, action) {
  await user.press('Identities');
  await user.press(action, pinRow(pin));
  return user.consent();
}

describe.skipIf(!hasCardStack())('a card in a plain reader', () => {
  useWindow({});

  async function typeNewPin(consent, proof, secret, newPin, repeated = newPin) {
    await consent.getByLabel(proof, { exact: true }).fill(secret);
    await consent.getByLabel('New PIN', { exact: true }).fill(newPin);
    await consent.getByLabel('New PIN again').fill(repeated);
  }

  it('logs in, and signs a batch with one PIN after a wrong one', async () => {
    await user.press('Log in');
    await user.sees('(PIN1)', await user.consent());
    await user.approve('1234');
    await user.sees('Logged in as');

    const { folder, paths } = threeContracts();
    await openToSign(...paths);
    await user.sign('00000');
    await user.sees('Wrong PIN', await user.consent());
    await user.approve('12345');
    await user.sees('3 of 3 signed');
    expect(verdictsIn(folder)).toEqual(['OK', 'OK', 'OK']);
    expect(logged(/wrong/)).toEqual(['VERIFY PIN2 wrong']);
    expect(card.tries).toEqual(ALL_TRIES);
  });

  it('warns before it signs with the login key, and does not offer that key next time', async () => {
    const contract = fileWith('contract.xml', CONTRACT);
    await openToSign(contract);
    await user.signAs(/for logging in/);
    await user.sees('This key is for logging in');
    await check('sign-with-login-key');
    await user.press('Sign');
    await user.sees('This key is for logging in', await user.consent());
    await check('consent-login-key', await user.consent());
    await user.approve('1234');
    expect(xmlsecVerdict(await user.saved(contract), servers.root.certificateFile())).toBe('OK');

    await user.menu('logout');
    await openToSign(fileWith('next.xml', CONTRACT));
    expect(logged(/wrong|PIN2/)).toEqual([]);
  });

  it('changes a PIN, once the new one is typed alike twice', async () => {
    const consent = await startOn('PIN1', 'Change PIN…');
    await typeNewPin(consent, 'Current PIN', '1234', '4321', '4322');
    await user.sees('do not match', consent);
    await expect(user.button('Change', consent)).toBeDisabled();
    await check('consent-change-pin', consent);
    await typeNewPin(consent, 'Current PIN', '1234', '43');
    await approve(consent);
    await expect(consent.getByRole('alert')).toContainText(/new PIN/);
    await typeNewPin(consent, 'Current PIN', '1234', '4321');
    await approve(consent);
    await user.sees('The PIN is changed.');
    expect([card.pins.PIN1, card.tries, logged(/wrong/)]).toEqual(['4321', ALL_TRIES, []]);
  });

  it('shows a PIN on its way to being locked, unblocks it with the PUK, and signs with the new one', async () => {
    const contract = fileWith('contract.xml', CONTRACT);
    await openToSign(contract);
    await user.press('Sign');
    for (const [pin, state] of [
      ['00001', 'Few PIN tries left'],
      ['00002', 'Last PIN try'],
      ['00003', 'PIN locked'],
    ]) {
      await user.approve(pin);
      await user.sees(state);
    }
    await user.cancelConsent();
    await user.sees('Your PUK unblocks it');
    await check('sign-pin-locked');
    await user.press('Identities');
    await expect(pinRow('PIN1')).toContainText('PIN not locked');
    await expect(pinRow('PIN2')).toContainText('PIN locked');
    await check('identities-pin-locked');

    const consent = await startOn('PIN2', 'Unblock…');
    await typeNewPin(consent, 'PUK', '00000000', '54321');
    await approve(consent);
    await expect(consent.getByRole('alert')).toContainText('PUK');
    await check('consent-unblock-pin', consent);
    await typeNewPin(consent, 'PUK', '12345678', '54321');
    await approve(consent);
    await expect(pinRow('PIN2')).toContainText('PIN not locked');

    await user.press('Documents');
    await user.sign('54321');
    expect(xmlsecVerdict(await user.saved(contract), servers.root.certificateFile())).toBe('OK');
    expect([logged(/wrong/).length, card.tries]).toEqual([4, ALL_TRIES]);
  });

  it('tells no card, no reader and a stopped service apart, and recovers from each', async () => {
    const change = await startOn('PIN1', 'Change PIN…');
    await Promise.all([change.waitForEvent('close'), stack.remove()]);
    await user.sees('The card was removed');
    await user.dismissMessages();
    await user.sees('Insert your card');

    await stack.stopService();
    await user.sees('The smart-card service is not running');
    await check('identities-no-service');
    await user.open(fileWith('contract.xml', CONTRACT));
    await user.sees('The smart-card service is not running', user.section('Signing'));
    await check('sign-no-service');
    await user.press('Log in');
    const consent = await user.consent();
    await user.sees('The smart-card service is not running', consent);

    await stack.startService({ reader: false });
    await user.sees('No card reader is connected', consent);
    await check('consent-no-reader', consent);
    await stack.stopService();
    await stack.startService();
    await user.sees('Insert your card', consent);
    await stack.insert(card);
    await user.approve(card.pins.PIN1);
    await user.sees('Logged in as');
    expect(logged(/wrong/)).toEqual([]);
  });
});

describe.skipIf(!hasCardStack())('a card in a reader with a PIN pad', () => {
  useWindow({ pinPad: true });

  it('logs in after a cancelled and a timed-out entry, which spend no try', async () => {
    await user.press('Log in');
    const consent = await user.consent();
    await user.sees('type your PIN on the card reader', consent);
    await expect(consent.locator('input[type=password]')).toHaveCount(0);
    for (const slip of ['cancel', 'timeout']) {
      stack.typeOnPad(slip);
      await approve(consent);
      await expect(consent.getByRole('alert')).toContainText('cancelled');
    }
    await check('consent-pad-cancelled', consent);
    expect(logged(/VERIFY/)).toEqual([]);
    stack.typeOnPad('1234');
    await approve(consent);
    await user.sees('Logged in as');
    expect(logged(/VERIFY/)).toEqual(['VERIFY PIN1 right']);
  });

  it('says before a batch that the reader asks for each file, and signs it', async () => {
    const { folder, paths } = threeContracts();
    await openToSign(...paths);
    await user.sees('once for each of the 3 files');
    await check('batch-on-pad');
    await user.press('Sign');
    await user.sees('once for each of the 3 files', await user.consent());
    await check('consent-batch-on-pad', await user.consent());
    stack.typeOnPad('12345');
    await user.approve();
    await user.sees('3 of 3 signed');
    expect(verdictsIn(folder)).toEqual(['OK', 'OK', 'OK']);
    expect(logged(/VERIFY/)).toEqual(Array(4).fill('VERIFY PIN2 right'));
  });

  it.each([
    ['cancel', []],
    ['00000', ['VERIFY PIN2 wrong']],
  ])('stops a batch at once when the entry for its second file is %s', async (entry, wrong) => {
    const { folder, paths } = threeContracts();
    await openToSign(...paths);
    stack.typeOnPad('12345', '12345', entry);
    await user.sign();
    await user.sees('1 of 3 signed');
    expect([verdictsIn(folder), logged(/wrong/)]).toEqual([['OK'], wrong]);
  });

  it('changes and unblocks a PIN on the pad', async () => {
    const change = await startOn('PIN1', 'Change PIN…');
    await expect(change.locator('input[type=password]')).toHaveCount(0);
    await check('consent-change-on-pad', change);
    stack.typeOnPad('1234', '1234', '4321');
    await approve(change);
    await user.sees('The PIN is changed.');

    const unblock = await startOn('PIN2', 'Unblock…');
    stack.typeOnPad('12345678', '54321');
    await approve(unblock);
    await user.sees('The PIN is unblocked.');
    expect([card.pins, card.tries, logged(/wrong/)]).toMatchObject([{ PIN1: '4321', PIN2: '54321' }, ALL_TRIES, []]);
  });
});
