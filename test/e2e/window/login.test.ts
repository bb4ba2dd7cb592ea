import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, it } from 'vitest';
import { startServers } from '../../support/openssl-servers.js';
import { days } from '../../support/pki.js';
import { addIdCard, createSoftHsm, hasSoftHsm } from '../../support/softhsm.js';
import { CONTRACT, fileWith } from './documents.js';
import { expect, startUser } from './user.js';

describe.skipIf(!hasSoftHsm())('identities and login', () => {
  let servers, user;
  const cards = {};

  beforeAll(async () => {
    servers = await startServers();
    const hsm = createSoftHsm();
    for (const key of ['rsa', 'ec', 'revoked']) {
      cards[key] = addIdCard(hsm, servers.ca, { key: key === 'rsa' ? key : 'ec' });
      cards[key].remove();
    }
    servers.ca.revoke(cards.revoked.authentication.holder);
    user = await startUser({ env: hsm.env });
    await user.trust(servers.root);
    await user.window.getByLabel('Require logging in').click();
    await expect(user.window.getByLabel('Require logging in')).toBeChecked();
  });
  afterAll(() => servers?.stop());

  const identities = () => user.window.getByRole('article');
  async function insert(card) {
    await user.press('Identities');
    await user.sees('No identity yet');
    card.insert();
    await expect(identities()).toHaveCount(2);
  }

  it.each(['rsa', 'ec'])('logs in with an %s card, signs, and logs out when it is pulled', async (key) => {
    await insert(cards[key]);
    const contract = fileWith('contract.xml', CONTRACT);
    await user.open(contract);
    await user.sees('Your settings require logging in');
    await expect(user.button('Sign')).toBeDisabled();

    await user.press('Log in with my card');
    await user.sees('ID card (PIN1)', await user.consent());
    await user.approve(cards[key].authentication.pin);
    await user.press('Sign');
    await user.sees('ID card (PIN2)', await user.consent());
    await user.approve(cards[key].signing.pin);
    await user.saved(contract);

    await user.press('Identities');
    await user.sees(/^Logged in as \S/);
    await user.sees('Signing certificate is not qualified');
    await expect(identities().filter({ hasText: 'Default signer' })).toContainText('PIN2');
    cards[key].remove();
    await user.sees('You were logged out because the card was removed.');
    await user.sees('Not logged in');
    await user.dismissMessages();

    await user.press('Documents');
    await expect(user.verdict).toHaveText('Valid');
  });

  it('waits for a card, and logs out on request', async () => {
    await user.press('Log in');
    const consent = await user.consent();
    await user.sees('Insert your card', consent);
    cards.ec.insert();
    await user.approve(cards.ec.authentication.pin);
    await user.press('Log out');
    await user.sees('Not logged in');
    cards.ec.remove();
  });

  it('refuses a revoked card', async () => {
    await insert(cards.revoked);
    await user.press('Log in with my card');
    await user.approve(cards.revoked.authentication.pin);
    await expect(user.section('Messages')).toContainText(/revoked/);
    await user.sees('Not logged in');
    await user.dismissMessages();
    cards.revoked.remove();
  });

  it('never makes an expired key file the default signer', async () => {
    await user.sees('No identity yet');
    await user.addKeystore(servers.ca.issue({ name: 'Long expired', notAfter: days(-1) }).p12File('secret'), 'secret');
    await user.sees(/Long expired expired on/);
    await expect(identities()).not.toContainText('Default signer');
    await user.open(fileWith('contract.xml', CONTRACT));
    await user.sees('Choose who signs');
    await user.signAs(/Long expired/);
    await user.sees(/Long expired expired on/);
    await user.press('Identities');
    await expect(identities()).not.toContainText('Default signer');
    await user.press('Forget Long expired');
    await user.sees('No identity yet');
  });

  it('remembers a dropped key file, warns of its expiry, misses it and forgets it', async () => {
    const keystore = servers.ca.issue({ name: 'Soon expired', notAfter: days(10) }).p12File('secret');
    await user.drop(keystore);
    await user.approve('secret');
    await user.sees(/Expires in (9|10|11) days/);
    await user.close();

    rmSync(keystore);
    user = await startUser({ home: user.home });
    await user.press('Identities');
    await expect(identities()).toContainText('The key file is not where it was');
    await user.press('Forget Soon expired');
    await user.sees('No identity yet');
  });
});
