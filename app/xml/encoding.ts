import { isAscii } from 'node:buffer';
import { asBuffer } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { message, type Message } from '../messages/message.js';

/** How a document's markup is laid out in bytes. */
export type Layout = 'utf-8' | 'utf-16le' | 'utf-16be' | 'code-page';

// Encodings in which the bytes of < > " ' and / never stand for anything else.
const CODE_PAGES =
  /^(?:(?:us-?)?ascii|iso[-_]?8859[-_]?\d+|(?:iso-?)?latin-?\d+|(?:windows|cp)-?(?:125\d|874)|(?:cp|ibm)-?(?:437|850|866)|koi8-?[ru]|tis-?620|euc-?(?:jp|kr)|shift[-_]?jis|gbk|gb2312|gb18030|big-?5)$/i;

const DECLARATION = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)/;
const UTF8_MARK = '\xef\xbb\xbf';

const headOf = (bytes: Uint8Array): string => asBuffer(bytes).toString('latin1', 0, 1024);

/** A declaration that the bytes contradict is a fatal error (XML 1.0, 4.3.3): parsers differ on which to believe. */
export function refuseMisdeclared(bytes: Uint8Array, name: string | Message): void {
  const head = headOf(bytes);
  const marked = head.startsWith(UTF8_MARK);
  const declared = DECLARATION.exec(marked ? head.slice(UTF8_MARK.length) : head)?.[1];
  if (declared === undefined || /^utf-?8$/i.test(declared)) return;
  // The declaration was read byte by byte, so the document is not in UTF-16.
  const claimsUtf16 = /^utf-?16/i.test(declared);
  const contradictsMark = marked && !isAscii(bytes.subarray(UTF8_MARK.length));
  if (!claimsUtf16 && !contradictsMark) return;
  throw new SealwrightError('ERR_XML_MALFORMED', message('xml.misdeclared-encoding', { name, declared }), {
    details: { line: 1, column: 1 },
  });
}

/** By byte order mark or first characters (XML 1.0, appendix F). */
export function utf16Layout(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first === 0x3c && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second === 0x3c)) return 'utf-16be';
  return undefined;
}

/** For a document that has been parsed. Throws for an encoding that cannot be added to byte by byte. */
export function layoutOf(bytes: Uint8Array, name: string | Message): Layout {
  const head = headOf(bytes);
  const isUtf32OrEbcdic = /^(?:\0\0|..\0\0|Lo§)/s.test(head);
  if (isUtf32OrEbcdic)
    throw new SealwrightError('ERR_XML_ENCODING', message('xml.cannot-add-in-wide-encoding', { name }));
  const utf16 = utf16Layout(bytes);
  if (utf16) return utf16;
  const declared = DECLARATION.exec(head)?.[1];
  if (declared === undefined || /^utf-?8$/i.test(declared)) return 'utf-8';
  if (CODE_PAGES.test(declared)) return 'code-page';
  throw new SealwrightError('ERR_XML_ENCODING', message('xml.cannot-add-in-encoding', { name, declared }));
}

/** Converts markup from UTF-8. In a code page, all that is not ASCII becomes a character reference. */
export function encodeMarkup(utf8: Uint8Array, layout: Layout): Uint8Array {
  if (layout === 'utf-8') return utf8;
  const text = asBuffer(utf8).toString();
  if (layout === 'code-page') {
    // Shift JIS has other characters in the places of the backslash and the tilde.
    return Buffer.from(text.replace(/[^\0-[\]-}]/gu, (character) => `&#${character.codePointAt(0)};`));
  }
  const units = Buffer.from(text, 'utf16le');
  return layout === 'utf-16le' ? units : units.swap16();
}

/** One byte for each code unit, equal to it where it is ASCII, so that markup is found alike in all layouts. */
export function markupView(bytes: Uint8Array, layout: Layout): Buffer {
  if (layout === 'utf-8' || layout === 'code-page') return asBuffer(bytes);
  const low = layout === 'utf-16le' ? 0 : 1;
  const view = Buffer.allocUnsafe(bytes.length >> 1);
  for (let i = 0; i < view.length; i++) view[i] = bytes[2 * i + 1 - low] ? 0x80 : bytes[2 * i + low]!;
  return view;
}
