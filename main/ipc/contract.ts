/**
 * All that a window can ask of the main process. A call that fails rejects with plain `ErrorData`; closing a
 * consent window rejects with ERR_CANCELLED, and closing a native dialog gives null or changes nothing.
 */
import type { ErrorData } from '../../app/common/errors.js';
import type { Message } from '../../app/messages/message.js';
import type { CertificateSummary } from '../../app/pki/summary.js';
import type { CertificateReport, VerificationReport } from '../../app/validation/report.js';
import type { FileId, FileInfo, Opened, VerifyExtras } from './files.js';
import type { IdentityId, IdentityList, LoginState, PinId } from './identities.js';
import type { BrowserView, Settings, SettingsChange, TrustedListsView } from './settings.js';
import type {
  CountersignRequest,
  ExtendRequest,
  JobId,
  JobProgress,
  JobResult,
  LevelChoice,
  LevelQuestion,
  PdfLayout,
  PlanRequest,
  ProfileView,
  SignPlan,
  SignRequest,
} from './signing.js';

export type { ErrorData };
export type * from './consent.js';
export type * from './files.js';
export type * from './identities.js';
export type * from './settings.js';
export type * from './signing.js';

export interface AppInfo {
  readonly version: string;
  readonly electron: string;
  readonly platform: 'linux' | 'darwin' | 'win32';
  readonly settings: Settings;
  readonly login: LoginState;
  readonly notices: readonly Notice[];
}

export type Notice =
  | { readonly kind: 'stand-in-runtime'; readonly version: string }
  /** The message names the file and where it was set aside, or why it cannot be read. */
  | { readonly kind: 'damaged-settings'; readonly message: string; readonly messages: { readonly message: Message } }
  /** There is no real keychain, so the timestamp password is kept only until the app quits. */
  | { readonly kind: 'no-keychain' };

/** From the native menu. `open-waiting` says that the system handed over files: call `openWaiting`. */
export type Command =
  | 'open'
  | 'open-folder'
  | 'open-waiting'
  | 'save-report'
  | 'sign'
  | 'home'
  | 'identities'
  | 'settings'
  | 'demo'
  | 'login'
  | 'logout'
  | 'about';

export interface Calls {
  /** The first call of a page. Cheap: it loads nothing but the settings. */
  start(): AppInfo;

  /** The system's dialog. Linux and Windows cannot pick files and folders in one. */
  openDialog(what: 'files' | 'folder'): Opened | null;
  /** Files from "open with", the command line or a second launch. Call it after `start` and on `open-waiting`. */
  openWaiting(): Opened | null;
  /** Makes the demo on first use, lists its identities, and opens a copy of its sample contract. */
  openDemo(): { readonly opened: Opened; readonly identity: IdentityId };
  /** At most 8 MiB a call. ERR_FILE_CHANGED once the file is no longer what `sha256` describes. */
  read(file: FileId, offset: number, length: number): Uint8Array;
  /** Shows the file in the system's file manager. */
  reveal(file: FileId): void;
  /** Opens it in the program that the system has for it. Only where `FileInfo.openable`. */
  openExternally(file: FileId): void;
  /** A container's data file or the content of a .p7m or .tsd, as a temporary file that can be previewed, verified or saved. */
  openEntry(container: FileId, name: string): FileInfo;
  /** The version of a PDF that a signature signs, by its index in the latest report, as a temporary file. */
  openSignedVersion(file: FileId, signature: number): FileInfo;
  /** Asks where to save a copy. */
  saveCopy(file: FileId): FileInfo | null;

  verify(file: FileId, detached: readonly FileId[], extras?: VerifyExtras): VerificationReport;
  /** Asks for files to pass in `VerifyExtras`. */
  chooseExtras(what: 'trust' | 'evidence' | 'trustedLists'): readonly FileInfo[] | null;
  /** Asks for the data that a detached signature signs; pass the ids to `verify`. */
  chooseDetached(signature: FileId): readonly FileInfo[] | null;
  validateCertificate(file: FileId, extras?: VerifyExtras): CertificateReport;
  /** Asks where to save the latest reports of these files, as one document. */
  saveReport(files: readonly FileId[], format: 'html' | 'pdf'): FileInfo | null;

