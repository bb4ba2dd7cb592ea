/** Signing inside PDFs and adding to CMS files in the window, with pdfsig, qpdf and OpenSSL as judges. */
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, it } from 'vitest';
import { startServers } from '../../support/openssl-servers.js';
import { checkScreen } from './check-screen.js';
import { CONTRACT, fileWith, folderWith, IMAGE, pdf, pdfOf, stream } from './documents.js';
import { cmsBy, encrypted } from './signed-pdfs.js';
import { expect, filesBeside, startUser } from './user.js';

const onePage = (catalogue, page, ...more) =>
  pdfOf([
    `<</Type/Catalog/Pages 2 0 R${catalogue}>>`,
    '<</Type/Pages/Count 1/Kids[3 0 R]>>',
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 4 0 R>>>>/Contents 5 0 R${page}>>`,
    '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
    stream('BT /F 28 Tf 72 740 Td (Order) Tj ET'),
    ...more,
  ]);
/** Shown 700 points wide and 500 high, with the point (50, 100) at the top left. */
const TURNED = onePage('', '/CropBox[50 100 550 800]/Rotate 90');
const FORM = onePage(
  '/AcroForm<</Fields[6 0 R]>>',
  '/Annots[6 0 R]',
  '<</Type/Annot/Subtype/Widget/FT/Sig/T(Buyer)/F 4/P 3 0 R/Rect[72 620 292 690]>>',
);

let servers, user, holder;

beforeAll(async () => {
  servers = await startServers();
  holder = servers.ca.issue({ name: 'File holder', key: 'ec' });
  user = await startUser();
  await user.trust(servers.root);
  await user.addKeystore(holder.p12File('secret'), 'secret');
});
afterEach(async () => expect(await user.tidyUp()).toEqual([]));
afterAll(() => servers?.stop());

const appearance = () => user.window.getByRole('combobox', { name: 'Appearance' });
const box = () => user.preview.getByRole('button', { name: /^Your signature on page/ });

async function opened(name, content) {
  const path = fileWith(name, content);
  await user.open(path);
  return path;
}

/** Signs, once the consent window has said all of `said`, and gives the output's path. */
async function signed(input, ...said) {
  await user.press('Sign');
  const consent = await user.consent();
  for (const words of said) await user.sees(words, consent);
  await user.approve('secret');
  const output = await user.saved(input);
  await expect(user.verdict).toHaveText('Valid');
  return output;
}

function acceptedByPdfsig(path, ...options) {
  const { stdout } = spawnSync('pdfsig', ['-nocert', ...options, path], { encoding: 'utf8' });
  return stdout.match(/Signature is Valid/g)?.length ?? 0;
}

function signatureWidget(path) {
  const objects = JSON.parse(execFileSync('qpdf', ['--json=2', '--json-key=qpdf', path], { encoding: 'utf8' })).qpdf[1];
  return Object.values(objects).find(({ value }) => value?.['/FT'] === '/Sig').value;
}

/** From one point of the turned page to another, in points as it is shown. */
async function drag(from, to) {
  const { x, y, width } = await user.preview.locator('canvas').boundingBox();
  const onScreen = ([across, down]) => [x + (across * width) / 700, y + (down * width) / 700];
  await user.window.mouse.move(...onScreen(from));
  await user.window.mouse.down();
  await user.window.mouse.move(...onScreen(to), { steps: 3 });
  await user.window.mouse.up();
}

it('puts a dragged box where it was drawn on a turned and cropped page, and names the picture for consent', async () => {
  const input = await opened('order.pdf', TURNED);
  await expect(user.preview.locator('canvas')).toHaveText('Order');
  await expect(appearance()).toHaveValue('invisible');
  await drag([300, 160], [100, 100]);
  await drag([200, 130], [250, 230]);
  await drag([344, 254], [394, 274]);
  await user.sees('Visible, on page 1');

  await user.answerDialog(fileWith('notes.png', 'No picture'));
  await user.press('Add a picture…');
  await user.sees('notes.png is not a PNG or JPEG picture.');
  await user.dismissMessages();
  const picture = fileWith('seal.png', IMAGE);
  await user.answerDialog(picture);
  await user.press('Add a picture…');
  await user.sees('seal.png');
  await checkScreen(user, 'pdf-box');

  await user.press('Sign');
  const consent = await user.consent();
  await user.sees('A visible signature on page 1.', consent);
  await user.sees(createHash('sha256').update(IMAGE).digest('hex'), consent);
  await checkScreen(user, 'consent-pdf', consent);
  writeFileSync(picture, 'Changed after it was agreed to');
  await user.approve('secret');
  const output = await user.saved(input);
  await expect(user.verdict).toHaveText('Valid');
  await checkScreen(user, 'pdf-just-signed');

  expect(acceptedByPdfsig(output)).toBe(1);
  const misses = [250, 250, 330, 500].map((edge, index) => Math.abs(signatureWidget(output)['/Rect'][index] - edge));
  expect(Math.max(...misses)).toBeLessThan(4);
  expect(readFileSync(output, 'latin1')).toMatch(/\/Subtype\s*\/Image/);
});

it('places, moves and resizes the box with the keyboard alone', async () => {
  const input = await opened('annex.pdf', pdf(5));
  await appearance().press('ArrowDown');
  await user.sees('Visible, on page 1');
  const { keyboard } = user.window;
  for (const key of ['Tab', 'Enter']) await keyboard.press(key);
  for (const page of [1, 2, 3]) {
    await expect(user.preview.getByRole('button', { name: `Your signature on page ${page}` })).toBeFocused();
    await keyboard.press('PageDown');
  }
  await expect(user.preview.getByRole('button', { name: 'Your signature on page 4' })).toBeFocused();
  for (const key of ['ArrowRight', 'ArrowDown', 'Alt+ArrowDown', 'Shift+ArrowLeft', 'Shift+ArrowDown']) {
    await keyboard.press(key);
  }
  await expect(box()).toBeInViewport();
  const output = await signed(input, 'A visible signature on page 4.');
  expect(acceptedByPdfsig(output)).toBe(1);
  expect(signatureWidget(output)).toMatchObject({ '/P': '10 0 R', '/Rect': [50, 721, 240, 791] });
});

it('certifies in a field, and then offers a second signer a container', async () => {
  const input = await opened('form.pdf', FORM);
  await user.press('Sign here, in the field “Buyer”');
  await user.window.getByText('Reason and certification').click();
  await user.window.getByLabel('Reason').fill('Order approved');
  await user.window.getByRole('radio', { name: 'Allow no changes' }).check();
  await checkScreen(user, 'pdf-field');
  const output = await signed(input, 'in the field “Buyer”', 'nothing may change', 'Reason: Order approved');
  expect(acceptedByPdfsig(output)).toBe(1);
  expect(signatureWidget(output)).toMatchObject({ '/T': 'u:Buyer', '/Rect': [72, 620, 292, 690] });
  await user.sees('Certifies the document');

  await user.resize(760, 560);
  await user.press('Add my signature');
  await expect(user.button('Use a container')).toBeInViewport();
  await user.sees('permits no changes');
  await expect(user.button('Sign')).toBeDisabled();
  await checkScreen(user, 'pdf-refused');
  await user.press('Use a container');
  await user.sees('form.signed.pdf.asice');
});

it('signs each file of a mixed batch in its own way, and a damaged PDF in a container', async () => {
  const { paths } = folderWith({ 'a.pdf': pdf(1), 'b.xml': CONTRACT, 'c.png': IMAGE, 'd.pdf': '%PDF-1.7' });
  await user.open(...paths);
  await user.sees('1 file cannot be signed');
  await checkScreen(user, 'pdf-batch');
  await user.press('Use a container for d.pdf');
  await user.sees('Inside the PDF (1) / Inside the document (1) / In a container (2)');
  await user.sign('secret');
  await user.sees('4 of 4 signed');
  await user.press('Close');
  const outputs = filesBeside(paths[0]).filter((name) => /signed|asice/.test(name));
  expect(outputs).toEqual(['a.signed.pdf', 'b.signed.xml', 'c.png.asice', 'd.pdf.asice']);
  expect(acceptedByPdfsig(paths[0].replace(/pdf$/, 'signed.pdf'))).toBe(1);
});

it('adds a signer and a counter-signature to a .p7m', async () => {
  const input = await opened(
    'a.xml.p7m',
    cmsBy(holder, CONTRACT, '-nodetach', '-certfile', servers.ca.certificateFile()),
  );
  await user.press('Add my signature');
  await user.sees('In a .p7m file');
  const output = await signed(input);
  await expect(user.signatures).toHaveCount(2);
  const verifying = ['cms', '-verify', '-binary', '-noverify', '-inform', 'DER', '-in', output];
  expect(execFileSync('openssl', verifying, { encoding: 'utf8', stdio: 'pipe' })).toBe(CONTRACT);

  await user.choose('Counter-sign…');
  await user.window.getByLabel('Signature to counter-sign').selectOption({ index: 1 });
  await user.sign('secret');
  await user.sees('Counter-signed and saved');
  await expect(user.signatures).toHaveCount(3);
});

it('keeps a container with CAdES signatures in its format', async () => {
  const input = await opened('annex.pdf', pdf(1));
  await user.chooseOptions('In a container, with CAdES');
  await expect(appearance()).toHaveCount(0);
  await signed(input);
  await user.press('Add my signature');
  await user.sees('In a container, with CAdES');
  const entries = execFileSync('unzip', ['-Z1', await signed(input)], { encoding: 'utf8' });
  expect(entries.match(/\.p7s$/gm)).toHaveLength(2);
});

it('asks once for a PDF’s password, through a retried timestamp, a second signature and extending', async () => {
  await user.setTimestampAuthority(servers.tsaUrl);
  const input = await opened('locked.pdf', encrypted(pdf(1), 'open sesame'));
  await user.sees('Type this PDF’s password');
  await user.window.getByLabel('Password').fill('open sesame');
  await user.press('Open');
  await user.sees('locked.signed.pdf');
  servers.modes.tsa = 'reject';
  await user.sign('secret');
  await user.sees('could not be reached');
  servers.reset();
  await user.press('Try again');
  await user.sees('proved by a trusted timestamp');

  await user.press('Add my signature');
  await signed(input, 'An invisible signature inside the PDF.');
  await user.choose('Extend…');
  await user.press('Extend', user.dialog);
  const output = await user.saved(input, 'Extended and saved');
  await expect(user.verdict).toHaveText('Valid');
  expect(acceptedByPdfsig(output, '-upw', 'open sesame')).toBe(2);
});
