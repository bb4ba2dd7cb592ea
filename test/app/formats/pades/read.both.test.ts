/** How signatures sit in a PDF: byte ranges, fields, sub-filters, timestamps and validation data. */
import { createHash, sign } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../../../app/common/source.js';
import { SignedBytes } from '../../../../app/formats/pades/byte-range.js';
import { inspectPdf } from '../../../../app/formats/pades/inspect.js';
import { CMS } from '../../../../app/pki/oids.js';
import { verify } from '../../../../app/verbs/verify.js';
import { digestSource } from '../../../../app/webcrypto/source-digest.js';
import { explicit, integer, octets, oid, sequence, set } from '../../../support/der.js';
import { memoryFile } from '../../../support/files.js';
import { SHA256, signerOf } from '../../../support/keys.js';
import { appendRevision, fillSignature, makePdf, onePage, signatureDictionary, stream } from '../../../support/pdf.js';
import { days, makeCa } from '../../../support/pki.js';
import { checkOf, makeToken } from '../../validation/forge.js';

const DATA = '1.2.840.113549.1.7.1';
const root = makeCa({ notBefore: days(-1000) });
const alice = root.issue({ name: 'Alice', notBefore: days(-400) });
const bob = root.issue({ name: 'Bob', key: 'rsa', notBefore: days(-400) });
const tsa = root.issue({ name: 'TSA', notBefore: days(-400), extendedKeyUsage: ['timeStamping'] });

const hash = (data, algorithm = 'sha256') => createHash(algorithm).update(data).digest();
const attribute = (type, value) => sequence(oid(type), set(value));

function makeCms(data, { holders = [alice], attached = undefined } = {}) {
  const signerInfos = holders.map((holder) => {
    const attributes = [
      attribute(CMS.contentType, oid(DATA)),
      attribute(CMS.messageDigest, octets(hash(data))),
      attribute(CMS.signingCertificateV2, sequence(sequence(sequence(octets(hash(holder.der)))))),
    ];
    const signer = signerOf(holder.key);
    const id = sequence(holder.certificate.issuer.der, holder.certificate.serialNumberDer);
    const value = octets(signer.sign(set(attributes)));
    return sequence(integer(1), id, SHA256, explicit(0, attributes), signer.algorithm, value);
  });
  const content = sequence(oid(DATA), attached && explicit(0, octets(attached)));
  const certificates = explicit(
    0,
    holders.map(({ der }) => der),
  );
  return sequence(
    oid(CMS.signedData),
    explicit(0, sequence(integer(1), set(SHA256), content, certificates, set(signerInfos))),
  );
}

const entriesOf = (subFilter = 'ETSI.CAdES.detached', more = '/Reason (Agreed) /Location (Tartu)') =>
  `/Type /Sig /SubFilter /${subFilter} /M (D:20240102030405Z) ${more}`;
const TIMESTAMP = '/Type /DocTimeStamp /SubFilter /ETSI.RFC3161';
const references = (numbers) => numbers.map((number) => `${number} 0 R`).join(' ');
const catalog = (fields, more = '') =>
  `<< /Type /Catalog /Pages 2 0 R /AcroForm << /Fields [${references(fields)}] /SigFlags 3 >> ${more} >>`;
const field = (name, value) => `<< /FT /Sig /T (${name}) ${value ? `/V ${value} 0 R` : ''} >>`;

/** Field 10 holds signature 11. */
const prepared = (entries = entriesOf(), objects = {}) =>
  makePdf({ ...onePage(), 1: catalog([10]), 10: field('First', 11), 11: signatureDictionary(entries), ...objects });
const signed = (objects = {}) => fillSignature(prepared(entriesOf(), objects), makeCms);

/** The last of `fields` is new, and the next object is its value. */
function add(pdf, fields, entries, makeValue, more = '') {
  const number = fields.at(-1);
  const objects = {
    1: catalog(fields, more),
    [number]: field(`Field${number}`, number + 1),
    [number + 1]: signatureDictionary(entries),
  };
  return fillSignature(appendRevision(pdf, objects), makeValue);
}
const stamp = (pdf, fields, time, more = '') => add(pdf, fields, TIMESTAMP, (data) => makeToken(tsa, data, time), more);

