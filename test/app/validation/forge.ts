/**
 * Signatures, timestamps and containers of any shape and date, made without the product's code.
 * Every part is written in exclusive canonical form, so its digest is the digest of its text.
 */
import { execFileSync } from 'node:child_process';
import { createHash, sign } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { verify } from '../../../app/verbs/verify.js';
import { generalizedTime, integer, octets, oid, sequence } from '../../support/der.js';
import { memoryFile, temporaryFolder } from '../../support/files.js';
import { SHA256 } from '../../support/keys.js';
import { days, makeCa } from '../../support/pki.js';
import { signTstInfo } from '../../support/timestamp-token.js';

export const DS = 'xmlns="http://www.w3.org/2000/09/xmldsig#"';
export const XADES = 'xmlns="http://uri.etsi.org/01903/v1.3.2#"';
export const XADES_141 = 'xmlns="http://uri.etsi.org/01903/v1.4.1#"';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const ENVELOPED = 'http://www.w3.org/2000/09/xmldsig#enveloped-signature';
export const CONTRACT =
  '<Contract><Price currency="EUR">100</Price><Terms Id="terms">Pay in 30 days</Terms></Contract>';

const DIGESTS = { sha256: 'http://www.w3.org/2001/04/xmlenc#sha256', sha1: 'http://www.w3.org/2000/09/xmldsig#sha1' };

export const tag = (name, attributes = '', ...content) =>
  `<${name}${attributes && ` ${attributes}`}>${content.flat().filter(Boolean).join('')}</${name}>`;
export const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const hashOf = (data, hash = 'sha256') => createHash(hash).update(data).digest();

export function digestMarkup(data, { namespace = '', hash = 'sha256' } = {}) {
  const method = tag('DigestMethod', `${namespace} Algorithm="${DIGESTS[hash]}"`.trim());
  return method + tag('DigestValue', namespace, base64(hashOf(data, hash)));
}

