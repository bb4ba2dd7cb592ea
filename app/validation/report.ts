/**
 * The one report model: plain JSON, shown by the terminal, the HTML page and the window. Times are ISO 8601 UTC.
 * Texts are in English. Beside them, `messages` has the same fields as ids with parameters.
 */
import type { Message } from '../messages/message.js';
import type { CertificateSummary } from '../pki/summary.js';
import type { Status, SubIndication } from '../signature/finding.js';
import type { Qualification, TrustedListStatus } from '../trust/model.js';

/** ETSI EN 319 102-1, 5.1.3. */
export type Indication = 'TOTAL_PASSED' | 'TOTAL_FAILED' | 'INDETERMINATE';

export type { SubIndication };

/** The conclusion about a signature or a certificate. */
export interface Verdict {
  readonly indication: Indication;
  readonly subIndication: SubIndication | null;
  /** Why, in one plain sentence. */
  readonly reason: string;
  /** What the reader can do about it, if anything. For a signature that passes, how to keep it so. */
  readonly advice: string | null;
  readonly messages: { readonly reason: Message; readonly advice: Message | null };
}

/** What to say first. Only `valid` is a pass without reservation, and only that may be shown as one. */
export interface Headline {
  /** `demo` passes, but without legal value. `partial` and `uneven` pass with that `gap`. `timestamped` has sound timestamps, and no signature. */
  readonly standing: 'valid' | 'partial' | 'uneven' | 'demo' | 'timestamped' | 'unconfirmed' | 'invalid';
  /** Whatever the standing. `partial`: no signature covers everything. `uneven`: one does, and another does not. */
  readonly gap: 'partial' | 'uneven' | null;
  /** Whatever the standing: the file has timestamps, and nobody has signed it. */
  readonly unsigned?: true;
}

/** One rule, run and reported whatever its outcome. */
export interface Check {
  /** Stable, such as `reference-digests`. */
  readonly id: string;
  readonly title: string;
  readonly status: Status;
  readonly detail: string;
  readonly subIndication?: SubIndication;
  readonly messages: { readonly title: Message; readonly detail: Message };
}

/** A timestamp in a signature, or of a file. */
export interface TimestampReport {
  readonly type: 'content' | 'signature' | 'references' | 'archive' | 'container' | 'document';
  /** Null when the token cannot be read. */
  readonly time: string | null;
  /** The imprint matches what the token should cover. */
  readonly intact: boolean;
  /** Set when it is not `intact` only because its data is absent, or in a form that is not supported. */
  readonly unchecked?: true;
  /** The token's own signature holds, whoever made it. */
  readonly wellSigned: boolean;
  /** It is intact, well signed and from a trusted authority, so it proves its time. */
  readonly trusted: boolean;
  /** It is trusted, and a qualified timestamp under eIDAS. Null when no trusted list was in use to tell. */
  readonly qualified: boolean | null;
  readonly authority: CertificateSummary | null;
  readonly detail: string;
  readonly messages: { readonly detail: Message };
}

/** A BDOC signature's proof of time: an OCSP response over its signature value. `authority` is the responder. */
export interface TimeMarkReport extends Omit<TimestampReport, 'type' | 'unchecked' | 'wellSigned'> {
  readonly type: 'time-mark';
}

/** A certificate on the path to an anchor, with the revocation status that the verdict rests on. */
export interface ChainLink extends CertificateSummary {
  readonly anchor: boolean;
  readonly revocation: {
    readonly status: 'good' | 'revoked' | 'unknown';
    readonly source: 'ocsp' | 'crl';
    readonly producedAt: string;
    readonly revokedAt?: string;
  } | null;
}

/** Something that a signature signs. */
export interface CoveredItem {
  readonly kind: 'document' | 'element' | 'file' | 'object' | 'signature';
  /** A file name, or the element's path. */
  readonly name: string;
  readonly status: 'intact' | 'changed' | 'missing' | 'unchecked';
  readonly messages: { readonly name: Message };
}

/** What a signature signs, and what it leaves out. */
export interface Coverage {
  /** False when any of the document's or container's content lies outside this signature. */
  readonly complete: boolean;
  readonly covered: readonly CoveredItem[];
  readonly uncovered: readonly string[];
  readonly messages: { readonly uncovered: readonly Message[] };
}

/** Something that was done to a PDF after it was signed. */
export interface ChangeReport {
  /** `allowed`: a later signature, a timestamp, validation data or form filling. `other` never passes. */
  readonly kind: 'allowed' | 'other';
  /** From 1, where the change shows on a page. */
  readonly page: number | null;
  readonly detail: string;
  /** Why the signature fails for it, such as that a certification or a lock forbids it. */
  readonly violation: string | null;
  readonly messages: { readonly detail: Message; readonly violation: Message | null };
}

