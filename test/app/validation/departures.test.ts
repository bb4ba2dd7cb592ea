/** Unaltered signatures in forms that XMLDSig does not describe. */
import { createHash, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { memoryFile, publicData } from '../../support/files.js';
import { base64, checkOf, DS, envelop, Forged, keyInfoOf, makeWorld, tag, verdictOf } from './forge.js';

const { root, signer, tsa, judge } = makeWorld();
const valueOver = (signedInfo, dsaEncoding = 'ieee-p1363') =>
  tag('SignatureValue', DS, base64(sign('sha256', Buffer.from(signedInfo), { key: signer.privateKey, dsaEncoding })));

describe('an ECDSA value in DER', () => {
  const forged = new Forged(signer);
  forged.value = valueOver(forged.signedInfo, 'der');

  it('fails, and is named', async () => {
    const result = await judge(envelop(forged));
    expect([verdictOf(result), result.reason]).toEqual([
      'TOTAL_FAILED SIG_CRYPTO_FAILURE',
      expect.stringContaining('DER'),
    ]);
  });

  it('does not excuse a change', async () => {
    expect((await judge(envelop(forged).replace('>100<', '>1<'))).reason).toContain('changed after signing');
    expect((await judge(envelop(forged).replace('<Reference ', '$&Id="r" '))).reason).not.toContain('DER');
  });
});

describe('a signature that was put into an envelope', () => {
  const NAMESPACE = 'xmlns="urn:invoice"';
  const data = `<Item ${NAMESPACE} ID="item">100</Item>`;
  const forged = new Forged(signer, { plain: true, references: [{ uri: '#item', data, transforms: [] }] });
  forged.signedInfo = forged.signedInfo.replace(
    /"[^"]*exc-c14n#"/,
    '"http://www.w3.org/TR/2001/REC-xml-c14n-20010315"',
  );
  forged.value = valueOver(forged.signedInfo);
  const content = data.replace(` ${NAMESPACE}`, '') + forged;
  const inner = tag('Invoice', NAMESPACE, content);
  const wrapped = tag('Envelope', `${NAMESPACE} xmlns:x="urn:x"`, inner);

  it.each([wrapped, wrapped.replace(`<Invoice ${NAMESPACE}`, '<Invoice')])(
    'fails by its namespaces (%#)',
    async (xml) => {
      expect(verdictOf(await judge(inner))).toBe('TOTAL_PASSED');
      const result = await judge(xml);
      expect([result.integrity, verdictOf(result)]).toEqual(['broken', 'TOTAL_FAILED HASH_FAILURE']);
      expect(result.reason).toContain('namespaces');
      expect(checkOf(result, 'signature-value').detail).toContain('namespaces');
      expect(result.coverage.covered).toMatchObject([{ status: 'unchecked' }]);
    },
  );

  it('is called changed when it is, even with a digest made to fit', async () => {
    const digest = (text) => createHash('sha256').update(text).digest('base64');
    const changed = wrapped.replace('>100<', '>1<');
    expect((await judge(changed)).reason).toContain('changed after signing');
    const refitted = changed.replace(digest(data), digest(data.replace('100', '1')));
    expect((await judge(refitted)).reason).toContain('changed after signing');
  });
});

