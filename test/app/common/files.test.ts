import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { writeAtomically } from '../../../app/common/atomic-write.js';
import { VERSION } from '../../../app/common/package-files.js';
import { openSource } from '../../../app/common/source.js';
import { readStored, updateStored } from '../../../app/common/stored-file.js';
import { root, temporaryFile, temporaryFolder } from '../../support/files.js';

test('the version is the one in package.json', () => {
  expect(VERSION).toBe(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version);
});

describe('an atomic write', () => {
  test('does not replace a file that appears while it runs', async () => {
    const path = join(temporaryFolder(), 'out');
    const check = async () => writeFileSync(path, 'theirs');
    await expect(writeAtomically(path, 'ours', { check })).rejects.toMatchObject({ code: 'ERR_OUTPUT_EXISTS' });
    expect(readFileSync(path, 'utf8')).toBe('theirs');
  });

  test('publishes nothing when its check fails', async () => {
    const path = temporaryFile('out', 'earlier');
    const check = () => Promise.reject(new Error('spoiled'));
    await expect(writeAtomically(path, 'later', { overwrite: true, check })).rejects.toThrow('spoiled');
    expect([readdirSync(dirname(path)), readFileSync(path, 'utf8')]).toEqual([['out'], 'earlier']);
  });

  test('leaves the earlier file whole when the process is killed in mid-write', async () => {
    const path = temporaryFile('out', 'earlier');
    const contents = `import { writeAtomically } from './app/common/atomic-write.js';
      writeAtomically(process.argv[2], async (file) => { await file.write('half'); process.kill(process.pid, 'SIGKILL'); }, { overwrite: true });`;
    const [script] = buildSync({
      stdin: { contents, resolveDir: root },
      bundle: true,
      platform: 'node',
      write: false,
    }).outputFiles;
    expect(await once(spawn(process.execPath, [temporaryFile('killed.cjs', script.text), path]), 'exit')).toEqual([
      null,
      'SIGKILL',
    ]);
    expect(readFileSync(path, 'utf8')).toBe('earlier');
  });
});

describe('a source', () => {
  const collect = async (source) => {
    const parts = [];
    for await (const chunk of source.chunks()) parts.push(Buffer.from(chunk));
    return Buffer.concat(parts);
  };

  test.each([0, 1, 2 ** 20, 3 * 2 ** 20 + 7])('streams %i bytes', async (size) => {
    const bytes = randomBytes(size);
    expect(bytes.equals(await collect(await openSource(temporaryFile('data', bytes))))).toBe(true);
  });

  test('notices a file that shrinks', async () => {
    const source = await openSource(temporaryFile('data', randomBytes(100)));
    truncateSync(source.path, 10);
    await expect(collect(source)).rejects.toMatchObject({ code: 'ERR_FILE_CHANGED' });
  });
});

describe('a stored file', () => {
  const format = { version: 2, empty: { items: [] }, parse: (json) => ({ items: [...json.items] }) };

  test('keeps every one of many changes made at once', async () => {
    const path = join(temporaryFolder(), 'new', 'state.json');
    await Promise.all(
      [1, 2, 3, 4, 5].map((item) => updateStored(path, format, ({ items }) => ({ items: [...items, item] }))),
    );
    expect((await readStored(path, format)).value.items.sort()).toEqual([1, 2, 3, 4, 5]);
  });

  test.each(['', '{"version":2,"ite', 'null', '{"version":2,"items":7}'])(
    'is set aside and reported when it holds %j',
    async (text) => {
      const path = temporaryFile('state.json', text);
      expect(await readStored(path, format)).toEqual({
        value: format.empty,
        notice: { id: 'common.stored.set-aside', parameters: { path, aside: expect.stringContaining('.damaged-') } },
      });
      const [aside] = readdirSync(dirname(path));
      expect([aside, readFileSync(join(dirname(path), aside), 'utf8')]).toEqual([
        expect.stringContaining('damaged'),
        text,
      ]);
    },
  );

  test('from a newer release is left alone', async () => {
    const path = temporaryFile('state.json', '{"version":3}');
    await expect(updateStored(path, format, (value) => value)).rejects.toMatchObject({ code: 'ERR_STORED_VERSION' });
    expect(readFileSync(path, 'utf8')).toBe('{"version":3}');
  });
});
