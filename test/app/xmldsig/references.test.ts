import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../../../app/common/source.js';
import { checkManifest, checkReference, writeReferenceOctets } from '../../../app/xmldsig/references.js';
import { detachedResolver, entryResolver, noExternalData, uriOfName } from '../../../app/common/resolvers.js';
import { findSignatures } from '../../../app/xmldsig/signature.js';
import { withXml } from '../../../app/xml/document.js';
import { xmlDocuments } from '../../support/xml-generator.js';
import {
  BASE64,
  C14N,
  C14N_11,
  checkFirst,
  ENVELOPED,
  EXCLUSIVE,
  filter2,
  hasXmlsec,
  reference,
  signWithXmlsec,
  template,
  transform,
  xpath,
} from '../../support/xmlsec-templates.js';

const invoice = (signature) =>
  '<?style x?><doc xmlns:p="urn:p" xmlns:u="urn:u" xml:lang="cs"><!--note-->' +
  `<item Id="one" p:rate="21"><p:sum>100</p:sum><!--inner--><memo a="1">free</memo></item><item Id="raw">MTAw\n</item>${signature}</doc>`;
const sign = (references, data?) => signWithXmlsec(invoice(template(references)), data).toString();
const PREFIX_LIST = `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="u #default"/>`;
const OWN =
  'count(ancestor-or-self::ds:Signature | here()/ancestor::ds:Signature[1]) > count(ancestor-or-self::ds:Signature)';

describe.skipIf(!hasXmlsec)('what xmlsec1 signs', () => {
  // Each row: a reference, a change that must break it, and one that must not.
  it.each([
    ['enveloped', reference('', ENVELOPED), '<?style x', '<!--note'],
    [
      'the whole document by XPointer',
      reference('#xpointer(/)', ENVELOPED, transform(`${C14N}#WithComments`)),
      '<!--note',
      '</doc>',
    ],
    ['an ID, which drops comments', reference('#one', transform(`${C14N_11}#WithComments`)), 'lang="cs', '<!--inner'],
    [
      'an ID by XPointer',
      reference("#xpointer(id('one'))", transform(`${EXCLUSIVE}WithComments`)),
      '<!--inner',
      'urn:u',
    ],
    ['an XPointer path', reference('#xmlns(x=urn:p)xpointer(//x:sum)'), '>100', 'free'],
    ['a prefix list', reference('#one', transform(EXCLUSIVE, PREFIX_LIST)), 'urn:u', 'lang="cs'],
    ['base64', reference('#raw', BASE64), 'MTAw', 'MTAw\n'],
    ['outside all signatures', reference('', xpath('not(ancestor-or-self::ds:Signature)')), 'free', '<!--note'],
    [
      'outside by name',
      reference('', xpath("not(ancestor-or-self::*[local-name() = 'Signature'])")),
      'free',
      '<!--note',
    ],
    ['outside its own signature', reference('', xpath(OWN)), 'free', '<!--note'],
    ['here() in any expression', reference('', xpath(`true() and ${OWN}`)), 'free', '<!--note'],
    ['an XPath that drops an attribute', reference('#one', xpath("name() != 'a'")), 'free', 'a="1'],
    ['an XPath that drops a namespace', reference('#one', xpath("name() != 'u'")), 'free', 'urn:u'],
    ['an XPath that drops tags', reference('#one', xpath('not(self::memo)'), transform(EXCLUSIVE)), 'free', 'urn:u'],
    ['an XPath that keeps scattered subtrees', reference('', xpath('ancestor-or-self::item')), 'lang="cs', '<?style x'],
    ['subtracting signatures', reference('', filter2(['subtract', '/descendant::ds:Signature'])), 'free', '<!--note'],
    [
      'intersecting and subtracting',
      reference('', filter2(['intersect', "id('one')"], ['subtract', '//memo'])),
      '>100',
      'free',
    ],
    [
      'a union',
      reference('', filter2(['intersect', '//item'], ['subtract', '//item[1]'], ['union', '//memo'])),
      'free',
      '>100',
    ],
    ['subtracting an attribute', reference('#one', filter2(['subtract', '//@p:rate'])), '>100', 'rate="21'],
    [
      'a filter after canonicalisation',
      reference('#one', transform(EXCLUSIVE), filter2(['subtract', '//memo'])),
      '>100',
      'free',
    ],
  ])('with %s is intact until signed content changes', async (_, references, signedPart, unsignedPart) => {
    const signed = sign(references);
    const statusWith = async (part) => {
      const changed = signed.replace(part, part.endsWith('>') || part.endsWith('\n') ? `${part} ` : `${part}0`);
      expect(changed).not.toBe(signed);
      return (await checkFirst(changed)).statuses[0];
    };
    expect((await checkFirst(signed)).integrity).toBe('intact');
    expect([await statusWith(signedPart), await statusWith(unsignedPart)]).toEqual(['changed', 'intact']);
  });

  it('is intact for any document and canonicalisation', () =>
    fc.assert(
      fc.asyncProperty(
        xmlDocuments({ doctype: false }),
        fc.constantFrom(C14N, C14N_11, EXCLUSIVE),
        fc.nat(),
        async ({ bytes }, method, at) => {
          let expected;
          const unsigned = await withXml(bytes, 'a.xml', (document) => {
            const elements = document.select('//*');
            const signature = template(reference('', ENVELOPED, transform(method)), { canonicalization: method });
            const isInText = document
              .select('/*//*[text()[normalize-space()]]')
              .includes(elements[at % elements.length]);
            const [{ path }] = document.insert(elements[at % elements.length], 'append', signature);
            expected = isInText ? [path] : [];
            return document.toBytes();
          });
          expect(await checkFirst(signWithXmlsec(unsigned))).toMatchObject({ integrity: 'intact', unsigned: expected });
        },
      ),
      { seed: 4, numRuns: 40 },
    ));

  it('takes a file as raw bytes unless a transform parses it', async () => {
    const signed = sign(reference('data') + reference('data', transform(C14N)), '<a  b="1"/>');
    expect((await checkFirst(signed, '<a  b="1"/>')).integrity).toBe('intact');
    expect((await checkFirst(signed, "<a b='1'/>")).statuses).toEqual(['changed', 'intact']);
    expect((await checkFirst(signed, 'not XML')).statuses).toEqual(['changed', 'changed']);
    expect(await checkFirst(signed)).toMatchObject({ integrity: 'unchecked', statuses: ['missing', 'missing'] });
  });

  it('fails an ID that occurs twice, however it is reached, and no other', async () => {
    const signed = sign(
      reference('#one') + reference('', filter2(['intersect', "id('one')/memo"])) + reference('#raw'),
    );
    expect(await checkFirst(signed.replace('</doc>', '<copy ID="one"/></doc>'))).toMatchObject({
      integrity: 'broken',
      statuses: ['duplicate-id', 'duplicate-id', 'intact'],
    });
  });

  it('does not pass over text added to base64', async () => {
    const signed = signWithXmlsec(
      `<doc><item Id="raw">MQ==</item>${template(reference('#raw', BASE64))}</doc>`,
    ).toString();
    for (const text of ['MQ==pay more', 'MQ==MQ==', 'M*Q==', 'MQ==é']) {
      expect((await checkFirst(signed.replace('MQ==</item>', `${text}</item>`))).statuses).toEqual(['changed']);
    }
  });

  it('decodes 50 MB of base64', async () => {
    const data = Buffer.alloc(38_000_000, 'scanned page');
    const small = sign(reference('data'), data).replace(
      'URI="data">',
      `URI="#raw"><ds:Transforms>${BASE64}</ds:Transforms>`,
    );
    expect((await checkFirst(small.replace('MTAw', data.toString('base64')))).statuses).toEqual(['intact']);
  });

  it.each([
    ['a changed SignedInfo', (xml) => xml.replace('<ds:Reference ', '<ds:Reference Id="x" '), 'broken'],
    ['a second SignedInfo', (xml) => xml.replace('<ds:SignatureValue>', '<ds:SignedInfo/>$&'), 'broken'],
    ['no SignatureValue', (xml) => xml.replace(/<ds:SignatureValue>.*<\/ds:SignatureValue>/s, ''), 'broken'],
    ['no key', (xml) => xml.replace(/<ds:KeyInfo>.*<\/ds:KeyInfo>/s, ''), 'unchecked'],
    ['HMAC', (xml) => xml.replace('rsa-sha256', 'hmac-sha256'), 'unchecked'],
  ])('with %s is not intact', async (_, spoil, integrity) => {
    expect((await checkFirst(spoil(sign(reference('#one'))))).integrity).toBe(integrity);
  });

  it("checks a manifest's entries apart from the signature", () => {
    const objects = `<ds:Object><ds:Manifest Id="list">${reference('#one')}${reference('#raw')}</ds:Manifest></ds:Object>`;
    const changed = signWithXmlsec(invoice(template(reference('#list'), { objects })))
      .toString()
      .replace('free', 'paid');
    return withXml(Buffer.from(changed), 'a.xml', async (document) => {
      const result = await checkReference(findSignatures(document)[0].references[0], noExternalData);
      const entries = await checkManifest(result.target.element, noExternalData);
      expect([result, ...entries].map(({ status }) => status)).toEqual(['intact', 'changed', 'intact']);
    });
  });
});

