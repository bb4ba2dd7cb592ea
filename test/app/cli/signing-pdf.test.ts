/** The command's flags for PDF and CMS signatures. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sealwright } from '../../support/cli.js';
import { temporaryFile } from '../../support/files.js';
import { makePdf } from '../../support/pdf.js';
import { newPath } from '../../support/signing.js';

test('hands the PDF choices on, and explains a box that it cannot read', async () => {
  const args = ['sign', temporaryFile('a.pdf', makePdf()), '--demo', '--packaging', 'pades', '--json'];
  const signed = await sealwright([...args, '--visible', '1,10,10,150,40', '--reason', 'Agreed', '--certify', 'forms']);
  const [{ output }] = signed.json();
  expect(output).toMatch(/a\.signed\.pdf$/);
  const text = readFileSync(output, 'latin1');
  for (const part of [/\/Reason/, /\/DocMDP/, /\/Rect\s*\[\s*10 /]) expect(text).toMatch(part);
  const refused = await sealwright([...args, '--visible', '1,10']);
  expect(refused).toMatchObject({ status: 3, stderr: expect.stringContaining('PAGE,X,Y,WIDTH,HEIGHT') });
});

test('signs and extends an encrypted PDF with its password', async () => {
  const [locked, output] = [newPath('a.pdf'), newPath('b.pdf')];
  spawnSync('qpdf', ['--encrypt', 'open', 'owner', '256', '--', temporaryFile('a.pdf', makePdf()), locked]);
  const args = ['sign', locked, '--demo', '--packaging', 'pades', '-o', output];
  expect((await sealwright(args)).stderr).toContain('ERR_PASSWORD_REQUIRED');
  expect(await sealwright([...args, '--password-file', '-'], { input: 'open\n' })).toMatchObject({ status: 0 });
  const env = { SEALWRIGHT_PDF_PASSWORD: 'open' };
  expect(await sealwright(['extend', output, '--level', 'T', '--offline'], { env })).toMatchObject({ status: 0 });
});
