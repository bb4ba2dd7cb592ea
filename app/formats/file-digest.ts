/** The SHA-256 by which a report names the file that was checked. */
import { open } from 'node:fs/promises';
import { toHex } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { fileError, onFile } from '../common/file-errors.js';
import { statOf, type Source } from '../common/source.js';
import { message } from '../messages/message.js';
import { digestSource } from '../webcrypto/source-digest.js';

/** From this size on, starting a thread costs less than hashing the file after its signatures have done so. */
const THREAD_FROM_BYTES = 32 * 1024 * 1024;

// oxlint-disable-next-line sealwright/sentences -- a program, which needs nothing of the bundle
const HASHING_THREAD = `
const { parentPort, workerData: file } = require('node:worker_threads');
const { readSync } = require('node:fs');
const hash = require('node:crypto').createHash('sha256');
const buffer = Buffer.alloc(256 * 1024);
for (let count; (count = readSync(file, buffer)) > 0; ) hash.update(buffer.subarray(0, count));
parentPort.postMessage(hash.digest('hex'));
`;

/** Adds the digest to what `read` finds. A file on disk is read twice for that, so it must not change meanwhile. */
export async function withFileDigest<Found>(
  source: Source,
  read: () => Promise<Found | undefined>,
): Promise<(Found & { sha256: string }) | undefined> {
  const { path, size, name } = source;
  const before = versionOf(path);
  const thread = path && size >= THREAD_FROM_BYTES ? await hashInThread(path) : undefined;
  try {
    const found = await read();
    if (!found) return undefined;
    const sha256 = thread ? await thread.sha256 : toHex(await digestSource(source, 'SHA-256'));
    if (versionOf(path) !== before) {
      throw new SealwrightError('ERR_FILE_CHANGED', message('file.changed-meanwhile', { name }));
    }
    return { ...found, sha256 };
  } finally {
    await thread?.stop();
  }
}

function versionOf(path: string | undefined): string | undefined {
  const stats = path === undefined ? undefined : statOf(path);
  return stats && [stats.ino, stats.size, stats.mtimeNs].join();
}

async function hashInThread(path: string): Promise<{ sha256: Promise<string>; stop(): Promise<void> }> {
  const { Worker } = await import('node:worker_threads');
  const file = await onFile('read', path, () => open(path));
  const worker = new Worker(HASHING_THREAD, { eval: true, execArgv: [], workerData: file.fd });
  const sha256 = new Promise<string>((resolve, reject) => {
    worker.once('message', resolve).once('error', (error) => reject(fileError('read', path, error)));
  });
  // Nobody waits for it when the file turns out to have no signature.
  sha256.catch(() => undefined);
  const stop = async (): Promise<void> => {
    await worker.terminate();
    await file.close();
  };
  return { sha256, stop };
}
