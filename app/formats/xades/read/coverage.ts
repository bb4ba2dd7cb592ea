/** What an XML signature's references lead to: what it covers, and what it leaves out. */
import { nameOfUri } from '../../../common/resolvers.js';
import type { Source } from '../../../common/source.js';
import { abridged } from '../../../common/text.js';
import { listed, message, verbatim, type Message } from '../../../messages/message.js';
import type { FilesSigned } from '../../../signature/detached-data.js';
import {
  coversOnlySignatures,
  type Coverage,
  type CoveredItem,
  type Signature,
  type SignedItem,
} from '../../../signature/model.js';
import { findUnsignedContent } from '../../../xmldsig/coverage.js';
import type { Departures } from '../../../xmldsig/departures.js';
import { isSameDocument } from '../../../xmldsig/dereference.js';
import { selectsNothing } from '../../../xmldsig/reference-data.js';
import type { ReferenceResult, ReferenceStatus } from '../../../xmldsig/references.js';
import { countersignedBy, dataReferences, isToEmptyFile, manifestsOf } from './data-references.js';
import { isPropertiesReference } from './properties.js';
import type { Xades } from './xades.js';

/** A signature with all its references followed. */
export interface FollowedXades extends Xades {
  /** The entries of the manifests that it signs. */
  readonly manifestEntries: readonly ReferenceResult[];
  readonly departures: Departures;
  /** Undefined outside a container. Else the entries that a reader would take for its content. */
  readonly containerContent: readonly Source[] | undefined;
}

const COVERED_STATUS: Record<ReferenceStatus, CoveredItem['status']> = {
  intact: 'intact',
  changed: 'changed',
  'duplicate-id': 'changed',
  missing: 'missing',
  unsupported: 'unchecked',
};

const MOST_LISTED = 200;
// In passes of canonicalisation. Each signature's report repeats the names of what it leaves out.
const REPORTING_COST = 20;

export const allReferences = ({ references, manifestEntries }: FollowedXades): ReferenceResult[] => [
  ...references,
  ...manifestEntries,
];

const allDataReferences = (xades: FollowedXades): ReferenceResult[] => [
  ...dataReferences(xades),
  ...xades.manifestEntries,
];

/** What a reference leads to, with its path or file name where it has one. */
function describe(result: ReferenceResult): { kind: CoveredItem['kind']; name?: string } {
  const { reference, target } = result;
  if (!target) {
    const { uri } = reference;
    if (uri === '') return { kind: 'document' };
    if (isSameDocument(uri)) return { kind: 'element', name: abridged(uri) };
    return { kind: 'file', name: uri === undefined ? undefined : abridged(nameOfUri(uri)) };
  }
  if (target.kind === 'file') return { kind: 'file', name: abridged(target.source.name) };
  if (target.kind === 'document') return { kind: 'document' };
  const name = abridged(target.element.path);
  if (countersignedBy(result)) return { kind: 'signature', name };
  return { kind: target.element.localName === 'Object' ? 'object' : 'element', name };
}

function nameInSentence(result: ReferenceResult): Message {
  if (isPropertiesReference(result)) return message('file.item.statements');
  const { kind, name } = describe(result);
  if (kind === 'signature') return message('file.item.counter-signed');
  if (kind === 'object') return message('file.item.enclosed');
  if (kind === 'document') return message('file.item.document');
  return name === undefined ? message('file.item.unnamed') : verbatim(name);
}

export function signedItemsOf(results: readonly ReferenceResult[], xades: FollowedXades): SignedItem[] {
  const departing = results.filter((result) => xades.departures.references.has(result));
  const departure = {
    detail: message('xades.digest-without-namespaces', { names: listed(departing.map(nameInSentence)) }),
    advice: message('advice.ask-for-unwrapped'),
  };
  return results.map((result) => ({
    name: nameInSentence(result),
    status: itemStatus(result, xades),
    hash: result.reference.hash,
    reason: result.reason,
    departure: xades.departures.references.has(result) ? departure : undefined,
  }));
}

function itemStatus({ status, reference }: ReferenceResult, { containerContent }: FollowedXades): SignedItem['status'] {
  if (status === 'duplicate-id') return 'ambiguous';
  if (status !== 'missing') return status;
  // Nothing from outside can stand in for a file that is missing from a container.
  return containerContent || isSameDocument(reference.uri) ? 'removed' : 'not-supplied';
}

