import type { Bytes } from '../../common/bytes.js';
import type { Message } from '../../messages/message.js';
import type { Anchor, KeyUse } from '../anchors.js';
import type { Certificate } from '../certificate.js';
import type { PkiContext } from '../context.js';
import type { Path } from '../path/build.js';
import type { CertificateValidation, Link, Problem, RevocationStatus, ValidationOptions } from '../verdict.js';

/** The question of whether `certificate`, on a sound `path`, is revoked. */
export interface Inquiry {
  readonly certificate: Certificate;
  readonly issuer: Certificate;
  readonly path: Path;
  readonly context: PkiContext;
  readonly options: ValidationOptions;
  /** Validates whoever else signed evidence. Gives nothing when that would go in a circle. */
  validateSigner(signer: Certificate | Path, options: ValidationOptions): Promise<CertificateValidation | undefined>;
  /** Why a service that is an anchor cannot be relied on after all, if it was revoked. */
  revocationOfService(anchor: Anchor, options: ValidationOptions): Promise<ServiceOutcome>;
  /** Throws ERR_LIMIT when the evidence has cost too much work. */
  countCheck(): void;
  /** Why evidence was set aside, for the message when none is left. */
  readonly notes: Message[];
}

export interface ServiceOutcome {
  readonly problem?: Problem;
  readonly lookupFailures?: readonly Message[];
}

/** What one piece of evidence says, with what decides whether it can be relied on. */
export interface AttestedStatus extends RevocationStatus {
  /** Certificates that expired at or after this time are still reported. */
  readonly keepsExpiredSince: Date | undefined;
  /** Its signer has expired, and nothing proves that it was made before. */
  readonly signerExpired: boolean;
}

/** Someone who may speak for the certificate. */
export type Authority = Pick<AttestedStatus, 'signer' | 'signerChain' | 'signerAnchor' | 'signerExpired'>;

/** Evidence and the time that it claims. */
interface Statement {
  readonly der: Bytes;
  readonly producedAt: Date;
}

/** A signer is judged at the time when its statement is known to have existed (ETSI EN 319 102-1, 5.2.6.4). */
export function signerOptions({ context, options }: Inquiry, { der, producedAt }: Statement): ValidationOptions {
  const known = options.evidenceProvenAt?.(der) ?? context.at;
  return { ...options, provenAt: known > producedAt ? known : producedAt, currentAt: producedAt, signedEvidence: true };
}

export function keyUseOf({ provenAt, currentAt, signedEvidence }: ValidationOptions, { at }: PkiContext): KeyUse {
  return {
    provenAt: provenAt ?? at,
    token: currentAt && { kind: signedEvidence ? 'revocation' : 'timestamp', statedAt: currentAt },
  };
}

/** The issuer speaks for itself, and the path vouches for it. */
export function issuerAuthority(inquiry: Inquiry, statement: Statement): Authority {
  const { issuer, path } = inquiry;
  const expired = signerOptions(inquiry, statement).provenAt! > issuer.notAfter;
  return { signer: issuer, signerChain: [], signerExpired: expired && issuer !== path.anchor.certificate };
}

/** Another signer counts when it was valid as it signed, and nothing but its later expiry speaks against it. */
export function delegateAuthority(
  chain: readonly Link[],
  problems: readonly Problem[],
  statement: Statement,
): Authority | undefined {
  const signer = chain[0]!.certificate;
  const onlyExpired = problems.every(({ code }) => code.includes('OUT_OF_BOUNDS'));
  if (!onlyExpired || !signer.isValidAt(statement.producedAt)) return undefined;
  return { signer, signerChain: chain, signerExpired: problems.length > 0 };
}