/** The version of a PDF that was signed. */
export interface RevisionReport {
  /** The name of the signature's field. */
  readonly field: string;
  /** That version is the file's first so many bytes. Null when the signed bytes are not a whole version. */
  readonly length: number | null;
  /** For a certification signature, what it permits afterwards. */
  readonly certifies: 'no-changes' | 'forms' | 'annotations' | null;
  readonly changes: readonly ChangeReport[];
}

/** All that was found about one signature. */
export interface SignatureReport extends Verdict {
  readonly headline: Headline;
  readonly id: string | null;
  /** References and signature value only, whatever the trust, the date or the algorithm's strength. */
  readonly integrity: 'intact' | 'broken' | 'unchecked';
  /** `B`, `T`, `LT`, `LTA`, a legacy form (`BES`, `EPES`, `C`, `X`, `XL`, `A`), a plain one such as `XMLDSig`, or `unknown`. */
  readonly level: string;
  readonly packaging: 'enveloped' | 'enveloping' | 'detached' | 'internally-detached' | 'container';
  readonly algorithm: string;
  /** The container entry that holds the signature. */
  readonly entry: string | null;
  /** For a counter-signature, the index of the signature that it signs. */
  readonly countersigns: number | null;
  readonly signer: CertificateSummary | null;
  /** From the signer up to the anchor, as far as it could be built. */
  readonly chain: readonly ChainLink[];
  /** What the signer's own clock said. */
  readonly claimedTime: string | null;
  /** The earliest time that a trusted timestamp or time-mark proves. */
  readonly provenTime: string | null;
  readonly timestamps: readonly TimestampReport[];
  /** Present only in a BDOC signature that has one. */
  readonly timeMark?: TimeMarkReport;
  readonly commitments: readonly string[];
  readonly roles: readonly string[];
  readonly place: string | null;
  readonly policy: string | null;
  /** Why the signer signed, in the signer's words. */
  readonly purpose: string | null;
  readonly coverage: Coverage;
  /** Present only in a PDF: the gravest kind among the changes in `revision`. */
  readonly changesAfterSigning?: 'none' | 'allowed' | 'other';
  /** Present only in a PDF. */
  readonly revision?: RevisionReport;
  readonly qualification: Qualification;
  /** Made with a demo certificate: without legal value. */
  readonly demo: boolean;
  readonly warnings: readonly string[];
  readonly checks: readonly Check[];
  readonly messages: Verdict['messages'] & { readonly warnings: readonly Message[] };
}

/** The verdict on the timestamps of a file that nobody has signed. */
export interface TimestampedReport extends Verdict {
  readonly coverage: Coverage;
  /** A timestamp is the demo authority's: without legal value. */
  readonly demo: boolean;
}

/** What `verify` found in a file. */
export interface VerificationReport {
  readonly file: string;
  readonly format: 'xml' | 'asic-e' | 'asic-s' | 'odf' | 'pdf' | 'cms' | 'timestamp';
  /** Of the file that was checked, in hex. */
  readonly sha256: string;
  readonly validationTime: string;
  /** The worst of the signatures' indications, or that of `timestamped`, or that of `objection`. */
  readonly indication: Indication;
  readonly headline: Headline;
  /** Why the file does not pass although each of its signatures does. */
  readonly objection: Verdict | null;
  /** One passing signature covers all of the content and every supplied file: what `requireWhole` requires. */
  readonly whollySigned: boolean;
  /**
   * In document order, counter-signatures included; in a container, by file name; in a PDF, the oldest first.
   * A signature file that cannot be read counts as one.
   */
  readonly signatures: readonly SignatureReport[];
  /** Every distinct token in the file, once, whether or not a signature holds it. */
  readonly timestamps: readonly TimestampReport[];
  /** Present only when the file has timestamps and no signature. */
  readonly timestamped?: TimestampedReport;
  /** Present when the content of a CMS or timestamp file is signed too. Unless it passes, this file does not. */
  readonly inner?: VerificationReport;
  /** A container's data files, or the content of a CMS file. */
  readonly files: readonly { readonly name: string; readonly size: number }[];
  /**
   * The `detached` files in their order, each with the indexes of the signatures that are about it, passing or not.
   * A batch leaves out those that belong to its other inputs.
   */
  readonly suppliedFiles: readonly {
    readonly name: string;
    readonly signatures: readonly number[];
    /** The timestamps of a file without signatures are about it. */
    readonly timestamped?: true;
  }[];
  /** The URIs of signed data that was not supplied; the empty string for a reference that has none. */
  readonly missingData: readonly string[];
  readonly trustedLists: readonly TrustedListStatus[];
  readonly warnings: readonly string[];
  readonly messages: { readonly warnings: readonly Message[] };
}

/** What `validateCertificateFile` found. */
export interface CertificateReport extends Verdict {
  readonly file: string;
  readonly headline: Headline;
  readonly validationTime: string;
  readonly certificate: CertificateSummary;
  readonly chain: readonly ChainLink[];
  readonly qualification: Qualification;
  readonly checks: readonly Check[];
}
