import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Certificate } from '../../../app/pki/certificate.js';
import { readTrustedList } from '../../../app/trust/lists/read-list.js';
import { loadTrust } from '../../../app/verbs/trust-context.js';
import { publicData } from '../../support/files.js';
import { makeCa, selfSigned } from '../../support/pki.js';
import { providerXml, trustedList } from '../../support/trusted-lists.js';

const corpus = publicData('corpus');
const qualified = publicData('qualified');
const read = (xml) => readTrustedList(Buffer.from(xml), 'list');
const operator = selfSigned({ name: 'Scheme operator' });

describe.skipIf(!corpus)('published lists', () => {
  const paths = ['eu-lotl-pivot-341.xml', 'fi-v5.xml', 'sk-tl-sn-95.xml'].map((name) =>
    join(corpus ?? '', 'trusted-lists', name),
  );

  test('verify against the list of lists, and show their age', async () => {
    const { lists } = await loadTrust({ trustedLists: paths, offline: true });
    expect(lists.map(({ territory, sequenceNumber, stale }) => [territory, sequenceNumber, stale])).toEqual([
      ['EU', 341, true],
      ['FI', 49, true],
      ['SK', 95, true],
    ]);
  });

  test('are read whole, with no term unknown', async () => {
    for (const path of paths.slice(1)) {
      const { list } = await read(readFileSync(path));
      expect(list.services).toHaveLength(readFileSync(path, 'utf8').match(/<(\w+:)?TSPService>/g).length);
      expect(list.services.filter(({ certificates }) => certificates.length === 0)).toEqual([]);
      expect(list.services.filter(({ history }) => history.some(({ unknownTerms }) => unknownTerms))).toEqual([]);
    }
  });

  test('point to one XML list for each territory', async () => {
    const territories = (await read(readFileSync(paths[0]))).list.pointers.map(({ territory }) => territory);
    expect(territories).toHaveLength(32);
    expect(new Set(territories).size).toBe(32);
  });

  test('make a service an anchor only until its withdrawal', async () => {
    const { list } = await read(readFileSync(paths[1]));
    const { subject } = Certificate.fromDer(Buffer.from(list.services[0].certificates[0].der, 'base64'));
    const [anchor] = (await loadTrust({ trustedLists: [paths[1]], offline: true })).anchors.bySubject(subject);
    expect(subject.displayName).toBe('VRK Gov. CA for Citizen Qualified Certificates');
    expect(['2021-07-06', '2021-07-08'].map((day) => anchor.trustedAt(new Date(day)))).toEqual([true, false]);
  });

  test('refuse a national list whose signer the list of lists does not name', async () => {
    const forged = { name: 'fi.xml', bytes: Buffer.from(trustedList({ signer: operator, territory: 'FI' })) };
    await expect(loadTrust({ trustedLists: [paths[0], forged] })).rejects.toThrow(/fi\.xml.*does not name its signer/);
  });

  test("refuse a member state's list for a territory that the list of lists lacks, but not a third country's", async () => {
    const given = (type) => ({
      name: 'ch.xml',
      bytes: Buffer.from(trustedList({ signer: operator, territory: 'CH', type })),
    });
    await expect(loadTrust({ trustedLists: [paths[0], given('EUgeneric')] })).rejects.toThrow(
      /does not name its signer/,
    );
    expect((await loadTrust({ trustedLists: [paths[0], given('CHlist')] })).lists).toHaveLength(2);
  });
});

test("an anchor carries its service's promise to report expired certificates", async () => {
  const holder = makeCa();
  const extra = '<ExpiredCertsRevocationInfo>2020-01-01T00:00:00Z</ExpiredCertsRevocationInfo>';
  const bytes = Buffer.from(trustedList({ signer: operator, services: [{ holder, extra }] }));
  const { anchors } = await loadTrust({ trustedLists: [{ name: 'list', bytes }] });
  expect(anchors.bySubject(holder.certificate.subject)[0].keepsExpiredSince).toEqual(new Date('2020-01-01'));
});

describe('a list is refused when it is', () => {
  const services = [{ holder: makeCa(), status: 'withdrawn' }];
  const good = trustedList({ signer: operator, services });
  const smuggled = `<ds:Object>${providerXml([{ holder: makeCa() }])}</ds:Object></ds:Signature>`;

  test.each([
    ['changed', good.replace('withdrawn', 'granted'), /changed after it was signed/],
    ['unsigned', good.replace(/<ds:Signature.*<\/ds:Signature>/s, ''), /not signed/],
    ['signed in part', trustedList({ signer: operator, services, signedPart: '#scheme' }), /does not cover/],
    ['carrying services inside its signature', good.replace('</ds:Signature>', smuggled), /does not cover/],
    ['of an unknown version', trustedList({ signer: operator, version: 7 }), /version "7"/],
    ['another kind of document', '<Invoice/>', /not an ETSI/],
  ])('%s', async (_, xml, message) => {
    await expect(read(xml)).rejects.toThrow(message);
  });
});

