/** A CMS file of any size. Its content is never held in memory. */
import { toLatin1, type Bytes } from '../common/bytes.js';
import { malformed } from '../common/der.js';
import { enforceLimit } from '../common/limits.js';
import { sliceSource, streamedSource, type Source } from '../common/source.js';
import { message } from '../messages/message.js';
import { OctetStringReader } from './ber.js';
import { base64Start, MAX_ENCODINGS } from './detect.js';
import { asCmsError, readEnvelope, readPreamble, type SignedData } from './signed-data.js';

export interface CmsFile {
  readonly signedData: SignedData;
  /** Undefined when it is detached. */
  readonly content: Source | undefined;
  /** How many bytes follow the SignedData. */
  readonly trailingBytes: number;
  readonly wrapping: Source;
}

const HEAD_BYTES = 16 * 1024;
const TEXT_PIECE_BYTES = 1024 * 1024;
/** The end of base64: its padding, and the last line of PEM. */
const BASE64_END = /^[=\s]*(?:-----END [A-Z\d #]{1,40}-----)?\s*/;

/** Throws ERR_CMS_MALFORMED. */
export async function openCmsFile(file: Source): Promise<CmsFile> {
  try {
    const source = await unwrap(file);
    const preamble = readPreamble(await headOf(source));
    const encoded = sourceFrom(source, preamble.length);
    const attached = preamble.hasContent ? await openOctetString(encoded, contentNameOf(file.name)) : undefined;
    const content = attached?.content;
    const tailStart = preamble.length + (attached?.encodedSize ?? 0);
    const envelope = readEnvelope(preamble, await sourceFrom(source, tailStart).read('cmsEnvelopeBytes'), tailStart);
    const encapsulated = sliceSource(source, [envelope.encapsulatedRange]);
    return {
      signedData: { ...envelope, content, encapsulated },
      content,
      trailingBytes: source.size - envelope.length,
      wrapping: wrappingOf(file, source, preamble.length, tailStart),
    };
  } catch (cause) {
    throw asCmsError(cause);
  }
}

/** A CMS file does not name its content, but by custom a.pdf.p7m holds a.pdf. */
export function contentNameOf(fileName: string): string {
  const name = fileName.replace(/\.(?:p7[ms]|pkcs7|csig|sig|cms|pem)$/i, '');
  return name === fileName || name === '' ? `${fileName}.content` : name;
}

/** Takes PEM, base64 or S/MIME headers off an ASN.1 file. */
export async function unwrap(file: Source): Promise<Source> {
  let source = file;
  for (let layer = 0; layer < MAX_ENCODINGS; layer++) {
    const start = base64Start(await headOf(source));
    if (start === undefined) break;
    const text = sourceFrom(source, start);
    let size = 0;
    for await (const chunk of decodeBase64(text)) size += chunk.length;
    source = streamedSource(file.name, size, () => decodeBase64(text));
  }
  return source;
}

/** `file` without its content, which is from `start` to `end` of `unwrapped`. All of it, if it is in base64. */
export function wrappingOf(file: Source, unwrapped: Source, start: number, end: number): Source {
  if (unwrapped !== file) return file;
  const ranges = [
    { start: 0, length: start },
    { start: end, length: file.size - end },
  ];
  return sliceSource(
    file,
    ranges.filter(({ length }) => length > 0),
  );
}

export function sourceFrom(source: Source, start: number): Source {
  return sliceSource(source, start < source.size ? [{ start, length: source.size - start }] : []);
}

export function headOf(source: Source): Promise<Bytes> {
  return sliceSource(source, [{ start: 0, length: Math.min(HEAD_BYTES, source.size) }]).read('cmsEnvelopeBytes');
}

/** The OCTET STRING with which `encoded` starts. */
export async function openOctetString(
  encoded: Source,
  name: string,
): Promise<{ content: Source; encodedSize: number }> {
  const { size, encodedSize } = await measureOctetString(encoded);
  return { content: streamedSource(name, size, () => octetsOf(encoded)), encodedSize };
}

async function measureOctetString(encoded: Source): Promise<OctetStringReader> {
  const reader = new OctetStringReader();
  for await (const piece of encoded.chunks()) {
    reader.read(piece);
    if (reader.isDone) return reader;
  }
  throw malformed(message('common.asn1.cut-off'));
}

async function* octetsOf(encoded: Source): AsyncGenerator<Uint8Array> {
  const reader = new OctetStringReader();
  let joined = Buffer.alloc(0);
  for await (const piece of encoded.chunks()) {
    // BER's chunks can be of one byte, and handing each on by itself would be slow.
    if (joined.length < piece.length) joined = Buffer.alloc(piece.length);
    let filled = 0;
    reader.read(piece, (start, end) => {
      joined.set(piece.subarray(start, end), filled);
      filled += end - start;
    });
    yield joined.subarray(0, filled);
    if (reader.isDone) return;
  }
}

/** Whatever follows the base64 is handed on as it is, to be reported as trailing bytes. */
async function* decodeBase64(source: Source): AsyncGenerator<Uint8Array> {
  let digits = '';
  let after: string | undefined;
  for await (const chunk of source.chunks()) {
    for (let at = 0; at < chunk.length; at += TEXT_PIECE_BYTES) {
      let text = toLatin1(chunk.subarray(at, at + TEXT_PIECE_BYTES));
      if (after === undefined) {
        const stop = text.search(/[^A-Za-z\d+/ \t\r\n]/);
        digits += (stop < 0 ? text : text.slice(0, stop)).replace(/\s+/g, '');
        const whole = digits.length - (digits.length % 4);
        yield Buffer.from(digits.slice(0, whole), 'base64');
        digits = digits.slice(whole);
        if (stop < 0) continue;
        text = text.slice(stop);
      }
      after = (after ?? '') + text;
      enforceLimit('cmsEnvelopeBytes', after.length);
    }
  }
  yield Buffer.from(digits, 'base64');
  if (after) yield Buffer.from(after.replace(BASE64_END, ''), 'latin1');
}