export function missingDataOf(xades: FollowedXades): string[] {
  const missing = allReferences(xades).filter((result) => itemStatus(result, xades) === 'not-supplied');
  return missing.map(({ reference }) => reference.uri ?? '');
}

export function coverageOf(xades: FollowedXades): Coverage {
  const { budget } = xades.signature.element.document.tree;
  const charged = (name: string): string => {
    budget.spendBytes(REPORTING_COST * name.length);
    return name;
  };
  const data = allDataReferences(xades).filter((result) => !matchesBySelectingNothing(result));
  const covered = data.map((result): CoveredItem => {
    const { kind, name } = describe(result);
    const status = xades.departures.references.has(result) ? 'unchecked' : COVERED_STATUS[result.status];
    if (name !== undefined) {
      return { kind, status, name: verbatim(charged(name)), fileName: kind === 'file' ? name : undefined };
    }
    return { kind, status, name: message(kind === 'document' ? 'file.item.whole-document' : 'file.item.unnamed') };
  });
  if (coversOnlySignatures(covered)) return { covered, uncovered: [] };

  const files = data.flatMap(({ target }) => (target?.kind === 'file' ? [target] : []));
  const named = new Set(files.map(({ source }) => source));
  const whole = new Set(files.filter((file) => file.whole).map(({ source }) => source));
  const content = xades.containerContent ?? filesOfWhichNothingIsSigned(xades);
  budget.spendNodes(content.length);
  const gaps = [
    ...findUnsignedContent(xades.signature, allReferences(xades)).map((name) => ({ name, isPart: false })),
    ...[...named].filter((source) => !whole.has(source)).map(({ name }) => ({ name, isPart: true })),
    ...content.filter((source) => !named.has(source)).map(({ name }) => ({ name, isPart: false })),
  ];
  const uncovered = gaps.slice(0, MOST_LISTED).map(({ name, isPart }) => {
    const shown = charged(abridged(name));
    return isPart ? message('file.item.part-of', { name: shown }) : verbatim(shown);
  });
  if (gaps.length > MOST_LISTED) uncovered.push(message('file.item.others', { count: gaps.length - MOST_LISTED }));
  return { covered, uncovered };
}

function matchesBySelectingNothing(result: ReferenceResult): boolean {
  const { status, target } = result;
  if (status !== 'intact' || !target || manifestsOf(result).length > 0) return false;
  return selectsNothing(target) && !isToEmptyFile(result);
}

/** Files that references name, and of which their transforms keep nothing. */
export function filesOfWhichNothingIsSigned(xades: FollowedXades): Source[] {
  const files = allReferences(xades).flatMap(({ target }) => (target?.kind === 'file' ? [target] : []));
  const signed = new Set(files.filter(({ emptied }) => !emptied).map(({ source }) => source));
  return [...new Set(files.map(({ source }) => source))].filter((source) => !signed.has(source));
}

export function filesSignedBy(xades: FollowedXades): FilesSigned {
  const data = allDataReferences(xades);
  return {
    named: data.flatMap((result) => {
      const file = fileNamedBy(result, xades);
      return file ? [{ file, isIntact: result.status === 'intact' }] : [];
    }),
    enclosed: data
      .filter(isEnclosedFile)
      .map(({ reference }) => ({ hash: reference.hash, value: reference.digestValue })),
  };
}

function fileNamedBy({ target, reference }: ReferenceResult, xades: FollowedXades): Source | undefined {
  if (target) return target.kind === 'file' ? target.source : undefined;
  // A reference that could not be followed to its end is still about its file.
  return xades.containerContent || isSameDocument(reference.uri) ? undefined : xades.resolver(reference.uri);
}

/** An enveloping signature holds a file in base64, and states the digest of that file's own bytes. */
function isEnclosedFile({ status, target }: ReferenceResult): boolean {
  return status === 'intact' && target?.kind === 'element' && target.signed?.textOnly === true;
}

export function packagingOf(xades: FollowedXades): Signature['packaging'] {
  if (xades.containerContent) return 'container';
  const { element } = xades.signature;
  const data = dataReferences(xades);
  const targets = data.flatMap(({ target }) => (target && target.kind !== 'file' ? [target.element] : []));
  if (targets.some((target) => target !== element && target.contains(element))) return 'enveloped';
  if (targets.some((target) => element.contains(target))) return 'enveloping';
  return data.some(({ reference }) => isSameDocument(reference.uri)) ? 'internally-detached' : 'detached';
}