it.each([
  ['XSLT', reference('', transform('http://www.w3.org/TR/1999/REC-xslt-19991116')), 'unsupported'],
  ['MD5', reference('#one').replace('xmlenc#sha256', 'xmldsig-more#md5'), 'unsupported'],
  ['a bad XPath', reference('', xpath('nothing()')), 'unsupported'],
  ['an address', reference('https://example.invalid/a.xml'), 'missing'],
  ['an absent ID', reference('#none'), 'missing'],
])('cannot check a reference with %s', async (_, references, status) => {
  expect((await checkFirst(invoice(template(references)))).statuses).toEqual([status]);
});

it("streams a reference's octets, in the caller's canonical form where it leaves that open", () =>
  withXml(
    Buffer.from(`<a xmlns:u="urn:u"><b Id="b"/>${template(reference('#b') + reference('#b', transform(C14N)))}</a>`),
    'a.xml',
    async (document) => {
      let text = '';
      for (const each of findSignatures(document)[0].references) {
        await writeReferenceOctets(each, noExternalData, (chunk) => (text += Buffer.from(chunk)), {
          kind: 'exclusive',
          comments: false,
        });
      }
      expect(text).toBe('<b Id="b"></b><b xmlns:u="urn:u" Id="b"></b>');
    },
  ));

it('finds files by their names, escaped or not', () => {
  const names = ['a b+c.txt', 'č#1 100%.pdf', 'a%20b'];
  const sources = names.map((name) => memorySource(name, Buffer.of()));
  for (const resolve of [detachedResolver(sources), entryResolver(sources)]) {
    expect(names.map((name) => resolve(uriOfName(name)).name)).toEqual(names);
    expect(names.map((name) => resolve(name).name)).toEqual(names);
    expect([resolve('a+b+c.txt'), resolve(undefined)]).toEqual([undefined, undefined]);
  }
  expect(detachedResolver(sources)('file:///C:/Documents/a%20b+c.txt')).toBe(sources[0]);
  expect(entryResolver(sources)('folder/a%20b+c.txt')).toBeUndefined();
});
