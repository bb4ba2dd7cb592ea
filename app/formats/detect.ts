import { isCms } from '../cms/detect.js';
import { asBuffer } from '../common/bytes.js';
import { hasCode, type SealwrightError } from '../common/errors.js';
import { fileChunks, type Source } from '../common/source.js';
import { markupView, utf16Layout } from '../xml/encoding.js';
import type { Container } from './asic/container.js';
import { isTimestampFile } from './timestamp/detect.js';

/** What a file is, by its content. `xml` means that it starts like XML; only parsing tells whether it is well-formed. */
export type Format =
  | { readonly kind: 'xml' | 'pdf' | 'cms' | 'timestamp' | 'signed-mail' | 'empty' | 'other' }
  /** An ASiC container, or any ZIP file with the signatures or timestamps of one. */
  | { readonly kind: 'container'; readonly container: Container }
  /** Any other archive, such as a DOCX or an unsigned ODT. */
  | { readonly kind: 'zip'; readonly unsupportedSignature: Container['unsupportedSignature'] }
  /** Cut off, damaged or over a limit. It can be signed like any file; to verify it, throw `error`. */
  | { readonly kind: 'unreadable-zip'; readonly error: SealwrightError };

const HEAD_BYTES = 16 * 1024;
const SIGNED_MAIL = /^Content-Type:\s*multipart\/signed[^]{0,200}?application\/(?:x-)?pkcs7-signature/im;
const XML_START = /^[ \t\r\n]*<(?:[?!]|[A-Za-z_:\x80-\xff][^\s<>/]*(?:[\s>/]|$))/;
const HTML_START = /^\s*<!doctype html\s*>\s*<html(?![^>]*xmlns)/i;

export async function detectFormat(source: Source): Promise<Format> {
  if (source.size === 0) return { kind: 'empty' };
  const head = await readHead(source, HEAD_BYTES);
  const text = textOf(head);
  if (/^PK(?:\x03\x04|\x05\x06)/.test(text)) return detectZip(source);
  if (XML_START.test(text)) return { kind: HTML_START.test(text) ? 'other' : 'xml' };
  if (isTimestampFile(head)) return { kind: 'timestamp' };
  if (isCms(head)) return { kind: 'cms' };
  // PDF readers look for the header in the first 1,024 bytes.
  if (text.slice(0, 1024).includes('%PDF-')) return { kind: 'pdf' };
  return { kind: SIGNED_MAIL.test(text) ? 'signed-mail' : 'other' };
}

export type ForeignSignature = 'pdf' | 'cms' | 'timestamp' | 'office';

/** A signature in a format that is not verified. */
export function foreignSignatureIn(format: Format): ForeignSignature | undefined {
  if (format.kind === 'signed-mail') return 'cms';
  if (format.kind === 'container') {
    return hasBinaryProofs(format.container) ? undefined : format.container.unsupportedSignature;
  }
  return format.kind === 'zip' ? format.unsupportedSignature : undefined;
}

const hasBinaryProofs = ({ cadesFiles, timestampFiles }: Container): boolean =>
  cadesFiles.length + timestampFiles.length > 0;

/** A guess that needs no parsing, for a file that cannot be parsed. It may read the whole file. */
export async function seemsSigned(source: Source, format: Format): Promise<boolean> {
  // A signature's dictionary is never compressed, since it states its own position.
  if (format.kind === 'pdf') return includes(source, '/ByteRange');
  if (format.kind === 'xml') return includes(source, 'SignatureValue');
  return ['container', 'cms', 'timestamp'].includes(format.kind) || foreignSignatureIn(format) !== undefined;
}

async function includes(source: Source, marker: string): Promise<boolean> {
  let tail = '';
  for await (const chunk of source.chunks()) {
    const bytes = asBuffer(chunk);
    if (bytes.includes(marker) || (tail + bytes.toString('latin1', 0, marker.length)).includes(marker)) return true;
    tail = bytes.toString('latin1', Math.max(0, bytes.length - marker.length));
  }
  return false;
}

/** A copy of at most the first `length` bytes. */
export async function readHead(source: Source, length: number): Promise<Buffer> {
  const chunks = source.path ? fileChunks(source.path, 0, Math.min(length, source.size)) : source.chunks();
  for await (const chunk of chunks) return Buffer.from(chunk.subarray(0, length));
  return Buffer.alloc(0);
}

/** The head with its ASCII readable, less any byte order mark. */
function textOf(head: Buffer): string {
  const text = markupView(head, utf16Layout(head) ?? 'utf-8').toString('latin1');
  return text.replace(/^(?:\xef\xbb\xbf|\x80)/, '');
}

async function detectZip(source: Source): Promise<Format> {
  const { openContainer, MEDIA_TYPES } = await import('./asic/container.js');
  try {
    const container = await openContainer(source);
    const declared = Object.values<string | undefined>(MEDIA_TYPES).includes(container.mimeType);
    const isSigned = container.signatureFiles.length > 0 || hasBinaryProofs(container);
    if (declared || isSigned) return { kind: 'container', container };
    return { kind: 'zip', unsupportedSignature: container.unsupportedSignature };
  } catch (error) {
    if (!hasCode(error, 'ERR_CONTAINER_DAMAGED', 'ERR_ENTRY_DAMAGED', 'ERR_ENTRY_UNSUPPORTED', 'ERR_LIMIT'))
      throw error;
    return { kind: 'unreadable-zip', error: error as SealwrightError };
  }
}
