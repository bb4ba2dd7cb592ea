import { describe, expect, it, vi } from 'vitest';
import { LIMITS } from '../../../app/common/limits.js';
import { validateCertificateFile } from '../../../app/verbs/certificate.js';
import { inspect } from '../../../app/verbs/inspect.js';
import { verify } from '../../../app/verbs/verify.js';
import { WorkBudget } from '../../../app/xml/budget.js';
import { memoryFile } from '../../support/files.js';
import { makePdf } from '../../support/pdf.js';
import { days } from '../../support/pki.js';
import {
  CONTRACT,
  DS,
  envelop,
  EXCLUSIVE,
  Forged,
  makeContainer,
  makeToken,
  makeWorld,
  referenceMarkup,
  signatureFile,
  stampMarkup,
  tag,
  verdictOf,
  wholeDocument,
  XADES,
} from '../validation/forge.js';

const { root, signer, tsa, judge, report } = makeWorld();
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const overDeed = (uri) => new Forged(signer, { references: [{ uri, data: 'Deed' }] });
const SIGNED_MAIL = 'Content-Type: multipart/signed; protocol="application/pkcs7-signature"\n\nDeed';
const SIGNED_PDF = '%PDF-1.7\n1 0 obj <</Type /Sig /ByteRange [0 1 2 3]>>';

