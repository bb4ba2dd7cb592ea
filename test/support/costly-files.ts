/** Small files, made with no key, in which one part is used once for each of many others. */
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import {
  base64,
  DS,
  EXCLUSIVE,
  makeContainer,
  makeToken,
  stampMarkup,
  tag,
  XADES,
  XADES_141,
} from '../app/validation/forge.js';
import { makeCa, selfSigned } from './pki.js';

const holder = selfSigned();
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const transform = (algorithm, content = '') => tag('Transform', `Algorithm="${algorithm}"`, content);
const ENVELOPED = transform('http://www.w3.org/2000/09/xmldsig#enveloped-signature');
const BASE64 = transform('http://www.w3.org/2000/09/xmldsig#base64');
const C14N = transform('http://www.w3.org/TR/2001/REC-xml-c14n-20010315');
const xpath = (expression) => transform('http://www.w3.org/TR/1999/REC-xpath-19991116', tag('XPath', '', expression));
const filter = (operation, expression) =>
  transform(
    'http://www.w3.org/2002/06/xmldsig-filter2',
    tag('XPath', `xmlns="http://www.w3.org/2002/06/xmldsig-filter2" Filter="${operation}"`, expression),
  );

const reference = (uri, transforms = '') =>
  `<Reference URI="${uri}">${transforms && tag('Transforms', '', transforms)}` +
  '<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue/></Reference>';

function signature(
  references,
  { keyInfo = '', objects = '', method = 'ecdsa-sha256', value = Buffer.alloc(64, 1) } = {},
) {
  const methods =
    `<CanonicalizationMethod Algorithm="${EXCLUSIVE}"/>` +
    `<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#${method}"/>`;
  const parts = [tag('SignedInfo', '', methods, references), tag('SignatureValue', '', base64(value))];
  return tag('Signature', DS, parts, keyInfo && tag('KeyInfo', '', keyInfo), objects);
}

const document = (...content) => tag('a', '', content);
const object = (content) => tag('Object', 'Id="x"', content);
const properties = (unsigned) =>
  tag(
    'Object',
    '',
    tag('QualifyingProperties', XADES, tag('UnsignedProperties', '', tag('UnsignedSignatureProperties', '', unsigned))),
  );
const nested = (depth, name, content) => `<${name}>`.repeat(depth) + content + `</${name}>`.repeat(depth);
const toX = (count, transforms?) => reference('#x', transforms).repeat(count);
const manyOver = (uri, options?) => signature(reference(uri), options).repeat(1000);
const retrieving = (options?) => manyOver('#x', { keyInfo: '<RetrievalMethod URI="#keys"/>', ...options });
const keyList = (content) => tag('KeyInfo', `${DS} Id="keys"`, content) + '<b Id="x"/>';

/** Certificates that differ in their issuer's signature. */
function certificates(count, name = 'X509Certificate') {
  const der = Buffer.from(holder.der);
  return many(count, (index) => tag(name, '', base64((der.writeUInt16BE(index, der.length - 2), der))));
}

const curveKey = () =>
  tag(
    'DEREncodedKeyValue',
    'xmlns="http://www.w3.org/2009/xmldsig11#"',
    base64(generateKeyPairSync('ec', { namedCurve: 'P-521' }).publicKey.export({ type: 'spki', format: 'der' })),
  );
const odd = (length) => base64(Buffer.concat([Buffer.of(255), randomBytes(length - 2), Buffer.of(1)]));
const longRsaKey = () =>
  tag('KeyValue', '', tag('RSAKeyValue', '', tag('Modulus', '', odd(2048)), tag('Exponent', '', odd(32))));
const stamp = (name, options?) => stampMarkup(name, makeToken(holder, 'other data'), options);
const NAMESPACE = `urn:${'n'.repeat(4000)}`;

/** Thousands of entries, some with long names, that each of many signatures leaves out. */
export function crowdedContainer() {
  const folder = `${'f'.repeat(200)}/`.repeat(15);
  const names = Array.from({ length: 10_000 }, (_, index) => (index < 200 ? `${folder}${index}` : `${index}`));
  const entries = Object.fromEntries(names.map((name) => [name, '']));
  return makeContainer({ ...entries, 'META-INF/signatures0.xml': document(manyOver('9999')) });
}

