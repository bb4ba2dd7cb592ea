import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, describe, it } from 'vitest';
import { temporaryFolder } from '../../support/files.js';
import { startServers } from '../../support/openssl-servers.js';
import { makeCa } from '../../support/pki.js';
import { appCommand } from '../support/app.js';
import { CONTRACT, fileWith, folderWith, IMAGE, pdf, withOtherPrice } from './documents.js';
import { partlySigned, signedBy, withDamagedSignature } from './signed-documents.js';
import { expect, startUser } from './user.js';

let servers, user, signed;

beforeAll(async () => {
  servers = await startServers();
  signed = await signedBy(servers.ca.issue({ name: 'Example Signer' }));
  user = await startUser();
});
afterEach(async () => expect(await user.tidyUp()).toEqual([]));
afterAll(() => servers?.stop());

it('leads a newcomer through the demo, which is never trusted silently nor shown as plainly valid', async () => {
  await expect(user.title).toHaveText('Welcome to Sealwright');
  await user.press('Try the demo');
  await user.sees('Demo: no legal value');
  await user.sign();
  await expect(user.verdict).toHaveText('Cannot be confirmed');
  await user.press('Trust my demo authority');
  await expect(user.verdict).toHaveText('Valid as a demo only');
  await user.choose('Extend…');
  await user.press('Extend');
  await user.sees('Archive timestamp');
  await user.sees('Demo: no legal value');
  await user.press('Close this document');
  await expect(user.title).toHaveText('Sign or verify a document');
});

describe('verifying', () => {
  it('follows the authorities that the user trusts', async () => {
    await user.open(signed);
    await expect(user.verdict).toHaveText('Cannot be confirmed');
    await user.sees('No authority that you trust');
    await user.sees('The EU trusted lists are not downloaded yet');
    await user.trust(servers.root);
    await user.press('Documents');
    await expect(user.verdict).toHaveText('Valid');
    await expect(user.window.locator('.chain button')).toHaveText([
      'Test Root CA',
      'Test Issuing CA',
      'Example Signer',
    ]);
    await user.signatures.getByText(/^Every check/).click();
    await user.sees(/^Passed$/);

    await user.press('Settings');
    await user.press('Remove Test Root CA');
    await user.press('Documents');
    await expect(user.verdict).toHaveText('Cannot be confirmed');
    await user.trust(servers.root);
  });

  it('says in the headline that only part is signed', async () => {
    await user.open(partlySigned(servers.ca.issue({ key: 'rsa' })));
    await expect(user.verdict).toHaveText('Valid, but only part is signed');
    await user.sees(/^Not signed$/);
  });

  it('does not call content unchanged when the signature over it fails', async () => {
    const forged = readFileSync(signed, 'utf8').replace(
      /(SignatureValue[^>]*>)(.)/,
      (_, tag, first) => tag + (first === 'A' ? 'B' : 'A'),
    );
    await user.open(fileWith('forged.xml', forged));
    await expect(user.verdict).toHaveText('Invalid');
    await user.sees('Claimed signer');
    await expect(user.window.locator('.status-row .badge')).toHaveText(['Not confirmed']);
  });

  it('names a container’s damaged signature file, and makes up no signer for it', async () => {
    await user.open(await withDamagedSignature(servers.ca.issue()));
    await expect(user.verdict).toHaveText('Invalid');
    await user.sees('A signature in this container cannot be read. This concerns 1 of its 2 signatures.');
    await expect(user.signatures.last()).toHaveText(/^A signature that cannot be readInvalid.*signatures9\.xml/);
    await expect(user.signatures.last().getByRole('heading')).toHaveCount(1);
  });

  it('contacts no server when offline, and takes evidence and a date by hand', async () => {
    const toggleOffline = async (shown) => {
      await user.press('Settings');
      await user.window.getByLabel('Work offline').click();
      await expect(user.window.getByRole('banner').getByText('Offline')).toHaveCount(shown);
    };
    const other = await startServers();
    try {
      await user.trust(other.root);
      await toggleOffline(1);
      await user.open(await signedBy(other.ca.issue()));
      await expect(user.verdict).toHaveText('Cannot be confirmed');
      await user.choose('Check with other evidence or date…');
      await user.answerDialog([other.root.crlFile(), other.ca.crlFile()]);
      await user.press('Choose…', user.dialog.getByRole('group', { name: 'Revocation evidence' }));
      await user.sees('list.crl, list.crl');
      await user.press('Check');
      await expect(user.verdict).toHaveText('Valid');
      await user.sees('not with the usual ones');

      await user.choose('Check with other evidence or date…');
      await user.dialog.getByLabel('Check as of').fill('2099-01-02T12:00');
      await user.press('Check');
      await user.sees('Checked as of 2 Jan 2099');
      await expect(user.verdict).toHaveText('Cannot be confirmed');
      expect(other.requests).toMatchObject({ ocsp: 0, crl: 0 });
    } finally {
      await other.stop();
      await toggleOffline(0);
    }
  });

  it.each([
    ['HTML', /^<!doctype html>.*Example Signer/is],
    ['PDF', /^%PDF-/],
  ])('saves the report as %s', async (format, content) => {
    const report = join(temporaryFolder(), `report.${format.toLowerCase()}`);
    await user.open(signed);
    await user.answerDialog(report);
    await user.choose(`Save report as ${format}…`);
    await user.sees(`Saved report.${format.toLowerCase()}`);
    expect(readFileSync(report, 'latin1')).toMatch(content);
    await user.dismissMessages();
  });

  it('checks a certificate, and trusts it only after a warning', async () => {
    await user.open(makeCa({ name: 'Company CA' }).certificateFile());
    await expect(user.verdict).toHaveText('Cannot be confirmed');
    await user.choose('Trust this authority…');
    await user.sees('compare the fingerprint');
    await user.press('Trust it');
    await expect(user.verdict).toHaveText('Valid');
  });

  it('keeps markup, control and direction characters in names visible', async () => {
    const hostile = await signedBy(servers.ca.issue({ name: '<img src=x>\u202eA\u001b' }));
    await user.open(fileWith('<b>\u202elmx.xml', readFileSync(hostile)));
    await expect(user.signatures.getByRole('heading', { level: 2 })).toHaveText('<img src=x>U+202EAU+001B');
    await expect(user.title).toHaveText(/^<b>.+202elmx\.xml$/i);
    expect(await user.window.locator('main').textContent()).not.toMatch(/[\u202e\u001b]/);
    await expect(user.window.locator('main :is(img, b)')).toHaveCount(0);
  });
});