const latin1 = (pdf) => pdf.toString('latin1');
const dictionaryIn = (pdf) => /11 0 obj\s*(.*?)\s*endobj/s.exec(latin1(pdf))[1];

/** A true signature over whatever range `choose` makes of the right one. */
function signRange(choose, pdf = signed()) {
  const [written, list] = /\/ByteRange\s*\[([^\]]*)\]\s*/.exec(latin1(pdf));
  const right = list.trim().split(/\s+/).map(Number);
  const range = choose(right);
  const result = Buffer.from(
    latin1(pdf).replace(written, `/ByteRange[${range.join(' ')}]`.padEnd(written.length)),
    'latin1',
  );
  expect(result.length).toBe(pdf.length);
  const parts = range.flatMap((start, index) => (index % 2 ? [] : [result.subarray(start, start + range[index + 1])]));
  result.fill('0', right[1] + 1, right[2] - 1).write(makeCms(Buffer.concat(parts)).toString('hex'), right[1] + 1);
  return result;
}

const report = (pdf, options = {}) =>
  verify(memoryFile('a.pdf', pdf), {
    offline: true,
    trust: [memoryFile('root.pem', root.pem)],
    evidence: [memoryFile('root.crl', root.crl())],
    ...options,
  });
const first = async (pdf, options) => (await report(pdf, options)).signatures[0];

async function expectFormatFailure(pdf, words) {
  const signature = await first(pdf);
  expect(signature).toMatchObject({ indication: 'TOTAL_FAILED', integrity: 'intact' });
  expect(checkOf(signature, 'signature-format')).toMatchObject({
    status: 'failed',
    detail: expect.stringContaining(words),
  });
  return signature;
}

describe('a signed PDF', () => {
  it('passes, with what its dictionary states', async () => {
    const pdf = signed();
    expect(await first(pdf)).toMatchObject({
      indication: 'TOTAL_PASSED',
      level: 'B',
      purpose: 'Agreed',
      claimedTime: expect.stringContaining('2024-01-02T03:04:05'),
      changesAfterSigning: 'none',
      revision: { field: 'First', length: pdf.length },
    });
  });

  it('fails when its text is changed', async () => {
    const pdf = Buffer.from(latin1(signed()).replace('Hello', 'Jello'), 'latin1');
    expect(await first(pdf)).toMatchObject({ subIndication: 'HASH_FAILURE', integrity: 'broken' });
  });

  it('lists its signatures in the order of signing, not of the form', async () => {
    const objects = { 1: catalog([20, 10]), 20: field('Second', 21), 21: signatureDictionary(entriesOf()) };
    const pdf = fillSignature(appendRevision(signed(), objects), (data) => makeCms(data, { holders: [bob] }));
    expect((await report(pdf)).signatures).toMatchObject([
      { indication: 'TOTAL_PASSED', revision: { field: 'First' }, coverage: { complete: true } },
      { indication: 'TOTAL_PASSED', revision: { field: 'Second' } },
    ]);
    expect(await inspectPdf(memorySource('a.pdf', pdf))).toMatchObject({ kind: 'signed', signatures: 2 });
  });

  it('is still taken for signed when it is damaged', async () => {
    const damaged = Buffer.from(latin1(signed()).replaceAll(/obj|xref/g, '???'), 'latin1');
    expect((await inspectPdf(memorySource('a.pdf', damaged))).kind).toBe('signed');
  });

  it('signs no supplied file but a copy of itself', async () => {
    const pdf = signed();
    const detached = [memoryFile('copy.pdf', pdf), memoryFile('a.pdf', makePdf())];
    expect(await report(pdf, { detached })).toMatchObject({
      indication: 'INDETERMINATE',
      suppliedFiles: [{ signatures: [0] }, { signatures: [] }],
    });
  });

  it('does not pass when the signed version defines an object twice', async () => {
    const objects = { ...onePage(), 1: catalog([10]), 10: field('First', 11), 11: signatureDictionary(entriesOf()) };
    const body = `4 0 obj\n${stream('BT (Other) Tj ET')}\nendobj\n`;
    const signature = await first(fillSignature(makePdf(objects, { body }), makeCms));
    expect(signature).toMatchObject({ indication: 'INDETERMINATE', integrity: 'intact' });
    expect(signature.reason).toContain('more than one way');
  });
});

