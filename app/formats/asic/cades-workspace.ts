/** A container's entries while CAdES signatures and archive manifests are added (ETSI EN 319 162-1, 4.4.4.2 and A.7). */
import { equalBytes, toBase64, utf8 } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { fromRoot, uriOfName } from '../../common/resolvers.js';
import { memorySource, openSource, type Input, type Source } from '../../common/source.js';
import { escapeMarkup } from '../../common/text.js';
import { message } from '../../messages/message.js';
import type { TimestampToken } from '../../pki/timestamp/token.js';
import { numberParts } from '../../signature/model.js';
import type { Destination, PreparedTimestamp, Saved } from '../../signature/signing.js';
import type { HashName } from '../../webcrypto/schemes.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import { DIGEST_URIS } from '../../xmldsig/algorithms.js';
import { DSIG } from '../../xmldsig/namespaces.js';
import type { ZipItem } from '../../zip/writer.js';
import type { CmsEditor } from '../cades/sign/editor.js';
import { encoded } from '../cades/sign/file.js';
import { tokenWithValues, type OuterArchive } from '../cades/sign/steps.js';
import { saveZip } from './changes.js';
import { ASIC_NAMESPACE, MIMETYPE, openContainer, type Container } from './container.js';
import { readListings, type Listing } from './listings.js';
import { readContainerTimestamps } from './timestamps.js';

const ARCHIVE_MANIFEST = 'META-INF/ASiCArchiveManifest.xml';

export interface ListedFile {
  readonly source: Source;
  readonly mediaType?: string;
  /** It is the archive manifest before this one. */
  readonly isRoot?: boolean;
}

interface ArchiveTimestamp {
  readonly entry: string;
  readonly token: TimestampToken;
  readonly covered: ReadonlySet<string>;
}