test.skipIf(!qualified)('every real list and pivot of August 2026 is read, with all its services', async () => {
  const names = readdirSync(join(qualified, 'lists'));
  expect(names).toHaveLength(35);
  for (const name of names) {
    const bytes = readFileSync(join(qualified, 'lists', name));
    const services = String(bytes).match(/<(\w+:)?TSPService>/g) ?? [];
    expect((await read(bytes)).list.services.length, name).toBe(services.length);
  }
});

describe('nothing can be added to a signed list', () => {
  const [listed, intruder] = [makeCa(), makeCa({ name: 'Intruder' })];
  const [listedText, intruderText] = [listed, intruder].map(({ der }) => Buffer.from(der).toString('base64'));
  const signed = (options = {}) => trustedList({ signer: operator, services: [{ holder: listed }], ...options });
  const good = signed();
  const [signature] = good.match(/<ds:Signature.*<\/ds:Signature>/s);
  const xpath = `<ds:Transform Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116">
    <ds:XPath>not(ancestor-or-self::ds:Signature)</ds:XPath></ds:Transform>`;
  const filter2 = `<ds:Transform Algorithm="http://www.w3.org/2002/06/xmldsig-filter2">
    <XPath xmlns="http://www.w3.org/2002/06/xmldsig-filter2" Filter="subtract">//ds:Signature</XPath></ds:Transform>`;
  const inCertificate = (xml, added) => xml.replace('<X509Certificate>', `<X509Certificate>${added}`);
  const carrier = `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignatureValue>${intruderText}</SignatureValue></Signature>`;
  const withCertificate = (text) => signed({ edit: (xml) => xml.replace(listedText, text) });

  test.each([
    [
      'a certificate in a second signature',
      () => inCertificate(signed({ transforms: xpath }), carrier),
      /more than one/,
    ],
    ['the same under XPath Filter 2', () => inCertificate(signed({ transforms: filter2 }), carrier), /more than one/],
    ['the filter alone', () => signed({ transforms: xpath }), /does not allow its transform ".*xpath/],
    ['Filter 2 alone', () => signed({ transforms: filter2 }), /does not allow its transform ".*filter2/],
    [
      'a filter in a second reference',
      () =>
        signed({
          edit: (xml) =>
            xml.replace(/<ds:Reference.*<\/ds:Reference>/s, (first) =>
              first.concat(first.replace('URI=""', 'URI="#scheme"').replace(/<ds:Transform .*?>/, xpath)),
            ),
        }),
      /does not allow its transform ".*xpath/,
    ],
    [
      'its own signature moved into a value',
      () => inCertificate(good.replace(signature, ''), signature),
      /out of place/,
    ],
    ['a DOCTYPE', () => good.replace('?>', '?><!DOCTYPE TrustServiceStatusList>'), /DOCTYPE/],
    ['SHA-1 in the signature method alone', () => signed({ method: 'ecdsa-sha1' }), /SHA-1/],
    [
      'text after the signature value',
      () => good.replace('</ds:SignatureValue>', '!$&'),
      /SignatureValue is not base64/,
    ],
    ['text after its signer', () => good.replace('</ds:X509Certificate>', '=AAAA$&'), /X509Certificate is not base64/],
    ['a second certificate after the padding', () => withCertificate(`QQ==${listedText}`), /is not base64/],
    ['a stray character in a certificate', () => withCertificate(`*${listedText}`), /is not base64/],
    ['an element in a certificate', () => withCertificate(`<b>${listedText}</b>`), /is not base64/],
  ])('refused: %s', async (_, make, message) => {
    await expect(read(make())).rejects.toMatchObject({
      code: 'ERR_TRUSTED_LIST_INVALID',
      message: expect.stringMatching(message),
    });
  });

  test.each([
    ['comments', () => inCertificate(good, `<!--${intruderText}-->`).replace('granted', 'gra<!-- -->nted')],
    ['line breaks in base64', () => withCertificate(listedText.replace(/.{64}/g, '$&&#13;\n\t'))],
    [
      "a reference to the root's Id",
      () => signed({ signedPart: '#list', edit: (xml) => xml.replace('<TrustServiceStatusList', '$& Id="list"') }),
    ],
  ])('harmless: %s', async (_, make) => {
    expect((await read(make())).list.services).toMatchObject([
      { certificates: [{ der: listedText }], history: [{ status: 'granted' }] },
    ]);
  });

  test('base64 that is no certificate costs only that service its anchor', async () => {
    expect((await read(withCertificate('AAAA'))).list.services).toMatchObject([{ certificates: [] }]);
  });
});
