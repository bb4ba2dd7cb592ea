/** Whether unpacking a container, with any common program on any common system, leaves the signed files as they are. */
import { posix } from 'node:path';
import { groupBy } from '../common/group-by.js';
import { nameOfUri } from '../xades/core/resolvers.js';
import { isDeviceName, isUnsafeName, safeFileName } from './entry-names.js';

/** An entry, as far as its name goes. */
export interface NamedEntry {
  readonly name: string;
  /** How programs that take its bytes for another character set read the name. */
  readonly otherReadings?: readonly string[];
}

/** What is known of a container's names, whoever signed what. */
export interface NameSurvey {
  /** Groups of names that some program or file system takes for one. */
  readonly lookalikes: readonly (readonly string[])[];
  /** Files whose place after unpacking cannot be told. */
  readonly unpredictable: readonly string[];
  /** Files with a part such as CONTRA~1.PDF in their path, by that part's extension. */
  readonly shortNames: ReadonlyMap<string, readonly string[]>;
}

// Longer paths get cut off, and what is left can be another entry's name.
const LONGEST_PATH_BYTES = 1024;
// Beside its long name, Windows gives a file one of this form. The rest depends on what the folder held before.
const SHORT_NAME = /^[^.]{0,6}~\d{1,7}(?:\.[^.]{1,3})?$/;
// It sorts before every other character, and `comparable` leaves none in a name.
const SEPARATOR = '\0';

export function surveyNames(entries: readonly NamedEntry[]): NameSurvey {
  const files = entries.filter(({ name }) => !name.endsWith('/'));
  const unpredictable = files.filter((file) => readingsOf(file).some(isUnpredictable));
  const shortParts = (name: string): string[] => partsOf(name).filter((part) => SHORT_NAME.test(part));
  return {
    lookalikes: findLookalikes(entries),
    unpredictable: unpredictable.map(({ name }) => name),
    shortNames: groupBy(
      files.map(({ name }) => name),
      (name) => shortParts(name).map(shortExtension),
    ),
  };
}

/** A sentence for each way in which an entry outside `signed` could take the place of one inside it. */
export function findOverwrites(survey: NameSurvey, signed: ReadonlySet<string>): string[] {
  // A counter-signature signs no file.
  if (signed.size === 0) return [];
  const isUnsigned = (name: string): boolean => !signed.has(name);
  const faults: string[] = [];
  for (const names of survey.lookalikes) {
    const genuine = names.find((name) => signed.has(name));
    const other = names.find(isUnsigned);
    if (genuine === undefined || other === undefined) continue;
    faults.push(`When the container is unpacked, the unsigned "${other}" can replace "${genuine}".`);
  }
  for (const name of survey.unpredictable.filter(isUnsigned)) {
    faults.push(`The unsigned "${name}" has no plain file name, so unpacking it can replace another file.`);
  }
  if (survey.shortNames.size === 0) return faults;
  for (const extension of new Set([...signed].flatMap(partsOf).map(shortExtension))) {
    const name = survey.shortNames.get(extension)?.find(isUnsigned);
    if (name) faults.push(`On Windows, the unsigned "${name}" can be the short name of a signed file, and replace it.`);
  }
  return faults;
}

const readingsOf = ({ name, otherReadings = [] }: NamedEntry): string[] => [name, ...otherReadings];

function isUnpredictable(name: string): boolean {
  if (Buffer.byteLength(name) > LONGEST_PATH_BYTES) return true;
  return isUnsafeName(name) || /[\0-\x1f\x7f]/.test(name) || partsOf(name).some(isDeviceName);
}

function findLookalikes(entries: readonly NamedEntry[]): string[][] {
  const byPath = groupBy(entries, ({ name }) => [pathKey(name)]);
  const byAlias = groupBy(entries, (entry) => aliasesOf(entry).map(pathKey));
  const paths = [...byPath.keys()].sort();
  const groups: string[][] = [];
  for (const [index, path] of paths.entries()) {
    const here = [...byPath.get(path)!, ...(byAlias.get(path) ?? [])];
    if (here.every(({ name }) => name.endsWith('/'))) continue;
    const names = new Set(here.map(({ name }) => name));
    // A file cannot be where another entry needs a folder. What lies in that folder is next in the order.
    for (let next = index + 1; paths[next]?.startsWith(path + SEPARATOR); next++) {
      for (const { name } of byPath.get(paths[next]!)!) names.add(name);
    }
    if (names.size > 1) groups.push([...names]);
  }
  return groups;
}

/** Other names under which some program writes an entry. Two entries that only share such a name do not collide. */
function aliasesOf(entry: NamedEntry): string[] {
  const name = entry.name.slice(0, LONGEST_PATH_BYTES);
  const aliases = [
    ...readingsOf(entry),
    // Programs written in C stop at NUL.
    name.split('\0')[0]!,
    // On NTFS, what follows a colon names a stream of the file before it, and ::$DATA is that file's content.
    name.replace(/:[^/]*/g, ''),
    name.replace(/^(?:\/\/[?.]\/)?[a-z]:/i, ''),
    // Some programs follow "..", where others leave it out.
    posix.normalize(name),
    // In a locale that lacks a character, Info-ZIP writes its number.
    name.replace(/#U([\da-f]{4})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
    // Programs for Windows put an underscore for what it does not allow.
    name.split('/').filter(Boolean).map(safeFileName).join('/'),
  ];
  return [...new Set(aliases)].filter((alias) => alias !== entry.name && alias !== name);
}

const pathKey = (name: string): string => partsOf(name).join(SEPARATOR);

/** The folders and the file name, each in a form that is the same for all spellings that are taken for one. */
function partsOf(name: string): string[] {
  // Some validators undo a URI's escapes in entry names too. Windows maps compatibility characters to plain ones.
  const path = nameOfUri(name.slice(0, LONGEST_PATH_BYTES).replaceAll('+', ' ')).normalize('NFKC');
  return path.split(/[/\\]/).map(comparable).filter(Boolean);
}

function comparable(part: string): string {
  // Info-ZIP drops control characters and a VMS version number; HFS+ overlooks invisible characters.
  const visible = part.replace(/[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu, '').replace(/;\d*$/, '');
  // Windows drops final dots and spaces.
  let end = visible.length;
  while (end > 0 && '. '.includes(visible[end - 1]!)) end--;
  const onWindows = visible.slice(0, end).trimStart();
  // Both ways, since "ẞ" becomes "SS" only through "ß".
  return onWindows
    .replace(/[<>:"|?*]/g, '_')
    .toLowerCase()
    .toUpperCase()
    .normalize();
}

/** A short name keeps three characters of the extension. Whatever is no letter or digit depends on the code page. */
function shortExtension(part: string): string {
  const dot = part.lastIndexOf('.');
  const extension = dot > 0 ? part.slice(dot + 1, dot + 4) : '';
  return extension.replace(/[^A-Z\d]/g, '_');
}
