import type { Bytes } from '../common/bytes.js';
import { SealwrightError, type ErrorCode } from '../common/errors.js';
import { distinctMessages, message, paragraph, type Message } from '../messages/message.js';
import { distinct, nameOf, type Certificate } from './certificate.js';
import type { PkiContext } from './context.js';
import { wentUnchecked } from './revocation/exemptions.js';
import { isIssuedSince } from './revocation/freshness.js';
import { validateCertificate } from './validate.js';
import type { Link, Problem, ValidationOptions } from './verdict.js';

/** What a verifier needs to validate a certificate with no network. */
interface ValidationData {
  /** The chain with its anchor, and the chains of those who signed the evidence. */
  readonly certificates: readonly Certificate[];
  readonly crls: readonly Bytes[];
  readonly ocspResponses: readonly Bytes[];
  readonly warnings: readonly Message[];
}

/**
 * Gathers the evidence for a long-term signature. `issuedAfter` is the time of the signature's timestamp: evidence
 * from after it is asked for, and it is the proven time unless `provenAt` gives another.
 */
export async function collectValidationData(
  certificate: Certificate,
  context: PkiContext,
  options: ValidationOptions = {},
): Promise<ValidationData> {
  const { issuedAfter, provenAt = issuedAfter } = options;
  const { problems, chain } = await validateCertificate(certificate, context, { ...options, provenAt });
  if (problems[0]) throw refusal(problems[0]);
  const links = withSigners(chain);
  const encodings = (source: 'ocsp' | 'crl'): Bytes[] => [
    ...new Set(links.flatMap(({ revocation }) => (revocation?.source === source ? revocation.encodings : []))),
  ];
  return {
    certificates: distinct(links.map((link) => link.certificate)),
    crls: encodings('crl'),
    ocspResponses: encodings('ocsp'),
    warnings: [...warningsAbout(chain[0]!, issuedAfter), ...distinctMessages(links.flatMap(interoperabilityWarnings))],
  };
}

const withSigners = (chain: readonly Link[]): Link[] =>
  chain.flatMap((link) => [link, ...withSigners(link.revocation?.signerChain ?? [])]);

function warningsAbout({ certificate, revocation }: Link, issuedAfter: Date | undefined): Message[] {
  if (revocation?.revokedAt) {
    return [message('pki.long-term.revoked-later', { name: nameOf(certificate), at: revocation.revokedAt })];
  }
  if (!revocation || !issuedAfter || isIssuedSince(revocation, issuedAfter)) return [];
  const name = nameOf(certificate);
  if (!revocation.nextUpdate) return [message('pki.long-term.old-evidence', { name })];
  return [message('pki.long-term.old-evidence-until', { name, at: revocation.nextUpdate })];
}

function interoperabilityWarnings(link: Link): Message[] {
  const { certificate, revocation } = link;
  if (wentUnchecked(link)) {
    return [message('pki.long-term.no-source', { name: nameOf(certificate) })];
  }
  if (revocation?.source !== 'crl' || revocation.signer.keyUsage) return [];
  return [message('pki.long-term.no-key-usage', { name: nameOf(revocation.signer) })];
}

function refusal({ check, code, reason }: Problem): SealwrightError {
  const refuse = (errorCode: ErrorCode, advice: Message): SealwrightError =>
    new SealwrightError(errorCode, paragraph([reason, advice]), { details: { subIndication: code } });
  if (code.startsWith('REVOKED')) return refuse('ERR_CERTIFICATE_REVOKED', message('pki.long-term.use-another'));
  if (check === 'revocation') return refuse('ERR_REVOCATION_UNAVAILABLE', message('pki.long-term.supply-status'));
  if (check === 'chain') return refuse('ERR_CERTIFICATE_UNTRUSTED', message('pki.long-term.supply-chain'));
  return refuse('ERR_CERTIFICATE_INVALID', message('pki.long-term.needs-valid'));
}
