/** Entries that unpack over a signed file, or not as a file at all. */
import { spawnSync } from 'node:child_process';
import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { countersign, createSigner, openPem, sign } from '../../../app/index.js';
import { available, memoryFile, publicData, temporaryFile, temporaryFolder } from '../../support/files.js';
import { extraField, makeZip, unicodePath } from '../../support/zip.js';
import { checkOf, Forged, makeWorld, manifestListing, signatureFile, verdictOf } from './forge.js';

const { root, signer, judge, report } = makeWorld();
const [UTF8, UNIX] = [1 << 11, 3];
const FAILED = 'TOTAL_FAILED FORMAT_FAILURE';
const mode = (bits) => bits * 0x10000;

/** The entries in `signed` hold "Deed", and those in `added` "Dead". */
function containerOf(signed, added = [], uriOf = encodeURIComponent) {
  const entriesOf = (all, data) =>
    all.map((each) => ({ flags: UTF8, system: UNIX, data, ...(typeof each === 'string' ? { name: each } : each) }));
  const names = entriesOf(signed).map(({ name }) => name);
  const references = names.map((name) => ({ uri: uriOf(name), data: 'Deed' }));
  return makeZip([
    { name: 'mimetype', data: 'application/vnd.etsi.asic-e+zip' },
    ...entriesOf(signed, 'Deed'),
    { name: 'META-INF/manifest.xml', data: manifestListing(names) },
    { name: 'META-INF/signatures0.xml', data: signatureFile(new Forged(signer, { references })) },
    ...entriesOf(added, 'Dead'),
  ]);
}
const judged = (...parts) => judge(memoryFile('a.asice', containerOf(...parts)));

const asiLink = Buffer.from('ffa10000000000000000', 'hex');
const withNul = Buffer.from('deed.txt\0\xff', 'latin1');
/** With each of these, Info-ZIP leaves something else than the signed deed.txt. */
const AGAINST_UNZIP = {
  'a version number': [['deed.txt'], ['deed.txt;1']],
  'an empty version number': [['deed.txt'], ['deed.txt;']],
  'a control character': [['deed.txt'], ['de\x01ed.txt']],
  DEL: [['deed.txt'], ['deed.txt\x7f']],
  NUL: [['deed.txt'], ['deed.txt\0.png']],
  'the byte FF': [['deed.txt'], [{ name: Buffer.from('deed.txt\xff', 'latin1'), flags: 0 }]],
  'a name behind a Unicode path': [['deed.txt'], [{ name: withNul, extra: unicodePath(withNul, 'annex.txt') }]],
  'an absolute path': [['deed.txt'], ['/deed.txt']],
  'a parent folder': [['deed.txt'], ['../deed.txt']],
  'a path that is cut off': [['deed.txt'], [`${'./'.repeat(2043)}/deed.txt.png`]],
  'a link': [[{ name: 'deed.txt', attributes: mode(0o120777) }]],
  'a link from MS-DOS': [[{ name: 'deed.txt', system: 0, attributes: mode(0o120644) }]],
  'a link by an ASi field': [
    [{ name: 'deed.txt', extra: extraField(0x756e, Buffer.from(Uint32Array.of(crc32(asiLink)).buffer), asiLink) }],
  ],
  'a volume label': [[{ name: 'deed.txt', system: 0, attributes: 0x08 }]],
};

describe.each(Object.entries(AGAINST_UNZIP))('%s', (_, parts) => {
  it('fails', async () => expect(verdictOf(await judged(...parts))).toBe(FAILED));

  it.skipIf(process.platform !== 'linux' || !available(!spawnSync('unzip', ['-v']).error, 'unzip'))(
    'does deceive unzip',
    () => {
      const isSignedFileAfterUnzip = (bytes) => {
        const path = join(temporaryFolder(), 'deed.txt');
        spawnSync('unzip', ['-oq', temporaryFile('a.zip', bytes), '-d', join(path, '..')]);
        return lstatSync(path, { throwIfNoEntry: false })?.isFile() === true && readFileSync(path, 'utf8') === 'Deed';
      };
      expect([containerOf(['deed.txt']), containerOf(...parts)].map(isSignedFileAfterUnzip)).toEqual([true, false]);
    },
  );
});

