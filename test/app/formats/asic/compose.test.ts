import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  assertStorable,
  newContainer,
  nextSignatureName,
  withSignatureFiles,
} from '../../../../app/formats/asic/compose.js';
import { openContainer } from '../../../../app/formats/asic/container.js';
import { readManifest } from '../../../../app/formats/asic/manifest.js';
import { centralDirectory, dosTime, localHeader } from '../../../../app/zip/records.js';
import { writeZip, zipToBytes } from '../../../../app/zip/writer.js';
import { writeAtomically } from '../../../../app/common/atomic-write.js';
import { memorySource, openSource } from '../../../../app/common/source.js';
import { digestSource } from '../../../../app/webcrypto/source-digest.js';
import { available, temporaryFile, temporaryFolder } from '../../../support/files.js';
import { makeZip } from '../../../support/zip.js';

const NAME = 'č "1" & 100%+#.pdf';
const file = (source) => ({ source, mediaType: 'application/pdf' });
const items = () =>
  newContainer(
    [file(memorySource(NAME, Buffer.from('pages'))), file(memorySource('empty', Buffer.of()))],
    Buffer.from('<s/>'),
    'SHA-256',
  );

async function write(content) {
  const path = join(temporaryFolder(), 'a.asice');
  await writeAtomically(path, (handle) => writeZip(content, handle));
  return path;
}

/** An entry of 5 GB of zeros, as a hole in the file, and a small one after it. */
function sparseZip64() {
  const path = join(temporaryFolder(), 'large.zip');
  const common = { method: 0, modified: dosTime(new Date()), crc32: 0 };
  const large = { ...common, name: 'large', size: 5e9, packedSize: 5e9, offset: 0 };
  const small = {
    ...common,
    name: 'small',
    size: 1,
    packedSize: 1,
    crc32: 0x8cdc1683,
    offset: localHeader(large).length + 5e9,
  };
  const entry = Buffer.concat([localHeader(small), Buffer.from('x')]);
  const end = Buffer.concat([entry, centralDirectory([large, small], small.offset + entry.length)]);
  const descriptor = openSync(path, 'w');
  writeSync(descriptor, localHeader(large));
  writeSync(descriptor, end, 0, end.length, small.offset);
  closeSync(descriptor);
  return path;
}

it('starts with the mimetype, where file(1) and validators look for it', async () => {
  const bytes = await zipToBytes(items());
  expect(bytes.toString('latin1', 30, 69)).toBe('mimetypeapplication/vnd.etsi.asic-e+zip');
  expect(bytes.readUInt16LE(6) & 8).toBe(0);
  const container = await openContainer(memorySource('a', bytes));
  expect(container.faults).toEqual([]);
  expect([...(await readManifest(container)).keys()]).toEqual([NAME, 'empty']);
});

it('adds and replaces signature files, and copies the rest as it is packed', async () => {
  const original = makeZip([
    { name: 'a.txt', data: 'text '.repeat(100), deflate: true },
    { name: 'META-INF/signatures1.xml', data: 'old' },
    { name: 'mimetype', data: 'application/vnd.etsi.asic-e+zip', deflate: true },
  ]);
  const before = await openContainer(memorySource('a', original));
  const files = new Map([
    ['META-INF/signatures1.xml', Buffer.from('extended')],
    [nextSignatureName(before), Buffer.from('second')],
  ]);
  const { entries } = await openContainer(await openSource(await write(withSignatureFiles(before, files))));
  const described = entries.map(async (entry) => [entry.name, entry.packed.method, `${await entry.read('xmlBytes')}`]);
  expect(await Promise.all(described)).toEqual([
    ['mimetype', 0, 'application/vnd.etsi.asic-e+zip'],
    ['a.txt', 8, 'text '.repeat(100)],
    ['META-INF/signatures1.xml', 0, 'extended'],
    ['META-INF/signatures2.xml', 0, 'second'],
  ]);
});

it('refuses a file that changed after it was digested', async () => {
  const source = await openSource(temporaryFile('a.txt', 'pay 100'));
  await digestSource(source, 'SHA-256');
  writeFileSync(source.path, 'pay 900');
  await expect(write(newContainer([file(source)], Buffer.from('<s/>'), 'SHA-256'))).rejects.toMatchObject({
    code: 'ERR_FILE_CHANGED',
  });
});

it.each([[['mimetype']], [['META-INF/a']], [['../a']], [['a\\b']], [['a\nb']], [['a', 'a']]])(
  'refuses the names %j',
  (names) => {
    expect(() => assertStorable(names)).toThrow(expect.objectContaining({ code: 'ERR_ENTRY_NAME' }));
  },
);

it('reads back its ZIP64 records', async () => {
  const { entries, faults } = await openContainer(await openSource(sparseZip64()));
  expect([faults, entries[0].size, `${await entries[1].read('xmlBytes')}`]).toEqual([[], 5e9, 'x']);
});

describe.skipIf(!available(!spawnSync('unzip', ['-v']).error, 'unzip'))('unzip', () => {
  it('finds no fault, with or without ZIP64', async () => {
    expect(execFileSync('unzip', ['-tq', await write(items())]).toString()).toMatch(/^No errors/);
    expect(execFileSync('unzip', ['-p', sparseZip64(), 'small']).toString()).toBe('x');
  });
});