describe('the byte range', () => {
  it('passes when it is right', async () => {
    expect((await first(signRange((range) => range))).indication).toBe('TOTAL_PASSED');
  });

  it.each([
    ['starts late', ([, a, b, c]) => [9, a - 9, b, c], 'beginning of the file'],
    ['leaves out more before the value', ([, a, b, c]) => [0, a - 1, b, c], 'own value'],
    ['leaves out more after the value', ([, a, b, c]) => [0, a, b + 2, c - 2], 'own value'],
    ['stops before the trailer', ([, a, b, c]) => [0, a, b, c - 30], 'does not end where'],
    ['has one part', ([, a]) => [0, a], 'two stretches'],
    ['has three parts', ([, a, b, c]) => [0, 5, 6, a - 6, b, c], 'two stretches'],
  ])('fails a true signature when it %s', async (_, choose, words) => {
    const signature = await expectFormatFailure(signRange(choose), words);
    expect(signature).toMatchObject({ purpose: null, revision: { length: null }, coverage: { complete: false } });
  });

  it.each([
    ['reaches beyond the file', ([, a, b, c]) => [0, a, b, c + 1]],
    ['overlaps itself', ([, a]) => [0, a, 0, a]],
    ['is negative', ([, a, b]) => [0, a, b, -1]],
    ['is empty', () => []],
  ])('fails when it %s', async (_, choose) => {
    expect(await first(signRange(choose))).toMatchObject({ indication: 'TOTAL_FAILED', integrity: 'unchecked' });
  });

  it('fails when the gap holds more than hexadecimal digits', async () => {
    const pdf = signed();
    pdf.write('4 0 obj null endobj', latin1(pdf).indexOf('0000>') - 100);
    expect((await first(pdf)).indication).toBe('TOTAL_FAILED');
  });

  it('is hashed from where an earlier one left off', async () => {
    const bytes = Buffer.from(Array.from({ length: 5000 }, (_, index) => index % 251));
    const signedBytes = new SignedBytes(memorySource('a.pdf', bytes));
    // Hashing each from the start would be over the limit of passes.
    for (const gap of [...Array.from({ length: 150 }, (_, index) => 4000 + index), 7]) {
      const actual = await digestSource(signedBytes.of({ byteRange: [0, gap, gap + 5, 9] }), 'SHA-256');
      expect(actual).toEqual(hash(Buffer.concat([bytes.subarray(0, gap), bytes.subarray(gap + 5, gap + 14)])));
    }
  });
});

describe('a later revision', () => {
  it.each([
    ['takes the field out of the form', () => ({ 1: catalog([]) }), 'removed'],
    ['empties the field', () => ({ 10: field('First') }), 'removed'],
    ['frees the signature', () => ({ 11: null }), 'removed'],
    ['renames the field', () => ({ 10: field('Director', 11) }), 'Director'],
    ['shows it in a second field', () => ({ 1: catalog([10, 20]), 20: field('Director', 11) }), 'Director'],
    ['rewrites the reason', (pdf) => ({ 11: dictionaryIn(pdf).replace('Agreed', 'Refused') }), 'rewritten'],
    [
      'swaps in a backdated dictionary',
      (pdf) => ({ 10: field('First', 20), 20: dictionaryIn(pdf).replace('D:2024', 'D:2020') }),
      'rewritten',
    ],
  ])('fails the signature when it %s', async (_, change, words) => {
    const pdf = signed();
    const signature = await expectFormatFailure(appendRevision(pdf, change(pdf)), words);
    expect(signature).toMatchObject({ purpose: 'Agreed', revision: { field: 'First' } });
  });

  it('cannot put another signer in its place', async () => {
    const later = appendRevision(signed(), { 11: signatureDictionary(entriesOf()) });
    const { signatures } = await report(fillSignature(later, (data) => makeCms(data, { holders: [bob] })));
    expect(signatures.map(({ indication }) => indication)).toEqual(['TOTAL_FAILED', 'TOTAL_PASSED']);
  });

  it('cannot bring to light a value that the signed version did not show', async () => {
    await expectFormatFailure(appendRevision(signed({ 1: catalog([]) }), { 1: catalog([10]) }), 'does not show');
  });

  it('cannot wrap the signed bytes in another document', async () => {
    const original = signed();
    const [, gap, rest, length] = /\/ByteRange\s*\[([^\]]*)/.exec(latin1(original))[1].trim().split(/\s+/).map(Number);
    const wrap = (at) => {
      const range = [at, gap, at + rest, length].map((number) => String(number).padStart(8));
      const dictionary = dictionaryIn(original).replace(/\/ByteRange\s*\[[^\]]*/, `/ByteRange [${range.join(' ')}`);
      return makePdf({
        ...onePage('Other'),
        1: catalog([10]),
        9: stream(original),
        10: field('First', 11),
        11: dictionary,
      });
    };
    await expectFormatFailure(wrap(wrap(0).indexOf(original)), 'beginning of the file');
  });
});

