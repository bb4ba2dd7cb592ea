import type { ErrorData } from '../common/errors.js';
import type { Input } from '../common/source.js';
import type { Signer } from '../keys/signer.js';
import type { Message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import type { CertificateSummary } from '../pki/summary.js';
import type { TrustOptions } from '../trust/model.js';
import type { Level, Packaging, SignatureChoices, SignatureProperties } from '../signature/choices.js';

export type { Level, Packaging, SignatureProperties };

/** For every verb that reads signatures. */
export interface ReadingOptions extends TrustOptions {
  /**
   * The data that a detached signature signs, matched to its references by base name, and among namesakes by folder.
   * `verify` does not pass when one of these is covered by no signature.
   */
  readonly detached?: readonly Input[];
  /** Opens an encrypted PDF. */
  readonly password?: string;
}

/** For `verify` and `verifyBatch`. */
export interface VerifyOptions extends ReadingOptions {
  /** Makes the report's `indication` INDETERMINATE unless one passing signature covers all of the content. */
  readonly requireWhole?: boolean;
  /** Lets a file pass that has sound timestamps and no signature. Without it, TOTAL_PASSED means that someone signed. */
  readonly timestampsOnly?: boolean;
}

/** An RFC 3161 server. */
export interface TimestampAuthority {
  readonly url: string;
  /** For HTTP basic authentication. */
  readonly username?: string;
  readonly password?: string;
}

/** What every verb that makes a file takes. */
export interface WritingOptions extends ReadingOptions {
  /** Where to write, atomically. Without it the result carries the bytes. */
  readonly output?: string;
  /** Without `output`: write under the suggested name, beside the input or in `folder`. */
  readonly autoOutput?: { readonly folder?: string };
  readonly overwrite?: boolean;
  readonly tsa?: string | TimestampAuthority;
  readonly signal?: AbortSignal;
  /**
   * Asked when the signature is made but the timestamp or the evidence for its level cannot be had.
   * Without it the verb throws and writes nothing.
   */
  readonly onLevelFailure?: (failure: LevelFailure) => Promise<'retry' | 'keep' | 'abort'>;
}

/** What `onLevelFailure` is told. */
export interface LevelFailure {
  readonly wanted: Level;
  /** The level that `keep` would save. */
  readonly reached: Level;
  readonly error: ErrorData;
}

/** For `sign` and `signBatch`. */
export interface SignOptions extends WritingOptions, SignatureChoices {
  readonly signer: Signer;
  /** Each input's SHA-256 in hex, as it was shown to the signer. Other bytes are refused with ERR_FILE_CHANGED. */
  readonly expectedDigests?: readonly string[];
}

/** For `countersign`. */
export interface CountersignOptions extends Omit<SignOptions, 'packaging' | 'profile' | 'parent' | 'soleSigner'> {
  /** The Id of the signature to sign; needed when there are several. */
  readonly signature?: string;
}

/** For `extend`. */
export interface ExtendOptions extends WritingOptions {
  /** LTA on a signature that has it already renews the archive timestamp. */
  readonly level: Exclude<Level, 'B'>;
  /** The Id of the one signature to extend; all by default. */
  readonly signature?: string;
}

/** What `sign` will do, worked out without the key. */
export interface SigningPlan {
  readonly packaging: Packaging;
  readonly level: Level;
  /** `output` when it was given, else a path beside the first input (a bare name for bytes). It may be taken. */
  readonly output: string;
  /** How many signatures the document or container has already. */
  readonly earlierSignatures: number;
  readonly warnings: readonly string[];
  /** Nothing is wrong, but another choice may serve better. */
  readonly hints: readonly string[];
  /** `warnings` and `hints` as ids with parameters. */
  readonly messages: { readonly warnings: readonly Message[]; readonly hints: readonly Message[] };
}

/** With the identity's certificate, the plan also checks what depends on it: a timestamp authority, a profile's key size. */
export type PlanOptions<Options = SignOptions> = Omit<Options, 'signer'> & { readonly certificate?: Certificate };

/** What `sign`, `countersign` and `extend` have made. */
export interface SigningResult {
  /** Where the file was written, when `output` was given. */
  readonly output?: string;
  /** The file, when `output` was not given. */
  readonly bytes?: Uint8Array;
  /** The signatures that were made or extended. */
  readonly signatureIds: readonly string[];
  readonly level: Level;
  readonly packaging: Packaging;
  /** Null after `extend`. */
  readonly signer: CertificateSummary | null;
  /** A demo certificate or the demo timestamp authority took part: without legal value. */
  readonly demo: boolean;
  readonly warnings: readonly string[];
  /** Nothing is wrong, but another choice may serve better. */
  readonly hints: readonly string[];
  /** `warnings` and `hints` as ids with parameters. */
  readonly messages: { readonly warnings: readonly Message[]; readonly hints: readonly Message[] };
}
