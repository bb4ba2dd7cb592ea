/** More than one signature in a file: side by side, and one upon another. */
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { openDemo } from '../../../app/demo/demo.js';
import { createSigner } from '../../../app/keys/signer.js';
import { countersign, planCountersigning } from '../../../app/verbs/countersign.js';
import { extend } from '../../../app/verbs/extend.js';
import { planSigning, sign } from '../../../app/verbs/sign.js';
import { verify } from '../../../app/verbs/verify.js';
import { memoryFile, publicData, temporaryFile } from '../../support/files.js';
import { CONTRACT, entriesOf, newPath, PDF } from '../../support/signing.js';
import { ENVELOPED, hasXmlsec, reference, signWithXmlsec, template } from '../../support/xmlsec-templates.js';
import { makeZip } from '../../support/zip.js';
import { makePdf } from '../../support/pdf.js';

const corpus = publicData('corpus');
const [contract, scan] = [memoryFile('a.xml', CONTRACT), memoryFile('a.pdf', PDF)];
let signer, trust;

beforeAll(async () => {
  const demo = await openDemo();
  [signer, trust] = [createSigner(demo.signing), [demo.rootFile]];
});

async function made(verb, input, options = {}) {
  const result = await verb(input, { signer, offline: true, ...options });
  return { ...result, ...memoryFile('signed', result.bytes), id: result.signatureIds[0] };
}

async function expectLevels(file, levels) {
  const { signatures } = await verify(file, { trust, offline: true });
  expect(signatures).toMatchObject(levels.map((level) => ({ indication: 'TOTAL_PASSED', level })));
  expect(signatures.flatMap(({ timestamps }) => timestamps).filter(({ trusted }) => !trusted)).toEqual([]);
  return signatures;
}

const rezipped = async (file, change) =>
  memoryFile('a.asice', makeZip(change([...(await entriesOf(file))].map(([name, data]) => ({ name, data })))));

describe('a second signer', () => {
  test.each([contract, scan])('leaves an LTA signature on $name as it was', async (input) => {
    const first = await made(sign, input, { level: 'LTA' });
    expect((await planSigning(first)).earlierSignatures).toBe(1);
    await expectLevels(await made(sign, first), ['LTA', 'B']);
  });

  test.each([{ soleSigner: true }, { profile: 'facturae' }, { packaging: 'enveloping' }])(
    'is refused after %j, with a way out that works',
    async (options) => {
      const first = await made(sign, contract, options);
      const refusal = { code: 'ERR_BREAKS_SIGNATURE', details: { canCountersign: true } };
      const unused = { ...signer, sign: () => Promise.reject(new Error('The key was used.')) };
      await expect(planSigning(first)).rejects.toMatchObject(refusal);
      await expect(sign(first, { signer: unused })).rejects.toMatchObject(refusal);
      await expectLevels(await made(countersign, first), ['B', 'B']);
      await expectLevels(await made(sign, first, { packaging: 'asice' }), ['B']);
    },
  );

  test.skipIf(!hasXmlsec)('is refused only where it would break a plain XMLDSig signature', async () => {
    const over = (uri) =>
      memoryFile('a.xml', signWithXmlsec(`<a><item Id="i">1</item>${template(reference(uri, ENVELOPED))}</a>`));
    const refusal = { code: 'ERR_BREAKS_SIGNATURE', details: { canCountersign: false } };
    await expect(planSigning(over(''))).rejects.toMatchObject(refusal);
    await expect(planCountersigning(over(''))).rejects.toMatchObject({ code: 'ERR_NOT_XADES' });
    await expect(planSigning(over('#i'), { parent: '//item' })).rejects.toMatchObject(refusal);
    const { signatures } = await verify(await made(sign, over('#i')), { offline: true });
    expect(signatures.map(({ integrity }) => integrity)).toEqual(['intact', 'intact']);
  });

  test('is told of data inside an earlier signature', async () => {
    const { bytes } = await made(sign, scan, { packaging: 'enveloping' });
    const wrapped = memoryFile('a.xml', `<a>${String(bytes).replace(/^<\?.*\?>/, '')}</a>`);
    expect((await planSigning(wrapped)).warnings).toEqual([expect.stringContaining('will not cover')]);
  });

  test('is told when the first signature is already broken', async () => {
    const changed = memoryFile('a.xml', String((await made(sign, contract)).bytes).replace('1000', '9000'));
    expect((await planSigning(changed)).warnings).toEqual([expect.stringContaining('already broken')]);
    await expect(planCountersigning(changed)).rejects.toMatchObject({ code: 'ERR_SIGNATURE_BROKEN' });
  });

  test('signs the container that was shown, and writes only that', async () => {
    const { bytes } = await made(sign, memoryFile('a.txt', 'pay 1'));
    const changed = Buffer.from(bytes.toString('latin1').replace('pay 1', 'pay 9'), 'latin1');
    const expectedDigests = [createHash('sha256').update(bytes).digest('hex')];
    const refusal = { code: 'ERR_FILE_CHANGED' };
    await expect(sign(temporaryFile('a.asice', changed), { signer, expectedDigests })).rejects.toMatchObject(refusal);
    const path = temporaryFile('a.asice', bytes);
    const slow = { ...signer, sign: (data) => (writeFileSync(path, changed), signer.sign(data)) };
    await expect(sign(path, { signer: slow, output: newPath('b.asice') })).rejects.toMatchObject(refusal);
  });

  test('joins the one signature file of an ASiC-S container', async () => {
    const simple = await rezipped(await made(sign, scan), ([, data, , signature]) => [
      { name: 'mimetype', data: 'application/vnd.etsi.asic-s+zip' },
      data,
      { ...signature, name: 'META-INF/signatures.xml' },
    ]);
    const both = await made(sign, simple);
    expect((await expectLevels(both, ['B', 'B'])).map(({ entry }) => entry)).toEqual(
      Array(2).fill('META-INF/signatures.xml'),
    );
  });

  test('is refused for a container with duplicate entries', async () => {
    const doubled = await rezipped(await made(sign, scan), (entries) => [...entries, { name: 'a.pdf', data: 'other' }]);
    await expect(planSigning(doubled)).rejects.toMatchObject({ code: 'ERR_CONTAINER_DAMAGED' });
  });
});

