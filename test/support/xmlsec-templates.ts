import { execFileSync, spawnSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { dirname } from 'node:path';
import { memorySource } from '../../app/common/source.js';
import { findUnsignedContent } from '../../app/xmldsig/coverage.js';
import { checkIntegrity } from '../../app/xmldsig/integrity.js';
import { detachedResolver } from '../../app/common/resolvers.js';
import { findSignatures } from '../../app/xmldsig/signature.js';
import { withXml } from '../../app/xml/document.js';
import { available, temporaryFile } from './files.js';

export const hasXmlsec = available(!spawnSync('xmlsec1', ['--version']).error, 'xmlsec1');

export const DS = 'http://www.w3.org/2000/09/xmldsig#';
export const C14N = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
export const C14N_11 = 'http://www.w3.org/2006/12/xml-c14n11';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const FILTER_2 = 'http://www.w3.org/2002/06/xmldsig-filter2';

export const transform = (algorithm, content = '') =>
  `<ds:Transform Algorithm="${algorithm}">${content}</ds:Transform>`;
export const ENVELOPED = transform(`${DS}enveloped-signature`);
export const BASE64 = transform(`${DS}base64`);
export const xpath = (expression) =>
  transform('http://www.w3.org/TR/1999/REC-xpath-19991116', `<ds:XPath>${expression}</ds:XPath>`);
export const filter2 = (...steps) =>
  transform(
    FILTER_2,
    steps.map(([how, what]) => `<f:XPath xmlns:f="${FILTER_2}" Filter="${how}">${what}</f:XPath>`).join(''),
  );

export const reference = (uri, ...transforms) =>
  `<ds:Reference URI="${uri}">${transforms.length > 0 ? `<ds:Transforms>${transforms.join('')}</ds:Transforms>` : ''}` +
  '<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><ds:DigestValue/></ds:Reference>';

/** A ds:Signature for xmlsec1 to fill in. */
export const template = (references, { objects = '', canonicalization = C14N } = {}) =>
  `<ds:Signature xmlns:ds="${DS}"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="${canonicalization}"/>` +
  `<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>${references}</ds:SignedInfo>` +
  `<ds:SignatureValue/><ds:KeyInfo><ds:KeyValue/></ds:KeyInfo>${objects}</ds:Signature>`;

let key;

/** Has xmlsec1 sign the first template in `xml`. `data` is what the URI `data` names. */
export function signWithXmlsec(xml, data = '') {
  key ??= generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ type: 'pkcs8', format: 'pem' });
  const ids = ['item', 'Object', 'Manifest'].flatMap((name) => ['--id-attr:Id', name]);
  const args = ['--sign', '--privkey-pem', temporaryFile('key.pem', key), ...ids, temporaryFile('template.xml', xml)];
  return execFileSync('xmlsec1', args, {
    cwd: dirname(temporaryFile('data', data)),
    stdio: 'pipe',
    maxBuffer: 1 << 28,
  });
}

/** Core validation of the first signature, as plain data. */
export function checkFirst(xml, data?) {
  const resolver = detachedResolver(data === undefined ? [] : [memorySource('data', Buffer.from(data))]);
  return withXml(Buffer.from(xml), 'test.xml', async (document) => {
    const [signature] = findSignatures(document);
    const { integrity, references, value } = await checkIntegrity(signature, resolver);
    const statuses = references.map(({ status }) => status);
    return { integrity, statuses, value: value.status, unsigned: findUnsignedContent(signature, references) };
  });
}
