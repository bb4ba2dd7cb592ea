// CMS that OpenSSL will not write: counter-signatures, timestamps, and faults of every kind.
import { createHash } from 'node:crypto';
import { ATTRIBUTE } from '../../app/cms/attributes.js';
import { CONTENT_TYPE } from '../../app/cms/signed-data.js';
import { memorySource } from '../../app/common/source.js';
import { readCmsFile } from '../../app/formats/cades/read.js';
import { blocks } from '../../app/signature/finding.js';
import { explicit, generalizedTime, integer, octets, oid, sequence, set, time } from './der.js';
import { SHA256, signerOf } from './keys.js';
import { signTstInfo } from './timestamp-token.js';

export const sha256 = (...data) => createHash('sha256').update(Buffer.concat(data)).digest();
export const attribute = (name, ...values) => sequence(oid(ATTRIBUTE[name]), set(values));

/** In DER order. `changes` replaces attributes by name; null leaves one out. */
export function signedAttributes(holder, content, changes = {}) {
  const values = {
    contentType: oid(CONTENT_TYPE.data),
    messageDigest: octets(sha256(content)),
    signingTime: time(new Date()),
    signingCertificateV2: sequence(sequence(sequence(octets(sha256(holder.der))))),
    ...changes,
  };
  const present = Object.entries(values).filter(([, value]) => value);
  return present.map(([name, value]) => attribute(name, ...[value].flat())).sort(Buffer.compare);
}

/** `written` are the attributes in the file, or null for none, and `signed` is what the key signs. */
export function makeSigner(holder, written, signed = set(written)) {
  const signer = signerOf(holder.key);
  const value = signer.sign(signed);
  const id = sequence(holder.certificate.issuer.der, holder.certificate.serialNumberDer);
  const fields = [integer(1), id, SHA256, written && explicit(0, written), signer.algorithm, octets(value)];
  const encode = (...unsigned) => sequence(fields, unsigned.length > 0 && explicit(1, unsigned));
  return { value, fields, encode };
}

export const encapsulate = (content, type = CONTENT_TYPE.data) =>
  sequence(oid(type), content && explicit(0, octets(content)));

export function signedData({ content, type, holders, crls = [], signers }) {
  const sets = [
    explicit(
      0,
      holders.map(({ der }) => der),
    ),
    crls.length > 0 && explicit(1, crls),
  ];
  const fields = sequence(integer(1), set(SHA256), encapsulate(content, type), sets, set(signers));
  return sequence(oid(CONTENT_TYPE.signedData), explicit(0, fields));
}

export function tokenOver(authority, data, at = new Date()) {
  const imprint = sequence(SHA256, octets(sha256(...data)));
  return signTstInfo(sequence(integer(1), oid('2.999.1'), imprint, integer(1), generalizedTime(at)), authority);
}

/** `supplied` maps file names to their bytes. */
export function readCms(bytes, supplied = {}, certificates = []) {
  return readCmsFile({
    source: memorySource('a.txt.p7m', bytes),
    suppliedFiles: async () => Object.entries(supplied).map(([name, data]) => memorySource(name, data)),
    suppliedCertificates: () => certificates,
  });
}

/** The ids of the format's findings that keep a signature from passing. */
export function objections({ findings }) {
  return Object.values(findings).flatMap((each = []) => each.filter(blocks).map(({ detail }) => detail.id));
}
