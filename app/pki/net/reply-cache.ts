/** Servers' replies, shared in memory and kept on disk. */
import { mkdir, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../common/atomic-write.js';
import { toHex, utf8, type Bytes } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { stateFolder } from '../../common/home.js';
import { Recent } from '../../common/recent.js';
import { message } from '../../messages/message.js';
import { digest } from '../../webcrypto/digest.js';

export interface Fetched<T> {
  readonly value: T;
  /** Call once the reply has proved genuine and useful. Only then is it reused for long, and stored. */
  keep(): Promise<void>;
}

export interface Asking {
  /** An answer to an earlier request will not do. */
  readonly since?: Date;
  /** Nor will a remembered failure. */
  readonly retry?: boolean;
  /** Ask no server, and take what an earlier run stored. */
  readonly stored?: boolean;
}

export interface ReplyKind<T> {
  /** How many are held in memory. */
  readonly capacity: number;
  /** A stored reply stands in for a server until its next update, but no longer than this. */
  readonly maxStoredAgeMs: number;
  read(der: Bytes): T | Promise<T>;
  nextUpdate(value: T): Date | undefined;
}

interface Entry<T> {
  readonly reply: Promise<Fetched<T>>;
  askedAt: number;
  expiresAt: number;
  state: 'pending' | 'settled' | 'kept';
  graceMs: number;
}

interface Reply<T> {
  readonly value: T;
  /** Set when it came from the disk. */
  readonly storedAt?: number;
}

/** A CA may revoke before the next update that it has announced, so a reply serves a batch and little more. */
const REUSE_MS = 60_000;
const UNPROVEN_MS = 2_000;
/** A large reply is not fetched again for every timestamp of a batch: 20 MB count as new for 200 seconds. */
const BYTES_PER_MS_OF_GRACE = 100;

/** One request for everyone in this process who wants the same reply. */
export class ReplyCache<T extends { readonly der: Bytes }> {
  readonly #entries: Recent<Entry<T>>;
  readonly #kind: ReplyKind<T>;
  readonly #disk: DiskCache | undefined;

  constructor(kind: ReplyKind<T>, disk?: DiskCache) {
    this.#entries = new Recent(kind.capacity);
    this.#kind = kind;
    this.#disk = disk;
  }

  get(key: string, download: () => Promise<T>, asking: Asking = {}): Promise<Fetched<T>> {
    const slot = asking.stored ? `stored ${key}` : key;
    const known = this.#entries.get(slot);
    if (known && serves(known, asking)) return known.reply;
    const obtain = async (): Promise<Reply<T>> => {
      if (asking.stored) return this.#fromEarlierRun(key);
      const shared = known ? undefined : await this.#fromOtherThread(key, asking);
      return shared ?? { value: await download() };
    };
    const entry: Entry<T> = {
      askedAt: Date.now(),
      expiresAt: Infinity,
      state: 'pending',
      graceMs: 0,
      reply: Promise.resolve().then(() => this.#load(key, entry, obtain)),
    };
    return this.#entries.set(slot, entry).reply;
  }

  async #load(key: string, entry: Entry<T>, obtain: () => Promise<Reply<T>>): Promise<Fetched<T>> {
    const startedAt = Date.now();
    try {
      const { value, storedAt } = await obtain();
      entry.askedAt = storedAt ?? entry.askedAt;
      entry.graceMs = value.der.length / BYTES_PER_MS_OF_GRACE;
      const keep = async (): Promise<void> => {
        if (entry.state === 'kept') return;
        const nextUpdate = this.#kind.nextUpdate(value)?.getTime() ?? Infinity;
        entry.state = 'kept';
        entry.expiresAt = Math.min(nextUpdate, startedAt + REUSE_MS + entry.graceMs);
        if (storedAt === undefined) await this.#disk?.write(key, value.der);
      };
      return { value, keep };
    } finally {
      // The slower a server fails, the longer it is left alone, so that a batch does not wait for it at every file.
      entry.state = 'settled';
      entry.expiresAt = Date.now() + Math.max(UNPROVEN_MS, 6 * (Date.now() - startedAt));
    }
  }

  #fromOtherThread(key: string, { since }: Asking): Promise<Reply<T> | undefined> {
    const oldest = Date.now() - Math.min(process.uptime() * 1000, REUSE_MS);
    return this.#readStored(key, Math.max(oldest, since?.getTime() ?? 0));
  }

  /** With no next update, newer information is available all the time (RFC 6960, 4.2.2.1). */
  async #fromEarlierRun(key: string): Promise<Reply<T>> {
    const reply = await this.#readStored(key, Date.now() - this.#kind.maxStoredAgeMs);
    if (reply && (this.#kind.nextUpdate(reply.value) ?? 0) > new Date()) return reply;
    throw new SealwrightError('ERR_REVOCATION_UNAVAILABLE', message('pki.net.nothing-stored'));
  }

  async #readStored(key: string, since: number): Promise<Reply<T> | undefined> {
    const stored = await this.#disk?.read(key, since);
    try {
      return stored && { value: await this.#kind.read(stored.der), storedAt: stored.storedAt };
    } catch {
      return undefined;
    }
  }
}

function serves({ state, askedAt, expiresAt, graceMs }: Entry<unknown>, { since, retry }: Asking): boolean {
  if (Date.now() >= expiresAt || (retry && state === 'settled')) return false;
  return !since || askedAt + graceMs >= since.getTime();
}

const KEPT_MS = 24 * 60 * 60 * 1000;

/** Replies as they came, one to a file. They are verified again at each use, so a damaged file costs only a request. */
export class DiskCache {
  readonly #folder: string;
  #swept = false;

  constructor(home: string | undefined) {
    this.#folder = join(stateFolder(home), 'cache', 'revocation-v1');
  }

  /** The reply and when it was stored, unless that was before `since` or by a clock that has been set back. */
  async read(key: string, since: number): Promise<{ der: Bytes; storedAt: number } | undefined> {
    try {
      const { mtimeMs } = await stat(this.#path(key));
      if (mtimeMs < since || mtimeMs > Date.now() + 1000) return undefined;
      return { der: await readFile(this.#path(key)), storedAt: mtimeMs };
    } catch {
      return undefined;
    }
  }

  async write(key: string, der: Uint8Array): Promise<void> {
    try {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      await writeAtomically(this.#path(key), der, { overwrite: true, mode: 0o600 });
      if (!this.#swept) await this.#sweep();
    } catch {
      // A full or read-only disk must not change a verdict.
    }
  }

  async #sweep(): Promise<void> {
    this.#swept = true;
    for (const name of await readdir(this.#folder)) {
      const path = join(this.#folder, name);
      if ((await stat(path)).mtimeMs < Date.now() - KEPT_MS) await rm(path, { force: true });
    }
  }

  #path(key: string): string {
    return join(this.#folder, `${toHex(digest('SHA-256', utf8(key)))}.der`);
  }
}
