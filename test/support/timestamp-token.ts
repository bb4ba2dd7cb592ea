import { createHash } from 'node:crypto';
import { CMS } from '../../app/pki/oids.js';
import { explicit, integer, octets, oid, sequence, set } from './der.js';
import { SHA256, signerOf } from './keys.js';

const sha256 = (data) => createHash('sha256').update(data).digest();
const attribute = (type, value) => sequence(oid(type), set(value));

/**
 * An encoded TSTInfo as CMS signed data (RFC 5652), signed by `holder`. The options make faulty tokens: `named` is whose
 * certificate the signed attributes name, and `content` travels in place of what was signed.
 */
export function signTstInfo(tstInfo, holder, options = {}) {
  const { key = holder.key, signing, named = holder, carried = [holder] } = options;
  const { contentType = CMS.tstInfo, content = tstInfo } = options;
  const attributes = [
    attribute(CMS.contentType, oid(contentType)),
    attribute(CMS.messageDigest, octets(sha256(tstInfo))),
    named && attribute(CMS.signingCertificateV2, sequence(sequence(sequence(octets(sha256(named.der)))))),
  ];
  const signer = signerOf(key, signing);
  const id = sequence(holder.certificate.issuer.der, holder.certificate.serialNumberDer);
  const signature = octets(signer.sign(set(attributes)));
  const signerInfo = sequence(integer(1), id, SHA256, explicit(0, attributes), signer.algorithm, signature);
  const encapsulated = sequence(oid(CMS.tstInfo), explicit(0, octets(content)));
  const certificates = carried.map(({ der }) => der);
  const signedData = sequence(integer(3), set(SHA256), encapsulated, explicit(0, certificates), set(signerInfo));
  return sequence(oid(CMS.signedData), explicit(0, signedData));
}
