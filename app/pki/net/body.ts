import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';
import { concatBytes, type Bytes } from '../../common/bytes.js';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { enforceLimit, limitError, LIMITS, type LimitName } from '../../common/limits.js';
import { message } from '../../messages/message.js';

type Decoder = (bytes: Bytes, options: { maxOutputLength: number }) => Promise<Bytes>;

/** A .gz file that the server compresses again has two. */
const MOST_LAYERS = 2;

const isGzip = (bytes: Bytes): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** RFC 1950, 2.2. Some servers leave this header out of "deflate" (RFC 9110, 8.4.1.2). */
const hasZlibHeader = ([method = 0, flags = 0]: Bytes): boolean =>
  method % 16 === 8 && (method * 256 + flags) % 31 === 0;

/** The reply's content, decompressed whether or not that was asked for. `limit` holds before and after. */
export async function readBody(reply: IncomingMessage, limit: LimitName, host: string): Promise<Bytes> {
  let bytes = await receive(reply, limit);
  const codings = (reply.headers['content-encoding'] ?? '').toLowerCase().split(',');
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    const decode = decoderFor(bytes, codings.pop()?.trim(), host);
    try {
      if (decode) bytes = await decode(bytes, { maxOutputLength: LIMITS[limit].max });
    } catch (cause) {
      if (hasCode(cause, 'ERR_BUFFER_TOO_LARGE')) throw limitError(limit);
      throw new SealwrightError('ERR_NETWORK', message('pki.net.damaged-compression', { host }), { cause });
    }
  }
  return bytes;
}

async function receive(reply: IncomingMessage, limit: LimitName): Promise<Bytes> {
  enforceLimit(limit, Number(reply.headers['content-length'] ?? 0));
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of reply as AsyncIterable<Uint8Array>) {
    enforceLimit(limit, (size += chunk.length));
    chunks.push(chunk);
  }
  return concatBytes(chunks);
}

/**
 * Labels are often wrong, or name a character set, so unknown ones are passed over. Gzip is told by its first bytes,
 * with which no XML, DER or PEM begins.
 */
function decoderFor(bytes: Bytes, coding: string | undefined, host: string): Decoder | undefined {
  if (coding === 'br') return promisify(brotliDecompress);
  if (isGzip(bytes)) return promisify(gunzip);
  if (coding === 'deflate') return promisify(hasZlibHeader(bytes) ? inflate : inflateRaw);
  if (coding === 'zstd' || coding === 'compress') {
    throw new SealwrightError('ERR_NETWORK', message('pki.net.unsupported-compression', { host, coding }));
  }
  return undefined;
}
