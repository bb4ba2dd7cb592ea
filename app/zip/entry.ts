import { pipeline, Readable } from 'node:stream';
import { createInflateRaw } from 'node:zlib';
import { SealwrightError } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import type { Source } from '../common/source.js';
import { message, type Message } from '../messages/message.js';

export const STORED = 0;
const DEFLATED = 8;
/** The size of a local header. A program that reads an archive from its start would find an entry hidden there. */
export const ROOM_FOR_AN_ENTRY = 30;
const SMALLEST_COUNTED_ENTRY = 64 * 1024;

/** An entry as the archive holds it, compressed or not. */
export interface Packed {
  readonly method: number;
  readonly encrypted: boolean;
  readonly crc32: number;
  readonly size: number;
  /** MS-DOS date in the high half, time in the low. */
  readonly modified: number;
  chunks(): AsyncIterable<Uint8Array>;
}

/** Reading throws ERR_ENTRY_DAMAGED or ERR_ENTRY_UNSUPPORTED. The checksum is not tested: signatures do that better. */
export interface ZipEntry extends Source {
  readonly packed: Packed;
  /** How programs that take its bytes for another character set read the name. */
  readonly otherReadings?: readonly string[];
}

const damaged = (text: Message, cause?: unknown): SealwrightError =>
  new SealwrightError('ERR_ENTRY_DAMAGED', text, { cause });
const unsupported = (text: Message): SealwrightError => new SealwrightError('ERR_ENTRY_UNSUPPORTED', text);

/** `damage` says why the entry must not be read. */
export function zipEntry(name: string, size: number, packed: Packed, damage?: Message): ZipEntry {
  async function* chunks(): AsyncIterable<Uint8Array> {
    if (damage) throw damaged(damage);
    if (packed.encrypted) throw unsupported(message('zip.encrypted', { name }));
    if (packed.method !== STORED && packed.method !== DEFLATED) {
      throw unsupported(message('zip.unknown-method', { name, method: packed.method }));
    }
    let length = 0;
    try {
      for await (const chunk of packed.method === STORED || packed.size === 0 ? packed.chunks() : inflate(packed)) {
        length += chunk.length;
        if (length > size) break;
        yield chunk;
      }
    } catch (error) {
      throw error instanceof SealwrightError ? error : damaged(message('zip.damaged.compression', { name }), error);
    }
    if (length !== size) throw damaged(message('zip.damaged.size', { name }));
  }

  return {
    name,
    size,
    packed,
    chunks,
    async read(limit) {
      enforceLimit(limit, size);
      // Parsed XML takes many times its size again, so what is held in memory has less leeway than what is streamed.
      enforceLimit('containerExpansion', size / Math.max(packed.size, SMALLEST_COUNTED_ENTRY));
      const bytes = Buffer.allocUnsafe(size);
      let length = 0;
      for await (const chunk of chunks()) {
        bytes.set(chunk, length);
        length += chunk.length;
      }
      return bytes;
    },
  };
}

async function* inflate(packed: Packed): AsyncIterable<Uint8Array> {
  // A stream reads ahead, and a chunk is only valid until the next.
  async function* copies(): AsyncIterable<Uint8Array> {
    for await (const chunk of packed.chunks()) yield Buffer.from(chunk);
  }
  const chunkSize = Math.min(256 * 1024, Math.max(1024, 4 * packed.size));
  // Failures surface where the result is read.
  const inflater = pipeline(
    Readable.from(copies(), { highWaterMark: 1 }),
    createInflateRaw({ chunkSize }),
    () => undefined,
  );
  yield* inflater;
  if (packed.size - inflater.bytesWritten >= ROOM_FOR_AN_ENTRY)
    throw new Error('other data follows the compressed data');
}
