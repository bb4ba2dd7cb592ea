/** What a request says about single files, and above all about a signature inside a PDF. */
import { createHash } from 'node:crypto';
import { SealwrightError } from '../../app/common/errors.js';
import { LIMITS } from '../../app/common/limits.js';
import { message } from '../../app/messages/message.js';
import type { SignOptions } from '../../app/verbs/options.js';
import { readRange } from '../files/actions.js';
import { pickFile } from '../files/dialogs.js';
import { files, type KnownFile } from '../files/registry.js';
import type { ConsentPdf, FileId, FileInfo, PdfLayout, PlanRequest } from '../ipc/contract.js';
import { pool } from '../pool.js';
import { say } from '../texts.js';

/** A file's own options, and what the consent window says of them. */
export interface OwnChoices {
  readonly own?: Omit<Partial<SignOptions>, 'signer'>;
  readonly consent?: ConsentPdf;
}

interface Picture {
  readonly name: string;
  readonly sha256: string;
  readonly bytes: Uint8Array;
}

export async function pdfLayout(id: FileId, password?: string): Promise<PdfLayout> {
  const { pages, emptyFields } = await pool.describePdf((await files.unchanged(id)).path, { password });
  return { pages, emptyFields };
}

export async function choosePicture(): Promise<FileInfo | null> {
  const path = await pickFile(say('desktop.dialog.picture'), 'pictures');
  if (path === null) return null;
  const { info } = await files.add(path);
  assertPicture(info);
  return info;
}

function assertPicture({ name, mediaType, size }: FileInfo): void {
  if (mediaType !== 'image/png' && mediaType !== 'image/jpeg') {
    throw new SealwrightError('ERR_USAGE', message('desktop.picture.wrong-kind', { name }));
  }
  if (size > LIMITS.previewBytes.max) {
    const megabytes = LIMITS.previewBytes.max / 2 ** 20;
    throw new SealwrightError('ERR_USAGE', message('desktop.picture.too-large', { name, megabytes }));
  }
}

/** Read before consent, so that a later change to the file cannot reach the signature. */
async function readPicture(id: FileId): Promise<Picture> {
  const { info } = files.get(id);
  assertPicture(info);
  const bytes = await readRange(id, 0, info.size);
  return { name: info.name, sha256: createHash('sha256').update(bytes).digest('hex'), bytes };
}

export async function ownChoicesIn({ perFile = [], pdf = {} }: PlanRequest): Promise<(file: KnownFile) => OwnChoices> {
  const { reason, certify } = pdf;
  const byFile = new Map(perFile.map((choices) => [choices.file, choices]));
  const placed = new Set(perFile.filter(({ visible, field }) => visible !== undefined || field !== undefined));
  const chosen = pdf.picture && placed.size > 0 ? await readPicture(pdf.picture) : undefined;
  return ({ info }) => {
    const choices = byFile.get(info.id);
    if (!choices) return {};
    const { packaging, password, visible, field } = choices;
    if (packaging !== 'pades') return { own: { packaging } };
    const shown = placed.has(choices) ? chosen : undefined;
    const image = shown && { name: shown.name, bytes: shown.bytes };
    const picture = shown && { name: shown.name, sha256: shown.sha256 };
    return {
      own: { packaging, password, visible, field, reason, certify, image },
      consent: { page: visible?.page, field, reason, certify, picture },
    };
  };
}
