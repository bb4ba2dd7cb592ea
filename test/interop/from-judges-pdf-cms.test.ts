/** The PDF, CMS and timestamp files that DSS and pyHanko make, good and spoiled, get their verdict from us. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { verify } from '../../app/verbs/verify.js';
import { temporaryFile, temporaryFolder } from '../support/files.js';
import { days } from '../support/pki.js';
import { entriesOf, newPath } from '../support/signing.js';
import { makeZip } from '../support/zip.js';
import { startDss } from './support/dss.mjs';
import { hasDss, hasPython, hasQpdf, LEVELS, startParties } from './support/parties.js';
import { orderForm, rewritten } from './support/pdf.js';
import { startPyhanko } from './support/pyhanko.mjs';

const ALGORITHMS = ['RSA', 'PSS', 'ECDSA'];
const PACKAGINGS = ['pades', 'cades', 'cades-detached', 'asice-cades', 'asics-cades'];

/** Every level of each packaging, with the algorithms in turn. */
const matrixOf = (packagings, levels = LEVELS) =>
  packagings
    .flatMap((packaging) => levels.map((level) => ({ packaging, level })))
    .map((each, index) => ({ ...each, algorithm: ALGORITHMS[index % ALGORITHMS.length] }));

const isContainer = (packaging) => packaging.startsWith('asic');
const inText = (change) => (bytes) => Buffer.from(change(bytes.toString('latin1')), 'latin1');
const changePrice = inText((text) => text.replace('Price 1000', 'Price 1001'));

/** Changes a byte of the first signature value that a 2048-bit RSA key made, in DER or in a PDF's hexadecimal. */
const changeValue = inText((text) =>
  // oxlint-disable-next-line no-control-regex
  text.replace(/(?<=\x05\x00\x04\x82\x01\x00.{9}|050004820100[\da-f]{9})./is, (found) => (found === '1' ? '2' : '1')),
);

const [PASSED, FAILED, INDETERMINATE] = ['TOTAL_PASSED', 'TOTAL_FAILED', 'INDETERMINATE'];
const indications = (signatures) => signatures.map(({ indication }) => indication);
const conclusions = (signatures) => signatures.map(({ indication, subIndication }) => [indication, subIndication]);

