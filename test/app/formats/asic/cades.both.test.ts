import { describe, expect, test } from 'vitest';
import { openSource } from '../../../../app/common/source.js';
import { openContainer } from '../../../../app/formats/asic/container.js';
import { sign } from '../../../../app/verbs/sign.js';
import { verify } from '../../../../app/verbs/verify.js';
import { memoryFile } from '../../../support/files.js';
import { signerFor } from '../../../support/signing.js';
import { container, listing, makeIssuers } from '../../../support/wrappers.js';

const issuers = makeIssuers();
const P7S = 'META-INF/signature001.p7s';
const LIST = 'META-INF/ASiCManifest001.xml';
const TST = 'META-INF/timestamp001.tst';
const ARCHIVE = 'META-INF/ASiCArchiveManifest.xml';
const data = { 'deed.txt': 'The deed.', 'annexes/é 1.txt': 'An annex.' };
const signedBy = (manifest) => ({ ...data, [LIST]: manifest, [P7S]: issuers.cms(manifest) });
const extended = signedBy(listing(P7S, data));

const check = (input, options = {}) => verify(input, { ...issuers.trust(), ...options });
const first = async (input) => (await check(input)).signatures[0];

describe('ASiC-E with CAdES', () => {
  test('passes without a manifest.xml, and covers every file', async () => {
    const report = await check(container('e', extended), { requireWhole: true });
    expect(report).toMatchObject({ format: 'asic-e', indication: 'TOTAL_PASSED', whollySigned: true, warnings: [] });
    expect(report.signatures).toMatchObject([{ integrity: 'intact', level: 'B', packaging: 'container' }]);
  });

  const forged = { ...data, 'deed.txt': 'Another.' };
  test.each([
    ['a changed file', { 'deed.txt': 'Another.' }, 'HASH_FAILURE'],
    ['a changed file and a manifest to match', { ...forged, [LIST]: listing(P7S, forged) }, 'HASH_FAILURE'],
    ['an absent file', { 'deed.txt': undefined }, 'SIGNED_DATA_NOT_FOUND'],
    ['an absent manifest', { [LIST]: undefined }, 'SIGNED_DATA_NOT_FOUND'],
    ['a signature over content of its own', { [P7S]: issuers.cms('Other.', '-nodetach') }, 'HASH_FAILURE'],
  ])('is broken by %s', async (_, changes, subIndication) => {
    expect(await first(container('e', { ...extended, ...changes }))).toMatchObject({
      integrity: 'broken',
      subIndication,
    });
  });

  test.each([
    ['a lookalike', [{ name: 'DEED.TXT', data: 'Another.' }]],
    ['a second entry of one name', [{ name: 'deed.txt', data: 'Another.' }]],
    ['a link', [{ name: 'link', data: '/etc', system: 3, attributes: 0o120777 * 65536 }]],
    ['a second manifest', [{ name: 'META-INF/ASiCManifest002.xml', data: listing(P7S, forged) }]],
  ])('fails with %s', async (_, more) => {
    expect(await first(container('e', extended, more))).toMatchObject({
      indication: 'TOTAL_FAILED',
      subIndication: 'FORMAT_FAILURE',
    });
  });

  test('a manifest of no files signs nothing', async () => {
    expect((await first(container('e', signedBy(listing(P7S, {}))))).subIndication).toBe('FORMAT_FAILURE');
  });

  test('an unknown digest is not called a change', async () => {
    const signature = await first(container('e', signedBy(listing(P7S, data, 'urn:unknown'))));
    expect(signature).toMatchObject({ integrity: 'unchecked', indication: 'INDETERMINATE' });
  });

  test.each(['added.txt', 'META-INF/added.txt', 'META-INF/ASiCManifest002.xml'])('leaves out %s', async (name) => {
    const report = await check(container('e', { ...extended, [name]: 'Added.' }));
    expect(report).toMatchObject({ indication: 'TOTAL_PASSED', whollySigned: false });
    expect(report.signatures[0].coverage.uncovered).toEqual([name]);
  });

  test('a damaged signature file keeps the container from passing', async () => {
    const report = await check(container('e', { ...extended, 'META-INF/signature002.p7s': 'junk' }));
    expect(report.signatures.map(({ indication }) => indication === 'TOTAL_PASSED')).toEqual([true, false]);
    expect(report.indication).not.toBe('TOTAL_PASSED');
  });

  test("an archive manifest's timestamp protects the signature only while all its entries match", async () => {
    const archive = listing(TST, extended);
    const archived = { ...extended, [ARCHIVE]: archive, [TST]: issuers.token(archive) };
    const report = await check(container('e', archived), { requireWhole: true });
    expect(report).toMatchObject({ indication: 'TOTAL_PASSED', timestamps: [{ type: 'container', trusted: true }] });
    const replaced = await first(container('e', { ...archived, [P7S]: issuers.cms(extended[LIST]) }));
    expect(replaced).toMatchObject({ integrity: 'intact', timestamps: [{ intact: false, trusted: false }] });
  });

  test('beside XAdES, both are verified, in the order of their files', async () => {
    const { bytes } = await sign(memoryFile('deed.txt', 'The deed.'), {
      signer: await signerFor(issuers.signer),
      packaging: 'asice',
    });
    const files = {};
    for (const entry of (await openContainer(await openSource({ name: 'a', bytes }))).entries) {
      files[entry.name] = await entry.read('xmlBytes');
    }
    const report = await check(container('e', { ...files, ...extended }));
    expect(report.signatures.map(({ indication, coverage }) => [indication, coverage.complete])).toEqual([
      ['TOTAL_PASSED', true],
      ['TOTAL_PASSED', false],
    ]);
    const spoiled = await check(container('e', { ...files, ...extended, 'annexes/é 1.txt': 'Another.' }));
    expect(spoiled.signatures.map(({ integrity }) => integrity)).toEqual(['broken', 'intact']);
  });
});