describe('a counter-signature', () => {
  test.each([contract, scan])('signs the chosen signature of $name', async (input) => {
    const second = await made(sign, await made(sign, input, { level: 'LTA' }), { level: 'LTA' });
    await expect(planCountersigning(second)).rejects.toMatchObject({
      code: 'ERR_SIGNATURE_AMBIGUOUS',
      message: expect.stringContaining(second.id),
    });
    await expect(planCountersigning(second, { signature: 'x' })).rejects.toMatchObject({
      code: 'ERR_SIGNATURE_NOT_FOUND',
    });
    const third = await made(countersign, second, { signature: second.id, level: 'T' });
    const fourth = await made(countersign, third, { signature: third.id });
    const signatures = await expectLevels(fourth, ['LTA', 'LTA', 'T', 'B']);
    expect(signatures.map(({ countersigns }) => countersigns)).toEqual([null, null, 1, 2]);
  });

  test('under an archive timestamp can no longer change', async () => {
    const first = await made(sign, contract);
    const counter = await made(countersign, first);
    const sealed = await made(extend, counter, { level: 'LTA', signature: first.id });
    expect(sealed.warnings).toEqual([expect.stringContaining('without its revocation evidence')]);
    const refusal = { code: 'ERR_BREAKS_SIGNATURE' };
    await expect(planCountersigning(sealed, { signature: counter.id })).rejects.toMatchObject(refusal);
    await expect(made(extend, sealed, { level: 'T', signature: counter.id })).rejects.toMatchObject(refusal);
    const renewed = await made(extend, sealed, { level: 'LTA' });
    expect(renewed.warnings).toEqual([expect.stringContaining('stays at level B')]);
    await expectLevels(renewed, ['LTA', 'B']);
  });

  test('has no empty container for properties of data', async () => {
    const { bytes } = await made(countersign, await made(sign, contract));
    expect(String(bytes).match(/<xades:SignedDataObjectProperties/g)).toHaveLength(1);
  });

  test('on a detached signature says when the data was not there to check', async () => {
    const detached = await made(sign, scan, { packaging: 'detached' });
    expect((await made(countersign, detached)).warnings).toEqual([expect.stringContaining('"a.pdf" was not supplied')]);
    expect((await made(countersign, detached, { detached: [scan] })).warnings).toEqual([]);
  });

  test('needs a signature', async () => {
    await expect(planCountersigning(contract)).rejects.toMatchObject({ code: 'ERR_NO_SIGNATURE' });
    const pdf = { name: 'a.pdf', bytes: makePdf() };
    await expect(planCountersigning(pdf)).rejects.toMatchObject({ code: 'ERR_NO_SIGNATURE' });
    await expect(planCountersigning(scan)).rejects.toMatchObject({ code: 'ERR_MALFORMED_PDF' });
  });
});

describe.skipIf(!corpus)("other programs' files", () => {
  const REFUSALS = ['BREAKS_SIGNATURE', 'NOT_XADES', 'SIGNATURE_AMBIGUOUS', 'SIGNATURE_BROKEN', 'CONTAINER_DAMAGED'];
  const state = ({ integrity, timestamps }) => JSON.stringify([integrity, timestamps.map(({ intact }) => intact)]);

  test.each([sign, countersign])('keep every signature and timestamp through %o, or are refused', async (verb) => {
    let added = 0;
    for (const { id, file, detached: names = [] } of JSON.parse(readFileSync(join(corpus, 'cases.json'), 'utf8'))) {
      const [path, options] = [
        join(corpus, file),
        { offline: true, detached: names.map((name) => join(corpus, name)) },
      ];
      const result = await made(verb, path, options).catch((error) => {
        expect(REFUSALS, `${id}: ${error.message}`).toContain(error.code?.slice('ERR_'.length));
      });
      if (!result) continue;
      const [before, after] = await Promise.all([path, result].map((each) => verify(each, options)));
      const isNew = (signature) => signature.id === result.id;
      expect(after.signatures.find(isNew).integrity, id).toBe('intact');
      // A file that is not ASiC is signed whole, inside a new container.
      if (after.files.length === 1 && file.endsWith(after.files[0].name)) continue;
      expect(after.signatures.filter((each) => !isNew(each)).map(state), id).toEqual(before.signatures.map(state));
      added++;
    }
    expect(added).toBeGreaterThan(50);
  });
});
