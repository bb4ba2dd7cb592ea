/** What a signature or a timestamp covers, and what lies outside it. */
import { baseNameOf } from '../common/resolvers.js';
import { message, verbatim, type Message } from '../messages/message.js';
import { worded } from '../messages/words.js';
import type * as model from '../signature/model.js';
import { coversOnlySignatures, isCovered, type Signature, type SuppliedFile } from '../signature/model.js';
import type { Coverage } from './report.js';

/** Adds the supplied files that the signature does not sign, and later changes that its format has not listed. */
export function withAllLeftOut(signature: Signature, index: number, supplied: readonly SuppliedFile[]): Signature {
  const { covered, uncovered } = signature.coverage;
  const wasChanged = signature.revision?.laterChanges.some(({ kind }) => kind === 'other');
  const inFile = wasChanged && uncovered.length === 0 ? [message('file.item.later-changes')] : uncovered;
  const files = suppliedAndUnsigned(signature, index, supplied);
  return { ...signature, coverage: { covered, uncovered: [...files, ...inFile] } };
}

function suppliedAndUnsigned(signature: Signature, index: number, supplied: readonly SuppliedFile[]): Message[] {
  const { covered } = signature.coverage;
  // A counter-signature speaks only of another signature, but must not seem to vouch for a file that nobody signed.
  const leftOut = coversOnlySignatures(covered)
    ? supplied.filter((file) => !isCovered(file))
    : supplied.filter(({ signatures }) => !signatures.includes(index));
  const coveredNames = new Set(covered.flatMap(({ fileName }) => (fileName === undefined ? [] : baseNameOf(fileName))));
  return leftOut.map(({ name }) =>
    coveredNames.has(baseNameOf(name)) ? message('file.item.namesake', { name }) : verbatim(name),
  );
}

export function reportCoverage({ covered, uncovered }: model.Coverage): Coverage {
  return {
    complete: uncovered.length === 0,
    covered: covered.map(({ kind, name, status }) => ({ kind, ...worded({ name }), status })),
    ...worded({ uncovered }),
  };
}
