import type { XmlElement } from '../../../xml/document.js';
import { covers } from '../../../xmldsig/coverage.js';
import { isXadesNamespace } from '../../../xmldsig/namespaces.js';
import type { ReferenceResult } from '../../../xmldsig/references.js';
import type { Reference, XmlSignature } from '../../../xmldsig/signature.js';

// A sound signature has one. Past this many decoys, none counts as signed.
const MOST_TRIED = 8;

/** A signature's QualifyingProperties, in any version of XAdES. */
export interface QualifyingProperties {
  readonly element: XmlElement;
  /** Undefined unless a reference of this signature signs the whole of it. */
  readonly signed: XmlElement | undefined;
  /** UnsignedSignatureProperties. */
  readonly unsigned: XmlElement | undefined;
}

/** The children in any XAdES namespace: 1.4.1 adds its elements among those of 1.3.2. */
export function xadesChildren(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  const wanted = ({ namespace, localName }: XmlElement): boolean =>
    (names.length === 0 || names.includes(localName)) && isXadesNamespace(namespace);
  return parent?.children().filter(wanted) ?? [];
}

/** The elements at the end of a path of XAdES names. */
export function xadesPath(start: XmlElement | undefined, ...path: string[]): XmlElement[] {
  const step = (parents: XmlElement[], name: string): XmlElement[] =>
    parents.flatMap((parent) => xadesChildren(parent, name));
  return path.reduce(step, start ? [start] : []);
}

export const allQualifyingProperties = ({ objects }: XmlSignature): XmlElement[] =>
  objects.flatMap((object) => xadesChildren(object, 'QualifyingProperties'));

export const unsignedPropertiesOf = (qualifying: XmlElement | undefined): XmlElement | undefined =>
  xadesPath(qualifying, 'UnsignedProperties', 'UnsignedSignatureProperties')[0];

/** Anyone can add properties to a signature, so the ones that count are found through its references. */
export function findProperties(
  signature: XmlSignature,
  results: readonly ReferenceResult[],
): QualifyingProperties | undefined {
  const all = allQualifyingProperties(signature);
  const candidates = all.flatMap((element) => xadesChildren(element, 'SignedProperties')).slice(0, MOST_TRIED);
  const signedBy = (some: readonly ReferenceResult[]): XmlElement | undefined =>
    candidates.find((candidate) => some.some(({ target }) => covers(target, candidate)));
  // Enveloped data may itself look like properties.
  const signed = signedBy(results.filter(isPropertiesReference)) ?? signedBy(results);
  const element = signed?.parent ?? all[0];
  return element && { element, signed, unsigned: unsignedPropertiesOf(element) };
}

/** The type's namespace differs between versions. */
const isTypedSignedProperties = ({ type }: Reference): boolean =>
  /^http:\/\/uri\.etsi\.org\/01903(\/v[\d.]+)?#SignedProperties$/.test(type ?? '');

/** Whether a reference is to SignedProperties, by its type or by what it leads to. */
export function isPropertiesReference({ reference, target }: ReferenceResult): boolean {
  if (isTypedSignedProperties(reference)) return true;
  if (target?.kind !== 'element') return false;
  const { localName, namespace } = target.element;
  return localName === 'SignedProperties' && isXadesNamespace(namespace);
}
