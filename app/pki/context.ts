import type { AnchorSource } from './anchors.js';
import type { Certificate } from './certificate.js';
import type { Evidence } from './evidence.js';
import type { Fetcher } from './fetcher.js';

/** Everything that judging a certificate depends on. */
export interface PkiContext {
  readonly anchors: AnchorSource;
  readonly evidence: Evidence;
  /** Absent when no server may be contacted. */
  readonly fetcher?: Fetcher;
  /** Told of each check before it is made. It throws ERR_LIMIT when one file has caused too many. */
  readonly meter?: { issuerCheck(certificate: Certificate, issuer: Certificate): void; revocationCheck(): void };
  /** The validation time. */
  readonly at: Date;
}
