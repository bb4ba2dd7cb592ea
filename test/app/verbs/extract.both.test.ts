import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { extract } from '../../../app/verbs/extract.js';
import { sign } from '../../../app/verbs/sign.js';
import { memoryFile, temporaryFile, temporaryFolder } from '../../support/files.js';
import { signerFor } from '../../support/signing.js';
import { container, listing, makeIssuers, tsd, tsdLink, tsdMetadata } from '../../support/wrappers.js';

const issuers = makeIssuers();
const p7m = issuers.cms('The deed.', '-nodetach');
const contentsOf = async (input) =>
  Object.fromEntries((await extract(input)).files.map(({ name, bytes }) => [name, Buffer.from(bytes).toString()]));

function signedContainer(files, unsigned = {}) {
  const manifest = listing('META-INF/signature.p7s', files);
  return container('e', {
    ...files,
    ...unsigned,
    'META-INF/ASiCManifest.xml': manifest,
    'META-INF/signature.p7s': issuers.cms(manifest),
  });
}

async function signedXml(file, packaging) {
  const { bytes } = await sign(file, { signer: await signerFor(issuers.signer), packaging });
  return memoryFile('signed.xml', bytes);
}

describe('what comes out', () => {
  test.each([
    ['deed.txt.p7m', p7m],
    ['deed.txt.P7M', p7m.toString('base64')],
    ['deed.txt.p7m.p7m', issuers.cms(p7m, '-nodetach -stream')],
    ['deed.txt.tsd', tsd({ content: 'The deed.', links: [tsdLink(issuers.token('The deed.'))], chunk: 4 })],
  ])('of %s', async (name, bytes) => {
    expect(await contentsOf(memoryFile(name, bytes))).toEqual({ 'deed.txt': 'The deed.' });
  });

  test('is said not to be verified, and a timestamp is not called a signature', async () => {
    const result = await extract(
      memoryFile('deed.txt.p7m.tsd', tsd({ content: p7m, links: [tsdLink(issuers.token(p7m))] })),
    );
    expect(result).toMatchObject({ verified: false, notice: expect.stringMatching(/not verifying/) });
    expect(result.files).toMatchObject([{ name: 'deed.txt.p7m', protection: 'timestamp', size: p7m.length }]);
  });

  test('of a container is only what a signature names', async () => {
    const result = await extract(signedContainer({ 'deed.txt': 'The deed.' }, { 'added.txt': 'Added.' }));
    expect(result).toMatchObject({ files: [{ name: 'deed.txt', protection: 'signature' }], leftOut: ['added.txt'] });
    expect(await contentsOf(await signedXml(memoryFile('deed.txt', 'The deed.'), 'asice'))).toEqual({
      'deed.txt': 'The deed.',
    });
  });

  test.each([
    ['deed.txt', 'The deed.'],
    ['deed.xml', '<?style a="b"?>\n<deed xmlns:q="urn:q" type="q:a">1 &gt; 0</deed>'],
  ])('of an enveloping signature is %s', async (name, content) => {
    expect(await contentsOf(await signedXml(memoryFile(name, content), 'enveloping'))).toEqual({ [name]: content });
  });

  test('of an enveloping signature has no unsigned object or comment', async () => {
    const { bytes } = await signedXml(memoryFile('deed.xml', '<deed>1</deed>'), 'enveloping');
    const added = bytes
      .toString()
      .replace('<deed>', '<deed><!--0-->')
      .replace('</ds:Signature>', '<ds:Object>Added.</ds:Object>$&');
    expect(await contentsOf(memoryFile('a.xml', added))).toEqual({ 'deed.xml': '<deed>1</deed>' });
    expect((await extract(memoryFile('a.xml', added))).leftOut).toEqual([expect.stringContaining('Object')]);
  });

  test('of DigiDoc is each signed DataFile', async () => {
    const dataFile = (id) =>
      `<DataFile ContentType="EMBEDDED_BASE64" Filename="${id}.txt" Id="${id}">VGhlIGRlZWQu\n</DataFile>`;
    const { bytes } = await signedXml(memoryFile('deed.txt', 'x'), 'detached');
    const signature = /<ds:Signature .*<\/ds:Signature>/s
      .exec(bytes.toString())[0]
      .replace('URI="deed.txt"', 'URI="#D0"');
    const root = '<SignedDoc xmlns="http://www.sk.ee/DigiDoc/v1.3.0#" format="DIGIDOC-XML" version="1.3">';
    const file = memoryFile('a.ddoc', `${root}${dataFile('D0')}${dataFile('D1')}${signature}</SignedDoc>`);
    expect(await contentsOf(file)).toEqual({ 'D0.txt': 'The deed.' });
  });

  test.each([
    ['<CONTENT Id="D0" MimeType="text/xml"><deed>1</deed></CONTENT>', { 'a.content.xml': '<deed>1</deed>' }],
    ['<original Id="D0" encoding="base64">JVBERi0x</original>', { 'a.content.pdf': '%PDF-1' }],
  ])('of a signature beside %s is the file in it', async (element, expected) => {
    const { bytes } = await signedXml(memoryFile('deed.txt', 'x'), 'detached');
    const signature = /<ds:Signature .*<\/ds:Signature>/s
      .exec(bytes.toString())[0]
      .replace('URI="deed.txt"', 'URI="#D0"');
    expect(await contentsOf(memoryFile('a.xsig', `<root>${element}${signature}</root>`))).toEqual(expected);
  });

  test('is nothing, for a file that wraps nothing', async () => {
    const files = [
      memoryFile('a.pdf', '%PDF-1.7\n'),
      memoryFile('a.p7s', issuers.cms('The deed.')),
      memoryFile('a.tsr', issuers.response('The deed.')),
      await signedXml(memoryFile('a.xml', '<a/>'), 'enveloped'),
      await signedXml(memoryFile('a.txt', 'a'), 'detached'),
    ];
    for (const file of files) await expect(extract(file)).rejects.toMatchObject({ code: 'ERR_NOTHING_TO_EXTRACT' });
    await expect(extract(container('e', { 'a.txt': 'a' }))).rejects.toMatchObject({ code: 'ERR_NO_SIGNATURE' });
  });

  test('is refused after too many layers', async () => {
    let nested = p7m;
    for (let layer = 0; layer < 8; layer++) nested = issuers.cms(nested, '-nodetach');
    await expect(extract(memoryFile('a.p7m', nested))).rejects.toMatchObject({ code: 'ERR_LIMIT' });
  });
});

