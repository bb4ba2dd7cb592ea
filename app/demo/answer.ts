/** The demo's OCSP responder, CRL and timestamp authority. */
import * as asn1 from 'asn1js';
import * as pkijs from 'pkijs';
import type { Bytes } from '../common/bytes.js';
import { Der } from '../common/der.js';
import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import { CMS, EXTENSION, OCSP_BASIC } from '../pki/oids.js';
import type { TransportRequest } from '../pki/transport.js';
import { digest, HASHES } from '../webcrypto/digest.js';
import { DEMO_TSA_URL, serviceUrl } from './addresses.js';
import { ROLES, type Authority, type Credential } from './authority.js';
import { authorityKeyId } from './issue.js';
import { currentAuthority, readAuthorities } from './store.js';
import {
  decode,
  directoryName,
  encode,
  extension,
  oid,
  randomSerial,
  sequence,
  signatureAlgorithm,
  signatureOf,
  signedEnvelope,
  wholeSecond,
  x509Time,
} from './writing.js';

export async function answer({ url, body }: TransportRequest, home: string | undefined): Promise<Bytes> {
  if (url === DEMO_TSA_URL && body) return answerTimestamp(body.bytes, await currentAuthority(home));
  for (const authority of await readAuthorities(home)) {
    if (url === serviceUrl('ocsp', authority.id) && body) return answerOcsp(body.bytes, authority);
    if (url === serviceUrl('crl', authority.id)) return writeCrl(authority);
    if (url === serviceUrl('root', authority.id)) return authority.root.certificate.der;
  }
  throw new SealwrightError('ERR_URL_REFUSED', message('demo.other-computer'));
}

const VALIDITY_MS = 24 * 60 * 60 * 1000;

export async function answerOcsp(query: Uint8Array, authority: Authority): Promise<Bytes> {
  const { certificate: root, pkcs8 } = authority.root;
  const { requestList, requestExtensions } = pkijs.OCSPRequest.fromBER(new Uint8Array(query)).tbsRequest;
  const now = wholeSecond(new Date());
  const responses = requestList.map(({ reqCert }) => {
    const issued = ROLES.some((role) => authority[role].certificate.serialNumber === reqCert.serialNumber.toBigInt());
    return new pkijs.SingleResponse({
      certID: reqCert,
      certStatus: new asn1.Primitive({ idBlock: { tagClass: 3, tagNumber: issued ? 0 : 2 } }),
      thisUpdate: now,
      nextUpdate: new Date(now.getTime() + VALIDITY_MS),
      singleExtensions: [
        extension(EXTENSION.ocspArchiveCutoff, new asn1.GeneralizedTime({ valueDate: root.notBefore })),
      ],
    });
  });
  const nonce = requestExtensions?.find(({ extnID }) => extnID === EXTENSION.ocspNonce);
  const data = new pkijs.ResponseData({
    responderID: directoryName(root.subject),
    producedAt: now,
    responses,
    ...(nonce && { responseExtensions: [nonce] }),
  });
  const certificates = new asn1.Sequence({ value: [decode(root.der)] });
  const carried = new asn1.Constructed({ idBlock: { tagClass: 3, tagNumber: 0 }, value: [certificates] });
  const response = new asn1.OctetString({ valueHex: await signedEnvelope(data.toSchema(true), pkcs8, carried) });
  const responseBytes = new pkijs.ResponseBytes({ responseType: OCSP_BASIC, response });
  return encode(
    new pkijs.OCSPResponse({ responseStatus: new asn1.Enumerated({ value: 0 }), responseBytes }).toSchema(),
  );
}

export function writeCrl({ root: { certificate, pkcs8 } }: Authority): Promise<Bytes> {
  const now = new Date();
  const extensions = [
    authorityKeyId(certificate.subjectKeyId!),
    extension(EXTENSION.crlNumber, asn1.Integer.fromBigInt(now.getTime())),
    extension(EXTENSION.expiredCertsOnCrl, new asn1.GeneralizedTime({ valueDate: certificate.notBefore })),
  ];
  const list = new pkijs.CertificateRevocationList({
    version: 1,
    signature: signatureAlgorithm(),
    issuer: directoryName(certificate.subject),
    thisUpdate: x509Time(now),
    nextUpdate: x509Time(new Date(now.getTime() + VALIDITY_MS)),
    crlExtensions: new pkijs.Extensions({ extensions }),
  });
  return signedEnvelope(list.toSchema(true).valueBlock.value[0], pkcs8);
}

/** Under the arc that is set aside for examples. */
const POLICY = '2.999.1';

const sha256 = (data: Uint8Array): asn1.OctetString => new asn1.OctetString({ valueHex: digest('SHA-256', data) });
const sha256Algorithm = (): pkijs.AlgorithmIdentifier =>
  new pkijs.AlgorithmIdentifier({ algorithmId: HASHES['SHA-256'].oid });

export async function answerTimestamp(query: Uint8Array, { tsa }: Authority): Promise<Bytes> {
  const { messageImprint, nonce } = pkijs.TimeStampReq.fromBER(new Uint8Array(query));
  const info = new pkijs.TSTInfo({
    version: 1,
    policy: POLICY,
    messageImprint,
    serialNumber: randomSerial(),
    genTime: wholeSecond(new Date()),
    ...(nonce && { nonce }),
  });
  const content = encode(info.toSchema());
  // Given to the constructor, the content would be cut into BER chunks.
  const encapContentInfo = new pkijs.EncapsulatedContentInfo({ eContentType: CMS.tstInfo });
  encapContentInfo.eContent = new asn1.OctetString({ valueHex: content });
  const signedData = new pkijs.SignedData({
    version: 3,
    digestAlgorithms: [sha256Algorithm()],
    encapContentInfo,
    certificates: [pkijs.Certificate.fromBER(tsa.certificate.der)],
    signerInfos: [await signerInfo(content, tsa)],
  });
  const timeStampToken = new pkijs.ContentInfo({ contentType: CMS.signedData, content: signedData.toSchema() });
  const status = new pkijs.PKIStatusInfo({ status: pkijs.PKIStatus.granted });
  return encode(new pkijs.TimeStampResp({ status, timeStampToken }).toSchema());
}

async function signerInfo(content: Bytes, { certificate, pkcs8 }: Credential): Promise<pkijs.SignerInfo> {
  // In DER's order for a SET OF, which here is by length.
  const attributes = [
    new pkijs.Attribute({ type: CMS.contentType, values: [oid(CMS.tstInfo)] }),
    new pkijs.Attribute({ type: CMS.messageDigest, values: [sha256(content)] }),
    new pkijs.Attribute({
      type: CMS.signingCertificateV2,
      values: [sequence(sequence(sequence(sha256(certificate.der))))],
    }),
  ];
  const signed = encode(new asn1.Set({ value: attributes.map((attribute) => attribute.toSchema()) }));
  const serialNumber = new asn1.Integer({ valueHex: new Der(certificate.serialNumberDer).content });
  return new pkijs.SignerInfo({
    version: 1,
    sid: new pkijs.IssuerAndSerialNumber({ issuer: directoryName(certificate.issuer), serialNumber }),
    digestAlgorithm: sha256Algorithm(),
    signedAttrs: new pkijs.SignedAndUnsignedAttributes({ type: 0, attributes }),
    signatureAlgorithm: signatureAlgorithm(),
    signature: new asn1.OctetString({ valueHex: await signatureOf(signed, pkcs8) }),
  });
}