describe('fields', () => {
  const widget = (more) => `<< /Type /Annot /Subtype /Widget /Rect [0 0 0 0] ${more} >>`;

  it.each([
    ['inherited', { 10: '<< /T (A) /FT /Sig /V 11 0 R /Kids [12 0 R] >>', 12: widget('/Parent 10 0 R') }, 'A'],
    ['nested', { 10: '<< /T (A) /FT /Sig /Kids [12 0 R 10 0 R] >>', 12: '<< /T (B) /V 11 0 R >>' }, 'A.B'],
    ['shared', { 1: catalog([10, 12, 13]), 12: field('Second', 11), 13: field('Empty') }, 'First'],
    [
      'only on a page',
      { 1: catalog([]), 3: onePage()[3].replace('/Type', '/Annots [12 0 R] /Type'), 12: widget('/Parent 10 0 R') },
      'First',
    ],
  ])('give one signature for a value that is %s', async (_, objects, name) => {
    const { signatures } = await report(signed(objects));
    expect(signatures).toMatchObject([{ indication: 'TOTAL_PASSED', revision: { field: name } }]);
  });

  it('that are empty, and usage rights, sign nothing', async () => {
    const pdf = signed({ 1: catalog([10], '/Perms << /UR3 11 0 R >>'), 10: field('Empty') });
    await expect(report(pdf)).rejects.toMatchObject({ code: 'ERR_NO_SIGNATURE' });
    expect((await inspectPdf(memorySource('a.pdf', pdf))).kind).toBe('pdf');
  });
});

describe('the value', () => {
  const signAs = (subFilter, makeValue, more) => fillSignature(prepared(entriesOf(subFilter, more)), makeValue);
  const spoil = (pdf) => Buffer.from(latin1(pdf).replace('Hello', 'Jello'), 'latin1');

  it('must be detached', async () => {
    const pdf = signAs(undefined, (data) => makeCms(data, { attached: Buffer.from('other') }));
    await expectFormatFailure(pdf, 'content of its own');
  });

  it('cannot be a signature of some other content that it encloses', async () => {
    const other = Buffer.alloc(20, 1);
    for (const subFilter of ['adbe.pkcs7.detached', 'adbe.pkcs7.sha1']) {
      const pdf = signAs(subFilter, () => makeCms(other, { attached: other }));
      expect(await first(pdf)).toMatchObject({ indication: 'TOTAL_FAILED', integrity: 'broken' });
    }
  });

  it('must have one signer', async () => {
    await expectFormatFailure(
      signAs(undefined, (data) => makeCms(data, { holders: [alice, bob] })),
      '2 signers',
    );
  });

  it('is warned of when bytes follow it', async () => {
    const signature = await first(signAs(undefined, (data) => Buffer.concat([makeCms(data), Buffer.from('\0note')])));
    expect(signature.indication).toBe('TOTAL_PASSED');
    expect(checkOf(signature, 'signature-format').status).toBe('warning');
  });

  it('of adbe.pkcs7.sha1 is as weak as SHA-1', async () => {
    const pdf = signAs('adbe.pkcs7.sha1', (data) => makeCms(hash(data, 'sha1'), { attached: hash(data, 'sha1') }));
    expect(await first(pdf)).toMatchObject({ integrity: 'intact', subIndication: 'CRYPTO_CONSTRAINTS_FAILURE_NO_POE' });
    expect((await first(spoil(pdf))).integrity).toBe('broken');
  });

  it('of adbe.x509.rsa_sha1 is checked with the certificate beside it', async () => {
    const certificate = `/Cert <${Buffer.from(bob.der).toString('hex')}>`;
    const pdf = signAs('adbe.x509.rsa_sha1', (data) => octets(sign('sha256', data, bob.privateKey)), certificate);
    expect(await first(pdf)).toMatchObject({ indication: 'TOTAL_PASSED', level: 'PKCS1-B' });
    expect((await first(spoil(pdf))).integrity).toBe('broken');
  });

  it('of an unknown kind is not called altered', async () => {
    const signature = await first(signAs('vendor.own', makeCms));
    expect(signature).toMatchObject({ indication: 'INDETERMINATE', integrity: 'unchecked' });
    expect(signature.reason).toContain('vendor.own');
  });

  it.each([Buffer.of(0), Buffer.of(0x30, 3, 1, 2, 3)])('that is empty or damaged does not pass', async (value) => {
    const signature = await first(signAs(undefined, () => value));
    expect(signature.indication).not.toBe('TOTAL_PASSED');
    expect(signature.reason).toContain('cannot be read');
  });
});

