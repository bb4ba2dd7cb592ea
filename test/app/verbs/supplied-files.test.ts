/** Files that are given with a signature: which reference means which, and what becomes of one that none means. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { countersign, createSigner, openPem, sign, verifyBatch } from '../../../app/index.js';
import { memoryFile, temporaryFolder } from '../../support/files.js';
import { days, makeCa } from '../../support/pki.js';
import { envelop, Forged, makeContainer, makeWorld, signatureFile, tag, XADES } from '../validation/forge.js';

const { root, signer, report } = makeWorld();
const stranger = makeCa({ name: 'Stranger' }).issue();
const over = (files, who = signer, id = 'S') =>
  new Forged(who, { id, references: Object.entries(files).map(([uri, data]) => ({ uri, data })) });
const forged = memoryFile('contract.pdf', 'Forged');
const holder = root.issue();
const ours = { signer: createSigner(await openPem({ key: holder.keyFile(), certificate: holder.certificateFile() })) };

function onDisk(files) {
  const folder = temporaryFolder();
  return Object.entries(files).map(([name, content]) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), String(content));
    return join(folder, name);
  });
}

describe('a supplied file that no signature covers', () => {
  const container = makeContainer({
    'contract.pdf': 'Deed',
    'META-INF/signatures0.xml': signatureFile(over({ 'contract.pdf': 'Deed' })),
  });
  const first = new Forged(signer);
  const counter = new Forged(signer, { id: 'C', references: [{ uri: '#S-value', data: first.value }] });

  it.each([
    ['an enveloped signature', envelop(new Forged(signer)), []],
    ['a counter-signed one', envelop(first.add(tag('CounterSignature', XADES, String(counter)))), []],
    ['a container that holds its namesake', container, []],
    ['a detached signature and its data', over({ 'a.txt': 'A' }), [memoryFile('a.txt', 'A')]],
    ['its signed namesake', over({ 'contract.pdf': 'Deed' }), [memoryFile('contract.pdf', 'Deed')]],
  ])('does not pass beside %s', async (_, input, own) => {
    expect(await report(input, { detached: own })).toMatchObject({ indication: 'TOTAL_PASSED', whollySigned: true });
    const result = await report(input, { detached: [forged, ...own] });
    expect(result).toMatchObject({
      indication: 'INDETERMINATE',
      whollySigned: false,
      objection: { subIndication: 'SIGNED_DATA_NOT_FOUND', reason: expect.stringContaining('contract.pdf') },
    });
    expect(result.suppliedFiles[0]).toEqual({ name: 'contract.pdf', signatures: [] });
    for (const { coverage } of result.signatures) {
      expect(coverage).toMatchObject({ complete: false, uncovered: [expect.stringContaining('contract.pdf')] });
    }
  });

  it('is not one that is a copy of what the container or the enveloping signature holds', async () => {
    const genuine = memoryFile('contract.pdf', 'Deed');
    const enveloping = memoryFile('a.xml', (await sign(genuine, { ...ours, packaging: 'enveloping' })).bytes);
    for (const input of [container, enveloping]) {
      expect(await report(input, { detached: [genuine] })).toMatchObject({ indication: 'TOTAL_PASSED', warnings: [] });
      expect((await report(input, { detached: [memoryFile('contract.pdf', 'Dead')] })).indication).toBe(
        'INDETERMINATE',
      );
    }
  });

  it('is not the signed file itself, or a file that is given twice', async () => {
    const [signature, data] = onDisk({ 's.xml': over({ 'a.txt': 'A' }), 'a.txt': 'A' });
    expect((await report(signature, { detached: [data, data, signature] })).indication).toBe('TOTAL_PASSED');
  });
});

it('does not let a passing signature vouch for a file that only a stranger signed', async () => {
  const both = signatureFile(over({ 'a.txt': 'A' }), over({ 'contract.pdf': 'Forged' }, stranger, 'T'));
  expect(await report(both, { detached: [memoryFile('a.txt', 'A'), forged] })).toMatchObject({
    indication: 'INDETERMINATE',
    whollySigned: false,
    suppliedFiles: [{ signatures: [0] }, { signatures: [1] }],
    signatures: [{ indication: 'TOTAL_PASSED', coverage: { complete: false, uncovered: ['contract.pdf'] } }, {}],
  });
});

describe('signed files with one base name', () => {
  const signature = over({ 'one/deed.txt': 'One', 'two/deed.txt': 'Two' });
  const verdictWith = async (files) => {
    const { indication, signatures, missingData } = await report(signature, { detached: onDisk(files) });
    return [indication, signatures[0].integrity, ...missingData];
  };

  it.each([
    [{ 'two/deed.txt': 'Two', 'one/deed.txt': 'One' }, ['TOTAL_PASSED', 'intact']],
    [{ 'x/deed.txt': 'Two', 'y/deed.txt': 'One' }, ['TOTAL_PASSED', 'intact']],
    [{ 'one/deed.txt': 'Two', 'two/deed.txt': 'One' }, ['TOTAL_FAILED', 'broken']],
    [{ 'one/deed.txt': 'One', 'two/deed.txt': 'Too' }, ['TOTAL_FAILED', 'broken']],
    [{ 'x/deed.txt': 'One', 'y/deed.txt': 'Too' }, ['TOTAL_FAILED', 'broken']],
    [{ 'two/deed.txt': 'Two' }, ['INDETERMINATE', 'unchecked', 'one/deed.txt']],
    [{ 'deed.txt': 'Two' }, ['INDETERMINATE', 'unchecked', 'one/deed.txt']],
  ])('given as %j are %j', async (files, expected) => expect(await verdictWith(files)).toEqual(expected));

  it('are told apart when signing and adding to a signature too', async () => {
    const detached = [memoryFile('one/deed.txt', 'One'), memoryFile('two/deed.txt', 'Two')];
    const signed = memoryFile('s.xml', (await sign(detached, { ...ours, packaging: 'detached' })).bytes);
    const paths = onDisk({ 'two/deed.txt': 'Two', 'one/deed.txt': 'One' });
    const { bytes } = await countersign(signed, { ...ours, detached: paths });
    expect((await report(memoryFile('s.xml', bytes), { detached })).indication).toBe('TOTAL_PASSED');
  });
});

describe('a batch', () => {
  const [a, b] = [memoryFile('a', 'A'), memoryFile('b', 'B')];
  const [signsA, signsB] = [over({ a: 'A' }), over({ b: 'B' })];
  const enveloped = envelop(new Forged(signer));
  const [PASSED, OPEN, FAILED] = ['TOTAL_PASSED', 'INDETERMINATE', 'TOTAL_FAILED'];
  const trust = {
    offline: true,
    trust: [memoryFile('root', root.der)],
    evidence: [memoryFile('crl', root.crl({ thisUpdate: days(-1) }))],
  };

  async function indications(inputs, detached) {
    const all = [];
    for await (const result of verifyBatch(inputs, { ...trust, detached })) {
      expect(result.whollySigned).toBe(result.indication === PASSED);
      all.push(result.indication);
    }
    return all;
  }

  it.each([
    ['shares out the files', [signsA, signsB], [a, b], [PASSED, PASSED]],
    ['may mix packagings', [enveloped, signsB], [b], [PASSED, PASSED]],
    ['keeps one changed file from spoiling the rest', [signsA, signsB], [a, memoryFile('b', 'X')], [PASSED, FAILED]],
    ['passes nothing with a file that none signs', [signsA, signsB], [a, b, forged], [OPEN, OPEN]],
    ["does not take a stranger's word for a file", [enveloped, over({ b: 'B' }, stranger)], [b], [OPEN, OPEN]],
  ])('%s', async (_, signatures, detached, expected) => {
    const inputs = signatures.map((each, index) => memoryFile(`${index}.xml`, String(each)));
    expect(await indications(inputs, detached)).toEqual(expected);
  });

  it('gives each signature the namesake in its own folder', async () => {
    const signatures = { 'x/s.xml': over({ a: 'A' }), 'y/s.xml': over({ a: 'B' }) };
    const sound = onDisk({ ...signatures, 'y/a': 'B', 'x/a': 'A' });
    expect(await indications(sound.slice(0, 2), sound.slice(2))).toEqual([PASSED, PASSED]);
    const swapped = onDisk({ ...signatures, 'y/a': 'A', 'x/a': 'B' });
    expect(await indications(swapped.slice(0, 2), swapped.slice(2))).toEqual([FAILED, FAILED]);
  });
});
