/** Additions that keep to the names and nodes of a signature, and references that select nothing. */
import { describe, expect, it } from 'vitest';
import { memoryFile } from '../../support/files.js';
import {
  base64,
  checkOf,
  CONTRACT,
  DS,
  envelop,
  ENVELOPED,
  EXCLUSIVE,
  Forged,
  makeWorld,
  referenceMarkup,
  tag,
  verdictOf,
  wholeDocument,
  XADES,
} from './forge.js';

const { signer, judge } = makeWorld();
const uncoveredIn = async (xml) => (await judge(xml)).coverage.uncovered;
const xpath = (expression) =>
  tag('Transform', 'Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"', tag('XPath', '', expression));
const BASE64 = 'http://www.w3.org/2000/09/xmldsig#base64';
const PROSE = 'The price is void and nothing is owed';
const signature = String(new Forged(signer));
const signed = envelop(signature);

describe('a signature in a signed text', () => {
  it.each(['1$&00', '$&100', '100$&'])('is reported as unsigned content (%s)', async (place) => {
    const moved = await judge(CONTRACT.replace('100', place.replace('$&', signature)));
    expect([moved.integrity, moved.coverage.complete]).toEqual(['intact', false]);
    expect(moved.coverage.uncovered).toEqual(['/Contract/Price/Signature']);
  });

  it('is reported with the tag that a filter leaves out with it', async () => {
    const transforms = [xpath("not(ancestor-or-self::*[local-name()='Slot'])"), EXCLUSIVE];
    const slot = tag('Slot', '', String(new Forged(signer, { references: [{ ...wholeDocument(), transforms }] })));
    expect(await uncoveredIn(envelop(slot))).toEqual([]);
    expect(await uncoveredIn(CONTRACT.replace('100', `1${slot}00`))).toEqual(['/Contract/Price/Slot']);
  });

  it("may follow the root's text, but not divide it", async () => {
    const own = new Forged(signer, { references: [wholeDocument('<Price>100</Price>')] });
    expect(await uncoveredIn(`<Price>100${own}</Price>`)).toEqual([]);
    expect(await uncoveredIn(`<Price>1${own}00</Price>`)).toEqual(['/Price/Signature']);
  });

  it('may stand anywhere between elements', async () => {
    expect(await uncoveredIn(CONTRACT.replace('<Terms', `${signature}$&`))).toEqual([]);
  });
});

describe('a comment', () => {
  it.each([
    ['a signed value', '>100<', '>1<!---->00<', '/Contract/Price'],
    ['the signing time', /<SigningTime>20/, '$&<!---->', 'SigningTime'],
    ['a digest in SignedInfo', /<DigestValue>..../, '$&<!---->', 'DigestValue'],
  ])('in the middle of %s is a warning', async (_, place, replacement, path) => {
    const { indication, warnings } = await judge(signed.replace(place, replacement));
    expect([indication, warnings]).toEqual(['TOTAL_PASSED', [expect.stringContaining(path)]]);
  });

  it('is none after a value, or when it is signed', async () => {
    expect((await judge(signed.replace('>100<', '>100<!--b--><'))).warnings).toEqual([]);
    const data = CONTRACT.replace('100', '1<!---->00');
    const references = [{ uri: '#xpointer(/)', data, transforms: [ENVELOPED, `${EXCLUSIVE}WithComments`] }];
    expect(await judge(envelop(new Forged(signer, { references }), data))).toMatchObject({
      integrity: 'intact',
      warnings: [],
    });
  });
});

describe('inside a signature', () => {
  const inKeyInfo = (markup) => signed.replace('</KeyInfo>', `${markup}$&`);
  const inX509Data = (markup) => signed.replace('</X509Data>', `${markup}$&`);
  const inObject = (markup) => signed.replace('</Signature>', `<Object>${markup}</Object>$&`);
  const asProperty = (markup) => envelop(new Forged(signer).add(markup));
  const policyStore = tag('SignaturePolicyStore', '', tag('SPDocSpecification', '', tag('Description', '', 'Void')));

  it.each([
    ['KeyInfo/Description', inKeyInfo(tag('Description', '', PROSE))],
    ['KeyInfo/SigningTime', inKeyInfo(tag('SigningTime', XADES, '2001-01-01T00:00:00Z'))],
    ['KeyInfo/Modulus', inKeyInfo(tag('Modulus', '', 'AQAB'))],
    ['KeyInfo/MgmtData', inKeyInfo(tag('MgmtData', '', PROSE))],
    ['KeyName/text()', inKeyInfo(tag('KeyName', '', PROSE))],
    ['KeyValue/text()', inKeyInfo(tag('KeyValue', '', PROSE))],
    [
      'Exponent[2]',
      inKeyInfo('<KeyValue><RSAKeyValue><Exponent>AQAB</Exponent><Exponent>AQAB</Exponent></RSAKeyValue></KeyValue>'),
    ],
    ['XPath/text()', inKeyInfo(tag('RetrievalMethod', '', tag('Transforms', '', xpath(PROSE))))],
    ['X509SKI/text()', inX509Data(tag('X509SKI', '', PROSE))],
    ['X509SubjectName/text()', inX509Data(tag('X509SubjectName', '', PROSE))],
    ['X509SerialNumber/text()', inX509Data(tag('X509IssuerSerial', '', tag('X509SerialNumber', '', PROSE)))],
    ['X509Certificate[2]/text()', inX509Data(tag('X509Certificate', '', base64(PROSE)))],
    ['X509Certificate/text()', signed.replace('</X509Certificate>', ` ${PROSE}$&`)],
    ['X509Data/Signature', inX509Data(tag('Signature'))],
    ['SignatureValue/text()', signed.replace('</SignatureValue>', ` ${PROSE}$&`)],
    ['Signature/@Price', signed.replace('Id="S"', '$& Price="1"')],
    ['KeyInfo/@Id', signed.replace('<KeyInfo', `$& Id="${PROSE}"`)],
    ['SignatureProperty', inObject(tag('SignatureProperties', '', tag('SignatureProperty', 'Target="#S"', PROSE)))],
    ['Manifest', inObject(tag('Manifest', '', referenceMarkup({ uri: 'deed.txt', data: 'Forged' })))],
    [
      'UnsignedSignatureProperties/SignerRole',
      asProperty(tag('SignerRole', '', tag('ClaimedRoles', '', tag('ClaimedRole', '', 'Director')))),
    ],
    ['OtherCertificate/text()', asProperty(tag('CertificateValues', '', tag('OtherCertificate', '', PROSE)))],
    ['Description/text()', asProperty(policyStore)],
  ])('%s is reported', async (path, xml) => {
    const { integrity, coverage } = await judge(xml);
    expect([integrity, coverage.complete]).toEqual(['intact', false]);
    expect(coverage.uncovered.map((each) => each.slice(-path.length))).toEqual([path]);
  });

  it.each([
    inKeyInfo(tag('KeyName', '', 'key-1')),
    inKeyInfo(tag('KeyName', '', 'Example Signer')),
    inX509Data(tag('X509SubjectName', '', '\n  CN=Example Signer, O=Example\n')),
    signed.replace(/(?<=<X509Certificate>)[^<]+/, (text) => text.replace(/.{64}/g, '$&&#13;\n  ')),
  ])('what the schemas allow is not (%#)', async (xml) => expect((await judge(xml)).warnings).toEqual([]));

  it('a signed property may say anything', async () => {
    const property = tag('SignatureProperty', `${DS} Id="note" Target="#S"`, PROSE);
    const references = [wholeDocument(), { uri: '#note', data: property }];
    const objects = [tag('Object', '', tag('SignatureProperties', '', property))];
    expect(await judge(envelop(new Forged(signer, { references, objects })))).toMatchObject({
      integrity: 'intact',
      warnings: [],
    });
  });
});

