import { expect, test } from 'vitest';
import { sealwright } from '../../support/cli.js';
import { COSTLY_FILES, crowdedContainer } from '../../support/costly-files.js';
import { temporaryFile } from '../../support/files.js';
import { selfSigned } from '../../support/pki.js';

// The kernel ends a run that passes either cap. Each takes a second or two.
const capped = { through: ['prlimit', `--data=${2 ** 30}`, '--cpu=10'] };
const holder = selfSigned();

test.each(Object.entries(COSTLY_FILES))('%s fail or reach a limit, within caps on memory and time', async (_, make) => {
  const result = await sealwright(['verify', temporaryFile('a.xml', make()), '--offline', '--json'], capped);
  expect(result.status, result.stderr).toBeOneOf([1, 3]);
  const [{ error, indication }] = result.json();
  expect(error?.code ?? indication).toBeOneOf(['ERR_LIMIT', 'TOTAL_FAILED']);
  // The ids say each text once more, and are not counted.
  const texts = JSON.stringify(result.json(), (key, value) => (key === 'messages' ? undefined : value));
  expect(texts.length).toBeLessThan(5 * 2 ** 20);
});

test('so does a container whose many entries many signatures leave out', async () => {
  const result = await sealwright(['verify', crowdedContainer(), '--offline', '--json'], capped);
  expect([result.status, result.json()[0].error.code]).toEqual([3, 'ERR_LIMIT']);
});

test('signing reads the earlier signatures within the same caps', async () => {
  const file = temporaryFile('a.xml', COSTLY_FILES['signatures that retrieve one list of certificates']());
  const key = ['--key', holder.keyFile(), '--cert', holder.certificateFile()];
  const result = await sealwright(['sign', file, ...key, '--json'], capped);
  expect([result.status, result.json()[0].error.code]).toEqual([3, 'ERR_LIMIT']);
});