describe('DigiDoc XML', () => {
  const NAMESPACE = 'xmlns="http://www.sk.ee/DigiDoc/v1.3.0#"';
  const dataFile = (attributes, content = '') =>
    tag('DataFile', `${attributes} Filename="deed.txt" Id="D0"`.trim(), content);
  const embedded = dataFile('ContentType="EMBEDDED_BASE64"', base64('Deed'));
  const declaring = embedded.replace('<DataFile', `$& ${NAMESPACE}`);
  const ddoc = (written, { digested = written, format = `format="DIGIDOC-XML" version="1.3" ${NAMESPACE}` } = {}) =>
    tag(
      'SignedDoc',
      format,
      written,
      String(new Forged(signer, { references: [{ uri: '#D0', data: digested, transforms: [] }] })),
    );

  it.each([
    ['1.3', ddoc(declaring)],
    ['1.3 with no namespace on its file', ddoc(embedded)],
    ['1.3 with none in the digest', ddoc(declaring, { digested: embedded })],
    [
      '1.2 with embedded XML',
      ddoc(dataFile('ContentType="EMBEDDED"', '<Deed>1</Deed>'), { format: 'format="DIGIDOC-XML" version="1.2"' }),
    ],
  ])('passes in version %s, until it is changed', async (_, xml) => {
    expect(await judge(xml)).toMatchObject({ indication: 'TOTAL_PASSED', coverage: { complete: true } });
    expect(verdictOf(await judge(xml.replace('deed.txt', 'will.txt')))).toBe('TOTAL_FAILED HASH_FAILURE');
  });

  it('reports an added file', async () => {
    const { coverage } = await judge(ddoc(declaring).replace('<Signature ', `${declaring.replace('D0', 'D1')}$&`));
    expect(coverage.uncovered).toEqual(['/SignedDoc/DataFile[2]']);
  });

  it('lends its rules to no other document', async () => {
    expect((await judge(ddoc(embedded).replaceAll('SignedDoc', 'Other'))).indication).toBe('TOTAL_FAILED');
  });

  it('has no data in the HASHCODE form', async () => {
    const xml = ddoc(dataFile('ContentType="HASHCODE"'), { digested: declaring });
    expect(verdictOf(await judge(xml))).toBe('SIGNED_DATA_NOT_FOUND');
  });

  it('needs and checks a detached file', async () => {
    const digest = createHash('sha256').update('Deed').digest('base64');
    const xml = ddoc(dataFile(`ContentType="DETACHED" DigestType="sha256" DigestValue="${digest}"`));
    const beside = async (content) => verdictOf(await judge(xml, { detached: [memoryFile('deed.txt', content)] }));
    expect([verdictOf(await judge(xml)), await beside('Deed'), await beside('Dead')]).toEqual([
      'SIGNED_DATA_NOT_FOUND',
      'TOTAL_PASSED',
      'TOTAL_FAILED HASH_FAILURE',
    ]);
  });

  it("takes no file's digest from attributes that are not signed", async () => {
    const transforms = ['http://www.w3.org/2000/09/xmldsig#base64'];
    const overText = new Forged(signer, { references: [{ uri: '#D0', data: 'Deed', transforms }] });
    const digest = createHash('sha256').update('Dead').digest('base64');
    const relabelled = dataFile(`ContentType="DETACHED" DigestType="sha256" DigestValue="${digest}"`, base64('Deed'));
    const xml = tag('SignedDoc', 'format="DIGIDOC-XML" version="1.2"', relabelled, String(overText));
    const { coverage } = await judge(xml, { detached: [memoryFile('deed.txt', 'Dead')] });
    expect(coverage.covered.map(({ name }) => name)).not.toContain('deed.txt');
    expect(coverage.uncovered).toContain('deed.txt');
  });

  it.each(['<p:Sum>1</p:Sum>', '<Sum p:unit="1"></Sum>'])('leaves out no namespace that %s uses', async (content) => {
    const format = 'format="DIGIDOC-XML" version="1.2" xmlns:p="urn:anything"';
    expect((await judge(ddoc(dataFile('ContentType="EMBEDDED"', content), { format }))).integrity).not.toBe('intact');
  });

  it('is named as unsupported in version 1.0', async () => {
    const result = await judge(ddoc(embedded, { digested: 'Deed', format: 'format="SK-XML" version="1.0"' }));
    expect([result.integrity, result.reason]).toEqual(['unchecked', expect.stringContaining('DigiDoc')]);
  });
});

it("takes neither a CA nor a timestamp's authority for an absent signer", async () => {
  for (const keyInfo of ['', keyInfoOf(root)]) {
    const result = await judge(envelop(Object.assign(new Forged(signer), { keyInfo }).stamp(tsa)));
    expect([verdictOf(result), result.signer]).toEqual(['NO_SIGNING_CERTIFICATE_FOUND', null]);
  }
});

const qualified = publicData('qualified');

describe.skipIf(!qualified)('public files', () => {
  const read = (name) => readFileSync(join(qualified, 'odd', name), 'utf8');

  it('a DigiDoc is intact and signed whole, until a statement is changed', async () => {
    const xml = read('ddoc-valid.ddoc');
    expect(await judge(xml)).toMatchObject({ integrity: 'intact', coverage: { complete: true } });
    expect((await judge(xml.replace('<SigningTime>2018', '<SigningTime>2017'))).integrity).toBe('broken');
  });

  it('a signature with no KeyInfo has no known signer', async () => {
    expect(await judge(read('document.signed.bes.no-ki.xml'))).toMatchObject({
      subIndication: 'NO_SIGNING_CERTIFICATE_FOUND',
      signer: null,
    });
  });

  it("the enveloped transform leaves nothing of the signature's own value", async () => {
    expect(checkOf(await judge(read('sign-spec.xml')), 'reference-digests').status).toBe('passed');
  });
});
