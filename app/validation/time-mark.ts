/** BDOC's proof of time: an OCSP response about the signer whose nonce is the digest of the signature value. */
import { equalBytes, type Bytes } from '../common/bytes.js';
import { Der, TAG } from '../common/der.js';
import { enforceLimit } from '../common/limits.js';
import { message, type Message } from '../messages/message.js';
import { readHash } from '../pki/x509/signed.js';
import type { Certificate } from '../pki/certificate.js';
import type { PkiContext } from '../pki/context.js';
import { EXTENSION } from '../pki/oids.js';
import type { OcspResponse } from '../pki/revocation/ocsp-response.js';
import { statusInResponse } from '../pki/validate.js';
import type { RevocationStatus } from '../pki/verdict.js';
import type { Signature } from '../signature/model.js';
import { digest } from '../webcrypto/digest.js';
import type { HashName } from '../webcrypto/schemes.js';
import { objectionsToProof, provenTimeOf, type JudgedTimeMark } from './judge-timestamp.js';
import { hashOf } from './strength.js';

/** BDOC 1.9.9, 2.0, 2.1 and 2.1.2. Signing under one of them announces a time-mark. */
const BDOC_POLICIES = ['2.10.10', '3.1.1', '3.2.1', '3.2.3'].map((end) => `urn:oid:1.3.6.1.4.1.10015.1000.${end}`);

/** The certificate policy of the responders that vouch for the time, as Estonia's libdigidocpp requires. */
const TIME_MARKING_POLICY = '1.3.6.1.4.1.10015.4.1.2';

interface TimeMark {
  readonly response: OcspResponse;
  readonly hash: HashName;
  readonly intact: boolean;
}

/** The earliest time-mark that proves its time, or else the one that came nearest. */
export async function judgeTimeMark(
  { signer: { certificate }, statements, value: { bytes: signatureValue }, evidence }: Signature,
  context: PkiContext,
  evidenceProvenAt: (der: Bytes) => Date,
): Promise<JudgedTimeMark | undefined> {
  if (!certificate || !signatureValue || !BDOC_POLICIES.includes(statements.policy ?? '')) return undefined;
  const claims = evidence.ocspResponses
    .filter(({ answers }) => answers.some(({ serialNumber }) => serialNumber === certificate.serialNumber))
    .flatMap((response) => {
      const stated = digestInNonce(response);
      return stated ? [{ response, ...stated }] : [];
    });
  enforceLimit('timestamps', claims.length);

  const judged: JudgedTimeMark[] = [];
  for (const { response, hash, value } of claims) {
    const mark = { response, hash, intact: equalBytes(value, digest(hash, signatureValue)) };
    judged.push(await judge(mark, certificate, context, evidenceProvenAt));
  }
  judged.sort((a, b) => a.time!.getTime() - b.time!.getTime());
  return judged.find(provenTimeOf) ?? judged.find(({ intact }) => intact) ?? judged[0];
}

/** A DigestInfo. BDOC puts it straight into the extension, where RFC 8954 would wrap it in an OCTET STRING. */
function digestInNonce({ extensions }: OcspResponse): { hash: HashName; value: Bytes } | undefined {
  const nonce = extensions.byOid.get(EXTENSION.ocspNonce)?.value;
  if (!nonce) return undefined;
  try {
    const outer = new Der(nonce);
    const digestInfo = (outer.tag === TAG.octetString ? new Der(outer.content) : outer).expect(TAG.sequence);
    const hash = readHash(digestInfo.child(0));
    return hash && { hash, value: digestInfo.child(1).octets() };
  } catch {
    // An ordinary nonce is random bytes.
    return undefined;
  }
}

async function judge(
  { response, hash, intact }: TimeMark,
  certificate: Certificate,
  context: PkiContext,
  evidenceProvenAt: (der: Bytes) => Date,
): Promise<JudgedTimeMark> {
  const time = response.producedAt;
  const provenAt = evidenceProvenAt(response.der);
  const asked = intact ? context : { ...context, fetcher: undefined };
  const status = await statusInResponse(response, certificate, asked, { evidenceProvenAt });
  const uses = [
    { subject: message('proof.use.imprint'), hash, provenAt },
    {
      subject: message('proof.use.own-signature'),
      hash: hashOf(response.signature.scheme),
      key: status?.signer.key,
      provenAt,
    },
  ];
  const objections = [
    ...(intact ? [] : [message('proof.time-mark.other-signature')]),
    ...objectionsToResponder(status),
    ...objectionsToProof(time, uses, context),
  ];
  const responder = { authority: status?.signer, chain: status?.signerChain ?? [], anchor: status?.signerAnchor };
  return { type: 'time-mark', time, intact, ...responder, listedAsQualified: false, provenAt, objections };
}

/**
 * Any responder echoes any nonce, and some date an answer by the list that it came from. So the responder must be one
 * for time-marks, and be trusted for itself: every CA could write that policy into a certificate.
 */
function objectionsToResponder(status: RevocationStatus | undefined): Message[] {
  if (!status) return [message('proof.time-mark.untrusted')];
  const objections: Message[] = [];
  if (!status.signerAnchor || !status.signer.policies.includes(TIME_MARKING_POLICY)) {
    objections.push(message('proof.time-mark.other-service', { name: status.signer.subject.displayName }));
  }
  if (status.status !== 'good') objections.push(message('proof.time-mark.not-good'));
  return objections;
}