describe('ASiC-S with CAdES', () => {
  const simple = { 'deed.txt': 'The deed.', 'META-INF/signature.p7s': issuers.cms('The deed.') };

  test.each([
    ['sound', {}, null],
    ['with no mimetype', { mimetype: undefined }, null],
    ['changed', { 'deed.txt': 'Another.' }, 'HASH_FAILURE'],
    ['with a second file', { 'more.txt': 'More.' }, 'FORMAT_FAILURE'],
    [
      'whose signature encloses another text',
      { 'META-INF/signature.p7s': issuers.cms('Other.', '-nodetach') },
      'HASH_FAILURE',
    ],
  ])('%s', async (_, changes, subIndication) => {
    const report = await check(container('s', { ...simple, ...changes }));
    expect(report).toMatchObject({ format: 'asic-s', signatures: [{ subIndication }] });
  });

  test('an encrypted entry is not called changed', async () => {
    const input = container('s', { ...simple, 'deed.txt': undefined }, [
      { name: 'deed.txt', data: 'secret', flags: 1 },
    ]);
    expect((await first(input)).integrity).toBe('unchecked');
  });
});

describe('a container with timestamps only', () => {
  const simple = { 'deed.txt': 'The deed.', 'META-INF/timestamp.tst': issuers.token('The deed.') };
  const manifest = listing(TST, data);
  const listed = { ...data, [LIST]: manifest, [TST]: issuers.token(manifest) };
  const judged = async (kind, files) => (await check(container(kind, files), { timestampsOnly: true })).timestamped;

  test('passes only for those who ask for timestamps', async () => {
    expect(await judged('s', simple)).toMatchObject({ indication: 'TOTAL_PASSED', coverage: { complete: true } });
    expect(await judged('e', listed)).toMatchObject({ indication: 'TOTAL_PASSED', coverage: { complete: true } });
    expect(await check(container('s', simple))).toMatchObject({ indication: 'INDETERMINATE', signatures: [] });
  });

  test('fails when a file has changed, or could be overwritten', async () => {
    expect((await judged('s', { ...simple, 'deed.txt': 'Another.' })).subIndication).toBe('HASH_FAILURE');
    expect((await judged('e', { ...listed, 'deed.txt': 'Another.' })).subIndication).toBe('HASH_FAILURE');
    expect((await judged('e', { ...listed, 'DEED.TXT': 'Another.' })).subIndication).toBe('FORMAT_FAILURE');
  });

  test('reports an entry that no timestamp covers', async () => {
    expect((await judged('e', { ...listed, 'added.txt': '' })).coverage).toMatchObject({
      complete: false,
      uncovered: ['added.txt'],
    });
  });

  test('is unchecked when it does not say what a timestamp is for', async () => {
    expect((await judged('e', { ...listed, [LIST]: undefined })).subIndication).toBe('SIGNED_DATA_NOT_FOUND');
  });
});