describe('writing', () => {
  test('streams a large file into a new folder', async () => {
    const large = randomBytes(3 * 1024 * 1024);
    const outDir = join(temporaryFolder(), 'new');
    await extract(temporaryFile('large.bin.p7m', issuers.cms(large, '-nodetach -stream')), { outDir });
    expect(readFileSync(join(outDir, 'large.bin')).equals(large)).toBe(true);
  });

  test('gives every file a safe name of its own, inside the folder', async () => {
    const names = ['../up.txt', 'C:/win.txt', 'CON', 'a/b.txt', 'a', 'Deed.txt', 'deed.txt', '.profile', 'DEED~1.TXT'];
    const outDir = temporaryFolder();
    const { files } = await extract(signedContainer(Object.fromEntries(names.map((name) => [name, name]))), { outDir });
    expect(files.map(({ output }) => relative(outDir, output))).toEqual(
      ['up.txt', 'C_/win.txt', '_CON', 'a/b.txt', 'a (2)', 'Deed.txt', 'deed (2).txt', '_.profile', 'DEED_1.TXT'].map(
        (name) => join(name),
      ),
    );
    expect(files.map(({ output }) => readFileSync(output, 'utf8'))).toEqual(names);
  });

  test('writes nothing when one file is in the way, unless asked', async () => {
    const [input, outDir] = [signedContainer({ 'a.txt': 'A', 'b.txt': 'B' }), temporaryFolder()];
    writeFileSync(join(outDir, 'b.txt'), 'Mine.');
    await expect(extract(input, { outDir })).rejects.toMatchObject({ code: 'ERR_OUTPUT_EXISTS' });
    expect(readdirSync(outDir)).toEqual(['b.txt']);
    await extract(input, { outDir, overwrite: true });
    expect(readFileSync(join(outDir, 'b.txt'), 'utf8')).toBe('B');
  });

  test('leaves nothing of a container with a damaged entry', async () => {
    const manifest = listing('META-INF/signature.p7s', { 'a.txt': 'A', 'b.txt': 'B' });
    const files = {
      'a.txt': 'A',
      'META-INF/ASiCManifest.xml': manifest,
      'META-INF/signature.p7s': issuers.cms(manifest),
    };
    const outDir = temporaryFolder();
    const input = container('e', files, [{ name: 'b.txt', data: 'BBBB', deflate: true, size: 1 }]);
    await expect(extract(input, { outDir })).rejects.toMatchObject({ code: 'ERR_ENTRY_DAMAGED' });
    expect(readdirSync(outDir)).toEqual([]);
  });

  test('never goes through a link', async () => {
    const [outDir, elsewhere] = [temporaryFolder(), temporaryFolder()];
    mkdirSync(join(elsewhere, 'folder'));
    writeFileSync(join(elsewhere, 'mine.txt'), 'Mine.');
    symlinkSync(join(elsewhere, 'folder'), join(outDir, 'sub'));
    symlinkSync(join(elsewhere, 'mine.txt'), join(outDir, 'deed.txt'));
    const options = { outDir, overwrite: true };
    await expect(extract(signedContainer({ 'sub/a.txt': 'A' }), options)).rejects.toMatchObject({
      code: 'ERR_FILE_ACCESS',
    });
    await extract(memoryFile('deed.txt.p7m', p7m), options);
    expect([readdirSync(join(elsewhere, 'folder')), readFileSync(join(elsewhere, 'mine.txt'), 'utf8')]).toEqual([
      [],
      'Mine.',
    ]);
  });

  test('never replaces the input', async () => {
    const path = temporaryFile(
      'a.tsd',
      tsd({ content: 'A', metadata: tsdMetadata('a.tsd', false), links: [tsdLink(issuers.token('A'))] }),
    );
    await expect(extract(path, { outDir: join(path, '..'), overwrite: true })).rejects.toMatchObject({
      code: 'ERR_OUTPUT_IS_INPUT',
    });
  });
});
