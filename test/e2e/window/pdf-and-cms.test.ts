/** Signed PDFs, CMS files and timestamp files in the window, offline. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, it } from 'vitest';
import { publicData, temporaryFolder } from '../../support/files.js';
import { selfSigned } from '../../support/pki.js';
import { checkScreen } from './check-screen.js';
import { CONTRACT, fileWith, folderWith, pdf } from './documents.js';
import { cmsBy, encrypted, signedAgreement, withPageRedrawn } from './signed-pdfs.js';
import { expect, startUser } from './user.js';

const corpus = publicData('pdf-cms');
const publicFile = (path) => join(corpus, 'files', path);
let user, holder, agreement;

beforeAll(async () => {
  holder = selfSigned({ name: 'Example Signer' });
  agreement = signedAgreement(holder);
  user = await startUser();
  await user.call('changeSettings', { offline: true });
  await user.trust(holder);
});
afterEach(async () => expect(await user.tidyUp()).toEqual([]));

const rows = () => user.section('Open documents').getByRole('option');
const signers = () => user.section('Signers').getByRole('button');
const pageWith = (text) => user.preview.locator('canvas', { hasText: text });

async function saved(button, name) {
  const path = join(temporaryFolder(), name);
  await user.answerDialog(path);
  await user.press(button);
  await user.sees(`Saved ${name}.`);
  await user.dismissMessages();
  return readFileSync(path);
}

async function menuItems() {
  await user.press('More');
  await user.window.getByRole('menu').waitFor();
  const items = await user.window.getByRole('menuitem').allTextContents();
  await user.window.keyboard.press('Escape');
  return items.join();
}

async function typePassword(password) {
  await user.window.getByLabel('Password').fill(password);
  await user.press('Open');
}

/** Runs in the page. */
function findColours(canvas) {
  const pixels = new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  const has = (abgr) => pixels.includes(abgr);
  return { fieldValue: has(0xff0000ff), signature: has(0xffff0000), note: has(0xff66e0ff) };
}

describe('a signed PDF', () => {
  it('is drawn with its form values, notes and signature, and can be signed too', async () => {
    await user.open(fileWith('agreement.pdf', agreement));
    await expect(user.verdict).toHaveText('Valid');
    const drawn = () => pageWith('Supply agreement').evaluate(findColours);
    await expect.poll(drawn).toEqual({ fieldValue: true, signature: true, note: true });
    await user.sees('Comment by Reviewer: See the annex');
    await checkScreen(user, 'signed-pdf');
    expect(await menuItems()).toMatch(/^Extend/);
    await user.press('Add my signature');
    await user.sees('agreement.signed.pdf');
    await expect(user.window.getByText('not verified')).toHaveCount(0);
  });

  it('goes to the page that was redrawn, and shows and saves the version that was signed', async () => {
    await user.open(fileWith('agreement.pdf', withPageRedrawn(agreement)));
    await expect(user.verdict).toHaveText('Invalid');
    await user.button('Page 3').first().click();
    await expect(pageWith('Price: 92500')).toBeInViewport({ ratio: 0.3 });
    await checkScreen(user, 'changed-pdf');

    await signers().click();
    await user.sees('The version signed in the name of Example Signer');
    await pageWith('Supply agreement').waitFor();
    await checkScreen(user, 'signed-version');
    await user.preview.evaluate((box) => box.scrollTo(0, box.scrollHeight));
    await expect(pageWith('Price: 12500')).toBeVisible();
    expect((await saved('Save this version…', 'version.pdf')).equals(agreement)).toBe(true);
    await user.press('Back to current');
    await user.sees('The document as it is now');
  });

  it('gives out no version that main did not find', async () => {
    const [{ file }] = (await user.pick(fileWith('agreement.pdf', agreement))).toVerify;
    await expect(user.call('openSignedVersion', file.id, 0)).rejects.toMatchObject({ code: 'ERR_USAGE' });
    await user.call('verify', file.id, []);
    expect((await user.call('openSignedVersion', file.id, 0)).sha256).toBe(file.sha256);
    await expect(user.call('openSignedVersion', file.id, 1)).rejects.toMatchObject({ code: 'ERR_USAGE' });
    await expect(user.call('openSignedVersion', file.id, -1)).rejects.toMatchObject({ code: 'ERR_BAD_MESSAGE' });
  });

  it('asks once for its password, for the check and the preview, and keeps it nowhere', async () => {
    const path = fileWith('locked.pdf', signedAgreement(holder, 'open sesame'));
    await user.open(path);
    await typePassword('wrong');
    await user.sees('That password does not open this PDF.');
    await checkScreen(user, 'pdf-password');
    await typePassword('open sesame');
    await expect(user.verdict).toHaveText('Valid');
    await expect(pageWith('Supply agreement')).toBeVisible();
    for (const name of readdirSync(user.home).filter((each) => each.endsWith('.json'))) {
      expect(readFileSync(join(user.home, name), 'utf8')).not.toContain('sesame');
    }
    await user.open(path);
    await user.sees('This PDF needs a password');
  });

  it.skipIf(!corpus)('stands beside its signers in the smallest window, with a certification named', async () => {
    await user.resize(760, 560);
    await user.open(publicFile('derived/certified-then-filled.pdf'), publicFile('derived/aes256-signed-twice.pdf'));
    await user.sees('Certifies the document: only filling in forms and signing are permitted.');
    await expect(signers()).toBeInViewport();
    await expect(user.preview.locator('canvas').first()).toBeInViewport();
    const [pages, signer] = await Promise.all([user.preview.boundingBox(), signers().boundingBox()]);
    expect(pages.x + pages.width).toBeLessThan(signer.x);
    await checkScreen(user, 'certified-pdf');
    await rows().last().click();
    await expect(signers()).toHaveCount(2);
    await signers().first().click();
    await user.sees('What was added later is not shown.');
    await signers().last().click();
    await user.sees('Nothing was added later.');
  });
});

