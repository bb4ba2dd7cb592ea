import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { limitError, LIMITS } from '../../../app/common/limits.js';
import { root } from '../../support/files.js';

const inUnits = (max) => (max % 2 ** 20 === 0 ? `${max / 2 ** 20} MiB` : max.toLocaleString('en'));

test('the manual states every limit', () => {
  const stated = readFileSync(join(root, 'docs/security.md'), 'utf8').match(/^\| `.*$/gm);
  const rows = Object.entries(LIMITS).map(([name, { max }]) => {
    const [, number, counts] = /^Over the limit of (\S+) (.*)\.$/.exec(limitError(name).message);
    expect(number).toBe(max.toLocaleString('en'));
    return `| \`${name}\` | ${inUnits(max)} | ${counts} |`;
  });
  expect(stated).toEqual(rows);
});