describe('opening', () => {
  it('sorts a mixed folder, and moves through it by keyboard', async () => {
    const files = { 'a.xml': readFileSync(signed), 'b.xml': readFileSync(withOtherPrice(signed)), 'c.pdf': pdf(1) };
    await user.open(folderWith(files).folder);
    const rows = user.section('Open documents').getByRole('option');
    await expect(rows).toHaveText(['a.xmlValid', 'b.xmlInvalid', 'c.pdfFor you to sign']);
    await rows.first().click();
    await user.window.keyboard.press('ArrowDown');
    await expect(user.verdict).toHaveText('Invalid');
    await user.window.keyboard.press('ArrowDown');
    await expect(user.title).toHaveText('Sign this document');
    await user.press('Close all');
  });

  it('opens from the dialog, the menu and a second launch', async () => {
    const copy = (name) => fileWith(name, readFileSync(signed));
    await user.answerDialog(copy('button.xml'));
    await user.press('Open…');
    await expect(user.title).toHaveText('button.xml');
    await user.answerDialog(copy('menu.xml'));
    await user.menu('open');
    await expect(user.title).toHaveText('menu.xml');
    const { executable, args, env } = await appCommand(user.home);
    await promisify(execFile)(executable, [...args, copy('launch.xml')], { env });
    await expect(user.title).toHaveText('launch.xml');
    await expect(user.verdict).toHaveText('Valid');
  });

  it('lets a PDF be signed whose own signature cannot be read', async () => {
    const cutOff = pdf(1).replace(/xref[^]*/, '9 0 obj\n<</Type/Sig/ByteRange[0 1 2 3]/Contents<00>>>\nendobj\n');
    await user.open(fileWith('signed.pdf', cutOff));
    await user.sees('This file could not be verified');
    await user.press('Sign it without a check');
    await user.press('Use a container');
    await user.sees('signed.pdf.asice');
  });

  it('names the line of malformed XML', async () => {
    await user.open(fileWith('cut.xml', CONTRACT.replace('</Title>', '</Titel>')));
    await user.sees(/line 3/);
  });
});

describe('previews', () => {
  it('shows XML in its own encoding, as an outline and as source', async () => {
    const xml = '<?xml version="1.0" encoding="windows-1250"?>\r\n<a><city>P\xf8erov &amp; Brno</city></a>';
    await user.open(fileWith('czech.xml', Buffer.from(xml, 'latin1')));
    await user.sees('Přerov & Brno', user.preview);
    await user.tab('Source');
    await user.sees('<a><city>Přerov &amp; Brno</city></a>', user.preview);
  });

  it('folds the outline by mouse and by keyboard, and says that something is hidden', async () => {
    await user.open(fileWith('contract.xml', CONTRACT));
    await user.press('Payment');
    await user.sees('4 lines hidden', user.preview);
    await expect(user.preview).not.toContainText('12500.00');
    await user.window.keyboard.press('Enter');
    await user.sees('12500.00', user.preview);
    await user.window.keyboard.press('ArrowLeft');
    await user.window.keyboard.press('Enter');
    await expect(user.button('Terms')).toHaveAttribute('aria-expanded', 'false');
  });

  it('shows text, with its hidden characters, and images', async () => {
    await user.open(folderWith({ 'a.txt': 'Pay \u202e0001 euros', 'b.png': IMAGE }).folder);
    await expect(user.preview).toHaveText('Pay U+202E0001 euros');
    await user.press('Next file');
    await expect(user.preview.getByRole('img')).toHaveJSProperty('naturalWidth', 1024);
  });

  async function scrollToEnd(last) {
    await expect(async () => {
      await user.preview.press('End');
      await expect(user.preview.getByText(last)).toBeAttached({ timeout: 1000 });
    }).toPass();
  }

  it('draws only the pages of a PDF that are in view', async () => {
    await user.open(fileWith('long.pdf', pdf(300)));
    await expect(user.preview.locator('canvas').first()).toHaveText('Annex, page 1');
    await scrollToEnd('Annex, page 300');
    expect(await user.preview.locator('canvas').count()).toBeLessThan(6);
  });

  it('builds only the rows of a large document that are in view', async () => {
    await user.open(fileWith('large.xml', `<a>${'<item n="1">some text</item>'.repeat(300_000)}<z>the end</z></a>`));
    await user.sees('some text', user.preview);
    await scrollToEnd('the end');
    expect(await user.preview.locator('*').count()).toBeLessThan(2000);
  });
});
