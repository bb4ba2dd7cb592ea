import type { Source } from '../common/source.js';
import type { Certificate } from '../pki/certificate.js';

/** What a format is given to read a signed file into the model. */
export interface ReadRequest {
  readonly source: Source;
  /** Where the file lies, if on a disk: its references may point to its neighbours. */
  readonly path: string | undefined;
  /** The files that were given with it. Ask only once a signature is found, so that its absence is reported first. */
  suppliedFiles(): Promise<readonly Source[]>;
  /** For an encrypted PDF that needs one. */
  readonly password: string | undefined;
  /** Untrusted certificates from outside the file, for a signature that does not carry its own. */
  suppliedCertificates(): readonly Certificate[];
}

/** What a first look at a file shows, for `inspect`. */
export interface Nature {
  readonly kind: 'signed' | 'xml' | 'pdf' | 'image' | 'text' | 'certificate' | 'keystore' | 'other';
  readonly mediaType: string;
  readonly signatures?: number;
  readonly externalData?: readonly string[];
  readonly dataFiles?: readonly string[];
}
