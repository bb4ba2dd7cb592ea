/** What validating a certificate takes and gives. */
import type { Bytes } from '../common/bytes.js';
import type { Message } from '../messages/message.js';
import type { Anchor } from './anchors.js';
import type { Certificate } from './certificate.js';
import type { Signed } from './x509/signed.js';

export interface ValidationOptions {
  /**
   * The earliest time at which the key's use is proven, by a timestamp. Expiry or revocation after it does no harm
   * (ETSI EN 319 102-1, 5.6.2). The validation time by default.
   */
  readonly provenAt?: Date;
  /**
   * Marks a service's certificate, and gives the time of its timestamp or its evidence. Evidence that was current then
   * will do when none newer can be had.
   */
  readonly currentAt?: Date;
  /** With `currentAt`: the service signed revocation evidence, not a timestamp. */
  readonly signedEvidence?: boolean;
  /** When a CRL or OCSP response is proven to have existed, which keeps it usable after its signer has expired. */
  readonly evidenceProvenAt?: (der: Bytes) => Date | undefined;
  /** The evidence at hand may be the signer's own choice: ask the servers unless it is from the time in question on. */
  readonly askFirst?: boolean;
  /** Ask the servers, past any cache, unless evidence issued at or after this time is at hand. */
  readonly issuedAfter?: Date;
}

/** Named after the sub-indications of ETSI EN 319 102-1. */
export type ProblemCode =
  | 'NO_CERTIFICATE_CHAIN_FOUND'
  | 'CERTIFICATE_CHAIN_GENERAL_FAILURE'
  | 'CHAIN_CONSTRAINTS_FAILURE'
  | 'REVOKED_NO_POE'
  | 'REVOKED_CA_NO_POE'
  | 'NOT_YET_VALID'
  | 'OUT_OF_BOUNDS_NOT_REVOKED'
  | 'OUT_OF_BOUNDS_NO_POE'
  | 'REVOCATION_OUT_OF_BOUNDS_NO_POE'
  | 'TRY_LATER';

export interface Problem {
  readonly check: 'chain' | 'path-rules' | 'validity' | 'revocation';
  readonly code: ProblemCode;
  readonly reason: Message;
  readonly certificate: Certificate;
}

/** What one CRL or OCSP response, signed by someone with the authority, says about a certificate. */
export interface RevocationStatus {
  readonly status: 'good' | 'revoked' | 'unknown';
  readonly source: 'ocsp' | 'crl';
  readonly producedAt: Date;
  readonly thisUpdate: Date;
  readonly nextUpdate: Date | undefined;
  readonly revokedAt?: Date;
  /** As RFC 5280, 5.3.1, names it. `certificateHold` is a suspension. */
  readonly reason?: string;
  /** The OCSP response, or the CRLs that together give the answer. */
  readonly encodings: readonly Bytes[];
  readonly signature: Signed;
  readonly signer: Certificate;
  /** What vouches for a signer that is not in the path itself. */
  readonly signerChain: readonly Link[];
  /** Set when the signer is trusted for itself, as a listed responder is. */
  readonly signerAnchor?: Anchor;
  /** It came from a server, or from the store of their answers, and not with the file or from the caller. */
  readonly fetched?: boolean;
}

export interface Link {
  readonly certificate: Certificate;
  /** The status that the verdict rests on; absent when none was needed or found. */
  readonly revocation?: RevocationStatus;
  /** Why the servers that were asked for its status did not settle it. */
  readonly lookupFailures?: readonly Message[];
}

export interface CertificateValidation {
  /** The gravest first. The certificate is valid exactly when there is none. */
  readonly problems: readonly Problem[];
  /** From the certificate up to the anchor, or as far as it could be built. */
  readonly chain: readonly Link[];
  readonly anchor: Anchor | undefined;
}
