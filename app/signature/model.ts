/**
 * What a signed file's own bytes tell, in terms that fit every format. A format fills it in, and the rules read
 * nothing else. It has no regard to trust or the date, and keeps no parsed document alive.
 */
import type { Bytes } from '../common/bytes.js';
import type { Source } from '../common/source.js';
import type { Message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import type { EvidenceItems } from '../pki/evidence.js';
import type { TimestampToken } from '../pki/timestamp/token.js';
import type { ContentHash, HashName, SignatureScheme } from '../webcrypto/schemes.js';
import type { Finding } from './finding.js';

export interface SignedFile {
  /** Of a CMS file or a .tsd: its bytes, less those of the content where that lies in it unencoded. */
  readonly wrapping?: Source;
  readonly format: 'xml' | 'asic-e' | 'asic-s' | 'odf' | 'pdf' | 'cms' | 'timestamp';
  /** In the order of the report. One that is held by another comes after it. */
  readonly signatures: readonly (Signature | UnreadableSignature)[];
  /** Those that belong to the file, not to one of its signatures. */
  readonly timestamps: readonly Timestamp[];
  /** What the file holds for all its signatures and timestamps, as a PDF's DSS dictionary does. */
  readonly evidence?: EmbeddedEvidence;
  /** Set for a file with timestamps and no signature: what those cover, and what only its format can find. */
  readonly timestamped?: { readonly coverage: Coverage; readonly findings: readonly Finding[] };
  /** A container's data files, or the content of a CMS file. */
  readonly files: readonly { readonly name: string; readonly size: number }[];
  /** What a CMS file or a timestamp file encloses, which can be a signed file in its turn. */
  readonly content?: Source;
  readonly suppliedFiles: readonly SuppliedFile[];
  /** The URIs of signed data that could have been supplied, and was not. */
  readonly missingData: readonly string[];
  /** Why the file would not be wholly signed even by a signature whose coverage is complete. */
  readonly unsignedRemainders: readonly Message[];
  readonly warnings: readonly Message[];
  /** How much more work the file's size justifies, in bytes. The checks of its certificates are charged to this. */
  readonly workLeft: number;
}

/** A file that was given with the signed one. Whoever gives one asks whether it is signed. */
export interface SuppliedFile {
  readonly name: string;
  /** The indexes of the signatures that are about it, whether or not they pass. */
  readonly signatures: readonly number[];
  /** The timestamps of a file without signatures are about it, whether or not they match. */
  readonly isTimestamped?: boolean;
}

/** A file as it is put to the rules. */
export interface FileToValidate extends SignedFile {
  /** In hex. */
  readonly sha256: string;
  /** It is no PDF, yet a PDF reader could open it and show what is not signed. */
  readonly hidesPdf?: boolean;
  /** Set when its `content` is signed or timestamped too. */
  readonly inner?: InnerFile;
}

export type InnerFile = { readonly name: string } & (
  { readonly file: FileToValidate } | { readonly unreadable: Message }
);

/** Stands for whatever signatures a part of the file held, so that the file cannot pass without them. */
export interface UnreadableSignature {
  readonly entry: string;
  readonly isDamaged: boolean;
  readonly unreadable: Message;
}

export interface Signature {
  readonly id: string | undefined;
  readonly packaging: 'enveloped' | 'enveloping' | 'detached' | 'internally-detached' | 'container';
  readonly level: Levels;
  /** The digests and the value alone. */
  readonly integrity: 'intact' | 'broken' | 'unchecked';
  readonly value: SignatureValue;
  readonly signer: SignerIdentification;
  /** All that the value protects by a digest, the signer's own statements included. */
  readonly signedItems: readonly SignedItem[];
  /** What signed manifests protect in their turn. */
  readonly manifestItems: readonly SignedItem[];
  readonly coverage: Coverage;
  readonly statements: Statements;
  /** In their order in the signature, where each can protect only what precedes it. */
  readonly timestamps: readonly Timestamp[];
  readonly evidence: EmbeddedEvidence;
  /** The container entry that holds it. */
  readonly entry: string | undefined;
  /** What a timestamp of the file must cover to protect it: its entry, or its revision. */
  readonly part: Part | undefined;
  /** Set for a signature in a PDF. */
  readonly revision?: SignedRevision;
  /** The signature inside which it lies, by its index, and where in that. */
  readonly heldBy: { readonly signature: number; readonly part: Part } | undefined;
  /** The index of the signature whose value it signs. */
  readonly countersigns: number | undefined;
  readonly findings: FormatFindings;
}

/** The version of a PDF that was signed, and what happened to the file afterwards. */
export interface SignedRevision {
  /** The name of the signature's field. */
  readonly field: string;
  /** That version is the file's first so many bytes. Undefined when the signed bytes are not a whole version. */
  readonly length: number | undefined;
  /** Set for a certification signature: what it permits afterwards. */
  readonly certifies: 'no-changes' | 'forms' | 'annotations' | undefined;
  /** Empty when the file ends with that version. */
  readonly laterChanges: readonly LaterChange[];
}

export interface LaterChange {
  /** `allowed` is what a named rule explains. Anything else is `other`, and never passes. */
  readonly kind: 'allowed' | 'other';
  readonly detail: Message;
  /** From 1, where the change shows on a page. */
  readonly page: number | undefined;
  /** Why the signature fails for it, such as that a certification or a lock forbids it. */
  readonly violation: Message | undefined;
}

/** Something in a file that a timestamp can cover. The number means nothing; it is the same for the same thing. */
export type Part = number;

/** A level says what a signature holds. Whether its evidence is about the signer can depend on the trust anchor. */
export interface Levels {
  readonly withEvidence: string;
  readonly withoutEvidence: string;
  /** Set for a form that is no advanced signature: why it has no legal standing. */
  readonly notAdvanced: Message | undefined;
}

export interface SignatureValue {
  /** Undefined when the algorithm is not supported. */
  readonly scheme: SignatureScheme | undefined;
  /** As the file names it. */
  readonly algorithm: string;
  readonly bytes: Bytes | undefined;
  readonly part: Part;
  /** Why it does not verify with any key at hand; undefined when it does. */
  readonly fault: ValueFault | undefined;
}

export interface ValueFault {
  readonly kind: 'invalid' | 'no-key' | 'unsupported';
  readonly reason: Message;
  /** Where the format knows better than the usual advice. */
  readonly advice?: Message;
}

/** Identification of the signing certificate (ETSI EN 319 102-1, 5.2.3). */
export interface SignerIdentification {
  /** That of the key that made the signature; when no key did, the one that the signature claims. */
  readonly certificate: Certificate | undefined;
  /** The certificates at hand whose digest the signer signed, in the signer's order. */
  readonly named: readonly Certificate[];
  /** False when the issuer and serial number beside the digest of `certificate` are another's. */
  readonly issuerSerialMatches: boolean;
  /** Set when the signer signed no certificate's digest: what that means in this format. */
  readonly whenUnnamed: Finding | undefined;
}

export interface SignedItem {
  /** As a sentence names it. */
  readonly name: Message;
  /** `removed` was in the file itself, and `not-supplied` has to be given with it. */
  readonly status: 'intact' | 'changed' | 'removed' | 'not-supplied' | 'ambiguous' | 'unsupported';
  /** Undefined when the algorithm is not supported. */
  readonly hash: ContentHash | undefined;
  /** Why it is `unsupported`. */
  readonly reason?: Message;
  /** Set when it is `changed` only by a known departure from the standard, and is not to be called altered. */
  readonly departure?: { readonly detail: Message; readonly advice: Message };
}

/** What a reader of the file would take for its content, and how much of that the signature covers. */
export interface Coverage {
  readonly covered: readonly CoveredItem[];
  readonly uncovered: readonly Message[];
}

export interface CoveredItem {
  readonly kind: 'document' | 'element' | 'file' | 'object' | 'signature';
  readonly name: Message;
  readonly status: 'intact' | 'changed' | 'missing' | 'unchecked';
  /** The name of a file that has one. */
  readonly fileName?: string;
}

/** What the signer states. Only what is signed stands here. */
export interface Statements {
  /** False when the signature has no signed statements at all. */
  readonly present: boolean;
  readonly signingTime: Date | undefined;
  /** The policy's identifier, or `implied`. */
  readonly policy: string | undefined;
  readonly commitments: readonly string[];
  readonly roles: readonly string[];
  readonly place: string | undefined;
  /** Why the signer signed, in the signer's words. */
  readonly purpose?: string;
}

/** Nothing here says that the token is genuine. */
export interface Timestamp {
  readonly type: 'content' | 'signature' | 'references' | 'archive' | 'container' | 'document';
  /** Undefined when it cannot be read. */
  readonly token: TimestampToken | undefined;
  /** Where the token itself lies. */
  readonly part: Part;
  /** Why its imprint is not that of what it should cover; undefined when it is. */
  readonly mismatch: Message | undefined;
  /** It could not be compared with its data, which is absent or in an unsupported form. `mismatch` says which. */
  readonly isUnchecked?: boolean;
  /** What it protects, provided that it matches. */
  readonly covers: readonly Part[];
  /** The hashes of a list that stands between the token and what it covers. */
  readonly listHashes: readonly ContentHash[];
}

export interface StatedDigest {
  /** Undefined when the algorithm is not supported. */
  readonly hash: HashName | undefined;
  readonly value: Bytes;
}

/** The certificates, CRLs and OCSP responses that a signature carries, those in its timestamps included. */
export interface EmbeddedEvidence extends Required<EvidenceItems> {
  /** Where each CRL and response lies, by its `der`. */
  readonly parts: ReadonlyMap<Bytes, Part>;
  /** The digests of revocation evidence in the forms C and X, and where they lie. */
  readonly references: { readonly part: Part; readonly digests: readonly StatedDigest[] } | undefined;
}

/** What only the format can find, by the check that reports it. A check that is left out does not apply. */
export interface FormatFindings {
  readonly 'signature-format': readonly Finding[];
  readonly 'container-format'?: readonly Finding[];
  readonly 'signed-properties': readonly Finding[];
  readonly 'counter-signature'?: readonly Finding[];
  /** Only faults. What is left out stands in `coverage`. */
  readonly coverage: readonly Finding[];
}

export const isReadable = (signature: Signature | UnreadableSignature): signature is Signature =>
  !('unreadable' in signature);

/** A counter-signature speaks only of another signature, whose own report says what that covers. */
export const coversOnlySignatures = (covered: readonly CoveredItem[]): boolean =>
  covered.length > 0 && covered.every(({ kind }) => kind === 'signature');

export const isCovered = ({ signatures, isTimestamped }: SuppliedFile): boolean =>
  signatures.length > 0 || isTimestamped === true;

/** Gives each thing of one file its `Part`. */
export function numberParts(): (thing: unknown) => Part {
  const parts = new Map<unknown, Part>();
  return (thing) => {
    if (!parts.has(thing)) parts.set(thing, parts.size);
    return parts.get(thing)!;
  };
}