/** An ASiCManifest, for a signature or a timestamp. */
export async function writeListing(
  proof: { readonly name: string; readonly mediaType: string },
  files: readonly ListedFile[],
  hash: HashName,
): Promise<Uint8Array> {
  enforceLimit('references', files.length);
  const naming = (name: string, mediaType: string | undefined): string =>
    `URI="${escapeMarkup(uriOfName(name))}"${mediaType ? ` MimeType="${escapeMarkup(mediaType)}"` : ''}`;
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<asic:ASiCManifest xmlns:asic="${ASIC_NAMESPACE}" xmlns:ds="${DSIG}">`,
    `  <asic:SigReference ${naming(proof.name, proof.mediaType)}/>`,
  ];
  for (const { source, mediaType, isRoot } of files) {
    lines.push(
      `  <asic:DataObjectReference ${naming(source.name, mediaType)}${isRoot ? ' Rootfile="true"' : ''}>`,
      `    <ds:DigestMethod Algorithm="${DIGEST_URIS[hash]}"/>`,
      `    <ds:DigestValue>${toBase64(await digestSource(source, hash))}</ds:DigestValue>`,
      '  </asic:DataObjectReference>',
    );
  }
  return utf8([...lines, '</asic:ASiCManifest>', ''].join('\n'));
}

const sourceOf = (item: ZipItem): Source => ('copy' in item ? item.copy : item.source);

export class CadesWorkspace {
  /** By entry name. Their entries are written anew when they have changed. */
  readonly editors = new Map<string, CmsEditor>();
  readonly #items: Map<string, ZipItem>;
  readonly #name: string;
  /** The entries that a manifest lists, which must therefore stay as they are. */
  readonly #listed = new Set<string>();
  readonly #archives: ArchiveTimestamp[] = [];
  /** The manifests' entries that hold now, by the signature or timestamp that is over them. */
  readonly #vouched = new Map<string, number>();
  #isJustArchived = false;

  constructor(name: string, items: readonly ZipItem[]) {
    this.#name = name;
    this.#items = new Map(items.map((item) => [sourceOf(item).name, item]));
  }

  async takeNoteOf(container: Container, listings: ReadonlyMap<Source, readonly Listing[]>): Promise<void> {
    for (const { proof, entries } of [...listings.values()].flat()) {
      for (const { name } of entries) this.#listed.add(name);
      this.expectIntact(proof.name, entries.filter(({ status }) => status === 'intact').length);
    }
    for (const { listing, timestamp } of await readContainerTimestamps(container, listings, numberParts())) {
      const { token, mismatch } = timestamp;
      if (!listing?.isArchive || !token || mismatch) continue;
      const covered = new Set(listing.entries.map(({ name }) => name));
      this.#archives.push({ entry: listing.proof.name, token, covered });
    }
    this.#archives.sort((a, b) => a.token.time.getTime() - b.token.time.getTime() || a.covered.size - b.covered.size);
  }

  expectIntact(proof: string, count: number): void {
    this.#vouched.set(proof, (this.#vouched.get(proof) ?? 0) + count);
  }

  put(name: string, bytes: Uint8Array): Source {
    const source = memorySource(name, bytes);
    this.#items.set(name, { source });
    return source;
  }

  /** Such as META-INF/signature001.p7s. */
  freeName(stem: string, extension: string): string {
    const taken = new Set([...this.#items.keys()].map((name) => fromRoot(name).toLowerCase()));
    for (let number = 1; ; number++) {
      const name = `META-INF/${stem}${String(number).padStart(3, '0')}.${extension}`;
      if (!taken.has(name.toLowerCase())) return name;
    }
  }

  archiveOf(entry: string): OuterArchive {
    return {
      assertChangeable: () => this.assertUnlisted(entry),
      timestamps: () =>
        this.#archives
          .filter(({ covered }) => covered.has(entry))
          .map(({ token }) => ({ type: 'archive', token, matchesData: async () => true })),
      isJustArchived: () => this.#isJustArchived,
      addValues: (values) => {
        const newest = this.#archives.at(-1)!;
        this.assertUnlisted(newest.entry);
        const token = { ...newest.token, der: tokenWithValues(newest.token.der, values) };
        this.#archives.splice(-1, 1, { ...newest, token });
        this.put(newest.entry, token.der);
      },
      prepareTimestamp: (hash) => this.#prepareArchiveTimestamp(hash),
    };
  }

  assertUnlisted(entry: string): void {
    if (!this.#listed.has(entry)) return;
    throw new SealwrightError('ERR_BREAKS_SIGNATURE', message('cades-sign.entry-sealed', { name: this.#name, entry }));
  }

  /** The newest archive manifest has the fixed name, so the one before it takes a number. */
  async #prepareArchiveTimestamp(hash: HashName): Promise<PreparedTimestamp> {
    await this.#storeSignatures();
    const previous = this.#items.get(ARCHIVE_MANIFEST);
    if (previous) this.assertUnlisted(ARCHIVE_MANIFEST);
    const renamed =
      previous && memorySource(this.freeName('ASiCArchiveManifest', 'xml'), await sourceOf(previous).read('xmlBytes'));
    const files: ListedFile[] = [...this.#items.values()]
      .map((item) => ({ source: sourceOf(item) }))
      .filter(({ source: { name } }) => ![MIMETYPE, ARCHIVE_MANIFEST].includes(name) && !name.endsWith('/'));
    if (renamed) files.push({ source: renamed, mediaType: 'text/xml', isRoot: true });
    const entry = this.freeName('timestamp', 'tst');
    const manifest = await writeListing(
      { name: entry, mediaType: 'application/vnd.etsi.timestamp-token' },
      files,
      hash,
    );
    return {
      hash,
      imprint: await digestSource(memorySource('', manifest), hash),
      embed: async (token, authorityValues) => {
        const der = authorityValues ? tokenWithValues(token.der, authorityValues) : token.der;
        const covered = new Set(files.map(({ source }) => source.name));
        if (renamed) this.#items.set(renamed.name, { source: renamed });
        this.put(ARCHIVE_MANIFEST, manifest);
        this.put(entry, der);
        for (const name of covered) this.#listed.add(name);
        this.expectIntact(entry, files.length);
        this.#archives.push({ entry, token: { ...token, der }, covered });
        this.#isJustArchived = true;
      },
    };
  }

  async #storeSignatures(): Promise<void> {
    for (const [name, editor] of this.editors) {
      if (editor.isChanged) this.put(name, await encoded(editor).read('evidenceBytes'));
    }
  }

  async save(destination: Destination): Promise<Saved> {
    await this.#storeSignatures();
    return saveZip([...this.#items.values()], destination, (written) => this.#assertAsListed(written));
  }

  /** Entries are copied from files that may have changed since they were hashed. */
  async #assertAsListed(written: Input): Promise<void> {
    const container = await openContainer(await openSource(written));
    const listings = await readListings(container);
    const changed = (): SealwrightError =>
      new SealwrightError('ERR_FILE_CHANGED', message('signing.container.changed', { name: this.#name }));
    for (const [name, count] of this.#vouched) {
      const entries = [...listings]
        .flatMap(([proof, own]) => (proof.name === name ? own : []))
        .flatMap((each) => each.entries);
      if (entries.filter(({ status }) => status === 'intact').length < count) throw changed();
    }
    for (const { signedContent } of this.editors.values()) {
      const copy = container.entries.find(({ name }) => name === signedContent?.name);
      if (!signedContent || !copy) continue;
      const digests = await Promise.all([signedContent, copy].map((each) => digestSource(each, 'SHA-256')));
      if (!equalBytes(digests[0]!, digests[1]!)) throw changed();
    }
  }
}
