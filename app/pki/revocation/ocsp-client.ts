import { randomBytes } from 'node:crypto';
import { equalBytes, type Bytes } from '../../common/bytes.js';
import { Der, encodeDer, TAG } from '../../common/der.js';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import { digest, HASHES } from '../../webcrypto/digest.js';
import type { Certificate } from '../certificate.js';
import { EXTENSION } from '../oids.js';
import type { Transport } from '../transport.js';
import { readOcspResponse, type OcspResponse } from './ocsp-response.js';

const TIMEOUT_MS = 10_000;

/** Asks with a nonce (RFC 8954). A responder may ignore it, as those with ready-made answers do, but not change it. */
export async function askResponder(
  transport: Transport,
  url: string,
  certificate: Certificate,
  issuer: Certificate,
): Promise<OcspResponse> {
  const ask = async (nonce?: Bytes): Promise<OcspResponse> => {
    const body = { type: 'application/ocsp-request', bytes: await writeRequest(certificate, issuer, nonce) };
    const response = await readOcspResponse(await transport({ url, body, limit: 'replyBytes', timeoutMs: TIMEOUT_MS }));
    const echo = response.extensions.byOid.get(EXTENSION.ocspNonce)?.value;
    if (nonce && echo && !equalBytes(echo, nonce)) {
      throw new SealwrightError('ERR_OCSP_NONCE', message('pki.ocsp.other-nonce'));
    }
    return response;
  };
  try {
    return await ask(encodeDer(TAG.octetString, randomBytes(32)));
  } catch (error) {
    // Some responders refuse any request that has a nonce.
    if (hasCode(error, 'ERR_OCSP_REFUSED')) return ask();
    throw error;
  }
}

async function writeRequest(certificate: Certificate, issuer: Certificate, nonce: Bytes | undefined): Promise<Bytes> {
  const [pkijs, asn1] = await Promise.all([import('pkijs'), import('asn1js')]);
  // SHA-1 only names the issuer here, and is the one hash that every responder takes (RFC 5019, 2.1.1).
  const reqCert = new pkijs.CertID({
    hashAlgorithm: new pkijs.AlgorithmIdentifier({
      algorithmId: HASHES['SHA-1'].oid,
      algorithmParams: new asn1.Null(),
    }),
    issuerNameHash: new asn1.OctetString({ valueHex: digest('SHA-1', certificate.issuer.der) }),
    issuerKeyHash: new asn1.OctetString({ valueHex: digest('SHA-1', issuer.keyBytes) }),
    serialNumber: new asn1.Integer({ valueHex: new Der(certificate.serialNumberDer).content }),
  });
  const request = new pkijs.OCSPRequest();
  request.tbsRequest.requestList = [new pkijs.Request({ reqCert })];
  if (nonce) {
    const extnValue = new Uint8Array(nonce).buffer;
    request.tbsRequest.requestExtensions = [new pkijs.Extension({ extnID: EXTENSION.ocspNonce, extnValue })];
  }
  return new Uint8Array(request.toSchema(true).toBER());
}