it('asks for the password of an unsigned PDF in its preview', async () => {
  await user.open(fileWith('locked.pdf', encrypted(pdf(1), 'secret')));
  await typePassword('wrong');
  await user.sees('That password does not open this PDF.');
  await typePassword('secret');
  await expect(pageWith('Annex, page 1')).toBeVisible();
});

describe('a CMS file', () => {
  it('shows and saves its content, which is checked in its turn', async () => {
    await user.open(fileWith('agreement.pdf.p7m', cmsBy(holder, agreement, '-nodetach')));
    await expect(user.verdict).toHaveText('Valid');
    expect(await menuItems()).toMatch(/Counter-sign.*Extend/);
    await user.tab('File inside');
    await expect(pageWith('Supply agreement')).toBeVisible();
    await checkScreen(user, 'p7m');
    expect((await saved('Save a copy…', 'content.pdf')).equals(agreement)).toBe(true);
    await user.press('Check the file inside');
    await expect(rows()).toHaveText(['agreement.pdf.p7mValid', 'agreement.pdfValid']);
    await expect(signers()).toHaveCount(1);
  });

  it('is unwrapped one layer at a time', async () => {
    const inner = cmsBy(holder, CONTRACT, '-nodetach');
    await user.open(fileWith('contract.xml.p7m.p7m', cmsBy(holder, inner, '-nodetach')));
    await user.press('Check the file inside');
    await expect(rows()).toHaveText(['contract.xml.p7m.p7mValid', 'contract.xml.p7mValid']);
    await user.tab('File inside');
    await user.sees('12500.00', user.preview);
  });

  it('takes its data by any name', async () => {
    await user.open(fileWith('signature.p7s', cmsBy(holder, CONTRACT)));
    await user.sees('This signature is kept apart from what it signs');
    await user.drop(fileWith('contract.xml', CONTRACT));
    await expect(user.verdict).toHaveText('Valid');
  });

  it('asks for its data, even when that is signed itself', async () => {
    await user.open(fileWith('agreement.pdf.p7s', cmsBy(holder, agreement)));
    await user.sees('This signature is kept apart from what it signs');
    await expect(user.button('Add my signature')).toHaveCount(0);
    await user.drop(fileWith('agreement.pdf', agreement));
    await expect(user.verdict).toHaveText('Valid');
    await expect(user.title).toHaveText('agreement.pdf.p7s');
  });
});

describe.skipIf(!corpus)('a file with only timestamps', () => {
  it('asks for its data, and never looks signed', async () => {
    await user.open(publicFile('derived/time-stamp-response-tsr/time-stamp-response.tsr'));
    await user.sees('This timestamp is kept apart from its file');
    await expect(user.window.getByText('does not match')).toHaveCount(0);
    await user.answerDialog(publicFile('derived/time-stamp-response-tsr/data.txt'));
    await user.press('Choose the timestamped file…');
    await user.sees('Unchanged');
    await expect(user.verdict).toHaveText(/^Timestamped, not signed/);
    await expect(user.window.getByText(/Not signed: data.txt|Signed by/)).toHaveCount(0);
    await expect(user.signatures).toHaveCount(0);
    await checkScreen(user, 'timestamped');
  });

  it('shows the content of a .tsd', async () => {
    await user.open(publicFile('tika/Test1.txt.tsd'));
    await expect(user.verdict).toHaveText(/^Timestamped, not signed/);
    await user.tab('File inside');
    await expect(user.preview).toContainText(/\w+/);
    const content = await saved('Save a copy…', 'content.txt');
    expect(content.length).toBeGreaterThan(0);
    expect(readFileSync(publicFile('tika/Test1.txt.tsd')).includes(content)).toBe(true);
  });

  it('takes its place in a folder’s tally and report, beside the other formats', async () => {
    const read = (path) => readFileSync(publicFile(path));
    const { folder } = folderWith({
      'a.pdf': agreement,
      'b.xml': CONTRACT,
      'b.p7s': cmsBy(holder, CONTRACT),
      'c.xml.p7m': read('derived/invoice-number-changed.xml.p7m'),
      'd.tsr': read('derived/time-stamp-response-tsr/time-stamp-response.tsr'),
      'd.txt': read('derived/time-stamp-response-tsr/data.txt'),
      'e.sce': read('dss/asice-cades-lta-atst-v3.sce'),
    });
    await user.open(folder);
    await expect(rows()).toHaveText([
      'a.pdfValid',
      'b.p7sValid',
      'c.xml.p7mInvalid',
      'd.tsrTimestamp not confirmed',
      'e.sceNot confirmed',
    ]);
    await user.sees('Valid: 2');
    expect((await saved('Save one report', 'report.pdf')).toString('latin1', 0, 5)).toBe('%PDF-');
    await rows().last().click();
    await expect(user.title).toHaveText('e.sce');
    await expect(user.button('Add my signature')).toHaveCount(1);
    expect(await menuItems()).toMatch(/Counter-sign.*Extend/);
  });
});
