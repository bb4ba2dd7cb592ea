/** Format checking (ETSI EN 319 102-1, 5.2.2): how a signature or timestamp sits in its PDF. */
import { message } from '../../messages/message.js';
import type { Ambiguity, AmbiguityKind } from '../../pdf/ambiguity.js';
import type { PdfFile } from '../../pdf/file.js';
import { failed, indeterminate, type Finding } from '../../signature/finding.js';
import type { LaterChange } from '../../signature/model.js';
import type { FoundSignature } from './find-signatures.js';

/** Untidiness that ordinary programs leave, and that gives no object a second definition. Any other kind never passes. */
const HARMLESS: ReadonlySet<AmbiguityKind> = new Set(['unlisted-object', 'stray-bytes', 'real-for-integer']);

export function checkPlacement(pdf: PdfFile, { rangeFault, laterFault, revision }: FoundSignature): Finding[] {
  const faults = [rangeFault, laterFault].flatMap((fault) => (fault ? failed('FORMAT_FAILURE', fault) : []));
  const ambiguities = revision === undefined ? [] : harmfulAmbiguities(pdf, revision);
  return [...faults, ...ambiguities.map(judgeAmbiguity)];
}

/** The first of each kind. Those of later revisions are among the later changes. */
export function harmfulAmbiguities(pdf: PdfFile, revision: number): Ambiguity[] {
  const byKind = new Map<AmbiguityKind, Ambiguity>();
  for (let index = 0; index <= revision; index += 1) {
    const ambiguities = pdf.ambiguitiesOf(index);
    pdf.latest.charge(ambiguities.length);
    for (const ambiguity of ambiguities) if (!byKind.has(ambiguity.kind)) byKind.set(ambiguity.kind, ambiguity);
  }
  return [...byKind.values()].filter(({ kind }) => !HARMLESS.has(kind));
}

/** The signer signed these very bytes, so the file is not altered. But it is not known what the signer saw. */
function judgeAmbiguity({ description }: Ambiguity): Finding {
  const detail = message('pades.ambiguous', { description });
  return indeterminate('SIG_CONSTRAINTS_FAILURE', detail, message('pades.advice.ask-for-sound-pdf'));
}

/** For a file without signatures, where no signature's report judges the later changes. */
export function checkChangesAfterTimestamp(changes: readonly LaterChange[]): Finding[] {
  const violation = changes.find((change) => change.violation)?.violation;
  if (violation) return [failed('FORMAT_FAILURE', violation)];
  const unexplained = changes.find(({ kind }) => kind === 'other');
  if (!unexplained) return [];
  const detail = message('pades.timestamp.changed-afterwards', { change: unexplained.detail });
  return [indeterminate('SIG_CONSTRAINTS_FAILURE', detail)];
}
