/** Names for extracted files that every system accepts, and that none takes for one another. */
import { extname } from 'node:path';
import { safeFileName } from '../zip/unpacking.js';

// Beyond these a file goes directly into the output folder, so that its path is not too long for any system.
const DEEPEST_FOLDER = 16;
const LONGEST_PATH_BYTES = 512;

/** Each name as the parts of a relative path. A name that is taken gets a number, as in "deed (2).txt". */
export function safePaths(names: readonly string[]): string[][] {
  const wanted = names.map(safeParts);
  const folders = new Set(
    wanted.flatMap((parts) => parts.slice(1).map((_, index) => keyOf(parts.slice(0, index + 1)))),
  );
  const taken = new Set<string>();
  const lastNumbers = new Map<string, number>();
  return wanted.map((parts) => {
    let path = parts;
    let number = lastNumbers.get(keyOf(parts)) ?? 1;
    while (taken.has(keyOf(path)) || folders.has(keyOf(path))) path = numbered(parts, ++number);
    lastNumbers.set(keyOf(parts), number);
    taken.add(keyOf(path));
    return path;
  });
}

function safeParts(name: string): string[] {
  const parts = name.split(/[/\\]/).filter((part) => !['', '.', '..'].includes(part));
  const fits = parts.length <= DEEPEST_FOLDER && Buffer.byteLength(name) <= LONGEST_PATH_BYTES;
  // On Windows, DEED~1.TXT can be another file's short name.
  const safe = (part: string): string => safeFileName(part).replace(/~(?=\d+(?:\.[^.]*)?$)/, '_');
  return fits && parts.length > 0 ? parts.map(safe) : [safe(parts.at(-1) ?? '')];
}

/** The same for names that differ only in case, in how an accent is spelt, or in what is invisible. */
function keyOf(parts: readonly string[]): string {
  const visible = parts.join('/').replace(/\p{Default_Ignorable_Code_Point}/gu, '');
  return visible.normalize('NFKC').toLowerCase().toUpperCase();
}

function numbered(parts: readonly string[], number: number): string[] {
  const name = parts.at(-1)!;
  const extension = extname(name);
  return [...parts.slice(0, -1), `${name.slice(0, name.length - extension.length)} (${number})${extension}`];
}
