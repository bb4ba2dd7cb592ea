import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sealwright } from '../../support/cli.js';
import { temporaryFolder } from '../../support/files.js';
import { makeIssuers } from '../../support/wrappers.js';

const issuers = makeIssuers();

test('extract writes beside the input, says that it has not verified, and overwrites only when forced', async () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'deed.txt.p7m'), issuers.cms('The deed.', '-nodetach'));
  const run = await sealwright(['extract', 'deed.txt.p7m'], { cwd });
  expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(/^deed\.txt: .*Extracting is not verifying/s) });
  expect(readFileSync(join(cwd, 'deed.txt'), 'utf8')).toBe('The deed.');
  expect(await sealwright(['extract', 'deed.txt.p7m'], { cwd })).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('--force'),
  });
});

test("each input has its result, and none replaces another's output", async () => {
  const [cwd, other] = [temporaryFolder(), temporaryFolder()];
  writeFileSync(join(cwd, 'a.pdf'), '%PDF-1.7\n');
  writeFileSync(join(cwd, 'deed.txt.p7m'), issuers.cms('The first.', '-nodetach'));
  writeFileSync(join(other, 'deed.txt.p7m'), issuers.cms('The second.', '-nodetach'));
  const inputs = ['a.pdf', 'deed.txt.p7m', join(other, 'deed.txt.p7m')];
  const run = await sealwright(['extract', ...inputs, '--out-dir', 'out', '--force', '--json'], { cwd });
  expect(run.status).toBe(3);
  expect(run.json()).toMatchObject([
    { error: { code: 'ERR_NOTHING_TO_EXTRACT', message: expect.stringContaining('nothing to unwrap') } },
    { verified: false, files: [{ output: join('out', 'deed.txt') }] },
    { error: { code: 'ERR_OUTPUT_IS_INPUT' } },
  ]);
  expect(readFileSync(join(cwd, 'out', 'deed.txt'), 'utf8')).toBe('The first.');
});
