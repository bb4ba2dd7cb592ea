import type { BaseBlock, OctetString } from 'asn1js';
import type { SingleResponse } from 'pkijs';
import { equalBytes, type Bytes } from '../../common/bytes.js';
import { Der, malformed, required, TAG } from '../../common/der.js';
import { reasonOf, SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { message, type Message } from '../../messages/message.js';
import { digest, hashByOid } from '../../webcrypto/digest.js';
import type { HashName } from '../../webcrypto/schemes.js';
import { readHash, readSigned, type Signed } from '../x509/signed.js';
import { Certificate } from '../certificate.js';
import { Name } from '../name.js';
import { EXTENSION, OCSP_BASIC } from '../oids.js';
import { Extensions } from '../x509/extensions.js';
import { readable } from '../x509/signed-data.js';
import { reasonName, type Revocation } from './crl-entries.js';

/** What a response says about one certificate. */
export interface OcspAnswer extends Partial<Revocation> {
  readonly hash: HashName | undefined;
  readonly issuerNameHash: Uint8Array;
  readonly issuerKeyHash: Uint8Array;
  readonly serialNumber: bigint;
  readonly status: 'good' | 'revoked' | 'unknown';
  readonly thisUpdate: Date;
  readonly nextUpdate: Date | undefined;
  readonly extensions: Extensions;
}

/** A successful OCSP response (RFC 6960, 4.2.1), not yet verified. */
export interface OcspResponse {
  readonly der: Bytes;
  /** The signer's name, or the SHA-1 of its key. */
  readonly responder: Name | Bytes;
  readonly producedAt: Date;
  readonly answers: readonly OcspAnswer[];
  readonly extensions: Extensions;
  readonly signature: Signed;
  readonly certificates: readonly Certificate[];
}

/** OCSPResponseStatus (RFC 6960, 4.2.1). */
const REFUSALS: Readonly<Record<number, Message>> = {
  1: message('pki.ocsp.refused.malformed-request'),
  2: message('pki.ocsp.refused.internal-error'),
  3: message('pki.ocsp.refused.try-later'),
  5: message('pki.ocsp.refused.signature-required'),
  6: message('pki.ocsp.refused.unauthorized'),
};

/** Reads an OCSPResponse or a bare BasicOCSPResponse. Throws ERR_OCSP_MALFORMED or ERR_OCSP_REFUSED. */
export async function readOcspResponse(bytes: Uint8Array): Promise<OcspResponse> {
  enforceLimit('replyBytes', bytes.length);
  const { RelativeDistinguishedNames, ResponseData } = await import('pkijs');
  let status: number;
  try {
    const outer = new Der(bytes).expect(TAG.sequence);
    const wrapped = outer.child(0).tag === TAG.enumerated;
    status = wrapped ? outer.child(0).count() : 0;
    if (status === 0) {
      const basic = wrapped ? unwrap(outer.child(1).child(0)) : outer;
      const { responderID, producedAt, responses, responseExtensions } = ResponseData.fromBER(basic.child(0).raw);
      const carried = (basic.tagged(0)?.child(0).children() ?? []).map(({ raw }) => raw);
      return {
        der: outer.raw,
        responder:
          responderID instanceof RelativeDistinguishedNames
            ? new Name(new Uint8Array(responderID.valueBeforeDecode))
            : new Uint8Array((responderID as OctetString).getValue()),
        producedAt,
        answers: responses.map(readAnswer),
        extensions: Extensions.of(responseExtensions),
        signature: readSigned(basic),
        certificates: readable(carried, Certificate.fromDer),
      };
    }
  } catch (cause) {
    const reason = message('pki.ocsp.unreadable', { reason: reasonOf(cause) });
    throw new SealwrightError('ERR_OCSP_MALFORMED', reason, { cause });
  }
  const reason = REFUSALS[status] ?? message('pki.ocsp.refused.other', { status });
  throw new SealwrightError('ERR_OCSP_REFUSED', reason, { details: { status } });
}

function unwrap(responseBytes: Der): Der {
  if (responseBytes.child(0).oid() !== OCSP_BASIC) throw malformed(message('pki.malformed.ocsp-type'));
  return new Der(responseBytes.child(1).octets());
}

function readAnswer({ certID, certStatus, thisUpdate, nextUpdate, singleExtensions }: SingleResponse): OcspAnswer {
  const choice = new Der((certStatus as BaseBlock).valueBeforeDecodeView);
  const status = required((['good', 'revoked', 'unknown'] as const)[required(choice.contextTag)]);
  return {
    hash: hashByOid(certID.hashAlgorithm.algorithmId),
    issuerNameHash: certID.issuerNameHash.valueBlock.valueHexView,
    issuerKeyHash: certID.issuerKeyHash.valueBlock.valueHexView,
    serialNumber: certID.serialNumber.toBigInt(),
    status,
    ...(status === 'revoked' && {
      revokedAt: choice.child(0).time(),
      reason: reasonName(choice.tagged(0)?.child(0).count()),
    }),
    thisUpdate,
    nextUpdate,
    extensions: Extensions.of(singleExtensions),
  };
}

/** The answers whose CertID names this certificate of this issuer. */
export function answersAbout(response: OcspResponse, certificate: Certificate, issuer: Certificate): OcspAnswer[] {
  return response.answers.filter(
    ({ hash, serialNumber, issuerNameHash, issuerKeyHash }) =>
      hash !== undefined &&
      serialNumber === certificate.serialNumber &&
      equalBytes(issuerKeyHash, digest(hash, issuer.keyBytes)) &&
      [certificate.issuer, issuer.subject].some(({ der }) => equalBytes(issuerNameHash, digest(hash, der))),
  );
}

/** Common PKI's positive statement: whether the responder's copy is this certificate, if it says. */
export function confirmsCertificate({ extensions }: OcspAnswer, certificate: Certificate): boolean | undefined {
  return extensions.read(EXTENSION.ocspCertHash, (value) => {
    const hash = readHash(value.child(0));
    return hash && equalBytes(value.child(1).content, digest(hash, certificate.der));
  });
}
