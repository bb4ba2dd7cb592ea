// surface.json describes the released build. A release adds lines to it; none is ever taken out.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toolScript } from '../../scripts/lib/run.mjs';
import { root, temporaryFolder } from '../support/files.js';
import { exportsOf, flagsOf, resultsOf } from './surface.js';

const dist = join(root, 'dist');
const released = JSON.parse(readFileSync(new URL('surface.json', import.meta.url), 'utf8'));

test.each([
  ['exports', exportsOf],
  ['flags', flagsOf],
  ['results', resultsOf],
])('the released %s are all still there', async (part, describe) => {
  const offered = new Set(await describe(dist));
  expect(released[part].length).toBeGreaterThan(50);
  expect(released[part].filter((line) => !offered.has(line))).toEqual([]);
});

test('a program that names every released type and field compiles', () => {
  const folder = temporaryFolder();
  const uses = released.types.map((type, index) => `export type Use${index} = library.${type};`);
  const library = JSON.stringify(join(dist, 'types/app/index.js'));
  writeFileSync(join(folder, 'use.mts'), `import type * as library from ${library};\n${uses.join('\n')}\n`);
  const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023'];
  const compiled = spawnSync(process.execPath, [toolScript('tsc'), ...options, 'use.mts'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect([compiled.stdout, compiled.status]).toEqual(['', 0]);
});
