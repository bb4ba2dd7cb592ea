import { isUtf8 } from 'node:buffer';
import { message } from '../messages/message.js';
import { SealwrightError } from './errors.js';
import { groupBy } from './group-by.js';
import type { Source } from './source.js';

/** Finds the data for a URI that points outside the document. Nothing is ever fetched: data is given, or missing. */
export type Resolver = (uri: string | undefined) => Source | undefined;

export const noExternalData: Resolver = () => undefined;

/** A file's or an entry's name as a relative URI. Every reserved character is escaped, `+` and `:` included. */
export function uriOfName(name: string): string {
  return name.split('/').map(encodeURIComponent).join('/');
}

/** A URI with its escapes undone; `+` stays a plus. What is no escape of UTF-8 stands as it is. */
export function nameOfUri(uri: string): string {
  return uri.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    const bytes = Buffer.from(escapes.replaceAll('%', ''), 'hex');
    return isUtf8(bytes) ? bytes.toString() : escapes;
  });
}

/** The names that a URI can mean, the right one first. Some signers escape nothing, and some write + for a space. */
export function namesOfUri(uri: string): string[] {
  return [...new Set([nameOfUri(uri), uri, nameOfUri(uri.replaceAll('+', ' '))])];
}

/** An entry's name without the "./" that some writers put before it. */
export const fromRoot = (name: string): string => name.replace(/^\.\//, '');

// macOS and Windows spell accents differently, and a file keeps its meaning when it moves between them.
const partsFromEnd = (path: string): string[] => path.normalize().split(/[/\\]/).reverse();

export const baseNameOf = (path: string): string => partsFromEnd(path)[0]!;

/** A file that has the base name which a URI asks for. */
export interface NameMatch<File> {
  readonly file: File;
  /** In how many parts its path and the URI agree, counted from the end. */
  readonly depth: number;
}

/** Finds the files that a URI can mean. Of several with its base name, those stay whose folders agree best. */
export function matchByName<File>(
  files: readonly File[],
  pathOf: (file: File) => string,
): (uri: string) => NameMatch<File>[] {
  const byBaseName = groupBy(files, (file) => [baseNameOf(pathOf(file))]);
  return (uri) => {
    const name = namesOfUri(uri).find((each) => byBaseName.has(baseNameOf(each)));
    if (name === undefined) return [];
    const wanted = partsFromEnd(name);
    const matches = byBaseName.get(wanted[0]!)!.map((file) => {
      const parts = partsFromEnd(pathOf(file));
      const firstDifference = parts.findIndex((part, index) => part !== wanted[index]);
      return { file, depth: firstDifference < 0 ? parts.length : firstDifference };
    });
    const best = Math.max(...matches.map(({ depth }) => depth));
    return matches.filter(({ depth }) => depth === best);
  };
}

/** Matches by name alone. A reference with no URI takes the only file, when there is just one. */
export function detachedResolver(sources: readonly Source[]): Resolver {
  const matchesOf = matchByName(sources, ({ name }) => name);
  return (uri) => {
    if (uri === undefined) return sources.length === 1 ? sources[0] : undefined;
    return matchesOf(uri)[0]?.file;
  };
}

/**
 * Matches by full name from a container's root (EN 319 162-1, A.6); `unnamed` is for a reference with no URI.
 * A name that two entries have is an error, like an ID that occurs twice: other programs may show the other one.
 */
export function entryResolver(entries: readonly Source[], unnamed?: Source): Resolver {
  const byName = groupBy(entries, ({ name }) => [fromRoot(name)]);
  return (uri) => {
    if (uri === undefined) return unnamed;
    const name = namesOfUri(uri.replace(/^\.?\//, '')).find((each) => byName.has(each));
    if (name === undefined) return undefined;
    const [entry, twin] = byName.get(name)!;
    if (twin) throw new SealwrightError('ERR_DUPLICATE_ENTRY', message('common.duplicate-entry', { name }));
    return entry;
  };
}
