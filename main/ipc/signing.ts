import type { ErrorData } from '../../app/common/errors.js';
import type { Message } from '../../app/messages/message.js';
import type { Certification, SignatureBox } from '../../app/signature/choices.js';
import type { Level, LevelFailure, Packaging, SignatureProperties } from '../../app/verbs/options.js';
import type { FileId, Verifiable } from './files.js';
import type { IdentityId } from './identities.js';

export type { Certification, Level, Packaging, SignatureBox, SignatureProperties };

/** Chosen by the window, such as `crypto.randomUUID()`, to match events to a call. */
export type JobId = string;

interface Writing {
  /** By default outputs go beside their inputs, under a free name. `choose` asks for a folder first. */
  readonly destination?: 'beside' | 'choose';
}

interface Signing extends Writing, SignatureProperties {
  /** Null has the user add a keystore now, so that its password is typed once. */
  readonly identity: IdentityId | null;
  /** B by default, or LT when a timestamp authority is set. The demo identity has one of its own. */
  readonly level?: Level;
  readonly padding?: 'pkcs1' | 'pss';
  readonly hash?: 'SHA-256' | 'SHA-384' | 'SHA-512';
}

/** Where a signature is shown in a PDF. With neither, it is invisible. */
export interface Placement {
  readonly visible?: SignatureBox;
  /** The name of an empty signature field. */
  readonly field?: string;
}

/** How one file of a request differs from the rest. */
export interface FileChoices extends Placement {
  readonly file: FileId;
  readonly packaging: Packaging;
  /** Opens an encrypted PDF. Main does not keep it. */
  readonly password?: string;
}

/** What a signature can be placed on. */
export interface PdfLayout {
  /** As they are shown, in points. */
  readonly pages: readonly { readonly width: number; readonly height: number }[];
  /** A field without a box is invisible. */
  readonly emptyFields: readonly { readonly name: string; readonly box: SignatureBox | undefined }[];
}

export interface SignRequest extends Signing {
  readonly files: readonly FileId[];
  /** One signature over all the files, in place of one for each. */
  readonly together?: boolean;
  readonly packaging?: Packaging;
  readonly profile?: string;
  /** XPath of the element that receives an enveloped signature. */
  readonly parent?: string;
  /** The plain enveloped transform that some recipients demand; a second signer must then counter-sign. */
  readonly soleSigner?: boolean;
  /** When adding to a file that has detached signatures: their data. */
  readonly detached?: readonly FileId[];
  /** For files that get a signature of their own. */
  readonly perFile?: readonly FileChoices[];
  /** For the signatures that go inside a PDF. `picture`, from `choosePicture`, is for those that have a place. */
  readonly pdf?: { readonly reason?: string; readonly certify?: Certification; readonly picture?: FileId };
}

export type PlanRequest = Omit<SignRequest, 'identity'> & { readonly identity?: IdentityId };

export interface CountersignRequest extends Signing {
  readonly file: FileId;
  readonly detached: readonly FileId[];
  /** The Id of the signature to sign; needed when there are several. */
  readonly signature?: string;
}

export interface ExtendRequest extends Writing {
  readonly file: FileId;
  readonly detached: readonly FileId[];
  readonly level: Exclude<Level, 'B'>;
  readonly signature?: string;
  /** Use the demo's timestamp authority, which has no legal value, in place of the one in the settings. */
  readonly demoTsa?: boolean;
  /** Opens an encrypted PDF. Main does not keep it. */
  readonly password?: string;
}

export interface ProfileView {
  readonly name: string;
  readonly title: string;
}

export type SignPlan = { readonly files: readonly FileId[] } & (
  | {
      readonly packaging: Packaging;
      readonly level: Level;
      readonly outputName: string;
      readonly warnings: readonly string[];
      readonly messages: { readonly warnings: readonly Message[] };
    }
  | { readonly error: ErrorData }
);

/** What became of one signature's files. */
export type ItemResult = { readonly files: readonly FileId[] } & (
  | {
      readonly status: 'done';
      readonly output: Verifiable;
      readonly level: Level;
      readonly packaging: Packaging;
      readonly demo: boolean;
      readonly warnings: readonly string[];
      readonly messages: { readonly warnings: readonly Message[] };
    }
  | { readonly status: 'failed'; readonly error: ErrorData }
  | { readonly status: 'skipped' }
);

export interface JobResult {
  /** In the order of the request. */
  readonly items: readonly ItemResult[];
  /** Why the rest was skipped: ERR_CANCELLED, or a fault of the card. */
  readonly stopped: ErrorData | null;
}

/** Where the card may ask for the PIN at each signature, after the consent window has closed. */
export type CardPrompt = 'pin-pad' | 'own-dialog';

/** Sent once after consent, with `done` 0, and then after each item. */
export interface JobProgress {
  readonly job: JobId;
  readonly done: number;
  readonly total: number;
  readonly item: ItemResult | null;
  readonly cardPrompt?: CardPrompt;
}

export interface LevelQuestion extends LevelFailure {
  readonly job: JobId;
  readonly name: string;
}

/** `keep-all` also answers for the rest of the batch; `abort` writes nothing for this file and stops the batch. */
export type LevelChoice = 'retry' | 'keep' | 'keep-all' | 'abort';
