import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { assertRewritable } from '../../../../app/formats/asic/compose.js';
import { openContainer } from '../../../../app/formats/asic/container.js';
import { extractEntry } from '../../../../app/formats/asic/extract.js';
import { inEnglish } from '../../../../app/messages/words.js';
import { memorySource, openSource } from '../../../../app/common/source.js';
import { temporaryFile, temporaryFolder } from '../../../support/files.js';
import { makeZip } from '../../../support/zip.js';

const open = (...entries) => openContainer(memorySource('a.asice', makeZip(entries)));
const names = (entries) => entries.map(({ name }) => name);
const DATA = { name: 'a.txt', data: 'signed' };

it('sorts the entries of an untidy container', async () => {
  const container = await open(
    { name: 'META-INF/' },
    { name: 'META-INF/signatures1.xml' },
    { name: 'META-INF/edoc/edoc-signatures-S1.xml' },
    { name: 'META-INF/manifest.xml' },
    { name: 'META-INF/notes.xml' },
    { name: 'folder\\č.txt' },
    { name: Buffer.of(0x82, 0x2e, 0x74) },
    { name: 'not-a-folder/', data: 'content' },
    { name: 'mimetype', data: '\ufeffapplication/vnd.etsi.asic-s+zip\n', deflate: true },
  );
  expect(container).toMatchObject({ format: 'asic-s', faults: [], manifest: { name: 'META-INF/manifest.xml' } });
  expect(names(container.dataFiles)).toEqual(['folder/č.txt', 'é.t', 'not-a-folder/']);
  expect(names(container.signatureFiles)).toEqual(['META-INF/edoc/edoc-signatures-S1.xml', 'META-INF/signatures1.xml']);
  expect(names(container.otherFiles)).toEqual(['META-INF/notes.xml']);
});

it('streams stored and deflated entries from a file, more than once', async () => {
  const data = Buffer.from(Array.from({ length: 3_000_000 }, (_, index) => Math.imul(index, index) >>> 11));
  const path = temporaryFile(
    'a.asice',
    makeZip([
      { name: 'a', data },
      { name: 'b', data, deflate: true },
      { name: 'c', deflate: true },
    ]),
  );
  const [stored, deflated, empty] = (await openContainer(await openSource(path))).dataFiles;
  for (const entry of [stored, deflated, deflated]) expect(data.equals(await entry.read('xmlBytes'))).toBe(true);
  expect(await empty.read('xmlBytes')).toHaveLength(0);
});

describe('an archive that programs could read differently', () => {
  it.each([
    ['duplicate-entry', { name: 'a.txt', data: 'forged' }],
    ['header-mismatch', { name: 'b.txt', local: { name: 'a.txt' }, data: 'forged' }],
    ['unlisted-data', { name: 'a.txt', data: 'forged', unlisted: true }],
    ['unsafe-name', { name: '../b.txt' }],
    ['unsafe-name', { name: 'C:\\b.txt' }],
  ])('is reported as %s and not added to', async (kind, entry) => {
    const container = await open(DATA, entry);
    expect(container.faults).toMatchObject([{ kind }]);
    expect(() => assertRewritable(container)).toThrow(inEnglish(container.faults[0].message));
  });

  it('resolves no reference to a duplicate', async () => {
    const { resolver } = await open(DATA, DATA);
    expect(() => resolver('a.txt')).toThrow(expect.objectContaining({ code: 'ERR_DUPLICATE_ENTRY' }));
  });
});

it.each([
  ['is larger than it claims', { deflate: true, size: 2 }, 'ERR_ENTRY_DAMAGED'],
  ['is smaller than it claims', { size: 200 }, 'ERR_ENTRY_DAMAGED'],
  ['is not the deflate stream it claims', { method: 8 }, 'ERR_ENTRY_DAMAGED'],
  ['has another name in its local header', { local: { name: 'b.txt' } }, 'ERR_ENTRY_DAMAGED'],
  ['is encrypted', { flags: 1 }, 'ERR_ENTRY_UNSUPPORTED'],
  ['is packed with LZMA', { method: 14 }, 'ERR_ENTRY_UNSUPPORTED'],
])('does not read an entry that %s', async (_, oddity, code) => {
  const { dataFiles } = await open({ ...DATA, ...oddity });
  await expect(dataFiles[0].read('xmlBytes')).rejects.toMatchObject({ code });
});

it('bounds entries and expansion, but lets a small file compress well', async () => {
  const many = makeZip(Array.from({ length: 20_001 }, (_, index) => ({ name: `${index}` })));
  await expect(openContainer(memorySource('a', many))).rejects.toMatchObject({
    details: { limit: 'containerEntries' },
  });
  await expect(open({ ...DATA, deflate: true, size: 2 ** 30 })).rejects.toMatchObject({
    details: { limit: 'containerExpansion' },
  });
  const [large] = (await open({ ...DATA, deflate: true, size: 100_000_000 })).entries;
  await expect(large.read('xmlBytes')).rejects.toMatchObject({ details: { limit: 'containerExpansion' } });
  expect((await open({ name: 'zeros', data: Buffer.alloc(5_000_000), deflate: true })).dataFiles[0].size).toBe(
    5_000_000,
  );
});

it.each([
  ['../../b.txt', 'b.txt'],
  ['/etc/b.txt', 'b.txt'],
  ['..', '_._'],
  ['.profile', '_.profile'],
  ['NUL.txt', '_NUL.txt'],
  ['a:b\u202efdp.exe', 'a_b_fdp.exe'],
  [`${'ž'.repeat(500)}.pdf`, `${'ž'.repeat(118)}.pdf`],
])('extracts entry %# inside the folder, once', async (name, expected) => {
  const folder = temporaryFolder();
  const [entry] = (await open({ name, data: 'content' })).entries;
  const path = await extractEntry(entry, folder);
  expect([dirname(path), basename(path), readFileSync(path, 'utf8')]).toEqual([folder, expected, 'content']);
  await expect(extractEntry(entry, folder)).rejects.toMatchObject({ code: 'ERR_OUTPUT_EXISTS' });
  expect(readdirSync(folder)).toEqual([expected]);
});
