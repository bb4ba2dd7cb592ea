import type { FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { concatBytes, equalBytes, type Bytes } from '../common/bytes.js';
import { SealwrightError, throwIfCancelled } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import type { Source } from '../common/source.js';
import { message } from '../messages/message.js';
import { createDigest } from '../webcrypto/digest.js';
import type { HashName } from '../webcrypto/schemes.js';
import { digestSource } from '../webcrypto/source-digest.js';
import { STORED, type ZipEntry } from './entry.js';
import { centralDirectory, dosTime, localHeader, type EntryRecord } from './records.js';

/** New content, which is stored uncompressed, or another archive's entry, which is copied as it is packed. */
export type ZipItem =
  | {
      readonly source: Source;
      /** The content was signed by this hash: what is written must have the digest that `digestSource` gave then. */
      readonly signedWith?: HashName;
    }
  | { readonly copy: ZipEntry };

type Write = (bytes: Uint8Array, position: number) => Promise<void>;

/** Streams an archive into an empty file, such as the one that writeAtomically lends. */
export function writeZip(items: readonly ZipItem[], file: FileHandle, signal?: AbortSignal): Promise<void> {
  return writeItems(items, async (bytes, position) => {
    throwIfCancelled(signal);
    for (let done = 0; done < bytes.length;) {
      done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
    }
  });
}

export async function zipToBytes(items: readonly ZipItem[]): Promise<Bytes> {
  const parts = new Map<number, Uint8Array>();
  await writeItems(items, async (bytes, position) => {
    enforceLimit('containerBytes', position + bytes.length);
    parts.set(position, Buffer.from(bytes));
  });
  return concatBytes([...parts.values()]);
}

async function writeItems(items: readonly ZipItem[], write: Write): Promise<void> {
  enforceLimit('containerEntries', items.length);
  const records: EntryRecord[] = [];
  let position = 0;
  const append = async (bytes: Uint8Array): Promise<void> => {
    await write(bytes, position);
    position += bytes.length;
  };
  for (const item of items) {
    const record = recordOf(item, position);
    await append(localHeader(record));
    if ('copy' in item) {
      for await (const chunk of item.copy.packed.chunks()) await append(chunk);
      records.push(record);
    } else {
      records.push({ ...record, crc32: await store(item.source, item.signedWith, append) });
      await write(localHeader(records.at(-1)!), record.offset);
    }
  }
  await append(centralDirectory(records, position));
}

function recordOf(item: ZipItem, offset: number): EntryRecord {
  const { name, size } = 'copy' in item ? item.copy : item.source;
  const packed = 'copy' in item ? item.copy.packed : { method: STORED, modified: dosTime(new Date()), crc32: 0, size };
  return {
    name,
    size,
    offset,
    method: packed.method,
    modified: packed.modified,
    crc32: packed.crc32,
    packedSize: packed.size,
  };
}

/** Returns the content's CRC-32. */
async function store(
  source: Source,
  hash: HashName | undefined,
  append: (bytes: Uint8Array) => Promise<void>,
): Promise<number> {
  const running = hash && createDigest(hash);
  let checksum = 0;
  for await (const chunk of source.chunks()) {
    // Given no memory at all, zlib would start the checksum anew.
    if (chunk.length === 0) continue;
    const writing = append(chunk);
    checksum = crc32(chunk, checksum);
    running?.update(chunk);
    await writing;
  }
  if (running && !equalBytes(running.digest(), await digestSource(source, hash))) {
    throw new SealwrightError('ERR_FILE_CHANGED', message('zip.changed-while-signing', { name: source.name }));
  }
  return checksum;
}