it.each([
  ['deed.txt', 'deed.txt::$DATA'],
  ['deed.txt', 'deed.txt:notes'],
  ['papers/deed.txt', 'papers::$INDEX_ALLOCATION/deed.txt'],
  ['contract of sale.docx', 'CONTRA~1.DOC'],
  ['contract of sale.docx', 'co3f1a~1.doc'],
  ['signed papers/deed.txt', 'SIGNED~1/deed.txt'],
  ['papers/deed.txt', 'papers\\deed.txt'],
  ['papers/deed.txt', 'papers//deed.txt'],
  ['papers/deed.txt', 'papers./deed.txt'],
  ['papers/deed.txt', 'papers'],
  ['deed.txt', 'deed.txt/..namedfork/rsrc'],
  ['deed.txt', 'deed.txt/'],
  ['deed.txt', 'C:deed.txt'],
  ['deed.txt', '\\\\?\\C:\\deed.txt'],
  ['deed.txt', 'de\u200ced.txt'],
  ['deed.txt', '\ufeffdeed.txt'],
  ['deed.txt', 'deed\uff0etxt'],
  ['deed.txt', ' deed.txt '],
  ['deed.txt', 'annex\n.txt'],
  ['deed.txt', 'CON.txt'],
  ['deed.txt', `${'./'.repeat(40)}deed.txt`],
  ['deed.', 'deed_'],
  ['straße.txt', 'STRAẞE.txt'],
  ['deed_1.txt', 'deed?1.txt'],
  ['déed.txt', 'd#U00e9ed.txt'],
  ['aux.txt', '_aux.txt'],
  ['C:/deed.txt', 'deed.txt'],
  [{ name: 'é.txt', flags: 0 }, '├⌐.txt'],
])('fails the signed %j beside an unsigned %j', async (signed, added) => {
  expect(verdictOf(await judged([signed]))).toBe('TOTAL_PASSED');
  expect(verdictOf(await judged([signed], [added]))).toBe(FAILED);
});

it.each([
  ['a pipe', { attributes: mode(0o010644) }],
  ['a device', { attributes: mode(0o020644) }],
  ['a Unix folder', { attributes: mode(0o040755) }],
  ['a DOS folder', { attributes: 0x10 }],
  ['a reparse point', { attributes: 0x400 }],
  ["a link by libarchive's field", { local: { extra: extraField(0x6c78, Buffer.from('0514030000ffa1', 'hex')) } }],
])('fails a signed file that is marked as %s', async (_, marks) => {
  expect(verdictOf(await judged([{ name: 'deed.txt', ...marks }]))).toBe(FAILED);
});

it('fails an unsigned link, through which a signed file would be written elsewhere', async () => {
  expect(verdictOf(await judged(['deed.txt'], [{ name: 'x/', data: '', attributes: mode(0o120777) }]))).toBe(FAILED);
});

it.each([
  ['Minutes 10:30.txt', 'Minutes 10:45.txt'],
  ['töö.txt', 'too.txt'],
  ['deed.txt', 'deed;1.txt'],
  ['deed.txt', 'deed.txt~'],
  ['deed.txt', 'PHOTO~1.JPG'],
  ['papers/deed.txt', 'deed.txt'],
])('takes the signed %j and an unsigned %j for two files', async (signed, added) => {
  expect(await judged([signed], [added])).toMatchObject({
    indication: 'TOTAL_PASSED',
    coverage: { uncovered: [added] },
  });
});

it('has nothing to say about ordinary attributes and folders', async () => {
  const folder = { name: 'papers/', data: '', attributes: mode(0o040755) + 0x10 };
  const file = { name: 'papers/deed.txt', attributes: mode(0o100755) + 0x21 };
  expect(checkOf(await judged([file], [folder]), 'container-format').status).toBe('passed');
});