export const COSTLY_FILES = {
  'references to an object with many children': () => signature(toX(4000), { objects: object('<b/>'.repeat(60_000)) }),
  'references to an element under long names': () =>
    document(nested(250, 'n'.repeat(600), '<b Id="x"/>'), signature(toX(3000))),
  'signatures that retrieve one list of certificates': () =>
    document(keyList(tag('X509Data', '', certificates(1500))), retrieving()),
  'references to many elements under long names': () =>
    document(
      nested(
        250,
        'n'.repeat(600),
        many(3000, (index) => `<b Id="x${index}"/>`),
      ),
      signature(many(3000, (index) => reference(`#x${index}`))),
    ),
  'references to an object of empty manifests': () =>
    signature(toX(4000), { objects: object('<Manifest/>'.repeat(30_000)) }),
  'references to an object of comments': () => signature(toX(4000), { objects: object('<!---->'.repeat(60_000)) }),
  'references to an object of white space': () => signature(toX(4000), { objects: object(' '.repeat(500_000)) }),
  'references to an element with many attributes': () =>
    document(`<b Id="x" ${many(30_000, (index) => `a${index}="" `)}/>`, signature(toX(4000))),
  'references under many namespaces': () =>
    document(`<c ${many(10_000, (index) => `xmlns:p${index}="u:" `)}><b Id="x"/></c>`, signature(toX(4000))),
  'references that each parse a copy': () =>
    document(`<b Id="x">${'<c/>'.repeat(60_000)}</b>`, signature(toX(2000, C14N + C14N))),
  'references that each decode base64': () =>
    document(`<b Id="x">${'QUFB '.repeat(100_000)}</b>`, signature(toX(2000, BASE64))),
  'references that each filter every node': () =>
    document(`<b Id="x">${'<c/>'.repeat(60_000)}</b>`, signature(toX(1000, xpath('true()')))),
  'references that each subtract many nodes': () =>
    document(
      '<c/>'.repeat(60_000),
      signature(many(2000, (index) => reference('', ENVELOPED + filter('subtract', `//c[${index}&gt;0]`)))),
    ),
  'references that each make a union': () =>
    document(nested(90, 'd', '<c/>'.repeat(60_000)), signature(reference('', filter('union', '/')).repeat(1000))),
  'a manifest that many signatures share': () => document(tag('Manifest', `${DS} Id="x"`, toX(5000)), manyOver('#x')),
  'enveloped signatures over many elements': () =>
    document('<c/>'.repeat(100_000), signature(reference('', ENVELOPED)).repeat(1000)),
  'signatures beside many comments': () => document('<!---->'.repeat(60_000), '<b Id="x"/>', manyOver('#x')),
  'signatures in a text': () => document('<b Id="x"/>', nested(240, 'c', `text${manyOver('#x')}`)),
  'signatures beside texts that comments divide': () =>
    document('<c>1<!---->0</c>'.repeat(30_000), '<b Id="x"/>', manyOver('#x')),
  'signatures beside many statements': () =>
    document(
      '<b Id="x"/>',
      signature('', { objects: tag('Object', '', '<Manifest/>'.repeat(50_000)) }),
      signature(toX(1)).repeat(999),
    ),
  'signatures that retrieve many elements': () => document(keyList('<c/>'.repeat(100_000)), retrieving()),
  'signatures that retrieve many empty keys': () =>
    document(keyList('<KeyValue><RSAKeyValue/></KeyValue>'.repeat(15_000)), retrieving()),
  'signatures that retrieve many slow keys': () =>
    document(keyList(many(50, curveKey)), retrieving({ value: Buffer.alloc(132, 1) })),
  'many long RSA keys': () =>
    document(
      '<b Id="x"/>',
      signature(toX(1), { keyInfo: many(300, longRsaKey), method: 'rsa-sha256', value: Buffer.alloc(2048, 1) }),
    ),
  'key names beside many certificates': () =>
    document(
      '<b Id="x"/>',
      signature(toX(1), { keyInfo: '<KeyName>a b</KeyName>'.repeat(10_000) + tag('X509Data', '', certificates(500)) }),
    ),
  'counter-signatures under many certificates': () => {
    const counter = tag('CounterSignature', '', signature(toX(1), { keyInfo: tag('X509Data', '', certificates(1)) }));
    const values = tag('CertificateValues', '', certificates(1000, 'EncapsulatedX509Certificate'));
    return document('<b Id="x"/>', signature(toX(1), { objects: properties(values + counter.repeat(900)) }));
  },
  'counter-signatures under many issuers of one name': () => {
    const issuers = Array.from({ length: 450 }, () => makeCa());
    const carrying = (name, { der }) => tag(name, '', base64(der));
    const counter = () =>
      tag(
        'CounterSignature',
        '',
        signature(toX(1), { keyInfo: tag('X509Data', '', carrying('X509Certificate', issuers[0].issue())) }),
      );
    const values = tag(
      'CertificateValues',
      '',
      issuers.map((each) => carrying('EncapsulatedX509Certificate', each)),
    );
    return document(
      '<b Id="x"/>',
      signature(toX(1), { method: 'unknown', objects: properties(values + many(300, counter)) }),
    );
  },
  'archive timestamps over many references': () =>
    document(
      '<b Id="x"/>',
      signature(toX(5000), { objects: properties(stamp('ArchiveTimeStamp', { namespace: XADES_141 }).repeat(200)) }),
    ),
  'archive timestamps over many properties': () =>
    document(
      '<b Id="x"/>',
      signature(toX(1), {
        objects: properties('<c/>'.repeat(60_000) + stamp('ArchiveTimeStamp', { namespace: XADES_141 }).repeat(200)),
      }),
    ),
  'a long namespace that the exclusive form repeats': () =>
    document(
      `<b Id="x" xmlns:p="${NAMESPACE}">${'<p:c/>'.repeat(150_000)}</b>`,
      signature(toX(1, transform(EXCLUSIVE) + C14N)),
    ),
  'the same in SignedInfo': () =>
    `<a xmlns:p="${NAMESPACE}">${signature(reference('') + '<p:c/>'.repeat(150_000))}</a>`,
  'attributes in long namespaces': () =>
    document(
      `<b Id="x" xmlns:p="${NAMESPACE}1" xmlns:q="${NAMESPACE}2">${'<c p:a="" q:a=""/>'.repeat(30_000)}</b>`,
      signature(
        many(500, (index) =>
          reference(
            '#x',
            transform(EXCLUSIVE, `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="p q r${index}"/>`),
          ),
        ),
      ),
    ),
  'a very long namespace': () =>
    `<a xmlns="urn:${'n'.repeat(500_000)}">${signature(toX(1), { objects: object('<c/>') })}</a>`,
};