  profiles(): readonly ProfileView[];
  pdfLayout(file: FileId, password?: string): PdfLayout;
  /** Asks for a PNG or JPEG picture to show in a visible signature. */
  choosePicture(): FileInfo | null;
  /** What `sign` would make, or why it cannot: one entry per signature. A new call cancels the last. */
  plan(request: PlanRequest): readonly SignPlan[];
  /** One consent for all files. Signing a signed document or container adds a signature to it. */
  sign(job: JobId, request: SignRequest): JobResult;
  countersign(job: JobId, request: CountersignRequest): JobResult;
  extend(job: JobId, request: ExtendRequest): JobResult;
  /** The job still resolves, with the files that it did not reach as `skipped`. */
  cancel(job: JobId): void;
  answerLevelFailure(job: JobId, choice: LevelChoice): void;

  /** Answers at once and starts watching for cards; changes come as `identities`. */
  identities(): IdentityList;
  /**
   * Remembers a PKCS#12 file, or a PEM key and its certificate: a dropped one, or with null the one that the user
   * picks. Main asks for the password. Gives the identity to select.
   */
  addKeystore(file: FileId | null): IdentityId | null;
  /** Forgets a keystore or the demo; the files stay. */
  forgetIdentity(identity: IdentityId): void;
  /** Both take the PINs and the PUK in the consent window. */
  changePin(pin: PinId): void;
  unblockPin(pin: PinId): void;
  /** With one of the identities that have `canLogIn`; null lets the user choose, or waits for a card. */
  login(identity: IdentityId | null): LoginState;
  logout(): void;
  /** A Web eID token for a service's challenge, as JSON text. The consent window shows the origin. */
  loginToken(origin: string, nonce: string): string;

  changeSettings(change: SettingsChange): Settings;
  /** Asks for the password of `settings.tsa`, in the consent window. */
  askTsaPassword(): Settings;
  /** Asks for a PKCS#11 module in the system's dialog; one that does not load is refused. */
  addModule(): void;
  removeModule(id: string): void;
  anchors(): readonly CertificateSummary[];
  /** Trusts an opened certificate file, the demo root, or with null the files that the user picks. */
  addAnchors(from: { readonly file: FileId } | 'demo' | null): readonly CertificateSummary[];
  removeAnchor(fingerprint: string): readonly CertificateSummary[];
  trustedLists(): TrustedListsView;
  /** A failure is in the result's `error`. */
  updateTrustedLists(): TrustedListsView;
  browsers(): readonly BrowserView[];
  /** Main asks before it replaces another program's registration. */
  registerBrowser(id: string, registered: boolean): readonly BrowserView[];

  /** The channel of renderer/webcrypto; main/webcrypto checks the message. */
  webcrypto(message: unknown): unknown;
}

export interface Events {
  command: Command;
  notice: Notice;
  settings: Settings;
  identities: IdentityList;
  login: LoginState;
  'trusted-lists': TrustedListsView;
  progress: JobProgress;
  /** The job waits for `answerLevelFailure`. */
  'level-failure': LevelQuestion;
}

type Asynchronous<T> = {
  readonly [Name in keyof T]: T[Name] extends (...args: infer A) => infer R ? (...args: A) => Promise<R> : never;
};

/** `window.sealwright` in the main window. */
export interface SealwrightApi extends Asynchronous<Calls> {
  /** The files and folders of a drop event: `[...event.dataTransfer.files]`. */
  drop(files: readonly File[]): Promise<Opened>;
  /** Returns the function that stops listening. */
  on<Name extends keyof Events>(name: Name, listener: (payload: Events[Name]) => void): () => void;
}