/** `data` is what the transforms give. A transform is an algorithm's URI or a whole element. */
export function referenceMarkup({ uri, data, id, type, hash, transforms = /^(#|$)/.test(uri) ? [EXCLUSIVE] : [] }) {
  const attributes = Object.entries({ Id: id, Type: type, URI: uri }).filter(([, value]) => value !== undefined);
  const steps = transforms.map((each) => (each.startsWith('<') ? each : tag('Transform', `Algorithm="${each}"`)));
  const written = attributes.map(([name, value]) => `${name}="${value}"`).join(' ');
  return tag('Reference', written, steps.length > 0 && tag('Transforms', '', steps), digestMarkup(data, { hash }));
}

export const wholeDocument = (data = CONTRACT) => ({ uri: '', data, transforms: [ENVELOPED, EXCLUSIVE] });
export const envelop = (signature, document = CONTRACT) => document.replace(/<\/[^<]+$/, (end) => `${signature}${end}`);
export const keyInfoOf = (...holders) =>
  tag(
    'KeyInfo',
    DS,
    tag(
      'X509Data',
      '',
      holders.map((holder) => tag('X509Certificate', '', base64(holder.der))),
    ),
  );

/** An RFC 3161 token over `data`, at any time. */
export function makeToken(tsa, data, time = new Date(), key = tsa.key) {
  const info = sequence(
    integer(1),
    oid('1.2.3.4'),
    sequence(SHA256, octets(hashOf(data))),
    integer(1),
    generalizedTime(time),
  );
  return signTstInfo(info, tsa, { key });
}

/** `namespace` is empty inside SignedProperties, which declares it. */
export function stampMarkup(name, token, { namespace = XADES, before = '' } = {}) {
  const method = tag('CanonicalizationMethod', `${DS} Algorithm="${EXCLUSIVE}"`);
  const value = tag('EncapsulatedTimeStamp', namespace === XADES_141 ? XADES : '', base64(token));
  return tag(name, namespace, before, method, value);
}

/** A XAdES signature with an EC key. Its parts are fields that a test may replace before it is written out. */
export class Forged {
  unsigned = [];

  constructor(signer, options = {}) {
    const { id = 'S', references = [wholeDocument()], named = signer, time = new Date(), hash = 'sha256' } = options;
    this.id = id;
    this.objects = options.objects ?? [];
    this.keyInfo = keyInfoOf(signer);
    const cert =
      named && tag('Cert', '', tag('CertDigest', '', digestMarkup(named.der, { namespace: DS })), options.issuerSerial);
    const certificate = cert && tag(options.issuerSerial ? 'SigningCertificate' : 'SigningCertificateV2', '', cert);
    this.properties =
      !options.plain &&
      tag(
        'SignedProperties',
        `${XADES} Id="${id}-properties"`,
        tag(
          'SignedSignatureProperties',
          '',
          tag('SigningTime', '', time.toISOString()),
          certificate,
          options.statements,
        ),
        options.dataProperties && tag('SignedDataObjectProperties', '', options.dataProperties),
      );
    const own = { uri: `#${id}-properties`, type: 'http://uri.etsi.org/01903#SignedProperties', data: this.properties };
    this.references = [...references, ...(this.properties ? (options.own?.(own) ?? [own]) : [])];
    this.signedInfo = tag(
      'SignedInfo',
      DS,
      tag('CanonicalizationMethod', `Algorithm="${EXCLUSIVE}"`),
      tag('SignatureMethod', `Algorithm="${options.method ?? `http://www.w3.org/2001/04/xmldsig-more#ecdsa-${hash}`}"`),
      this.references.map(referenceMarkup),
    );
    const value = sign(hash, Buffer.from(this.signedInfo), { key: signer.privateKey, dsaEncoding: 'ieee-p1363' });
    this.value = tag('SignatureValue', `${DS} Id="${id}-value"`, base64(value));
  }

  add(property) {
    this.unsigned.push(property);
    return this;
  }

  stamp(tsa, time) {
    return this.add(stampMarkup('SignatureTimeStamp', makeToken(tsa, this.value, time)));
  }

  embed({ certificates = [], crls = [], responses = [] }) {
    const values = (list, item, all) =>
      all.length > 0 &&
      tag(
        list,
        '',
        all.map((each) => tag(item, '', base64(each))),
      );
    this.add(
      tag(
        'CertificateValues',
        XADES,
        certificates.map((each) => tag('EncapsulatedX509Certificate', '', base64(each.der))),
      ),
    );
    const revocation = [
      values('CRLValues', 'EncapsulatedCRLValue', crls),
      values('OCSPValues', 'EncapsulatedOCSPValue', responses),
    ];
    return this.add(tag('RevocationValues', XADES, revocation));
  }

  archive(tsa, time) {
    const { references, signedInfo, value, keyInfo, unsigned, objects } = this;
    const parts = [...references.map(({ data }) => data), signedInfo, value, keyInfo, ...unsigned, ...objects];
    return this.add(stampMarkup('ArchiveTimeStamp', makeToken(tsa, parts.join(''), time), { namespace: XADES_141 }));
  }

  toString() {
    const unsigned =
      this.unsigned.length > 0 && tag('UnsignedProperties', '', tag('UnsignedSignatureProperties', '', this.unsigned));
    const qualifying =
      this.properties && tag('QualifyingProperties', `${XADES} Target="#${this.id}"`, this.properties, unsigned);
    const objects = [qualifying && tag('Object', '', qualifying), ...this.objects];
    return tag('Signature', `${DS} Id="${this.id}"`, this.signedInfo, this.value, this.keyInfo, objects);
  }
}

export function manifestListing(names, type = 'text/plain') {
  const entries = names.map((name) => tag('m:file-entry', `m:full-path="${name}" m:media-type="${type}"`));
  return tag('m:manifest', 'xmlns:m="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0"', entries);
}

/** An ASiC-E written by Info-ZIP. An entry whose content is null is left out. */
export function makeContainer(entries) {
  const cwd = temporaryFolder();
  const manifest = manifestListing(Object.keys(entries).filter((name) => !/^(META-INF|mimetype)/.test(name)));
  const all = Object.entries({
    mimetype: 'application/vnd.etsi.asic-e+zip',
    'META-INF/manifest.xml': manifest,
    ...entries,
  });
  const present = all.filter(([, content]) => content !== null);
  for (const [name, content] of present) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  execFileSync('zip', ['-q', '-X', '-0', 'out.asice', ...present.map(([name]) => name)], { cwd });
  return join(cwd, 'out.asice');
}

export const signatureFile = (...signatures) =>
  tag('XAdESSignatures', 'xmlns="http://uri.etsi.org/02918/v1.2.1#"', signatures.map(String));

/** A root that has existed for twenty years, with a signer and a TSA, and ways to verify under it offline. */
export function makeWorld() {
  const since = { notBefore: days(-7300) };
  const root = makeCa(since);
  const issueTsa = (options) => root.issue({ name: 'TSA', extendedKeyUsage: ['timeStamping'], ...since, ...options });
  const report = (input, { evidence = [root.crl({ thisUpdate: days(-1) })], ...options } = {}) =>
    verify(input.bytes || input.startsWith?.('/') ? input : memoryFile('signed.xml', String(input)), {
      offline: true,
      trust: [memoryFile('root.cer', root.der)],
      evidence: evidence.map((bytes) => memoryFile('evidence', bytes)),
      ...options,
    });
  const judge = async (input, options) => (await report(input, options)).signatures[0];
  return { root, signer: root.issue({ name: 'Example Signer', ...since }), tsa: issueTsa(), issueTsa, report, judge };
}

/** The sub-indication, with the indication where it is a failure. */
export const verdictOf = ({ indication, subIndication }) =>
  indication === 'INDETERMINATE' ? subIndication : [indication, subIndication].filter(Boolean).join(' ');

export const checkOf = ({ checks }, id) => checks.find((check) => check.id === id);
