/** A signed file that is dropped with another file beside it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, it } from 'vitest';
import { startServers } from '../../support/openssl-servers.js';
import { CONTRACT, fileWith, folderWith } from './documents.js';
import { signedBy } from './signed-documents.js';
import { expect, startUser } from './user.js';

const FORGED = CONTRACT.replace('12500.00', '99999.00');
let servers, user, enveloped, container;

beforeAll(async () => {
  servers = await startServers();
  const holder = servers.ca.issue({ name: 'Example Signer' });
  enveloped = readFileSync(await signedBy(holder));
  container = readFileSync(await signedBy(holder, 'asice'));
  user = await startUser();
  await user.trust(servers.root);
});
afterEach(async () => expect(await user.tidyUp()).toEqual([]));
afterAll(() => servers?.stop());

const rows = () => user.section('Open documents').getByRole('option');

it('does not confirm a signature about something else, nor show the file as what it signs', async () => {
  await user.open(fileWith('signature.xml', enveloped), fileWith('offer.txt', 'Pay 99999'));
  await expect(user.verdict).toHaveText('Cannot be confirmed');
  await user.sees('Not signed: offer.txt');
  const folder = process.env.SEALWRIGHT_SCREENSHOTS;
  if (folder) await user.window.screenshot({ path: join(folder, 'unsigned-file.png') });
  await user.tab('Document');
  await user.sees('12500.00', user.preview);
  await user.press('Check without it');
  await expect(user.verdict).toHaveText('Valid');
});

it('pairs the files of a folder by name, and compares a container with the file beside it', async () => {
  const files = { 'a.txt': 'Forged', 'a.txt.xades': enveloped, 'box.asice': container, 'c.xml': enveloped };
  await user.open(folderWith({ ...files, 'contract.xml': FORGED }).folder);
  await expect(rows()).toHaveText([/xadesNot confirmed/, /asiceNot confirmed/, 'c.xmlValid', /For you to sign/]);
  await user.open(folderWith({ 'box.asice': container, 'contract.xml': CONTRACT }).folder);
  await expect(rows()).toHaveText(['box.asiceValid', 'contract.xmlFor you to sign']);
});
