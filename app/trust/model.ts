import type { Input } from '../common/source.js';
import type { Message } from '../messages/message.js';

/** Whom to trust and what evidence to use. The stored anchors and the cached EU lists always apply too. */
export interface TrustOptions {
  /** Trust anchors, PEM or DER. */
  readonly trust?: readonly Input[];
  /** Trusted lists (ETSI TS 119 612) that the caller vouches for. */
  readonly trustedLists?: readonly Input[];
  /** Untrusted certificates, CRLs and OCSP responses, PEM or DER; a path may name a folder. */
  readonly evidence?: readonly Input[];
  /** Contact no server. */
  readonly offline?: boolean;
  /** The validation time; now by default. */
  readonly at?: Date;
  /** The state folder; SEALWRIGHT_HOME or the per-user folder by default. */
  readonly home?: string;
}

/** The standing under eIDAS (Regulation 910/2014), by the method of ETSI TS 119 615. */
export interface Qualification {
  /** `not-determined` for a signature that did not pass. */
  readonly level:
    'qualified-signature' | 'qualified-seal' | 'advanced-with-qualified-certificate' | 'advanced' | 'not-determined';
  /** False when no trusted list that could tell was in use: `advanced` then does not mean "not qualified". */
  readonly known: boolean;
  readonly qualifiedCertificate: boolean;
  readonly qualifiedDevice: boolean;
  /** The provider and country of the trusted list's entry. */
  readonly provider: string | null;
  readonly territory: string | null;
  readonly reason: string;
  /** `reason` as an id with parameters. */
  readonly messages: { readonly reason: Message };
}

/** A trusted list in use, and its age. */
export interface TrustedListStatus {
  /** `EU` for the list of lists. */
  readonly territory: string;
  readonly sequenceNumber: number;
  readonly issuedAt: string;
  readonly nextUpdate: string | null;
  /** When this copy was downloaded; null for a list given as a file. */
  readonly fetchedAt: string | null;
  /** Past its next update. */
  readonly stale: boolean;
  readonly services: number;
  /** Why the last update failed; the copy in use is the last good one. */
  readonly error: string | null;
  /** `error` as an id with parameters. */
  readonly messages: { readonly error: Message | null };
}
