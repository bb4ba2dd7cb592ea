/** The files that were given with a signature. Whoever gives one asks whether it is signed. */
import { equalBytes } from '../common/bytes.js';
import { groupBy } from '../common/group-by.js';
import type { Source } from '../common/source.js';
import { isSameDocument } from '../xmldsig/dereference.js';
import type { ReferenceResult } from '../xmldsig/references.js';
import { baseNameOf } from '../common/resolvers.js';
import { digestSource } from '../webcrypto/source-digest.js';
import { dataReferences } from '../formats/xades/read/data-references.js';
import { hasDigest } from '../signature/detached-data.js';
import type { SignedFile } from '../formats/read.js';
import type { SignatureFacts } from './facts.js';

export interface SuppliedFile {
  readonly source: Source;
  /** Its place among the files as they were given. */
  readonly index: number;
  /** The signatures that are about it, whether or not they pass. */
  readonly signatures: ReadonlySet<SignatureFacts>;
}

export async function findSuppliedFiles(file: SignedFile, facts: readonly SignatureFacts[]): Promise<SuppliedFile[]> {
  const supplied = file.detached.map((source, index) => ({ source, index, signatures: new Set<SignatureFacts>() }));
  if (supplied.length === 0) return [];
  const byBaseName = groupBy(supplied, ({ source }) => [baseNameOf(source.name)]);
  const namesakesOf = ({ name }: Source): typeof supplied => byBaseName.get(baseNameOf(name)) ?? [];
  for (const signature of facts) {
    for (const result of [...dataReferences(signature.xades), ...signature.manifestEntries]) {
      const named = fileNamedBy(result, file);
      // A container's file, unpacked, is as signed as it is inside. So is a file that was given twice.
      for (const { source, signatures } of named ? namesakesOf(named) : []) {
        if (source === named || (result.status === 'intact' && (await isCopy(source, named!))))
          signatures.add(signature);
      }
      for (const { source, signatures } of isEnclosedFile(result) ? supplied : []) {
        if (await hasDigest(source, result.reference)) signatures.add(signature);
      }
    }
  }
  // The signed file itself is often among them, as with `--detached` for every file of a folder.
  for (const { source, signatures } of namesakesOf(file.source)) {
    if (await isCopy(source, file.source)) for (const signature of facts) signatures.add(signature);
  }
  return supplied;
}

function fileNamedBy({ target, reference }: ReferenceResult, { container, resolver }: SignedFile): Source | undefined {
  if (target) return target.kind === 'file' ? target.source : undefined;
  // A reference that could not be followed to its end is still about its file.
  return container || isSameDocument(reference.uri) ? undefined : resolver(reference.uri);
}

/** An enveloping signature holds a file in base64, and states the digest of that file's own bytes. */
function isEnclosedFile({ status, target }: ReferenceResult): boolean {
  return status === 'intact' && target?.kind === 'element' && target.signed?.textOnly === true;
}

async function isCopy(one: Source, other: Source): Promise<boolean> {
  if (one.size !== other.size) return false;
  return equalBytes(await digestSource(one, 'SHA-256'), await digestSource(other, 'SHA-256'));
}