describe('what cannot be verified', () => {
  it.each([
    ['unsigned XML', CONTRACT, 'ERR_NO_SIGNATURE', /no signature/],
    ['text', 'Dear Sir', 'ERR_NO_SIGNATURE', /no signature/],
    ['an empty file', '', 'ERR_EMPTY_FILE', /empty/],
    ['cut-off XML', envelop(new Forged(signer)).slice(0, 500), 'ERR_XML_MALFORMED', /line 1/],
    ['a damaged PDF', SIGNED_PDF, 'ERR_MALFORMED_PDF', /PDF/],
    ['an unsigned PDF', makePdf(), 'ERR_NO_SIGNATURE', /no signature/],
    ['multipart mail', SIGNED_MAIL, 'ERR_UNSUPPORTED_FORMAT', /CMS/],
    ['a cut-off ZIP', 'PK\x03\x04 and no more', 'ERR_CONTAINER_DAMAGED', /misnamed/],
  ])('names the cause for %s, whatever the file is called', async (_, content, code, message) => {
    await expect(verify(memoryFile('misnamed.asice', content))).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  it('names a container with only an evidence record, and warns of one beside XAdES', async () => {
    const entries = { 'deed.txt': 'Deed', 'META-INF/evidencerecord.ers': 'x' };
    await expect(verify(makeContainer(entries))).rejects.toMatchObject({ code: 'ERR_UNSUPPORTED_FORMAT' });
    const mixed = makeContainer({ ...entries, 'META-INF/signatures0.xml': signatureFile(overDeed('deed.txt')) });
    expect((await report(mixed)).warnings).toEqual([expect.stringContaining('Evidence records')]);
  });
});

describe('detached data', () => {
  it('is matched by base name, and a file that nothing signs is pointed out', async () => {
    const detached = [memoryFile('annex.txt', 'Annex'), memoryFile('a deed+1.txt', 'Deed')];
    const { signatures, warnings } = await report(overDeed('papers/a%20deed+1.txt'), { detached });
    expect(signatures).toMatchObject([{ indication: 'TOTAL_PASSED', packaging: 'detached' }]);
    expect(warnings).toEqual([expect.stringContaining('annex.txt')]);
  });

  it('is the single file for a reference with no URI', async () => {
    expect((await report(overDeed(undefined), { detached: [memoryFile('any', 'Deed')] })).indication).toBe(
      'TOTAL_PASSED',
    );
    expect(await report(overDeed(undefined))).toMatchObject({ indication: 'INDETERMINATE', missingData: [''] });
  });
});

describe('several signatures', () => {
  const counter = (first) =>
    new Forged(root.issue({ name: 'Notary' }), { id: 'C', references: [{ uri: '#S-value', data: first.value }] });

  it('judges a counter-signature on its own and says what it signs', async () => {
    const first = new Forged(signer);
    const signed = envelop(first.add(tag('CounterSignature', XADES, String(counter(first)))));
    expect((await report(signed)).signatures).toMatchObject([
      { indication: 'TOTAL_PASSED', countersigns: null, warnings: [], signer: { name: 'Example Signer' } },
      { indication: 'TOTAL_PASSED', countersigns: 0, warnings: [], signer: { name: 'Notary' } },
    ]);
    expect((await report(signed.replace('100', '900'))).indication).toBe('TOTAL_FAILED');
  });

  it('fails a counter-signature moved from another signature', async () => {
    const moved = new Forged(signer).add(tag('CounterSignature', XADES, String(counter(new Forged(signer)))));
    expect((await report(envelop(moved))).signatures.map(verdictOf)).toEqual([
      'TOTAL_PASSED',
      'TOTAL_FAILED HASH_FAILURE',
    ]);
  });

  it('does not take a signature over something else for a counter-signature', async () => {
    const other = new Forged(signer, {
      id: 'C',
      references: [{ uri: '#terms', data: /<Terms.*Terms>/.exec(CONTRACT)[0] }],
    });
    const { signatures } = await report(envelop(new Forged(signer).add(tag('CounterSignature', XADES, String(other)))));
    expect(signatures[1]).toMatchObject({ subIndication: 'SIG_CONSTRAINTS_FAILURE', countersigns: null });
  });
});

describe('levels and statements', () => {
  const values = { certificates: [root], crls: [root.crl()] };
  const policy = tag(
    'SignaturePolicyIdentifier',
    '',
    tag('SignaturePolicyId', '', tag('SigPolicyId', '', tag('Identifier', '', 'urn:policy'))),
  );
  // A reference with an Id and no DataObjectFormat is outside the baseline.
  const legacy = (options) => new Forged(signer, { references: [{ ...wholeDocument(), id: 'data' }], ...options });
  const withRefs = () => new Forged(signer).stamp(tsa).add(tag('CompleteCertificateRefs', XADES));
  const refsStamp = stampMarkup('RefsOnlyTimeStamp', makeToken(tsa, tag('CompleteCertificateRefs', XADES)));

  it.each([
    ['B', new Forged(signer).embed(values)],
    ['T', new Forged(signer).stamp(tsa).archive(tsa)],
    ['LT', new Forged(signer).stamp(tsa).embed(values)],
    ['LTA', new Forged(signer).stamp(tsa).embed(values).archive(tsa)],
    ['BES', legacy()],
    ['EPES', legacy({ statements: policy })],
    ['C', withRefs()],
    ['X', withRefs().add(refsStamp)],
    ['XL', withRefs().add(refsStamp).embed(values)],
    ['A', withRefs().add(refsStamp).embed(values).archive(tsa)],
  ])('recognises %s', async (level, forged) => {
    expect(await judge(envelop(forged))).toMatchObject({ level, indication: 'TOTAL_PASSED', warnings: [] });
  });

  it('reads the time, policy, place, role and commitment', async () => {
    const place = tag('SignatureProductionPlaceV2', '', tag('City', '', 'Tartu'), tag('CountryName', '', 'EE'));
    const role = tag('SignerRoleV2', '', tag('ClaimedRoles', '', tag('ClaimedRole', '', 'Buyer')));
    const dataProperties = tag(
      'CommitmentTypeIndication',
      '',
      tag('CommitmentTypeId', '', tag('Identifier', '', 'urn:approval')),
    );
    const time = { toISOString: () => '2024-03-01T12:00:00+02:00' };
    expect(
      await judge(envelop(new Forged(signer, { time, statements: policy + place + role, dataProperties }))),
    ).toMatchObject({
      claimedTime: '2024-03-01T10:00:00Z',
      policy: 'urn:policy',
      place: 'Tartu, EE',
      roles: ['Buyer'],
      commitments: ['urn:approval'],
      algorithm: 'ECDSA with SHA-256',
      packaging: 'enveloped',
    });
  });

  it('verifies timestamps that list what they cover, as XAdES 1.1.1 and 1.2.2 do', async () => {
    const before = tag('Include', 'URI="#data" referencedData="true"');
    const dataProperties = stampMarkup('IndividualDataObjectsTimeStamp', makeToken(tsa, CONTRACT, days(-1)), {
      namespace: '',
      before,
    });
    const forged = legacy({ dataProperties });
    const transforms = tag('Transforms', '', tag('Transform', `${DS} Algorithm="${EXCLUSIVE}"`));
    const token = tag('EncapsulatedTimeStamp', '', makeToken(tsa, CONTRACT + forged.value).toString('base64'));
    const listed = ['data', 'S-value'].map((id) => tag('HashDataInfo', `uri="#${id}"`, transforms));
    forged.add(tag('ArchiveTimeStamp', 'xmlns="http://uri.etsi.org/01903/v1.1.1#"', listed, token));
    expect((await judge(envelop(forged))).timestamps).toMatchObject([
      { type: 'content', trusted: true },
      { type: 'archive', trusted: true },
    ]);
  });
});

describe('limits and growth', () => {
  const item = (index) => `<Item Id="i${index}">${index}</Item>`;
  const overItem = (index) => ({ uri: `#i${index}`, data: item(index) });
  const shapes = {
    signatures: (count) =>
      tag(
        'All',
        '',
        times(count, (index) => item(index) + new Forged(signer, { id: `S${index}`, references: [overItem(index)] })),
      ),
    references: (count) =>
      tag('All', '', times(count, item), String(new Forged(signer, { references: times(count, overItem) }))),
    files: (count) => {
      const references = times(count, (index) => ({ uri: `${index}.txt`, data: `${index}` }));
      const files = Object.fromEntries(references.map(({ uri, data }) => [uri, data]));
      return makeContainer({ ...files, 'META-INF/signatures0.xml': signatureFile(new Forged(signer, { references })) });
    },
  };

  function manyManifestEntries(count) {
    const manifest = tag('Manifest', `${DS} Id="m"`, referenceMarkup({ uri: 'a', data: '' }).repeat(count / 2));
    const signature = (id, objects) =>
      String(new Forged(signer, { id, references: [{ uri: '#m', data: manifest }], objects }));
    return tag('All', '', signature('A', [tag('Object', DS, manifest)]), signature('B'));
  }

  it.each([
    ['signatures', (count) => tag('All', '', String(new Forged(signer)).repeat(count))],
    ['references', shapes.references],
    ['references', manyManifestEntries],
    [
      'timestamps',
      (count) => envelop(new Forged(signer).add(stampMarkup('SignatureTimeStamp', makeToken(tsa, '')).repeat(count))),
    ],
  ])('refuses too many %s', async (limit, make) => {
    await expect(report(make(LIMITS[limit].max + 2))).rejects.toMatchObject({ code: 'ERR_LIMIT', details: { limit } });
  });

  it.each(Object.keys(shapes))('processes at most twelve times the bytes for ten times the %s', async (shape) => {
    const work = async (count) => {
      const spent = vi.spyOn(WorkBudget.prototype, 'spendBytes');
      expect((await report(shapes[shape](count))).indication).toBe('TOTAL_PASSED');
      const total = spent.mock.calls.reduce((sum, [bytes]) => sum + bytes, 0);
      spent.mockRestore();
      return total;
    };
    expect((await work(300)) / (await work(30))).toBeLessThan(12);
  });
});

describe('a certificate on its own', () => {
  const ca = root.issueCa();
  const options = (crls) => ({
    offline: true,
    trust: [memoryFile('root', root.der)],
    evidence: crls.map((each) => memoryFile('crl', each.crl())),
  });

  it('is the leaf of a bundle in any order, for any purpose, with revocation required all along', async () => {
    const bundle = memoryFile(
      'bundle.pem',
      root.pem + ca.pem + ca.issue({ name: 'Leaf', keyUsage: ['keyAgreement'] }).pem,
    );
    expect(await validateCertificateFile(bundle, options([root, ca]))).toMatchObject({
      indication: 'TOTAL_PASSED',
      certificate: { name: 'Leaf' },
    });
    expect(verdictOf(await validateCertificateFile(bundle, options([ca])))).toBe('TRY_LATER');
  });

  it('must be one', async () => {
    await expect(validateCertificateFile(memoryFile('a.crt', CONTRACT))).rejects.toMatchObject({
      code: 'ERR_CERTIFICATE_MALFORMED',
    });
  });
});

describe('inspect', () => {
  const signed = envelop(new Forged(signer));

  it.each([
    [{ kind: 'signed', signatures: 1, externalData: [] }, signed],
    [{ kind: 'signed', externalData: ['deed.txt'] }, String(overDeed('deed.txt'))],
    [{ kind: 'signed', signatures: 0 }, signed.slice(0, 500)],
    [{ kind: 'xml', size: CONTRACT.length }, CONTRACT],
    [{ kind: 'text' }, '<Contract>cut off'],
    [{ kind: 'text', sha256: 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad' }, 'abc'],
    [{ kind: 'signed', mediaType: 'application/pdf', foreignSignature: null }, SIGNED_PDF],
    [{ kind: 'pdf', foreignSignature: null }, '%PDF-1.7\n'],
    [{ kind: 'signed', signatures: 0, foreignSignature: null }, makeToken(tsa, 'x')],
    [{ kind: 'image', mediaType: 'image/png' }, Buffer.from('89504e470d0a1a0a00', 'hex')],
    [{ kind: 'certificate' }, signer.der],
    [{ kind: 'certificate' }, signer.pem],
    [{ kind: 'keystore' }, signer.pem + signer.keyPem],
    [{ kind: 'other' }, Buffer.alloc(9)],
  ])('finds %j', async (expected, content) => {
    expect(await inspect(memoryFile('file', content))).toMatchObject(expected);
  });

  it('knows a PKCS#12 file and a signed container', async () => {
    expect((await inspect(signer.p12File())).kind).toBe('keystore');
    const container = makeContainer({ 'META-INF/signatures0.xml': signatureFile(overDeed('a'), overDeed('b')) });
    expect(await inspect(container)).toMatchObject({ kind: 'signed', signatures: 2, externalData: [] });
  });
});
