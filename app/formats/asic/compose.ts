/** What goes into a container, for writeZip or zipToBytes. */
import { utf8 } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { memorySource, type Source } from '../../common/source.js';
import { message, type Message } from '../../messages/message.js';
import type { HashName } from '../../webcrypto/schemes.js';
import { fromRoot } from '../../common/resolvers.js';
import { MANIFEST, MEDIA_TYPES, MIMETYPE, type Container } from './container.js';
import { findOverwrites, isUnsafeName, surveyNames } from '../../zip/unpacking.js';
import { writeManifest } from './manifest.js';
import type { ZipItem } from '../../zip/writer.js';

interface DataFile {
  readonly source: Source;
  readonly mediaType: string;
}

const OWN_ENTRIES = [MIMETYPE, MANIFEST, nextSignatureName()];

/** A new ASiC-E. Writing it fails with ERR_FILE_CHANGED if a file no longer has the digest that was signed. */
export function newContainer(files: readonly DataFile[], signatureFile: Uint8Array, signedWith: HashName): ZipItem[] {
  assertStorable(files.map(({ source }) => source.name));
  const manifest = writeManifest(new Map(files.map(({ source, mediaType }) => [source.name, mediaType])));
  return [
    { source: memorySource(MIMETYPE, utf8(MEDIA_TYPES['asic-e'])) },
    ...files.map(({ source }) => ({ source, signedWith })),
    { source: memorySource(MANIFEST, manifest) },
    { source: memorySource(nextSignatureName(), signatureFile) },
  ];
}

/** A container with signature files added or replaced, by name. Every other entry is copied as it is. */
export function withSignatureFiles(container: Container, files: ReadonlyMap<string, Uint8Array>): ZipItem[] {
  assertRewritable(container);
  const items = new Map<string, ZipItem>();
  // The mimetype comes first and uncompressed (EN 319 162-1, A.1), wherever it was.
  for (const entry of container.entries) if (entry.name === MIMETYPE) items.set(MIMETYPE, { source: entry });
  for (const entry of container.entries) if (!items.has(entry.name)) items.set(entry.name, { copy: entry });
  for (const [name, bytes] of files) items.set(name, { source: memorySource(name, bytes) });
  return [...items.values()];
}

/** A name for one more signature file that no entry has. */
export function nextSignatureName(container?: Container): string {
  const taken = new Set(container?.entries.map(({ name }) => fromRoot(name).toLowerCase()));
  for (let number = container?.signatureFiles.length ?? 0; ; number++) {
    const name = `META-INF/signatures${number}.xml`;
    if (!taken.has(name.toLowerCase())) return name;
  }
}

/** Throws ERR_ENTRY_NAME for files that cannot go into one container. Call it before asking for a PIN. */
export function assertStorable(names: readonly string[]): void {
  enforceLimit('containerEntries', names.length + OWN_ENTRIES.length);
  const seen = new Set<string>();
  const refuse = (name: string, fault: 'reserved' | 'not-plain' | 'repeated'): never => {
    throw new SealwrightError('ERR_ENTRY_NAME', message(`signing.entry-name.${fault}`, { name }));
  };
  for (const name of names) {
    if (/^(?:mimetype$|META-INF(?:\/|$))/i.test(fromRoot(name))) refuse(name, 'reserved');
    if (isUnsafeName(name) || /[\p{Cc}\p{Cs}\\\ufffe\uffff]|\/$/u.test(name) || name.length > 1024) {
      refuse(name, 'not-plain');
    }
    if (seen.has(fromRoot(name))) refuse(name, 'repeated');
    seen.add(fromRoot(name));
  }
  // Nothing signs the container's own entries, so verification fails a file that one of them could replace.
  const { lookalikes } = surveyNames([...seen, ...OWN_ENTRIES].map((name) => ({ name })));
  const withOwnEntry = lookalikes.find((group) => group.some((name) => !seen.has(name)));
  const clashing = withOwnEntry?.find((name) => seen.has(name));
  if (clashing !== undefined) refuse(clashing, 'reserved');
}

/** Throws ERR_CONTAINER_DAMAGED when, for any of these signatures, unpacking could replace a file that it signs. */
export function assertUnpacksAsSigned(container: Container, signedNames: readonly ReadonlySet<string>[]): void {
  const survey = surveyNames(container.entries);
  for (const signed of signedNames) {
    const [reason] = findOverwrites(survey, signed);
    if (reason) throw cannotAddTo(container, reason);
  }
}

export function cannotAddTo({ source }: Container, reason: Message): SealwrightError {
  return new SealwrightError(
    'ERR_CONTAINER_DAMAGED',
    message('signing.container.cannot-add', { name: source.name, reason }),
  );
}

/** Throws ERR_CONTAINER_DAMAGED when it is unclear what the container holds. Call it before asking for a PIN. */
export function assertRewritable(container: Container): void {
  const { faults, entries } = container;
  if (faults[0]) throw cannotAddTo(container, faults[0].message);
  const encrypted = entries.find(({ packed }) => packed.encrypted);
  if (encrypted) throw cannotAddTo(container, message('signing.container.encrypted', { entry: encrypted.name }));
}