describe('document timestamps', () => {
  const STORE = '/DSS << /CRLs [30 0 R] >>';
  const expired = root.issue({ notBefore: days(-400), notAfter: days(-10) });
  const byExpired = (data) => makeCms(data, { holders: [expired] });

  it('raise the level with the validation data that they cover', async () => {
    const t = stamp(signed(), [10, 20], days(-3));
    const lt = appendRevision(t, { 1: catalog([10, 20], STORE), 30: stream(Buffer.from(root.crl())) });
    const lta = stamp(lt, [10, 20, 40], new Date(), STORE);
    const signatures = await Promise.all([t, lt, lta].map((pdf) => first(pdf)));
    expect(signatures).toMatchObject(['T', 'LT', 'LTA'].map((level) => ({ level, indication: 'TOTAL_PASSED' })));
    expect((await first(lt, { evidence: [] })).indication).toBe('TOTAL_PASSED');
    expect((await first(t, { evidence: [] })).indication).toBe('INDETERMINATE');
  });

  it('protect the signatures before them, and none after', async () => {
    const stamped = stamp(fillSignature(prepared(), byExpired), [10, 20], days(-99));
    const evidence = [memoryFile('root.crl', root.crl({ thisUpdate: days(-20) }))];
    const { signatures } = await report(add(stamped, [10, 20, 40], entriesOf(), byExpired), { evidence });
    expect(signatures).toMatchObject([
      { indication: 'TOTAL_PASSED', level: 'T' },
      { indication: 'INDETERMINATE', level: 'B', provenTime: null },
    ]);
  });

  it('prove nothing when they are for other data', async () => {
    const pdf = add(signed(), [10, 20], TIMESTAMP, () => makeToken(tsa, 'other', days(-99)));
    expect(await report(pdf)).toMatchObject({ signatures: [{ provenTime: null }], timestamps: [{ intact: false }] });
  });

  it('in /VRI date the signature that they are about', async () => {
    const pdf = signed();
    const contents = Buffer.from(/\/Contents\s*<(\w+)>/.exec(latin1(pdf))[1], 'hex');
    const store = `/DSS << /VRI << /${hash(contents, 'sha1').toString('hex').toUpperCase()} << /TS 30 0 R >> >> >>`;
    const later = appendRevision(pdf, { 1: catalog([10], store), 30: stream(makeToken(tsa, contents, days(-3))) });
    expect((await first(later)).provenTime).not.toBeNull();
  });

  it('alone are judged, and do not speak for what was changed afterwards', async () => {
    const pdf = stamp(makePdf(), [20], days(-3));
    const changed = appendRevision(pdf, { 4: stream('BT (Other) Tj ET') });
    const verdicts = [pdf, changed, stamp(changed, [20, 40], days(-1))].map((each) =>
      report(each, { timestampsOnly: true }),
    );
    expect(await Promise.all(verdicts)).toMatchObject(
      ['TOTAL_PASSED', 'TOTAL_FAILED', 'TOTAL_FAILED'].map((indication) => ({ indication, signatures: [] })),
    );
  });
});
