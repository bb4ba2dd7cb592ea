/** Signing and extending PDFs, against OpenSSL's timestamp authority and OCSP responder. */
import { spawnSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { signBatch } from '../../../../app/verbs/batch.js';
import { countersign } from '../../../../app/verbs/countersign.js';
import { extend } from '../../../../app/verbs/extend.js';
import { describePdf } from '../../../../app/verbs/pdf-pages.js';
import { planSigning, sign } from '../../../../app/verbs/sign.js';
import { verify } from '../../../../app/verbs/verify.js';
import { available, memoryFile, publicData, temporaryFile, temporaryFolder } from '../../../support/files.js';
import { extension, octets } from '../../../support/der.js';
import { startServers } from '../../../support/openssl-servers.js';
import { makePdf, onePage, stream } from '../../../support/pdf.js';
import { CONTRACT, newPath, signerFor } from '../../../support/signing.js';

const plain = memoryFile('a.pdf', makePdf());
const run = (program, ...args) => spawnSync(program, args, { encoding: 'utf8' });
const hasTools = available(!run('qpdf', '--version').error && !run('pdfsig', '-v').error, 'qpdf and pdfsig');
let servers, signer, trust;

beforeAll(async () => {
  servers = await startServers();
  [signer, trust] = [await signerFor(servers.ca.issue()), [servers.root.certificateFile()]];
});
afterEach(() => servers.reset());
afterAll(() => servers.stop());

async function made(verb, input, options = {}) {
  const defaults = { signer, trust, packaging: 'pades', level: 'B', tsa: servers.tsaUrl, home: temporaryFolder() };
  const result = await verb(input, { ...defaults, ...options });
  return { ...result, ...(result.bytes && memoryFile('signed.pdf', result.bytes)) };
}

async function verdicts(file, options = {}) {
  const { signatures } = await verify(file, { trust, home: temporaryFolder(), ...options });
  return signatures.map(({ indication, level }) => `${indication} ${level}`);
}

/** Both the plan and the signing refuse, and the key is not used. */
async function expectRefusal(input, options, code, words) {
  const unused = { ...signer, sign: vi.fn() };
  const error = { code, message: expect.stringContaining(words) };
  const planned = planSigning(input, { packaging: 'pades', certificate: signer.certificate, ...options });
  await expect(planned).rejects.toMatchObject(error);
  await expect(made(sign, input, { ...options, signer: unused })).rejects.toMatchObject(error);
  expect(unused.sign).not.toHaveBeenCalled();
}

function form(first = '', page = '') {
  const objects = onePage();
  const widget = (name, y) => `/Type /Annot /Subtype /Widget /FT /Sig /T (${name}) /Rect [50 ${y} 250 ${y + 50}] /F 4`;
  return memoryFile(
    'form.pdf',
    makePdf({
      ...objects,
      1: objects[1].replace(/>>\s*$/, '/AcroForm << /Fields [6 0 R 7 0 R] >> >>'),
      3: objects[3].replace(/>>\s*$/, `/Annots [6 0 R 7 0 R] ${page} >>`),
      6: `<< ${widget('Buyer', 20)} ${first} >>`,
      7: `<< ${widget('Seller', 80)} >>`,
    }),
  );
}

const documentTimestamps = ({ bytes }) => bytes.toString('latin1').split('/DocTimeStamp').length - 1;

describe('levels', () => {
  test.each(['B', 'T', 'LT', 'LTA'])('%s is an update of the input', async (level) => {
    const signed = await made(sign, plain, { level });
    expect(signed).toMatchObject({ level, packaging: 'pades', signatureIds: ['Signature1'], warnings: [] });
    expect(signed.bytes.subarray(0, plain.bytes.length)).toEqual(plain.bytes);
    expect(await verdicts(signed, { offline: level.startsWith('LT') })).toEqual([`TOTAL_PASSED ${level}`]);
  });

  test('extend raises and renews all signatures with one timestamp each time', async () => {
    let file = await made(sign, await made(sign, plain));
    for (const [level, count] of [
      ['T', 1],
      ['LT', 1],
      ['LTA', 2],
      ['LTA', 3],
    ]) {
      file = await made(extend, file, { level });
      expect(documentTimestamps(file)).toBe(count);
      expect(await verdicts(file, { offline: level !== 'T' })).toEqual(Array(2).fill(`TOTAL_PASSED ${level}`));
    }
  });

  test('the store grows after a second signature that needs nothing new, and only once', async () => {
    const first = await made(sign, plain, { level: 'LT' });
    const second = await made(sign, first, { level: 'LT' });
    expect(second.bytes.subarray(first.bytes.length).toString('latin1')).toContain('/Certs');
    expect((await made(extend, second, { level: 'LT' })).bytes).toEqual(second.bytes);
  });

  test.each([
    [1, true],
    [2, false],
  ])('in PDF/A-%d an unseen field has an appearance: %s', async (part, hasAppearance) => {
    const objects = { ...onePage(), 6: stream(`<pdfaid:part>${part}</pdfaid:part>`) };
    objects[1] = objects[1].replace(/>>\s*$/, '/Metadata 6 0 R >>');
    const { bytes } = await made(sign, memoryFile('a.pdf', makePdf(objects)), { level: 'LTA' });
    expect(bytes.includes('/AP <<')).toBe(hasAppearance);
  });

  test('a failed timestamp is retried, or done without, and the key is used once', async () => {
    const counted = { ...signer, sign: vi.fn(signer.sign) };
    const onLevelFailure = vi.fn().mockResolvedValueOnce('retry').mockResolvedValue('keep');
    const tsa = new URL('/missing', servers.tsaUrl).href;
    const signed = await made(sign, plain, { signer: counted, level: 'LTA', tsa, onLevelFailure });
    expect([counted.sign.mock.calls.length, onLevelFailure.mock.calls.length]).toEqual([1, 2]);
    expect(await verdicts(signed)).toEqual(['TOTAL_PASSED B']);
  });
});

test.each([
  ['rsa', {}],
  ['rsa', { padding: 'pss' }],
  ['ec', {}],
  ['ed25519', {}],
  ['ed448', {}],
])('signs with %s %o', async (key, options) => {
  const signed = await made(sign, plain, { signer: await signerFor(servers.ca.issue({ key }), options) });
  expect(await verdicts(signed)).toEqual(['TOTAL_PASSED B']);
  expect(signed.warnings).toHaveLength(key.startsWith('ed') ? 1 : 0);
});

test('the room suffices for a huge chain and a huge token', async () => {
  const bulk = { extensions: [extension('1.2.3.4', octets(randomBytes(40_000)))] };
  const huge = await startServers({ ca: bulk, tsa: bulk });
  try {
    const own = await signerFor(huge.ca.issue(bulk));
    const counted = { ...own, sign: vi.fn(own.sign) };
    const options = { signer: counted, tsa: huge.tsaUrl, trust: [huge.root.certificateFile()] };
    const signed = await made(sign, plain, { ...options, level: 'LTA' });
    expect([counted.sign.mock.calls.length, documentTimestamps(signed)]).toEqual([1, 2]);
    expect(await verdicts(signed, { trust: options.trust, offline: true })).toEqual(['TOTAL_PASSED LTA']);
  } finally {
    await huge.stop();
  }
});

test('a batch mixes PDF and XML', async () => {
  const jobs = [
    { input: temporaryFile('a.pdf', plain.bytes), packaging: 'pades', reason: 'Agreed' },
    { input: temporaryFile('a.xml', CONTRACT) },
  ];
  const outcomes = [];
  for await (const each of signBatch(jobs, { signer, autoOutput: {}, home: temporaryFolder() })) outcomes.push(each);
  expect(outcomes.map(({ packaging }) => packaging)).toEqual(['pades', 'enveloped']);
});

test('a large file is signed through a copy on disk, bound to the expected digest', async () => {
  const bytes = makePdf({ ...onePage(), 6: stream(randomBytes(17 * 1024 * 1024)) });
  const [input, output] = [temporaryFile('large.pdf', bytes), newPath('signed.pdf')];
  await expectRefusal(input, { expectedDigests: ['0'.repeat(64)] }, 'ERR_FILE_CHANGED', 'large.pdf');
  await made(sign, input, {
    output,
    level: 'LTA',
    expectedDigests: [createHash('sha256').update(bytes).digest('hex')],
  });
  expect(await verdicts(output, { offline: true })).toEqual(['TOTAL_PASSED LTA']);
});

test.each([
  [0, 300, 200, { x: 40, y: 140, width: 200, height: 50 }],
  [90, 200, 300, { x: 10, y: 40, width: 50, height: 200 }],
  [180, 300, 200, { x: 60, y: 10, width: 200, height: 50 }],
  [-90, 200, 300, { x: 140, y: 60, width: 50, height: 200 }],
])('a cropped page that is turned by %d is measured as it is shown', async (rotate, width, height, box) => {
  const file = form('', `/CropBox [10 10 310 210] /Rotate ${rotate}`);
  const { pages, emptyFields } = await describePdf(file);
  expect([pages, emptyFields[0]]).toEqual([[{ width, height }], { name: 'Buyer', box: { page: 1, ...box } }]);
  const { bytes } = await made(sign, file, { visible: emptyFields[0].box });
  expect(bytes.subarray(file.bytes.length).toString('latin1')).toContain('/Rect [50 20 250 70]');
});

describe('restrictions', () => {
  test('a certification permits what it says, and comes first', async () => {
    const closed = await made(sign, plain, { certify: 'no-changes', level: 'LTA' });
    expect(await verdicts(closed)).toEqual(['TOTAL_PASSED LTA']);
    await expectRefusal(closed, {}, 'ERR_SIGNING_FORBIDDEN', 'permits no changes');
    const open = await made(sign, form(), { certify: 'forms' });
    await expectRefusal(open, { certify: 'forms' }, 'ERR_SIGNING_FORBIDDEN', 'Only the first');
    expect(await verdicts(await made(sign, open, { field: 'Buyer' }))).toEqual(Array(2).fill('TOTAL_PASSED B'));
  });

  test("a field's lock becomes part of its signature", async () => {
    const signed = await made(sign, form('/Lock << /Action /Include /Fields [(Seller)] >>'), { field: 'Buyer' });
    expect(signed.bytes.toString('latin1')).toContain('/TransformMethod /FieldMDP');
    await expectRefusal(signed, { field: 'Seller' }, 'ERR_SIGNING_FORBIDDEN', 'locks the field "Seller"');
    await expectRefusal(signed, { field: 'Buyer' }, 'ERR_FIELD_SIGNED', 'signed already');
    await expectRefusal(signed, { field: 'Notary' }, 'ERR_FIELD_NOT_FOUND', 'Seller');
  });

  test.each([
    ['/Ff 8 /Reasons [(Agreed)]', 'Agreed', { reason: 'Agreed' }],
    ['/MDP << /P 2 >>', 'must certify', { certify: 'forms' }],
    ['/TimeStamp << /Ff 1 >>', 'timestamp', { level: 'T' }],
    ['/Ff 2 /SubFilter [/adbe.pkcs7.sha1]', 'adbe.pkcs7.sha1'],
    ['/Cert << /Ff 4 /OID [(1.2.3)] >>', 'OID'],
  ])('seed values %s', async (seed, words, meeting) => {
    const file = form(`/SV << ${seed} >>`);
    await expectRefusal(file, { field: 'Buyer' }, 'ERR_SIGNING_FORBIDDEN', words);
    if (meeting) expect((await made(sign, file, { field: 'Buyer', ...meeting })).signatureIds).toEqual(['Buyer']);
  });

  test('a box may cover text only before the first signature', async () => {
    const objects = { ...onePage(), 4: stream('BT /F1 12 Tf 50 100 Td (Price 1000) Tj ET') };
    objects[3] = objects[3].replace(/\/MediaBox\s*\[.*?\]/, '').replace(/>>\s*$/, '/MediaBox [0 0 200 200] >>');
    const file = memoryFile('a.pdf', makePdf(objects));
    const box = (y) => ({ visible: { page: 1, x: 20, y, width: 150, height: 50 } });
    const signed = await made(sign, file);
    await expectRefusal(signed, box(70), 'ERR_BREAKS_SIGNATURE', 'text');
    await expectRefusal(file, box(170), 'ERR_USAGE', 'page');
    expect(await verdicts(await made(sign, signed, box(140)))).toEqual(Array(2).fill('TOTAL_PASSED B'));
    expect(await verdicts(await made(sign, file, box(70)))).toEqual(['TOTAL_PASSED B']);
  });

  test('names what else is wrong', async () => {
    await expectRefusal(plain, { packaging: 'asice', reason: 'Agreed' }, 'ERR_USAGE', 'pades');
    await expectRefusal(memoryFile('a.xml', CONTRACT), {}, 'ERR_PACKAGING', 'not a PDF');
    const twice = makePdf({ ...onePage(), 2: '<< /Type /Pages /Count 1 /Kids [] /Kids [3 0 R] >>' });
    await expectRefusal(memoryFile('a.pdf', twice), {}, 'ERR_MALFORMED_PDF', 'more than one way');
    await expect(made(countersign, await made(sign, plain))).rejects.toThrow('Add a signature of your own');
  });
});

describe.skipIf(!hasTools)('as qpdf and pdfsig see it', () => {
  test.each([['40'], ['128', '--use-aes=y'], ['256']])('a file encrypted with %s bits stays so', async (...cipher) => {
    const [input, output] = [newPath('locked.pdf'), newPath('signed.pdf')];
    run(
      'qpdf',
      '--allow-weak-crypto',
      '--encrypt',
      'user',
      'owner',
      ...cipher,
      '--',
      temporaryFile('a.pdf', plain.bytes),
      input,
    );
    await expectRefusal(input, {}, 'ERR_PASSWORD_REQUIRED', 'password');
    await made(sign, input, { password: 'user', level: 'LTA', reason: 'Secret terms', output });
    expect(readFileSync(output, 'latin1')).not.toContain('Secret terms');
    expect(run('qpdf', '--password=user', '--json', output).stdout).toContain('Secret terms');
    expect(await verdicts(output, { password: 'user', offline: true })).toEqual(['TOTAL_PASSED LTA']);
  });

  const folder = publicData('pdf-cms/unsigned');
  const names = folder ? readdirSync(folder).filter((name) => name.endsWith('.pdf')) : [];
  test.each(names)('%s', async (name) => {
    const [input, output] = [join(folder, name), newPath(name)];
    const permits = (what) => !run('qpdf', '--show-encryption', input).stdout.includes(`${what}: not allowed`);
    if (!permits('modify forms')) return expectRefusal(input, {}, 'ERR_SIGNING_FORBIDDEN', 'permissions');
    let field;
    if (!permits('modify other') || !permits('modify annotations')) {
      const { fields } = JSON.parse(run('qpdf', '--json', '--json-key=acroform', input).stdout).acroform;
      field = fields.find(({ fieldtype }) => fieldtype === '/Sig').fullname;
      await expectRefusal(input, {}, 'ERR_SIGNING_FORBIDDEN', field);
    }
    await made(sign, input, { output, field });
    expect([0, run('qpdf', '--check', input).status]).toContain(run('qpdf', '--check', output).status);
    expect(run('pdfsig', '-nocert', output).stdout).toMatch(/Total document signed[^]*Signature is Valid/);
    expect(await verdicts(output)).toEqual(['TOTAL_PASSED B']);
  });
});
