import { closeSync, openSync, readFileSync, readSync, statSync, type BigIntStats } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { message } from '../messages/message.js';
import { asBuffer, type Bytes } from './bytes.js';
import { SealwrightError } from './errors.js';
import { fileError, onFile } from './file-errors.js';
import { enforceLimit, type LimitName } from './limits.js';

/** A file's path, or its name and content. */
export type Input = string | { readonly name: string; readonly bytes: Uint8Array };

/** Named data of any size that can be read many times: a file, bytes in memory or a container's entry. */
export interface Source {
  /** A file's base name, or an entry's full name in its container. */
  readonly name: string;
  readonly size: number;
  /** Set for a file on disk. */
  readonly path?: string;
  /** The content in order. A chunk is valid only until the next one is asked for: copy it to keep it. */
  chunks(): AsyncIterable<Uint8Array>;
  /** The whole content, refused with ERR_LIMIT when it is larger than the limit. */
  read(limit: LimitName): Promise<Bytes>;
}

const CHUNK_BYTES = 1024 * 1024;

export const inputLabel = (input: Input): string => (typeof input === 'string' ? input : input.name);

export function memorySource(name: string, bytes: Uint8Array): Source {
  return {
    name,
    size: bytes.length,
    async *chunks() {
      yield bytes;
    },
    async read(limit) {
      enforceLimit(limit, bytes.length);
      return asBuffer(bytes);
    },
  };
}

export async function openSource(input: Input): Promise<Source> {
  if (typeof input !== 'string') return memorySource(input.name, input.bytes);
  const stats = await onFile('read', input, () => statSync(input));
  if (!stats.isFile()) {
    const text = stats.isDirectory()
      ? message('common.io.is-folder', { action: 'read', path: input })
      : message('common.not-regular-file', { path: input });
    throw new SealwrightError('ERR_NOT_A_FILE', text);
  }
  return {
    name: basename(input),
    size: stats.size,
    path: input,
    chunks: () => fileChunks(input, 0, stats.size),
    async read(limit) {
      enforceLimit(limit, stats.size);
      return onFile('read', input, () => (stats.size <= DIRECT_BYTES ? readFileSync(input) : readFile(input)));
    },
  };
}

export async function readInput(input: Input, limit: LimitName): Promise<Bytes> {
  return (await openSource(input)).read(limit);
}

/** Bytes `start` to `end` of a file. Two buffers take turns, so the disk reads while the caller hashes. */
export async function* fileChunks(path: string, start: number, end: number): AsyncIterable<Uint8Array> {
  if (end > start && end - start <= DIRECT_BYTES)
    return yield await onFile('read', path, () => readRange(path, start, end));
  const file = await onFile('read', path, () => open(path));
  const size = Math.min(CHUNK_BYTES, end - start);
  let [current, spare] = [Buffer.allocUnsafeSlow(size), Buffer.allocUnsafeSlow(size)];
  const readAt = (position: number): Promise<Uint8Array | { error: unknown }> => {
    [current, spare] = [spare, current];
    return file.read(current, 0, Math.min(size, end - position), position).then(
      ({ buffer, bytesRead }) => buffer.subarray(0, bytesRead),
      (error: unknown) => ({ error }),
    );
  };
  try {
    let next = start < end ? readAt(start) : undefined;
    for (let position = start; next;) {
      const chunk = await next;
      if ('error' in chunk) throw fileError('read', path, chunk.error);
      if (chunk.length === 0) throw shrank(path);
      position += chunk.length;
      next = position < end ? readAt(position) : undefined;
      yield chunk;
    }
  } finally {
    await file.close();
  }
}

function readRange(path: string, start: number, end: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(end - start);
  const file = openSync(path, 'r');
  try {
    for (let filled = 0; filled < bytes.length;) {
      const count = readSync(file, bytes, filled, bytes.length - filled, start + filled);
      if (count === 0) throw shrank(path);
      filled += count;
    }
    return bytes;
  } finally {
    closeSync(file);
  }
}

function shrank(path: string): SealwrightError {
  return new SealwrightError('ERR_FILE_CHANGED', message('common.file-shrank', { path }));
}

/** Up to this size a file is read or written directly: in a batch, handing the call to another thread costs more. */
export const DIRECT_BYTES = 64 * 1024;

/** Undefined for a path that cannot be looked at: using the file then names the cause. */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A stretch of a source's bytes. */
export interface ByteRange {
  readonly start: number;
  readonly length: number;
}

/** The bytes in `ranges`, one after another. They must be in ascending order, apart, and within the source. */
export function sliceSource(source: Source, ranges: readonly ByteRange[], name = source.name): Source {
  const size = ranges.reduce((sum, { length }) => sum + length, 0);
  return streamedSource(name, size, () => chunksIn(source, ranges));
}

export function streamedSource(name: string, size: number, chunks: Source['chunks']): Source {
  return {
    name,
    size,
    chunks,
    async read(limit) {
      enforceLimit(limit, size);
      const bytes = Buffer.alloc(size);
      let filled = 0;
      for await (const chunk of chunks()) {
        bytes.set(chunk, filled);
        filled += chunk.length;
      }
      return bytes;
    },
  };
}

async function* chunksIn(source: Source, ranges: readonly ByteRange[]): AsyncGenerator<Uint8Array> {
  const [first, last] = [ranges[0], ranges.at(-1)];
  if (!first || !last) return;
  const end = last.start + last.length;
  // One pass serves all the ranges: BER cuts large content into many thousands.
  let position = source.path ? first.start : 0;
  let next = 0;
  for await (const chunk of source.path ? fileChunks(source.path, position, end) : source.chunks()) {
    const chunkEnd = position + chunk.length;
    for (let range = ranges[next]; range && range.start < chunkEnd; range = ranges[++next]) {
      const rangeEnd = range.start + range.length;
      yield chunk.subarray(Math.max(range.start - position, 0), Math.min(rangeEnd, chunkEnd) - position);
      if (rangeEnd > chunkEnd) break;
    }
    position = chunkEnd;
    if (position >= end) return;
  }
}
