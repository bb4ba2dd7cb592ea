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
import { breakingError, type Change } from '../xades/extend/soundness.js';
import { message } from '../../messages/message.js';
import { inEnglish } from '../../messages/words.js';
import type { Destination, Saved } from '../../signature/signing.js';
import type { Workspace } from '../xades/workspace.js';

/** Reads a container's signatures, and arranges for it to be saved with all its other entries as they are. */
export async function openForChange(workspace: Workspace, container: Container): Promise<void> {
  assertRewritable(container);
  const size = container.signatureFiles.reduce((sum, entry) => sum + entry.size, 0);
  enforceLimit('xmlBytes', size);
  workspace.holder = {
    source: container.source,
    assertReplaceable: (name, change) => assertReplaceable(container, workspace, name, change),
  };
  workspace.resolver = container.resolver;
  for (const entry of container.signatureFiles) await workspace.open(await entry.read('xmlBytes'), entry.name);
  const signedNames = workspace.signatures.map((signature) => {
    const files = externalReferences(signature).flatMap(({ uri }) => container.resolver(uri) ?? []);
    return new Set(files.map(({ name }) => name));
  });
  assertUnpacksAsSigned(container, signedNames);
  workspace.pack = (files, destination) =>
    saveZip(withSignatureFiles(container, files), destination, (written) => assertSameData(container, written));
}

/** Something outside a signature file may sign it as a whole. */
function assertReplaceable(
  container: Container,
  { signatures, resolver }: Workspace,
  name: string,
  change: Change,
): void {
  const covering = signatures.find(({ references }) =>
    references.some(({ uri }) => uri && resolver(uri)?.name === name),
  );
  if (covering) throw breakingError(covering, change);
  if (container.unsupportedSignature !== 'timestamp') return;
  throw new SealwrightError(
    'ERR_BREAKS_SIGNATURE',
    message('signing.container.timestamped', { name: container.source.name, entry: name }),
  );
}

export async function saveZip(
  items: readonly ZipItem[],
  { output, overwrite, signal }: Destination,
  check?: (written: Input) => Promise<void>,
): Promise<Saved> {
  if (output !== undefined) {
    await writeAtomically(output, (file) => writeZip(items, file, signal), { overwrite, check });
    return { output };
  }
  const bytes = await zipToBytes(items);
  await check?.({ name: inEnglish(message('signing.name.container')), bytes });
  return { bytes };
}

/** Entries are copied without being unpacked, from a file that may have changed since they were hashed. */
async function assertSameData(container: Container, written: Input): Promise<void> {
  const { dataFiles } = await openContainer(await openSource(written));
  for (const [index, entry] of container.dataFiles.entries()) {
    const digests = await Promise.all([entry, dataFiles[index]!].map((each) => digestSource(each, 'SHA-256')));
    if (equalBytes(digests[0]!, digests[1]!)) continue;
    throw new SealwrightError(
      'ERR_FILE_CHANGED',
      message('signing.container.changed', { name: container.source.name }),
    );
  }
}
