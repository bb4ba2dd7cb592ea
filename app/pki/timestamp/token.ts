import { splitSignedData } from '../../cms/signed-data.js';
import { asSigned, readSignerInfo } from '../../cms/signer-info.js';
import type { Bytes } from '../../common/bytes.js';
import { Der, malformed, required } from '../../common/der.js';
import { reasonOf, SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { message } from '../../messages/message.js';
import { hashByOid } from '../../webcrypto/digest.js';
import type { HashName } from '../../webcrypto/schemes.js';
import { readHash, readScheme, type Signed } from '../x509/signed.js';
import { Certificate } from '../certificate.js';
import { Name } from '../name.js';
import { CMS } from '../oids.js';
import { Crl } from '../revocation/crl.js';
import { readOcspResponse, type OcspResponse } from '../revocation/ocsp-response.js';
import { isContentInfo, plainEncodings, readable } from '../x509/signed-data.js';

/** An RFC 3161 token, not yet verified. */
export interface TimestampToken {
  readonly der: Bytes;
  readonly time: Date;
  /** The imprint's algorithm; undefined for one that we do not support. */
  readonly hash: HashName | undefined;
  readonly imprint: Bytes;
  readonly nonce: bigint | undefined;
  /** The authority's name for itself: only a hint for finding its certificate. */
  readonly authorityName: Name | undefined;
  readonly hasCriticalExtension: boolean;
  readonly certificates: readonly Certificate[];
  readonly crls: readonly Crl[];
  readonly ocspResponses: readonly OcspResponse[];
  /** The encoded TSTInfo, and the hash with which the signed attributes bind it. */
  readonly content: Bytes;
  readonly contentHash: HashName | undefined;
  /** Each signed attribute's one value, by OID. */
  readonly attributes: ReadonlyMap<string, Der>;
  /** Over the signed attributes. */
  readonly signature: Signed;
}

/** Reads a token in DER or BER, alone or inside its TimeStampResp. Throws ERR_TIMESTAMP_MALFORMED. */
export async function readTimestampToken(bytes: Uint8Array): Promise<TimestampToken> {
  enforceLimit('timestampBytes', bytes.length);
  const { TSTInfo } = await import('pkijs');
  try {
    const outer = new Der(bytes);
    const token = isContentInfo(outer) ? outer : outer.child(1);
    const { contentType, content: attached, certificates, revocations, signerInfos } = splitSignedData(token.raw);
    if (contentType !== CMS.tstInfo) throw malformed(message('pki.malformed.other-signed-data'));
    if (signerInfos.length !== 1) throw malformed(message('pki.malformed.signer-count'));
    const content = required(attached);
    const { messageImprint, nonce, extensions } = TSTInfo.fromBER(content);
    const fields = new Der(content);
    const authority = fields.tagged(0)?.child(0);
    return {
      der: token.raw,
      time: fields.child(4).time(),
      hash: hashByOid(messageImprint.hashAlgorithm.algorithmId),
      imprint: new Uint8Array(messageImprint.hashedMessage.getValue()),
      nonce: nonce?.toBigInt(),
      authorityName: authority?.contextTag === 4 ? new Name(authority.content) : undefined,
      hasCriticalExtension: extensions?.some(({ critical }) => critical) ?? false,
      certificates: readable(plainEncodings(certificates), Certificate.fromDer),
      crls: readable(plainEncodings(revocations), Crl.fromDer),
      ocspResponses: await readableResponses(revocations),
      content,
      ...readSigner(signerInfos[0]!),
    };
  } catch (cause) {
    throw new SealwrightError(
      'ERR_TIMESTAMP_MALFORMED',
      message('pki.timestamp.unreadable', { reason: reasonOf(cause) }),
      {
        cause,
      },
    );
  }
}

/** RFC 5940. A container's archive timestamp has no other place for the evidence about its authority. */
async function readableResponses(revocations: readonly Der[]): Promise<OcspResponse[]> {
  const others = revocations.filter(({ contextTag }) => contextTag === 1);
  const results = await Promise.allSettled(others.map(async (other) => readOcspResponse(other.child(1).raw)));
  return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
}

function readSigner(element: Der): Pick<TimestampToken, 'contentHash' | 'attributes' | 'signature'> {
  const { digestAlgorithm, signedSet, signed = [], signatureAlgorithm, value } = readSignerInfo(element);
  if (!signedSet) throw malformed(message('pki.malformed.no-signed-attributes'));
  const contentHash = readHash(digestAlgorithm);
  const attributes = new Map<string, Der>();
  for (const { type, values } of signed) {
    if (attributes.has(type)) throw malformed(message('pki.malformed.repeated-attribute'));
    attributes.set(type, required(values[0]));
  }
  const signature = { data: asSigned(signedSet), scheme: readScheme(signatureAlgorithm, contentHash), value };
  return { contentHash, attributes, signature };
}
