/**
 * A PDF reader skips what precedes the header and starts from the file's end, so it opens a file of another format
 * too, and then shows objects that the signature does not cover.
 */
import { toLatin1 } from '../common/bytes.js';
import type { Source } from '../common/source.js';
import type { SignedFile } from '../signature/model.js';
import { readHead } from './detect.js';

// oxlint-disable-next-line no-control-regex -- NUL is white space in a PDF
const PDF_STRUCTURE = /[\0\s]obj[\0\s<[(/%]|endobj|startxref|trailer[\0\s]{0,32}<</;
/** Readers allow 1,024 bytes before the header, and differ in how they count. */
const HEADER_WITHIN = 1_040;
/** The most that an OCTET STRING in one piece takes. */
const ONE_HEADER_BYTES = 6;
const OVERLAP = 64;
const PIECE_BYTES = 1024 * 1024;

export async function hidesPdf(source: Source, { format, wrapping, content }: SignedFile): Promise<boolean> {
  if (format === 'pdf' || !(await readHead(source, HEADER_WITHIN)).includes('%PDF-')) return false;
  const isNamedPdf = /\.pdf[. ]*$/i.test(source.name);
  if (wrapping) {
    // Anyone can cut the content into other chunks, whose headers a PDF reader takes for part of the document.
    const isChunked = source.size - wrapping.size - (content?.size ?? 0) > ONE_HEADER_BYTES;
    return (isNamedPdf && isChunked) || hasPdfStructure(wrapping);
  }
  if (format === 'xml' || format === 'timestamp') return hasPdfStructure(source);
  // A container that stores its PDFs uncompressed is sound, until its name hands it to a PDF reader.
  return isNamedPdf;
}

async function hasPdfStructure(source: Source): Promise<boolean> {
  let text = '';
  for await (const chunk of source.chunks()) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      text = text.slice(-OVERLAP) + toLatin1(chunk.subarray(at, at + PIECE_BYTES));
      if (PDF_STRUCTURE.test(text)) return true;
    }
  }
  return false;
}
