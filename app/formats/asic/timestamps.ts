/** Timestamps that lie beside the signatures in a container (ETSI EN 319 162-1, 4.3.3.2, 4.4.4.2 and A.7). */
import { ASIC_NAMESPACE, type Container } from './container.js';
import { equalBytes } from '../../common/bytes.js';
import { enforceLimit } from '../../common/limits.js';
import type { Source } from '../../common/source.js';
import { withXml } from '../../xml/document.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import { statusOfError } from '../../xmldsig/references.js';
import { message } from '../../messages/message.js';
import type { Part, StatedDigest, Timestamp } from '../../signature/model.js';
import { tryReadToken } from '../../signature/timestamp-token.js';
import { readStatedDigest } from '../xades/read/statements.js';

interface Listing {
  readonly manifest: Source;
  readonly files: readonly (StatedDigest & { readonly source: Source | undefined })[];
}

export async function readContainerTimestamps(
  container: Container,
  partOf: (entry: string) => Part,
): Promise<Timestamp[]> {
  const entries = container.otherFiles.filter(({ name }) => /\.tst$/i.test(name));
  enforceLimit('timestamps', entries.length);
  const listings = entries.length > 0 ? await readListings(container) : new Map<Source, Listing>();
  const timestamps: Timestamp[] = [];
  for (const entry of entries) {
    const bytes = await ignoringDamage(() => entry.read('timestampBytes'));
    const { token, unreadable } = await tryReadToken(bytes ?? new Uint8Array());
    // Without a manifest, a token is over the container's only data file.
    const { manifest: source = container.resolver(undefined), files = [] } = listings.get(entry) ?? {};
    const links = [{ source, hash: token?.hash, value: token?.imprint ?? new Uint8Array() }, ...files];
    const matches = await allMatch(links);
    timestamps.push({
      type: 'container',
      token,
      part: partOf(entry.name),
      mismatch: unreadable ?? (matches ? undefined : message('asic.timestamp-mismatch')),
      covers: matches ? links.map((link) => partOf(link.source!.name)) : [],
      listHashes: [...new Set(files.flatMap(({ hash }) => hash ?? []))],
    });
  }
  return timestamps;
}

/** The ASiCManifest and ASiCArchiveManifest files, by the token that each names. */
async function readListings({ otherFiles, resolver }: Container): Promise<Map<Source | undefined, Listing>> {
  const listings = new Map<Source | undefined, Listing>();
  const manifests = otherFiles.filter(({ name }) => /^META-INF\/ASiC(?:Archive)?Manifest[^/]*\.xml$/i.test(name));
  enforceLimit('timestamps', manifests.length);
  for (const manifest of manifests) {
    await ignoringDamage(async () =>
      withXml(await manifest.read('xmlBytes'), manifest.name, ({ root }) => {
        const files = root
          .children(ASIC_NAMESPACE, 'DataObjectReference')
          .map((each) => ({ ...readStatedDigest(each), source: resolver(each.attribute('URI') ?? '') }));
        listings.set(resolver(root.child(ASIC_NAMESPACE, 'SigReference')?.attribute('URI') ?? ''), { manifest, files });
      }),
    );
  }
  return listings;
}

async function allMatch(links: Listing['files']): Promise<boolean> {
  for (const { source, hash, value } of links) {
    const actual = source && hash && (await ignoringDamage(() => digestSource(source, hash)));
    if (!actual || !equalBytes(actual, value)) return false;
  }
  return true;
}

async function ignoringDamage<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!statusOfError(error)) throw error;
    return undefined;
  }
}
