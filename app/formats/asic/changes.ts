import { assertRewritable, assertUnpacksAsSigned, withSignatureFiles } from './compose.js';
import { openContainer, type Container } from './container.js';
import { writeZip, zipToBytes, type ZipItem } from '../../zip/writer.js';
import { writeAtomically } from '../../common/atomic-write.js';
import { equalBytes } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { openSource, type Input } from '../../common/source.js';
import { externalReferences } from '../xades/read/data-references.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import { breaks, type Change } from '../xades/extend/soundness.js';
import type { WritingOptions } from '../../verbs/options.js';
import type { Saved, Workspace } from '../xades/workspace.js';

/** Reads a container's signatures, and arranges for it to be saved with all its other entries as they are. */
export async function openForChange(workspace: Workspace, container: Container): Promise<void> {
  assertRewritable(container);
  const size = container.signatureFiles.reduce((sum, entry) => sum + entry.size, 0);
  enforceLimit('xmlBytes', size);
  workspace.container = container;
  workspace.resolver = container.resolver;
  for (const entry of container.signatureFiles) await workspace.open(await entry.read('xmlBytes'), entry.name);
  const signedNames = workspace.signatures.map((signature) => {
    const files = externalReferences(signature).flatMap(({ uri }) => container.resolver(uri) ?? []);
    return new Set(files.map(({ name }) => name));
  });
  assertUnpacksAsSigned(container, signedNames);
  workspace.pack = (files, options) =>
    saveZip(withSignatureFiles(container, files), options, (written) => assertSameData(container, written));
}

/** Something outside a signature file may sign it as a whole. */
export function assertReplaceable({ container, signatures, resolver }: Workspace, name: string, change: Change): void {
  const covering = signatures.find(({ references }) =>
    references.some(({ uri }) => uri && resolver(uri)?.name === name),
  );
  if (covering) throw breaks(covering, change);
  if (container?.unsupportedSignature !== 'timestamp') return;
  throw new SealwrightError(
    'ERR_BREAKS_SIGNATURE',
    `${container.source.name} has a timestamp or an evidence record over its entries, which a change to ${name} ` +
      'could break. Sign the whole file in a new container instead.',
  );
}

export async function saveZip(
  items: readonly ZipItem[],
  { output, overwrite, signal }: WritingOptions,
  check?: (written: Input) => Promise<void>,
): Promise<Saved> {
  if (output !== undefined) {
    await writeAtomically(output, (file) => writeZip(items, file, signal), { overwrite, check });
    return { output };
  }
  const bytes = await zipToBytes(items);
  await check?.({ name: 'The new container', bytes });
  return { bytes };
}

/** Entries are copied without being unpacked, from a file that may have changed since they were hashed. */
async function assertSameData(container: Container, written: Input): Promise<void> {
  const { dataFiles } = await openContainer(await openSource(written));
  for (const [index, entry] of container.dataFiles.entries()) {
    const digests = await Promise.all([entry, dataFiles[index]!].map((each) => digestSource(each, 'SHA-256')));
    if (equalBytes(digests[0]!, digests[1]!)) continue;
    throw new SealwrightError('ERR_FILE_CHANGED', `${container.source.name} changed while it was being signed.`);
  }
}
