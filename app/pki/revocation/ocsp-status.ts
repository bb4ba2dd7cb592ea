/** What OCSP responses say about a certificate (RFC 6960, 3.2). */
import { equalBytes } from '../../common/bytes.js';
import { message } from '../../messages/message.js';
import { digest } from '../../webcrypto/digest.js';
import { entriesAbout, entryAgainst, isTrustedFor, type Anchor } from '../anchors.js';
import { distinct, type Certificate } from '../certificate.js';
import { Name } from '../name.js';
import { EXTENSION } from '../oids.js';
import { isSignedBy, wasIssuedBy } from '../signatures.js';
import { isOcspSigner, namesCrl } from './exemptions.js';
import {
  delegateAuthority,
  issuerAuthority,
  keyUseOf,
  signerOptions,
  type Authority,
  type AttestedStatus,
  type Inquiry,
} from './inquiry.js';
import { answersAbout, confirmsCertificate, type OcspAnswer, type OcspResponse } from './ocsp-response.js';

const KNOWN = [
  EXTENSION.ocspNonce,
  EXTENSION.ocspExtendedRevoke,
  EXTENSION.ocspArchiveCutoff,
  EXTENSION.ocspCertHash,
  EXTENSION.invalidityDate,
  EXTENSION.reasonCode,
];

export async function statusesInOcspResponse(response: OcspResponse, inquiry: Inquiry): Promise<AttestedStatus[]> {
  const { certificate, issuer, notes } = inquiry;
  const answers = answersAbout(response, certificate, issuer).filter((answer) => {
    const unknown = response.extensions.unprocessable(KNOWN) ?? answer.extensions.unprocessable(KNOWN);
    // A revocation is by serial number, so it holds for every encoding of the certificate.
    const mismatch = answer.status === 'good' && confirmsCertificate(answer, certificate) === false;
    if (unknown) notes.push(message('pki.ocsp.critical-extension', { oid: unknown }));
    if (mismatch) notes.push(message('pki.ocsp.other-certificate'));
    return !unknown && !mismatch;
  });
  if (answers.length === 0) return [];
  const time = inquiry.options.provenAt ?? inquiry.context.at;
  const onlyRevokes = answers.every(({ revokedAt }) => revokedAt && revokedAt <= time);
  const authority = await authorityFor(response, inquiry, onlyRevokes);
  if (!authority) {
    notes.push(message('pki.ocsp.unauthorized-signer'));
    return [];
  }
  return answers.map((answer) => ({
    source: 'ocsp',
    status: answer.status,
    ...(answer.revokedAt && { revokedAt: answer.revokedAt, reason: answer.reason }),
    producedAt: response.producedAt,
    thisUpdate: answer.thisUpdate,
    nextUpdate: answer.nextUpdate,
    keepsExpiredSince: archiveCutoff(answer, response, certificate),
    encodings: [response.der],
    signature: response.signature,
    ...authority,
  }));
}

/** A responder that shows the certificate's hash still has its record. Some put the cutoff on the whole response. */
function archiveCutoff(answer: OcspAnswer, response: OcspResponse, certificate: Certificate): Date | undefined {
  if (confirmsCertificate(answer, certificate)) return certificate.notAfter;
  const carrier = answer.extensions.has(EXTENSION.ocspArchiveCutoff) ? answer : response;
  return carrier.extensions.read(EXTENSION.ocspArchiveCutoff, (value) => value.time());
}

/** RFC 6960, 4.2.2.2: the issuer, a responder that the issuer appointed, or a responder that is trusted for itself. */
async function authorityFor(
  response: OcspResponse,
  inquiry: Inquiry,
  onlyRevokes: boolean,
): Promise<Authority | undefined> {
  const { certificate, issuer, path } = inquiry;
  const isSignerOfResponse = async (signer: Certificate): Promise<boolean> =>
    isResponder(signer, response) && isSignedBy(response.signature, signer);
  inquiry.countCheck();
  if (await isSignerOfResponse(issuer)) return issuerAuthority(inquiry, response);

  const options = signerOptions(inquiry, response);
  const use = keyUseOf(options, inquiry.context);
  for (const signer of distinct([...response.certificates, ...possibleResponders(response, inquiry)])) {
    inquiry.countCheck();
    if (!isOcspSigner(signer) || !(await isSignerOfResponse(signer))) continue;
    // A CA that names only OCSP for its one responder has left that responder to answer for itself.
    const answersForItself = signer.equals(certificate) && inquiry.options.currentAt && !namesCrl(signer);
    if (answersForItself) return delegateAuthority([{ certificate: signer }], [], response);
    const entries = responderEntries(signer, inquiry);
    const isRefused = entryAgainst(entries, use) !== undefined;
    const signerAnchor = entries.find((entry) => entry.certificate.equals(signer) && isTrustedFor(entry, use));
    if (signerAnchor && !isRefused) {
      const { problem, lookupFailures } = await inquiry.revocationOfService(signerAnchor, options);
      if (problem) inquiry.notes.push(problem.reason);
      const chain = [{ certificate: signer, lookupFailures }];
      const authority = problem ? undefined : delegateAuthority(chain, [], response);
      return authority && { ...authority, signerAnchor };
    }
    // Leaving the list ends a responder's word for a certificate, but must not hide the CA's word against one.
    if ((isRefused && !onlyRevokes) || !(await wasIssuedBy(signer, issuer))) continue;
    // The issuer is being validated already, so the responder's path stops there.
    const anchor = { ...path.anchor, certificate: issuer };
    const validation = await inquiry.validateSigner({ certificates: [signer, issuer], anchor }, options);
    const authority = validation && delegateAuthority(validation.chain, validation.problems, response);
    if (authority) return authority;
  }
  return undefined;
}

function possibleResponders({ responder }: OcspResponse, { context }: Inquiry): Certificate[] {
  if (!(responder instanceof Name)) return context.evidence.certificatesWithKeyHash(responder);
  const anchors = context.anchors.bySubject(responder).map((each) => each.certificate);
  return [...context.evidence.certificatesNamed(responder), ...anchors];
}

/** A listed responder speaks for its own provider only. */
function responderEntries(signer: Certificate, { context, path }: Inquiry): Anchor[] {
  return entriesAbout(signer, context.anchors).filter(
    ({ service }) => !service || service.provider === path.anchor.service?.provider,
  );
}

function isResponder(certificate: Certificate, { responder }: OcspResponse): boolean {
  if (responder instanceof Name) return responder.equals(certificate.subject);
  return equalBytes(responder, digest('SHA-1', certificate.keyBytes));
}
