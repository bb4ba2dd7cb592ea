/**
 * What a format offers for signing, counter-signing and extending. The verbs drive it:
 * route -> prepare -> draft -> (the key) -> embed -> one step for each level -> self-check -> save.
 * A format never sees the key, the network or the trust anchors.
 */
import type { Input, Source } from '../common/source.js';
import type { Signer } from '../keys/signer.js';
import type { Message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import type { EvidenceItems } from '../pki/evidence.js';
import type { TimestampToken } from '../pki/timestamp/token.js';
import type { HashName, SigningAlgorithm } from '../webcrypto/schemes.js';
import type { Level, Packaging, SignatureChoices, SignatureProperties } from './choices.js';
import type { Timestamp } from './model.js';

/** `Content` is what detection has found out about a file, as far as this format cares. */
export interface SigningFormat<Content = Detected> {
  /** Decides from the files' first bytes alone. */
  readonly route: (request: SignRequest<Content>, run: Run) => Route;
  /** Reads a signed file in order to add to it. Undefined when it has no signature. */
  readonly open: (request: OpenRequest<Content>, run: Run) => Promise<OpenedFile | undefined>;
}

export interface Detected {
  readonly kind: string;
}

/** One call of a verb. */
export interface Run {
  warn(warning: Message): void;
  /** Apart from warnings, on which a program may stop. */
  hint(hint: Message): void;
  /** For what must be freed however the call ends. */
  onEnd(release: () => void): void;
}

export interface FileToSign<Content = Detected> {
  readonly source: Source;
  readonly mediaType: string;
  readonly content: Content;
}

export interface SignRequest<Content = Detected> {
  readonly files: readonly [FileToSign<Content>, ...FileToSign<Content>[]];
  readonly packaging: Packaging;
  readonly choices: SignatureChoices;
  /** Unknown to a plan. */
  readonly algorithm: SigningAlgorithm | undefined;
  /** The signer's, which a plan may lack. */
  readonly certificate?: Certificate;
  /** The data of a detached signature that is to gain a signer. */
  readonly detached?: readonly Input[];
  /** For an encrypted PDF that needs one. */
  readonly password?: string;
}

export interface OpenRequest<Content = Detected> {
  readonly source: Source;
  readonly content: Content;
  readonly detached: readonly Input[];
  readonly password?: string;
}

/** What kind of file will be made. Its name is checked before any work is done. */
export interface Route {
  /** To follow the input's whole name. Without one, `a.xml` gives `a.signed.xml`. */
  readonly suffix: string | undefined;
  /** The output holds every byte of its one input, so it may take its place when asked to. */
  readonly mayReplaceInput: boolean;
  prepare(): Promise<PreparedSignature>;
}

export interface Destination {
  /** Undefined when the caller takes the bytes. */
  readonly output?: string;
  readonly overwrite?: boolean;
  readonly signal?: AbortSignal;
}

export type Saved = { readonly output: string } | { readonly bytes: Uint8Array };

/** Checks that the earlier signatures still hold, then writes atomically. */
export type Save = (destination: Destination) => Promise<Saved>;

/** A signature that lacks only its signer. It is either rehearsed or drafted, once. */
export interface PreparedSignature {
  readonly earlierSignatures: number;
  /** An input that is read by position, and so not through its source's check of the expected digest. */
  readonly readInPieces: Source | undefined;
  /** For a plan: throws what `draft` and `save` would. */
  rehearse(): Promise<void>;
  /** Whatever can fail without the key fails here. */
  draft(signer: Omit<Signer, 'sign'>): Promise<DraftedSignature>;
  readonly save: Save;
}

export interface DraftedSignature extends RaisableSignature {
  readonly id: string;
  readonly bytesToSign: Uint8Array;
  /** Puts the signer's value in, and verifies the outcome as a recipient would. */
  embed(value: Uint8Array): Promise<void>;
  /** After it was raised: throws unless it and its timestamps still match the data. */
  selfCheck(): Promise<void>;
}

export interface OpenedFile {
  readonly packaging: Packaging;
  /** A counter-signature comes after the signature that it signs. */
  readonly signatures: readonly ExistingSignature[];
  readonly save: Save;
}

export interface ExistingSignature extends RaisableSignature {
  readonly id: string | undefined;
  /** Tells it from a namesake in another part of the file. */
  readonly fullId: string;
  readonly isCountersignature: boolean;
  /** Another signature's archive timestamp covers it, so that it can no longer change. */
  readonly isSealed: boolean;
  countersignatures(): readonly ExistingSignature[];
  /** These two throw when it does not verify, or cannot take the addition. */
  prepareCountersignature(properties: SignatureProperties): Promise<PreparedSignature>;
  prepareExtension(level: Level): Promise<SignatureState>;
}

export interface RaisableSignature {
  /** The first that it carries, unchecked. */
  firstCertificate(): Certificate | undefined;
  /** `supplied` are certificates from outside the file, for a signature that does not carry its own. */
  read(supplied?: () => readonly Certificate[]): Promise<SignatureState>;
}

/** What a signature holds now, and the steps that add to it. After a step it must be read again. */
export interface SignatureState {
  readonly id: string | undefined;
  /** The baseline level that it has, or that its older form is equal to. */
  readonly level: Level;
  readonly certificate: Certificate | undefined;
  readonly evidence: Required<EvidenceItems>;
  /** In the order in which they were added. */
  readonly timestamps: readonly HeldTimestamp[];
  /** The archive timestamp that another signature has just been given covers this one too. */
  readonly isJustArchived?: boolean;
  /** Levels T and LTA. */
  prepareTimestamp(type: 'signature' | 'archive'): Promise<PreparedTimestamp>;
  /** Level LT. It leaves out what the signature has already. */
  addValidationData(data: LongTermData): Promise<void>;
}

export interface HeldTimestamp {
  readonly type: Timestamp['type'];
  readonly token: TimestampToken;
  matchesData(): Promise<boolean>;
}

/** Nothing changes until `embed`, so a step that fails can be tried again. */
export interface PreparedTimestamp {
  readonly hash: HashName;
  readonly imprint: Uint8Array;
  /** Where room is reserved beforehand: what to timestamp instead, if this token does not fit. */
  whenTooLarge?(token: TimestampToken): Promise<PreparedTimestamp> | undefined;
  embed(token: TimestampToken, authorityValues?: ValidationValues): Promise<void>;
}

/** What one certificate needs to be validated offline. */
export interface ValidationValues {
  readonly certificates: readonly Certificate[];
  readonly crls: readonly Uint8Array[];
  readonly ocspResponses: readonly Uint8Array[];
}

export interface LongTermData {
  readonly signer: ValidationValues;
  /** For the authorities of some of the state's `timestamps`, in their order. */
  readonly authorities: ReadonlyMap<HeldTimestamp, ValidationValues>;
}

/** The parameters by which a message names a signature. */
export function whichSignature({ id }: { readonly id: string | undefined }): { hasId: 'yes' | 'no'; id: string } {
  return id ? { hasId: 'yes', id } : { hasId: 'no', id: '' };
}
