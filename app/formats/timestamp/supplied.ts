/** Which of the supplied files a timestamp is for. A token names no file, so content and file names have to tell. */
import { equalBytes } from '../../common/bytes.js';
import { baseNameOf } from '../../common/resolvers.js';
import type { Source } from '../../common/source.js';
import { findSuppliedFiles } from '../../signature/detached-data.js';
import type { StatedDigest, SuppliedFile } from '../../signature/model.js';
import { createDigest } from '../../webcrypto/digest.js';
import { digestSource } from '../../webcrypto/source-digest.js';

/** `prefix` is what was hashed before the data. */
export async function hasImprint(data: Source, { hash, value }: StatedDigest, prefix?: Uint8Array): Promise<boolean> {
  if (!hash) return false;
  if (!prefix) return equalBytes(await digestSource(data, hash), value);
  const running = createDigest(hash);
  running.update(prefix);
  for await (const chunk of data.chunks()) running.update(chunk);
  return equalBytes(running.digest(), value);
}

/** The file that matches; else one with a name in `names`, or the only one. No other is to be called changed. */
export async function chooseData(
  supplied: readonly Source[],
  names: readonly string[],
  matches: (file: Source) => Promise<boolean>,
): Promise<Source | undefined> {
  const wanted = new Set(names.map(baseNameOf));
  const named = supplied.filter(({ name }) => wanted.has(baseNameOf(name)));
  for (const file of new Set([...named, ...supplied])) if (await matches(file)) return file;
  return named[0] ?? (supplied.length === 1 ? supplied[0] : undefined);
}

/** A supplied file counts if it is one of `data`, or the timestamp file itself, or a copy of either by the same name. */
export async function findTimestampedFiles(
  timestampFile: Source,
  supplied: readonly Source[],
  data: readonly Source[],
  enclosed: readonly StatedDigest[] = [],
): Promise<SuppliedFile[]> {
  const named = data.map((file) => ({ file, isIntact: true }));
  const found = await findSuppliedFiles(timestampFile, supplied, new Map([[0, { named, enclosed }]]));
  return found.map(({ name, signatures }) => ({ name, signatures: [], isTimestamped: signatures.length > 0 }));
}