describe('a reference that selects nothing', () => {
  const NOTHING = xpath('false()');
  const detached = [memoryFile('deed.xml', '<Deed> <!--a--><Sum>1</Sum></Deed>')];

  it.each([
    ['after canonicalisation', { uri: '', data: '', transforms: [EXCLUSIVE, NOTHING] }],
    ['before another', { uri: '', data: '', transforms: [EXCLUSIVE, NOTHING, EXCLUSIVE] }],
    ['but the tags of the root', { uri: '', data: '<Contract></Contract>', transforms: [xpath('self::Contract')] }],
    [
      'but the signing time',
      {
        uri: '',
        data: '2020-01-01T00:00:00.000Z',
        transforms: [xpath("self::text()[parent::*[local-name()='SigningTime']]")],
      },
    ],
    ['of a detached file', { uri: 'deed.xml', data: '', transforms: [NOTHING] }],
    [
      'of a detached file but its white space',
      { uri: 'deed.xml', data: ' ', transforms: [xpath("self::text()[.=' ']")] },
    ],
    ['of a detached file but a comment', { uri: 'deed.xml', data: '', transforms: [xpath('self::comment()')] }],
  ])('%s does not pass', async (_, reference) => {
    const forged = new Forged(signer, { references: [reference], time: new Date('2020-01-01') });
    const result = await (reference.uri ? judge(String(forged), { detached }) : judge(envelop(forged)));
    expect([result.integrity, verdictOf(result)]).toEqual(['intact', 'SIGNED_DATA_NOT_FOUND']);
    expect(result.coverage).toMatchObject({ complete: false, covered: [] });
  });

  it('of a file does not pass beside a sound one', async () => {
    const references = [wholeDocument(), { uri: 'deed.xml', data: '', transforms: [NOTHING] }];
    const result = await judge(envelop(new Forged(signer, { references })), { detached });
    expect([verdictOf(result), result.coverage.uncovered]).toEqual(['SIGNED_DATA_NOT_FOUND', ['deed.xml']]);
  });

  it('passes only as an empty file with nothing around it', async () => {
    const references = [{ uri: '#data', data: '', transforms: [BASE64] }];
    const forged = String(new Forged(signer, { references, objects: [tag('Object', 'Id="data"')] }));
    expect(verdictOf(await judge(forged))).toBe('TOTAL_PASSED');
    expect(verdictOf(await judge(envelop(forged)))).toBe('SIGNED_DATA_NOT_FOUND');
  });

  it('is told from one that selects a part', async () => {
    const references = [{ uri: 'deed.xml', data: '<Sum>1</Sum>', transforms: [xpath('ancestor-or-self::Sum')] }];
    const result = await judge(String(new Forged(signer, { references })), { detached });
    expect([verdictOf(result), result.coverage.uncovered]).toEqual(['TOTAL_PASSED', ['part of deed.xml']]);
  });
});

describe('a rule gives all its findings', () => {
  it('so an empty CRL does not hide a DOCTYPE', async () => {
    const { warnings } = await judge(`<!DOCTYPE Contract>${signed.replace('</X509Data>', '<X509CRL/>$&')}`);
    expect(warnings).toEqual([expect.stringContaining('could not be read'), expect.stringContaining('DOCTYPE')]);
  });

  it('so a change does not hide a missing file', async () => {
    const forged = new Forged(signer, { references: [wholeDocument(), { uri: 'deed.txt', data: 'Deed' }] });
    const { detail } = checkOf(await judge(envelop(forged).replace('>100<', '>1<')), 'reference-digests');
    expect(detail).toMatch(/was changed.*not supplied: deed\.txt/);
  });
});