describe.skipIf(!hasDss || !hasPython || !hasQpdf)('PDF, CMS and timestamp files of DSS and pyHanko', () => {
  let parties, dss, pyhanko, form;
  const keystores = new Map();

  beforeAll(async () => {
    [parties, dss, pyhanko] = await Promise.all([startParties(), startDss(), startPyhanko()]);
    form = orderForm();
  }, 900_000);
  afterAll(() => Promise.all([parties.servers.stop(), dss.close(), pyhanko.close()]));

  /** pyHanko fetches nothing, so it is handed the CRLs of this moment. */
  const crls = () => [parties.servers.root.crlFile(), parties.servers.ca.crlFile()];

  /** Runs a judge's verb that writes a file, and gives that file as `{ file, packaging, detached, pdfPassword }`. */
  async function made(verb, input, { algorithm = 'RSA', holder = parties.holders[algorithm], ...choices } = {}) {
    if (!keystores.has(holder)) keystores.set(holder, holder.p12File('secret'));
    const key = { p12: keystores.get(holder), password: 'secret', pss: algorithm === 'PSS' };
    const { packaging = 'pades', pdfPassword, detached = [] } = { ...input, ...choices };
    const { trust, tsa, servers } = parties;
    const services = { trust, tsa, servers: [servers.url], crls: crls() };
    const request = { ...key, ...services, ...choices, packaging, pdfPassword, detached, output: newPath('signed') };
    const file = await verb(input.file, request);
    return { file, packaging, pdfPassword, detached: packaging === 'cades-detached' ? [form] : [] };
  }

  const signed = (judge, choices = {}) => {
    const isCms = judge === pyhanko && choices.packaging?.startsWith('cades');
    return made(isCms ? pyhanko.signCms : judge.sign, { file: form }, choices);
  };

  /** Applies `change` to the signature and to the data, wherever they are. */
  async function spoiled(input, change) {
    const rewrite = (path) => temporaryFile(basename(path), change(readFileSync(path)));
    if (!isContainer(input.packaging)) {
      return { ...input, file: rewrite(input.file), detached: input.detached.map(rewrite) };
    }
    const entries = [...(await entriesOf(input.file))].map(([name, bytes]) => ({ name, data: change(bytes) }));
    return { ...input, file: temporaryFile('spoiled', makeZip(entries)) };
  }

  function ourReport({ file, detached, pdfPassword }, options = {}) {
    return verify(file, { detached, password: pdfPassword, trust: parties.trust, home: temporaryFolder(), ...options });
  }

  const dssRequest = ({ detached, pdfPassword }, { offline = false, ...options } = {}) => ({
    detached,
    pdfPassword,
    trust: parties.trust,
    servers: offline ? [] : [parties.servers.url],
    ...options,
  });

  const dssVerdicts = (input, options) => dss.verify(input.file, dssRequest(input, options));

  async function pyhankoPasses({ file, packaging, detached, pdfPassword }) {
    const verb = packaging === 'pades' ? pyhanko.verify : pyhanko.verifyCms;
    const verdicts = await verb(file, { detached, pdfPassword, trust: parties.trust, crls: crls() });
    return verdicts.map(({ passes }) => passes);
  }

  /** Our signatures, whose indications and sub-indications must be DSS's. */
  async function asDss(input, options = {}) {
    const [verdicts, { signatures }] = await Promise.all([dssVerdicts(input, options), ourReport(input, options)]);
    const reasons = [...signatures.map(({ reason }) => reason), ...verdicts.flatMap(({ errors }) => errors)];
    expect(conclusions(signatures), reasons.join(' ')).toEqual(conclusions(verdicts));
    return signatures;
  }

  /** The same, and they must pass exactly where pyHanko does, which reads no containers. */
  async function asBoth(input, options = {}) {
    const signatures = await asDss(input, options);
    if (!isContainer(input.packaging)) {
      expect(signatures.map(({ indication }) => indication === PASSED)).toEqual(await pyhankoPasses(input));
    }
    return signatures;
  }

  async function passesUnlessChanged(judge, each) {
    const input = await signed(judge, each);
    const options = { offline: each.level.startsWith('LT') };
    expect(await asBoth(input, options)).toMatchObject([{ indication: PASSED, level: each.level }]);
    const changed = await asBoth(await spoiled(input, changePrice), options);
    expect(conclusions(changed)).toEqual([[FAILED, 'HASH_FAILURE']]);
  }

  test.each(matrixOf(PACKAGINGS))("DSS's $packaging $level $algorithm passes, unless a byte is changed", (each) =>
    passesUnlessChanged(dss, each),
  );

  test.each([...matrixOf(['pades']), ...matrixOf(['cades', 'cades-detached'], ['B', 'T'])])(
    "pyHanko's $packaging $level $algorithm passes, unless a byte is changed",
    (each) => passesUnlessChanged(pyhanko, each),
  );

  test.each(PACKAGINGS)('%s with a changed signature value', async (packaging) => {
    const input = await spoiled(await signed(dss, { packaging }), changeValue);
    expect(conclusions(await asBoth(input))).toEqual([[FAILED, 'SIG_CRYPTO_FAILURE']]);
  });

  test("a PDF in Adobe's older form", async () => {
    expect(indications(await asBoth(await signed(pyhanko, { legacy: true })))).toEqual([PASSED]);
  });

  test('without the anchor or the data', async () => {
    const input = await signed(dss, { packaging: 'cades-detached' });
    expect(await asDss(input, { trust: [] })).toMatchObject([{ subIndication: 'NO_CERTIFICATE_CHAIN_FOUND' }]);
    expect(await asDss({ ...input, detached: [] })).toMatchObject([{ subIndication: 'SIGNED_DATA_NOT_FOUND' }]);
  });

  test('a signer who is revoked afterwards, with and without a timestamp', async () => {
    const holder = parties.servers.ca.issue();
    const [plain, stamped] = [[], []];
    for (const packaging of ['pades', 'cades']) {
      plain.push(await signed(dss, { packaging, holder }), await signed(pyhanko, { packaging, holder }));
      stamped.push(await signed(dss, { packaging, holder, level: 'T' }));
    }
    stamped.push(await made(pyhanko.timestamp, plain[0]));
    // Revocation times are whole seconds.
    await new Promise((resolve) => setTimeout(resolve, 2100));
    parties.servers.ca.revoke(holder);
    for (const input of plain) expect(conclusions(await asBoth(input))).toEqual([[INDETERMINATE, 'REVOKED_NO_POE']]);
    // pyHanko's plain validation does not look into the past.
    for (const input of stamped) expect(indications(await asDss(input))).toEqual([PASSED]);
  });

  test.each(['pades', 'cades', 'asice-cades'])('%s raised and renewed outlives its certificate', async (packaging) => {
    const plain = await signed(dss, { packaging });
    const renewed = await made(dss.extend, await made(dss.extend, plain, { level: 'LTA' }), { level: 'LTA' });
    const later = { at: days(400), offline: true };
    // The reasons differ here: DSS names the lack of revocation evidence, and we name the expiry.
    expect(indications(await dssVerdicts(plain, later))).toEqual([INDETERMINATE]);
    expect(indications((await ourReport(plain, later)).signatures)).toEqual([INDETERMINATE]);
    expect(await asDss(renewed, later)).toMatchObject([{ indication: PASSED, level: 'LTA' }]);
  });

  test.each(['cades', 'asice-cades'])('%s with a parallel signer and a counter-signer', async (packaging) => {
    const parallel = await made(dss.sign, await signed(dss, { packaging }), { algorithm: 'ECDSA' });
    const signatures = await asDss(await made(dss.countersign, parallel, { algorithm: 'PSS' }));
    expect(indications(signatures)).toEqual([PASSED, PASSED, PASSED]);
    expect(signatures.map(({ countersigns }) => countersigns)).toEqual([null, 0, null]);
  });

  test.each(['B', 'LTA'])('a PDF that each signs after the other, at %s', async (level) => {
    const byDss = (input) => made(dss.sign, input, { level, visible: [1, 72, 400, 200, 50] });
    const byPyhanko = (input) => made(pyhanko.sign, input, { level, box: [72, 100, 272, 150], algorithm: 'ECDSA' });
    const expected = [
      { indication: PASSED, level, changesAfterSigning: 'allowed' },
      { indication: PASSED, level, changesAfterSigning: level === 'B' ? 'none' : 'allowed' },
    ];
    expect(await asBoth(await byPyhanko(await byDss({ file: form })))).toMatchObject(expected);
    // At LTA, pyHanko refuses the signature that DSS adds after its own.
    const asJudges = level === 'B' ? asBoth : asDss;
    expect(await asJudges(await made(dss.sign, await byPyhanko({ file: form }), { level }))).toMatchObject(expected);
  });

  const CHANGES = {
    filled: (input) => made(pyhanko.fill, input, { field: 'Buyer', text: 'Example Buyer' }),
    timestamped: (input) => made(pyhanko.timestamp, input),
    signed: (input) => made(pyhanko.sign, input, { field: 'Second', algorithm: 'ECDSA' }),
    'signed visibly with a new colour profile': (input) => made(dss.sign, input, { visible: [1, 72, 400, 200, 50] }),
    annotated: (input) => made(pyhanko.annotate, input, { text: 'The price is 1' }),
    redrawn: (input) => made(pyhanko.draw, input, { content: '1 g 60 700 200 50 re f' }),
  };

  test.each([
    // What the signer permits, the change, and what we, DSS and pyHanko then say.
    [{}, 'filled', PASSED, PASSED, true],
    [{}, 'annotated', INDETERMINATE, PASSED, false],
    [{}, 'redrawn', FAILED, PASSED, false],
    [{}, 'signed visibly with a new colour profile', PASSED, PASSED, false],
    [{ locks: ['Buyer'] }, 'filled', FAILED, PASSED, false],
    [{ certify: 'no-changes' }, 'timestamped', PASSED, PASSED, true],
    [{ certify: 'no-changes' }, 'filled', FAILED, PASSED, false],
    [{ certify: 'forms' }, 'filled', PASSED, PASSED, true],
    [{ certify: 'forms' }, 'signed', PASSED, PASSED, true],
    [{ certify: 'forms' }, 'annotated', FAILED, PASSED, false],
    [{ certify: 'forms' }, 'redrawn', FAILED, PASSED, false],
    [{ certify: 'annotations' }, 'redrawn', FAILED, PASSED, false],
  ])('a PDF signed with %j and then %s', async (choices, change, ours, ofDss, ofPyhanko) => {
    // DSS writes no locks.
    for (const judge of choices.locks ? [pyhanko] : [dss, pyhanko]) {
      const input = await CHANGES[change](await signed(judge, choices));
      const [report, verdicts, passes] = await Promise.all([
        ourReport(input),
        dssVerdicts(input),
        pyhankoPasses(input),
      ]);
      const [first] = report.signatures;
      expect([first.indication, verdicts[0].indication, passes[0]], first.reason).toEqual([ours, ofDss, ofPyhanko]);
    }
  });

  test.each([
    ['RC4', ['128', '--use-aes=n']],
    ['AES-128', ['128', '--use-aes=y']],
    ['AES-256', ['256']],
  ])('a PDF that is encrypted with %s', async (_, cipher) => {
    const args = ['--allow-weak-crypto', '--encrypt', 'reader', 'owner', ...cipher, '--'];
    const encrypted = { file: rewritten(form, args), pdfPassword: 'owner' };
    const twice = await made(pyhanko.sign, await made(dss.sign, encrypted, { level: 'LT' }), { algorithm: 'ECDSA' });
    expect(indications(await asBoth({ ...twice, pdfPassword: 'reader' }))).toEqual([PASSED, PASSED]);
    await expect(ourReport({ ...twice, pdfPassword: 'guess' })).rejects.toThrow(/password/);
    const redrawn = await CHANGES.redrawn(twice);
    expect(await pyhankoPasses(redrawn)).toEqual([false, false]);
    expect(indications((await ourReport(redrawn)).signatures)).not.toContain(PASSED);
  });

  test('an encrypted PDF with object streams', async () => {
    const file = rewritten(form, ['--object-streams=generate', '--encrypt', '', 'owner', '256', '--']);
    expect(indications(await asBoth(await made(pyhanko.sign, { file }, { level: 'LTA' })))).toEqual([PASSED]);
    // pyHanko does not read this one, since DSS uses the number of a cross-reference stream again.
    expect(indications(await asDss(await made(dss.sign, { file }, { level: 'LTA' })))).toEqual([PASSED]);
  });

  test.each(['pades', 'asice-cades', 'asics-cades'])('%s with only a timestamp', async (packaging) => {
    const stamped = await made(dss.timestamp, { file: form }, { packaging });
    for (const [input, verdict] of [
      [stamped, 'PASSED'],
      [await spoiled(stamped, changePrice), 'FAILED'],
    ]) {
      expect(indications(await dss.verifyTimestamps(input.file, dssRequest(input)))).toEqual([verdict]);
      const report = await ourReport(input, { timestampsOnly: true });
      expect(report).toMatchObject({ indication: `TOTAL_${verdict}`, signatures: [] });
    }
  });
});
