import type { Message } from '../../app/messages/message.js';
import type { CertificateReport, VerificationReport } from '../../app/validation/report.js';
import type { ErrorData, FileId, FileInfo, Level, Verifiable } from '../../main/ipc/contract.js';
import type { Outcome } from './outcome.js';

export type Verb = 'sign' | 'countersign' | 'extend';

/** What the user supplied for one check, in place of the usual. */
export interface Basis {
  readonly at?: string;
  readonly evidence?: readonly FileInfo[];
  readonly trustedLists?: readonly FileInfo[];
  readonly trust?: readonly FileInfo[];
}

/** All the unsigned files of one drop. */
export interface UnsignedEntry {
  readonly kind: 'unsigned';
  readonly id: string;
  readonly files: readonly FileInfo[];
  /** Of encrypted PDFs. They are forgotten when the documents are closed. */
  readonly passwords?: Readonly<Record<FileId, string>>;
}

export interface SignedEntry extends Verifiable {
  readonly kind: 'signed';
  readonly id: string;
  readonly basis?: Basis;
  /** Of an encrypted PDF. It is forgotten when the document is closed. */
  readonly password?: string;
  readonly outcome?: Outcome<VerificationReport>;
  /** The app has just made this file. */
  readonly written?: { readonly verb: Verb; readonly level: Level; readonly warnings: readonly Message[] };
}

export interface CertificateEntry {
  readonly kind: 'certificate';
  readonly id: string;
  readonly file: FileInfo;
  readonly basis?: Basis;
  readonly outcome?: Outcome<CertificateReport>;
}

export interface RefusedEntry {
  readonly kind: 'refused';
  readonly id: string;
  readonly name: string;
  readonly error: ErrorData;
}

export type CheckedEntry = SignedEntry | CertificateEntry;
export type Entry = UnsignedEntry | CheckedEntry | RefusedEntry;

export function isChecked(entry: Entry): entry is CheckedEntry {
  return entry.kind === 'signed' || entry.kind === 'certificate';
}

export function needsPassword(entry: Entry): boolean {
  return entry.kind === 'signed' && asksForPassword(entry.outcome?.error);
}

export function asksForPassword(error: ErrorData | undefined): boolean {
  const code = error?.code;
  return code === 'ERR_PASSWORD_REQUIRED' || code === 'ERR_WRONG_PASSWORD';
}

export function passwordOf(entry: UnsignedEntry | SignedEntry, file: FileId): string | undefined {
  return entry.kind === 'signed' ? entry.password : entry.passwords?.[file];
}

export const isPdf = (file: FileInfo): boolean => file.mediaType === 'application/pdf';

export function idsOf(files: readonly FileInfo[] = []): string[] {
  return files.map((file) => file.id);
}

/** The files that came with a signed file, by whether any of its signatures or timestamps is about them. */
export function suppliedFilesOf({ detached, outcome }: SignedEntry): { covered: FileInfo[]; unsigned: FileInfo[] } {
  const isUnsigned = (_: FileInfo, index: number): boolean => {
    const supplied = outcome?.value?.suppliedFiles[index];
    return supplied?.signatures.length === 0 && !supplied.timestamped;
  };
  return { covered: detached.filter((file, index) => !isUnsigned(file, index)), unsigned: detached.filter(isUnsigned) };
}

export function signedEntry(verifiable: Verifiable): SignedEntry {
  return { kind: 'signed', id: crypto.randomUUID(), ...verifiable };
}
