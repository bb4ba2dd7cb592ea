import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { toolScript } from '../../scripts/lib/run.mjs';
import { root, temporaryFolder } from '../support/files.js';

const REFUSED = {
  'app/pki/up.ts': "export * from '../formats/a.js';",
  'app/common/lazy.ts': "export const a = import('../cli/a.js');",
  'app/xml/electron.ts': "export { app } from 'electron';",
  'app/keys/native.ts': "export * from 'pkcs11js';",
  'native-bridge/up.ts': "export * from '../app/common/a.js';",
  'renderer/value.ts': "export { sign } from '../app/index.js';",
  'app/formats/xades/up.ts': "export type { A } from '../asic/a.js';",
  'app/validation/format.ts': "export type { A } from '../formats/xades/a.js';",
  'app/validation/new-format.ts': "export type { A } from '../formats/new/a.js';",
  'app/formats/new/up.ts': "export type { A } from '../../verbs/a.js';",
  'app/formats/new/across.ts': "export type { A } from '../other/a.js';",
  'app/signature/xml.ts': "export type { A } from '../xml/a.js';",
  'app/pki/sentence.ts': 'export const a = `${1} is empty.`;',
  'app/webcrypto/ours.ts': "export const a = new SealwrightError('ERR_A', 'The key is damaged.');",
  'app/pki/not-webcrypto.ts': "export const a = dataError('The key is damaged.');",
  'app/pki/type-a.ts': "import type { B } from './type-b.js';\nexport type A = B[];",
  'app/pki/type-b.ts': "import type { A } from './type-a.js';\nexport type B = { a: A };",
  'app/pki/cycle-a.ts': "export * from './cycle-b.js';",
  'app/pki/cycle-b.ts': "export * from './cycle-a.js';",
};
const ALLOWED = {
  'app/formats/asic/down.ts': "export * from '../xades/a.js';",
  'app/formats/new/down.ts': "export * from '../../signature/a.js';",
  'app/formats/table.ts': "export * from './new/a.js';",
  'renderer/words.ts': "export * from '../app/messages/a.js';",
  'app/messages/en/a.ts': "export const a = 'The file is empty.';",
  'app/pki/fault.ts': "export const a = new Error('The file is empty.');",
  'app/webcrypto/standard.ts': "export const a = dataError('The key is damaged.');",
  'renderer/type.ts': "export type { Level } from '../app/index.js';",
};

test('the linter refuses imports that point the wrong way, and sentences outside the catalogue', () => {
  const cwd = temporaryFolder();
  for (const file of ['.oxlintrc.json', 'scripts/lint-layers.mjs', 'scripts/lint-sentences.mjs'])
    cpSync(join(root, file), join(cwd, file));
  for (const [file, code] of Object.entries({ ...REFUSED, ...ALLOWED })) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), code);
  }
  const { stdout } = spawnSync(process.execPath, [toolScript('oxlint'), '--format', 'json'], { cwd, encoding: 'utf8' });
  expect(
    JSON.parse(stdout)
      .diagnostics.map(({ filename }) => filename)
      .sort(),
  ).toEqual(Object.keys(REFUSED).sort());
});
