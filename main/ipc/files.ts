import type { ErrorData } from '../../app/common/errors.js';
import type { Inspection } from '../../app/verbs/inspect.js';

/** Stands for a file that the user picked or dropped, or that the app wrote. A window never names a path. */
export type FileId = string;

/** Told by content. */
export type FileKind = Inspection['kind'];

/** `name` and `folder` are for display: their control characters are already made visible. */
export interface FileInfo {
  readonly id: FileId;
  readonly name: string;
  /** Null for a temporary file, such as a container's entry. */
  readonly folder: string | null;
  readonly size: number;
  /** In hex. Exactly these bytes are previewed and signed. */
  readonly sha256: string;
  readonly kind: FileKind;
  readonly mediaType: string;
  /** A signature in a format that Sealwright cannot verify. Say so: the file is not unsigned. */
  readonly foreignSignature: Inspection['foreignSignature'];
  /** A kind of document that `openExternally` accepts. */
  readonly openable: boolean;
}

/** A signed file, with the data that its detached signatures sign as far as it is at hand. */
export interface Verifiable {
  readonly file: FileInfo;
  readonly detached: readonly FileInfo[];
}

/** Where each opened file goes. Folders are opened to any depth, without their hidden files. */
export interface Opened {
  readonly toVerify: readonly Verifiable[];
  /** Unsigned files, other than the data of a signature in `toVerify`. */
  readonly toSign: readonly FileInfo[];
  /** For `validateCertificate` and `addAnchors`. */
  readonly certificates: readonly FileInfo[];
  /** For `addKeystore`. */
  readonly keystores: readonly FileInfo[];
  readonly refused: readonly { readonly name: string; readonly error: ErrorData }[];
}

/** For one verification only. */
export interface VerifyExtras {
  /** The validation time, in ISO 8601 with its zone. */
  readonly at?: string;
  /** Trust anchors. */
  readonly trust?: readonly FileId[];
  /** Untrusted certificates, CRLs and OCSP responses. */
  readonly evidence?: readonly FileId[];
  /** Trusted lists that the user vouches for. */
  readonly trustedLists?: readonly FileId[];
  /** Opens an encrypted PDF. Main does not keep it. */
  readonly password?: string;
}
