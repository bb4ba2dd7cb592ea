/** Whether unpacking a container, with any common program on any common system, leaves the signed files as they are. */
import { posix } from 'node:path';
import { groupBy } from '../common/group-by.js';
import { nameOfUri } from '../common/resolvers.js';
import { message, type Message } from '../messages/message.js';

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

interface Path extends NamedEntry {
  readonly parts: readonly string[];
}

// Longer paths get cut off, and what is left can be another entry's name.
const LONGEST_PATH_BYTES = 1024;
// Finding the files that lie in a folder's place costs this many steps for each entry.
const DEEPEST_PATH = 32;
// Beside its long name, Windows gives a file one of this form. The rest depends on what the folder held before.
const SHORT_NAME = /^[^.]{0,6}~\d{1,7}(?:\.[^.]{1,3})?$/;
// It sorts before every other character, and `partsOf` leaves none in a name.
const SEPARATOR = '\0';

export function surveyNames(entries: readonly NamedEntry[]): NameSurvey {
  const paths = entries.map((entry): Path => ({
    name: entry.name,
    otherReadings: entry.otherReadings,
    parts: partsOf(entry.name),
  }));
  const files = paths.filter(({ name }) => !name.endsWith('/'));
  const withShortName = groupBy(files, ({ parts }) =>
    parts.filter((part) => SHORT_NAME.test(part)).map(shortExtension),
  );
  return {
    lookalikes: findLookalikes(paths),
    unpredictable: namesOf(files.filter(isUnpredictable)),
    shortNames: new Map([...withShortName].map(([extension, group]) => [extension, namesOf(group)])),
  };
}

/** A sentence for each way in which an entry outside `signed` could take the place of one inside it. */
export function findOverwrites(survey: NameSurvey, signed: ReadonlySet<string>): Message[] {
  // A counter-signature signs no file.
  if (signed.size === 0) return [];
  const isUnsigned = (name: string): boolean => !signed.has(name);
  const faults: Message[] = [];
  for (const names of survey.lookalikes) {
    const genuine = names.find((name) => signed.has(name));
    const other = names.find(isUnsigned);
    if (genuine === undefined || other === undefined) continue;
    faults.push(message('zip.overwrite.lookalike', { other, genuine }));
  }
  for (const name of survey.unpredictable.filter(isUnsigned)) {
    faults.push(message('zip.overwrite.unpredictable', { name }));
  }
  if (survey.shortNames.size === 0) return faults;
  for (const extension of new Set([...signed].flatMap(partsOf).map(shortExtension))) {
    const name = survey.shortNames.get(extension)?.find(isUnsigned);
    if (name) faults.push(message('zip.overwrite.short-name', { name }));
  }
  return faults;
}

const namesOf = (entries: readonly NamedEntry[]): string[] => entries.map(({ name }) => name);

const isTooDeep = (name: string): boolean => name.split('/', DEEPEST_PATH).length === DEEPEST_PATH;

function isUnpredictable({ name, otherReadings = [], parts }: Path): boolean {
  if (Buffer.byteLength(name) > LONGEST_PATH_BYTES || isTooDeep(name)) return true;
  const isPlain = (reading: string): boolean => !isUnsafeName(reading) && !/[\0-\x1f\x7f]/.test(reading);
  return ![name, ...otherReadings].every(isPlain) || parts.some(isDeviceName);
}

function findLookalikes(entries: readonly Path[]): string[][] {
  const byPath = groupBy(entries, ({ parts }) => [parts.join(SEPARATOR)]);
  const byAlias = groupBy(entries, (entry) => aliasesOf(entry).map((alias) => partsOf(alias).join(SEPARATOR)));
  const paths = [...byPath.keys()].sort();
  const groups: string[][] = [];
  for (const [index, path] of paths.entries()) {
    const here = [...byPath.get(path)!, ...(byAlias.get(path) ?? [])];
    if (here.every(({ name }) => name.endsWith('/'))) continue;
    const names = new Set(namesOf(here));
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
  const name = bounded(entry.name);
  const aliases = [
    ...(entry.otherReadings ?? []),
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
    name.replace(/\p{Cc}|[. ](?=\/|$)/gu, '_'),
    name
      .split('/')
      .map((part) => (isDeviceName(part) ? `_${part}` : part))
      .join('/'),
  ];
  return [...new Set(aliases)].filter((alias) => alias !== name);
}

/** What is cut off here makes a name unpredictable, so it cannot hide a collision. */
const bounded = (name: string): string => name.slice(0, LONGEST_PATH_BYTES).split('/', DEEPEST_PATH).join('/');

/** The folders and the file name, each in a form that is the same for all spellings that are taken for one. */
function partsOf(name: string): string[] {
  // Some validators undo a URI's escapes in entry names too. Windows maps compatibility characters to plain ones.
  const plain = nameOfUri(bounded(name).replaceAll('+', ' ')).normalize('NFKC').slice(0, LONGEST_PATH_BYTES);
  // Info-ZIP drops control characters, and HFS+ overlooks invisible ones.
  const visible = plain.replace(/[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu, '');
  // Both ways, since "ẞ" becomes "SS" only through "ß".
  const caseless = visible.toLowerCase().toUpperCase().normalize();
  const onWindows = caseless.replace(/[<>:"|?*]/g, '_');
  return onWindows.split(/[/\\]/).map(trimmed).filter(Boolean).slice(0, DEEPEST_PATH);
}

/** Info-ZIP drops a VMS version number, and Windows drops final dots and spaces. */
function trimmed(part: string): string {
  const unversioned = part.replace(/;\d*$/, '');
  let end = unversioned.length;
  while (end > 0 && '. '.includes(unversioned[end - 1]!)) end--;
  return unversioned.slice(0, end).trimStart();
}

/** A short name keeps three characters of the extension. Whatever is no letter or digit depends on the code page. */
function shortExtension(part: string): string {
  const dot = part.lastIndexOf('.');
  const extension = dot > 0 ? part.slice(dot + 1, dot + 4) : '';
  return extension.replace(/[^A-Z\d]/g, '_');
}

/** Whether a name, unpacked as it is, could land outside the chosen folder on some system. */
export function isUnsafeName(name: string): boolean {
  return name === '' || /^(?:[/\\]|[a-z]:)|\0/i.test(name) || name.split(/[/\\]/).includes('..');
}

/** Whether Windows takes a file of this name, in any folder, for a device. */
export function isDeviceName(name: string): boolean {
  return /^(?:con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i.test(name);
}

/** The last part of an entry's name, made into a plain file name that every system accepts. */
export function safeFileName(name: string): string {
  const last = name.split(/[/\\]/).findLast(Boolean) ?? '';
  const plain = last.replace(/[\p{Cc}\p{Bidi_Control}<>:"|?*]/gu, '_').replace(/[. ]$/, '_');
  const characters = [...plain];
  // File systems allow 255 bytes; the end is kept because it holds the extension.
  while (Buffer.byteLength(characters.slice(-240).join('')) > 240)
    characters.splice(0, Math.max(1, characters.length - 240));
  const short = characters.slice(-240).join('');
  return short === '' || short.startsWith('.') || isDeviceName(short) ? `_${short}` : short;
}
