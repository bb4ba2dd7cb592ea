/** What a file's first bytes say of its text encoding, and whether a SignedData lies under that. */
import { asBuffer, toLatin1 } from '../common/bytes.js';

/** A .p7m that was sent by mail is often in base64 twice. */
export const MAX_ENCODINGS = 3;

const SEQUENCE = 0x30;
const SIGNED_DATA_OID = Buffer.from('06092a864886f70d010702', 'hex');
const PEM_OR_NOTHING = /^(?:\xef\xbb\xbf)?\s*(?:-----BEGIN [A-Z\d #]{1,40}-----)?/;
const MAIL_HEADERS = /^[\w-]+:[^]*?\n\r?\n/;
const OPAQUE_SMIME = /^content-type:\s{0,80}application\/(?:x-)?pkcs7-(?:mime|signature)/im;

/** Those of an S/MIME message whose body is a CMS file (RFC 8551, 3.2). */
export function smimeHeadersOf(head: Uint8Array): string | undefined {
  const headers = MAIL_HEADERS.exec(toLatin1(head))?.[0];
  return headers && OPAQUE_SMIME.test(headers) ? headers : undefined;
}

/** Where base64 begins: at the start, or after a PEM line or S/MIME headers. Undefined for any other file. */
export function base64Start(head: Uint8Array): number | undefined {
  const text = toLatin1(head);
  const start = (smimeHeadersOf(head) ?? PEM_OR_NOTHING.exec(text)![0]).length;
  return /^\s*[A-Za-z\d+/][A-Za-z\d+/\r\n]{15}/.test(text.slice(start)) ? start : undefined;
}

/** `head` with any PEM or base64 taken off. */
export function peekBinary(head: Uint8Array): Buffer {
  let bytes: Buffer = asBuffer(head);
  for (let layer = 0; layer < MAX_ENCODINGS; layer++) {
    const start = base64Start(bytes);
    if (start === undefined) break;
    bytes = Buffer.from(bytes.toString('latin1', start), 'base64');
  }
  return bytes;
}

export function isCms(head: Uint8Array): boolean {
  const bytes = peekBinary(head);
  const length = bytes[1] ?? 0;
  const typeStart = length > 0x80 ? 2 + length - 0x80 : 2;
  const type = bytes.subarray(typeStart, typeStart + SIGNED_DATA_OID.length);
  return bytes[0] === SEQUENCE && type.equals(SIGNED_DATA_OID);
}
