/** What a signature covers, and what it leaves out. */
import type { Container } from '../../asic/container.js';
import type { Source } from '../../../common/source.js';
import { abridged } from '../../../common/text.js';
import { findUnsignedContent } from '../../../xmldsig/coverage.js';
import type { Departures } from '../../../xmldsig/departures.js';
import { isSameDocument } from '../../../xmldsig/dereference.js';
import { selectsNothing } from '../../../xmldsig/reference-data.js';
import type { ReferenceResult, ReferenceStatus } from '../../../xmldsig/references.js';
import { nameOfUri } from '../../../common/resolvers.js';
import { countersignedBy, dataReferences, isToEmptyFile, manifestsOf } from './data-references.js';
import type { Xades } from './xades.js';
import type { Coverage, CoveredItem, SignatureReport } from '../../../validation/report.js';
import { counted } from '../../../validation/wording.js';

const ITEM_STATUS: Record<ReferenceStatus, CoveredItem['status']> = {
  intact: 'intact',
  changed: 'changed',
  'duplicate-id': 'changed',
  missing: 'missing',
  unsupported: 'unchecked',
};

// Other kinds of proof, which the report mentions in their own right, and the lists of files that they are over.
const OTHER_PROOF = /^META-INF\/(?:[^/]*\.(?:tst|ers|p7s)|ASiC[^/]*Manifest[^/]*\.xml)$/i;

const MOST_LISTED = 200;
// In passes of canonicalisation. Each signature's report repeats the names of what it leaves out.
const REPORTING_COST = 20;

export const WHOLE_DOCUMENT = 'the whole document';

export function describeReference(result: ReferenceResult): CoveredItem {
  const { reference, target } = result;
  const item = (kind: CoveredItem['kind'], name: string): CoveredItem => ({
    kind,
    name: abridged(name),
    status: ITEM_STATUS[result.status],
  });
  if (target?.kind === 'file') return item('file', target.source.name);
  if (target ? target.kind === 'document' : reference.uri === '') return item('document', WHOLE_DOCUMENT);
  if (!target) {
    if (isSameDocument(reference.uri)) return item('element', reference.uri);
    return item('file', reference.uri === undefined ? 'an unnamed file' : nameOfUri(reference.uri));
  }
  const { element } = target;
  if (countersignedBy(result)) return item('signature', element.path);
  return item(element.localName === 'Object' ? 'object' : 'element', element.path);
}

export function findCoverage(
  xades: Xades,
  manifestEntries: readonly ReferenceResult[],
  departures: Departures,
  container: Container | undefined,
): Coverage {
  const data = [...dataReferences(xades), ...manifestEntries].filter((result) => !isIdle(result));
  const covered = data.map((result): CoveredItem => {
    const item = describeReference(result);
    return departures.references.has(result) ? { ...item, status: 'unchecked' } : item;
  });
  // A counter-signature speaks only of another signature, whose own report says what that covers.
  if (covered.length > 0 && covered.every(({ kind }) => kind === 'signature')) {
    return { complete: true, covered, uncovered: [] };
  }
  const files = data.flatMap(({ target }) => (target?.kind === 'file' ? [target] : []));
  const named = new Set(files.map(({ source }) => source));
  const whole = new Set(files.filter((file) => file.whole).map(({ source }) => source));
  const emptied = filesOfWhichNothingIsSigned([...xades.references, ...manifestEntries]);
  const entries = container ? contentOf(container) : emptied;
  const uncovered = [
    ...findUnsignedContent(xades.signature, [...xades.references, ...manifestEntries]),
    ...[...named].filter((source) => !whole.has(source)).map(({ name }) => `part of ${name}`),
    ...entries.filter((entry) => !named.has(entry)).map(({ name }) => name),
  ];
  const unlisted = uncovered.splice(MOST_LISTED).length;
  if (unlisted > 0) uncovered.push(counted(unlisted, 'other item'));
  const shown = uncovered.map(abridged);
  const { budget } = xades.signature.element.document.tree;
  budget.spendNodes(entries.length);
  for (const name of [...shown, ...covered.map((item) => item.name)]) budget.spendBytes(REPORTING_COST * name.length);
  return { complete: shown.length === 0, covered, uncovered: shown };
}

/** A reference that matches, but only because it selects nothing. */
function isIdle(result: ReferenceResult): boolean {
  const { status, target } = result;
  if (status !== 'intact' || !target || manifestsOf(result).length > 0) return false;
  return selectsNothing(target) && !isToEmptyFile(result);
}

/** Files that references name, and of which their transforms keep nothing. */
export function filesOfWhichNothingIsSigned(results: readonly ReferenceResult[]): Source[] {
  const files = results.flatMap(({ target }) => (target?.kind === 'file' ? [target] : []));
  const signed = new Set(files.filter(({ emptied }) => !emptied).map(({ source }) => source));
  return [...new Set(files.map(({ source }) => source))].filter((source) => !signed.has(source));
}

function contentOf({ dataFiles, otherFiles, unsupportedSignature }: Container): Source[] {
  return [...dataFiles, ...otherFiles.filter(({ name }) => !(unsupportedSignature && OTHER_PROOF.test(name)))];
}

export function packagingOf(xades: Xades): Exclude<SignatureReport['packaging'], 'container'> {
  const { element } = xades.signature;
  const data = dataReferences(xades);
  const targets = data.flatMap(({ target }) => (target && target.kind !== 'file' ? [target.element] : []));
  if (targets.some((target) => target !== element && target.contains(element))) return 'enveloped';
  if (targets.some((target) => element.contains(target))) return 'enveloping';
  return data.some(({ reference }) => isSameDocument(reference.uri)) ? 'internally-detached' : 'detached';
}
