// Retakes the user guide's pictures from the real window. docs/images/NAME.png is the screen NAME of
// one of the tests below in the light theme; NAME-dark.png is the dark theme at the smallest size.
import { copyFileSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root, run, runTool } from './lib/run.mjs';

const tests = ['screens', 'pdf-and-cms', 'sign-pdf'].map((name) => `test/e2e/window/${name}.test.ts`);
const taken = mkdtempSync(join(tmpdir(), 'sealwright-screens-'));
run(process.execPath, ['scripts/build.mjs', 'desktop']);
runTool('vitest', ['run', '--project', 'e2e', ...tests], {
  env: { ...process.env, SEALWRIGHT_SCREENSHOTS: taken },
});

const guide = readFileSync(join(root, 'docs/user-guide.md'), 'utf8');
for (const [, name] of guide.matchAll(/\(images\/([\w-]+\.png)\)/g)) {
  copyFileSync(join(taken, name), join(root, 'docs/images', name));
}
console.log(`docs/images is up to date. The pictures of every screen are in ${taken}.`);
