/** Visible signatures, as poppler reads and draws them. */
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { planSigning, sign } from '../../../../app/verbs/sign.js';
import { sealwright } from '../../../support/cli.js';
import { available, memoryFile, publicData, temporaryFile, temporaryFolder } from '../../../support/files.js';
import { makePdf } from '../../../support/pdf.js';
import { selfSigned } from '../../../support/pki.js';
import { signerFor } from '../../../support/signing.js';

const hasPoppler = available(!spawnSync('pdftoppm', ['-v']).error, 'poppler');
const corpus = publicData('pdf-cms');
const plain = memoryFile('a.pdf', makePdf());
const visible = { page: 1, x: 20, y: 20, width: 240, height: 60 };
const poppler = (program, ...args) => execFileSync(program, args, { stdio: 'pipe' });
let signer;

beforeAll(async () => {
  signer = await signerFor(selfSigned({ subject: { CN: 'ŽELEZNÝ,Ωμέγα,1', SN: 'Железный', givenName: 'Ωμέγα Žo' } }));
});

async function signed(input, options = {}) {
  const { bytes, warnings } = await sign(input, { signer, packaging: 'pades', visible, ...options });
  return { path: temporaryFile('signed.pdf', bytes), warnings };
}

/** Red in the top left corner, blue in the others, and transparent at the bottom right. */
function corners() {
  const png = new PNG({ width: 32, height: 32 });
  for (let pixel = 0; pixel < 32 * 32; pixel++) {
    const [isLeft, isTop] = [pixel % 32 < 16, pixel < 512];
    png.data.set(isLeft && isTop ? [255, 0, 0, 255] : [0, 0, 255, isLeft || isTop ? 255 : 0], pixel * 4);
  }
  return memoryFile('mark.png', PNG.sync.write(png));
}

/** The colours in the four corners of a square picture at the left of the box. */
function cornersShown(path) {
  const area = ['-x', '20', '-y', '20', '-W', '60', '-H', '60'];
  const { data } = PNG.sync.read(poppler('pdftoppm', '-png', '-r', '72', '-l', '1', '-cropbox', ...area, path));
  return [15 * 60 + 15, 15 * 60 + 45, 45 * 60 + 15, 45 * 60 + 45].map((pixel) => {
    const [red, , blue] = data.subarray(pixel * 4);
    if (Math.abs(red - blue) < 100) return 'paper';
    return red > blue ? 'red' : 'blue';
  });
}

describe.skipIf(!hasPoppler)('a visible signature', () => {
  test('shows the name, the time and the reason as text, in a subset of its font', async () => {
    const { path, warnings } = await signed(plain, { reason: 'I agree (a) Tj \\ {x}' });
    const text = poppler('pdftotext', path, '-').toString();
    expect(text).toContain('Ωμέγα Žo Железный');
    expect(text).toMatch(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d UTC/);
    expect(text).toContain('Reason: I agree (a) Tj \\ {x}');
    expect(poppler('pdffonts', path).toString()).toMatch(/[A-Z]{6}\+DejaVuSans +CID TrueType +Identity-H +yes yes yes/);
    expect(readFileSync(path).length).toBeLessThan(60_000);
    expect(warnings).toEqual([]);
  });

  test('is drawn by the built command too', async () => {
    const [input, image] = [plain, corners()].map(({ name, bytes }) => temporaryFile(name, bytes));
    const flags = ['--packaging', 'pades', '--visible', '1,20,20,240,60', '--image', image, '--json'];
    const [{ output, error }] = (await sealwright(['sign', input, '--demo', ...flags])).json();
    expect(error).toBeUndefined();
    expect(poppler('pdftotext', output, '-').toString()).toContain('Digitally signed by');
    expect(cornersShown(output)).toEqual(['red', 'blue', 'blue', 'paper']);
  });

  test('warns of the characters that it cannot show', async () => {
    const { path, warnings } = await signed(plain, { reason: 'a 契 א' });
    expect(warnings).toEqual([expect.stringContaining('契, א')]);
    expect(poppler('pdftotext', path, '-').toString()).toContain('a \ufffd \ufffd');
  });

  test
    .skipIf(!corpus)
    .each(['quartz.pdf', 'three-rotations.pdf', 'cropbox-rotate-270.pdf', 'negative-mediabox-rotate-90.pdf'])(
    'is upright and in its box in %s',
    async (name) => {
      const { path } = await signed(join(corpus, 'unsigned', name), { image: corners() });
      expect(cornersShown(path)).toEqual(['red', 'blue', 'blue', 'paper']);
    },
  );

  test.each([
    [1, ['red', 'blue', 'blue', 'paper']],
    [3, ['paper', 'blue', 'blue', 'red']],
    [6, ['blue', 'red', 'paper', 'blue']],
    [8, ['blue', 'paper', 'red', 'blue']],
  ])('turns a JPEG by its orientation %i', async (orientation, expected) => {
    const { path } = await signed(plain, { image: corners() });
    const stem = join(temporaryFolder(), 'mark');
    poppler('pdftoppm', '-jpeg', '-singlefile', '-r', '72', '-x', '23', '-y', '23', '-W', '54', '-H', '54', path, stem);
    const jpeg = readFileSync(`${stem}.jpg`);
    const exif = `ffe10022 457869660000 4d4d002a00000008 0001 01120003 00000001 000${orientation}0000 00000000`;
    const bytes = Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif.replaceAll(' ', ''), 'hex'), jpeg.subarray(2)]);
    expect(cornersShown((await signed(plain, { image: memoryFile('mark.jpg', bytes) })).path)).toEqual(expected);
  });
});

const hugePng = Buffer.from(corners().bytes).fill(0x7f, 16, 24);

test.each([
  ['a box that is too small', { visible: { ...visible, width: 20, height: 8 } }, 'ERR_USAGE'],
  ['a file that is no picture', { image: memoryFile('a.gif', 'GIF89a') }, 'ERR_PICTURE'],
  ['a PNG that is cut off', { image: memoryFile('a.png', corners().bytes.subarray(0, 50)) }, 'ERR_PICTURE'],
  ['a JPEG that is cut off', { image: memoryFile('a.jpg', Buffer.from('ffd8ffe00010', 'hex')) }, 'ERR_PICTURE'],
  ['a picture with too many pixels', { image: memoryFile('a.png', hugePng) }, 'ERR_LIMIT'],
])('%s is refused before the key is used', async (_, options, code) => {
  const unused = { ...signer, sign: vi.fn() };
  await expect(planSigning(plain, { packaging: 'pades', visible, ...options })).rejects.toMatchObject({ code });
  await expect(signed(plain, { ...options, signer: unused })).rejects.toMatchObject({ code });
  expect(unused.sign).not.toHaveBeenCalled();
});
