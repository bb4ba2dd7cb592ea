/** Forms that other programs write and ours does not. */
import { constants, sign } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../../app/common/source.js';
import { detachedResolver } from '../../../app/common/resolvers.js';
import { findSignatures } from '../../../app/xmldsig/signature.js';
import { checkImprint } from '../../../app/formats/xades/read/timestamps.js';
import { readXades } from '../../../app/formats/xades/read/xades.js';
import { withXml } from '../../../app/xml/document.js';
import { memoryFile } from '../../support/files.js';
import {
  base64,
  DS,
  envelop,
  ENVELOPED,
  EXCLUSIVE,
  Forged,
  makeWorld,
  tag,
  verdictOf,
  wholeDocument,
} from './forge.js';

const { root, signer, tsa, judge } = makeWorld();
const MORE = 'http://www.w3.org/2007/05/xmldsig-more#';

describe('keys', () => {
  const withKey = (content) => Object.assign(new Forged(signer), { keyInfo: tag('KeyInfo', DS, content) });

  it('in the form of RFC 4050', async () => {
    const jwk = signer.privateKey.export({ format: 'jwk' });
    const [x, y] = [jwk.x, jwk.y].map((each) => BigInt(`0x${Buffer.from(each, 'base64url').toString('hex')}`));
    const key = tag(
      'ECDSAKeyValue',
      'xmlns="http://www.w3.org/2001/04/xmldsig-more#"',
      '<DomainParameters><NamedCurve URN="urn:oid:1.2.840.10045.3.1.7"/></DomainParameters>',
      `<PublicKey><X Value="${x}"/><Y Value="${y}"/></PublicKey>`,
    );
    expect((await judge(envelop(withKey(tag('KeyValue', '', key))))).integrity).toBe('intact');
  });

  it('in a token of WS-Security', async () => {
    const namespace = 'xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"';
    const forged = withKey(tag('SecurityTokenReference', namespace, '<Reference URI="#token"/>'));
    forged.objects = [tag('Object', DS, tag('BinarySecurityToken', `${namespace} Id="token"`, base64(signer.der)))];
    expect(verdictOf(await judge(envelop(forged)))).toBe('TOTAL_PASSED');
  });
});

it.each([
  ['no parameters', '', 'sha256', 32],
  ['a salt length', tag('SaltLength', '', ' 20 '), 'sha256', 20],
  ['a digest', tag('DigestMethod', `${DS} Algorithm="http://www.w3.org/2001/04/xmlenc#sha384"`), 'sha384', 48],
])('RSA-PSS with %s', async (_, parameters, hash, saltLength) => {
  const forged = Object.assign(new Forged(signer, { method: `${MORE}rsa-pss`, plain: true }), { keyInfo: '' });
  const holder = root.issue({ name: 'RSA', key: 'rsa' });
  const given = parameters && tag('RSAPSSParams', `xmlns="${MORE}"`, parameters);
  forged.signedInfo = forged.signedInfo.replace('</SignatureMethod>', `${given}$&`);
  const key = { key: holder.privateKey, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength };
  forged.value = tag('SignatureValue', DS, base64(sign(hash, Buffer.from(forged.signedInfo), key)));
  expect((await judge(envelop(forged), { evidence: [holder.der] })).integrity).toBe('intact');
});

describe('references', () => {
  const enveloping = (reference, content) =>
    new Forged(signer, { references: [reference], objects: [tag('Object', `${DS} Id="data"`, content)] });

  it.each([
    ['text', 'Deed', 'Deed'],
    ['text and elements', 'A <b xmlns="">Deed</b>.', 'A <b>Deed</b>.'],
  ])("to an Object's %s, by XPointer", async (_, content, data) => {
    const forged = String(enveloping({ uri: "#xpointer(id('data')/node())", data }, content));
    expect(await judge(forged)).toMatchObject({ indication: 'TOTAL_PASSED', coverage: { complete: true } });
    expect((await judge(forged.replace('Deed', 'Dead'))).integrity).toBe('broken');
  });

  it("with the enveloped transform on the signature's own Object", async () => {
    const data = tag('Object', `${DS} Id="data"`, 'Deed');
    const forged = String(enveloping({ uri: '#data', data, transforms: [ENVELOPED, EXCLUSIVE] }, 'Deed'));
    expect(await judge(forged)).toMatchObject({ indication: 'TOTAL_PASSED', coverage: { complete: true } });
    expect((await judge(forged.replace('Deed', 'Dead'))).integrity).toBe('broken');
  });

  it('to a name that is only partly escaped', async () => {
    const forged = new Forged(signer, { references: [{ uri: '5%%20d%C3%A9ed.txt', data: 'Deed' }] });
    expect(verdictOf(await judge(forged, { detached: [memoryFile('5% déed.txt', 'Deed')] }))).toBe('TOTAL_PASSED');
  });
});

describe('a namespace name that is no URI', () => {
  const document = '<Contract xmlns="urn:škoda smlouva"></Contract>';
  const signed = envelop(new Forged(signer, { references: [wholeDocument(document)] }), document);

  it.each(['utf8', 'utf16le'])('verifies in %s', async (encoding) => {
    expect(verdictOf(await judge(memoryFile('a.xml', Buffer.from(`\ufeff${signed}<!-- -->`, encoding))))).toBe(
      'TOTAL_PASSED',
    );
  });

  it.each([
    ['content after the root', `${signed}<Price/>`],
    ['text after the root', `${signed}Price`],
    ['other errors', signed.replace('</Contract>', `${'<a xmlns="a b"/>'.repeat(150)}<unbound:a/>$&`)],
  ])('hides no %s', (_, xml) => expect(judge(xml)).rejects.toMatchObject({ code: 'ERR_XML_MALFORMED' }));
});

it('reads a detached file once, for its reference and all its archive timestamps', async () => {
  const forged = new Forged(signer, { references: [{ uri: 'deed.txt', data: 'Deed' }] })
    .stamp(tsa)
    .archive(tsa)
    .archive(tsa);
  const source = memorySource('deed.txt', Buffer.from('Deed'));
  let passes = 0;
  const resolver = detachedResolver([{ ...source, chunks: () => (passes++, source.chunks()) }]);
  await withXml(Buffer.from(String(forged)), 'a.xml', async (document) => {
    const xades = await readXades(findSignatures(document)[0], resolver);
    const imprints = await Promise.all(xades.timestamps.map((each) => checkImprint(each, xades)));
    expect([xades.integrity, ...imprints.map(({ intact }) => intact), passes]).toEqual(['intact', true, true, true, 1]);
  });
});
