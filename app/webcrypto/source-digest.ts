import type { Bytes } from '../common/bytes.js';
import type { Source } from '../common/source.js';
import { createDigest, type Digest } from './digest.js';
import type { ContentHash } from './schemes.js';

const states = new WeakMap<Source, Map<ContentHash, Promise<Digest>>>();
const shortcuts = new WeakMap<Source, (hash: ContentHash) => Promise<Digest>>();

/** For a source whose digest can be had with less work than reading all of it. */
export function setDigestShortcut(source: Source, shortcut: (hash: ContentHash) => Promise<Digest>): void {
  shortcuts.set(source, shortcut);
}

/** A digest that has taken in a file and can take more. A Source is read once, however many signatures ask. */
export async function digestFrom(source: Source, hash: ContentHash): Promise<Digest> {
  const read = async (): Promise<Digest> => {
    const running = createDigest(hash);
    for await (const chunk of source.chunks()) running.update(chunk);
    return running;
  };
  const known = states.get(source) ?? new Map<ContentHash, Promise<Digest>>();
  states.set(source, known);
  if (!known.has(hash)) known.set(hash, shortcuts.get(source)?.(hash) ?? read());
  return (await known.get(hash)!).copy();
}

export async function digestSource(source: Source, hash: ContentHash): Promise<Bytes> {
  return (await digestFrom(source, hash)).digest();
}