it('gives every finding, and keeps a flood of one kind from hiding another', async () => {
  const flood = Array.from({ length: 50 }, (_, index) => ({ name: `../${index}/`, data: '' }));
  const bytes = Buffer.concat([containerOf(['deed.txt'], [...flood, 'deed.txt;1']), Buffer.from('\n')]);
  const { reason, warnings } = await judge(memoryFile('a.asice', bytes));
  expect(reason).toContain('can replace "deed.txt"');
  for (const words of ['points outside', '50 faults', 'follows the end', 'omits deed.txt;1']) {
    expect(warnings).toContainEqual(expect.stringContaining(words));
  }
  expect(warnings.length).toBeLessThan(12);
});

it('takes + for a space only where no entry has the plus', async () => {
  const withPlus = (name) => name.replace(' ', '+');
  expect(verdictOf(await judged(['a b.txt'], [], withPlus))).toBe('TOTAL_PASSED');
  expect(verdictOf(await judged(['a b.txt'], ['a+b.txt'], withPlus))).toMatch(/^TOTAL_FAILED/);
  expect(verdictOf(await judged(['a b.txt'], [], () => 'a%2Bb.txt'))).toBe('SIGNED_DATA_NOT_FOUND');
});

it.each(['./mimetype', './META-INF/manifest.xml', 'META-INF/signature1.xml'])(
  'counts an added %s as unsigned',
  async (name) => {
    const { coverage } = await judged(['deed.txt'], [{ name, data: '<Price>1</Price>' }]);
    expect(coverage).toMatchObject({ complete: false, uncovered: [name] });
  },
);

describe('signing', async () => {
  const holder = root.issue();
  const options = {
    signer: createSigner(await openPem({ key: holder.keyFile(), certificate: holder.certificateFile() })),
  };
  const signNames = (names) =>
    sign(
      names.map((name) => memoryFile(name, name)),
      { ...options, packaging: 'asice' },
    );

  it.each([
    [['deed.txt', 'deed.txt;1', 'DEED.TXT']],
    [['CONTRA~1.TXT', 'contract of sale.txt', 'aux.txt']],
    [['at 10:30.txt', 'a+b.txt', 'a b.txt', 'a%20b.txt']],
    [['one/deed.txt', 'two/deed.txt', './annex.txt']],
  ])('writes a container that passes for %j, also with a counter-signature and a second signer', async (names) => {
    const first = memoryFile('a.asice', (await signNames(names)).bytes);
    const second = memoryFile('a.asice', (await countersign(first, options)).bytes);
    const { indication, signatures, whollySigned } = await report(
      memoryFile('a.asice', (await sign(second, options)).bytes),
    );
    expect([indication, signatures.length, whollySigned]).toEqual(['TOTAL_PASSED', 3, true]);
  });

  it.each(['mimetype;1', 'mimetype.', 'mimetype::$DATA', '%6dimetype', './mimetype', 'META-INF.', 'mimetype/a'])(
    'refuses a file named %j',
    (name) => expect(signNames([name])).rejects.toMatchObject({ code: 'ERR_ENTRY_NAME' }),
  );

  it.each([
    ['a link', containerOf([{ name: 'deed.txt', attributes: mode(0o120777) }])],
    ['a file that unpacks over a signed one', containerOf(['deed.txt'], ['deed.txt;1'])],
    ['a file that unpacks over its mimetype', containerOf(['deed.txt'], ['mimetype;1'])],
  ])('does not add to a container with %s', async (_, bytes) => {
    await expect(sign(memoryFile('a.asice', bytes), options)).rejects.toMatchObject({ code: 'ERR_CONTAINER_DAMAGED' });
  });
});

const qualified = publicData('qualified');

it.skipIf(!qualified).each([
  ['BDOC-1.0.bdoc', { entry: 'META-INF/signature0.xml', integrity: 'intact', indication: 'INDETERMINATE' }],
  ['Signature-A-SK_DIT-13.asice', { entry: './META-INF/signatures.xml' }],
  ['no-signed-file.asice', { subIndication: 'FORMAT_FAILURE', reason: 'The container holds no data file.' }],
  ['plus-for-space.bdoc', { integrity: 'intact', coverage: { complete: true } }],
])('reads the real %s', async (name, expected) => {
  expect(await judge(join(qualified, 'odd', name))).toMatchObject(expected);
});
