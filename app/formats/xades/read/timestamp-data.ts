/** What each kind of timestamp is computed over. */
import type { Bytes } from '../../../common/bytes.js';
import type { Source } from '../../../common/source.js';
import { createDigest } from '../../../webcrypto/digest.js';
import type { HashName } from '../../../webcrypto/schemes.js';
import { elementNodes, writeCanonical, type Canonicalization } from '../../../xml/c14n.js';
import { XmlElement } from '../../../xml/document.js';
import { isSameDocument } from '../../../xmldsig/dereference.js';
import { XADES_141 } from '../../../xmldsig/namespaces.js';
import { writeReferenceOctets } from '../../../xmldsig/references.js';
import type { Resolver } from '../../../common/resolvers.js';
import type { Reference, XmlSignature } from '../../../xmldsig/signature.js';
import { digestFrom } from '../../../webcrypto/source-digest.js';
import { allQualifyingProperties, unsignedPropertiesOf, xadesChildren } from './properties.js';

/** An element in canonical form, or the octets that a reference leads to. */
export type StampedPart = XmlElement | Reference;

export const isReferencesProperty = (part: StampedPart): boolean =>
  part instanceof XmlElement && /^(?:Complete|Attribute)(?:Certificate|Revocation)Refs(?:V2)?$/.test(part.localName);

/** The digest of the parts, one after another. Throws when a reference's data cannot be had. */
export async function imprintOf(
  parts: readonly StampedPart[],
  resolver: Resolver,
  method: Canonicalization,
  hash: HashName,
): Promise<Bytes> {
  // An archive timestamp mostly begins with the signed file, which need not be read again.
  const file = parts[0] && plainFileOf(parts[0], resolver);
  const running = file ? await digestFrom(file, hash) : createDigest(hash);
  const sink = (chunk: Uint8Array): void => running.update(chunk);
  for (const part of parts.slice(file ? 1 : 0)) {
    if (part instanceof XmlElement) writeCanonical(elementNodes(part, true), method, sink);
    else await writeReferenceOctets(part, resolver, sink, method);
  }
  return running.digest();
}

function plainFileOf(part: StampedPart, resolver: Resolver): Source | undefined {
  if (part instanceof XmlElement || part.transforms.length > 0 || isSameDocument(part.uri)) return undefined;
  return resolver(part.uri);
}

/** For a SignatureTimeStamp (ETSI EN 319 132-1, 5.3). */
export const signatureTimestampParts = ({ signatureValue }: XmlSignature): StampedPart[] => present(signatureValue);

/**
 * For an ArchiveTimeStamp (5.5.2.3); without `property`, for one of XAdES 1.4.1 that is yet to be appended.
 * Before 1.4.1, an Object that a reference signs was not repeated (ETSI TS 101 903 V1.3.2, 7.7.1).
 */
export function archiveTimestampParts(signature: XmlSignature, property?: XmlElement): StampedPart[] {
  const { references, signedInfo, signatureValue, keyInfo, objects } = signature;
  const unsigned = property?.parent ?? unsignedPropertiesOf(allQualifyingProperties(signature)[0]);
  const skipped = new Set(property && property.namespace !== XADES_141 ? references.map(({ uri }) => uri) : []);
  const isStamped = (object: XmlElement): boolean =>
    xadesChildren(object, 'QualifyingProperties').length === 0 && !skipped.has(`#${object.attribute('Id')}`);
  return [
    ...references,
    ...present(signedInfo, signatureValue, keyInfo),
    ...childrenBefore(unsigned, property),
    ...objects.filter(isStamped),
  ];
}

/** For SigAndRefsTimeStamp, RefsOnlyTimeStamp and their second versions (A.1.5). */
export function referencesTimestampParts(signature: XmlSignature, property: XmlElement): StampedPart[] {
  const withSignature = property.localName.startsWith('SigAndRefs');
  const earlier = childrenBefore(property.parent, property).filter(
    (each) => isReferencesProperty(each) || (withSignature && each.localName === 'SignatureTimeStamp'),
  );
  return [...(withSignature ? signatureTimestampParts(signature) : []), ...earlier];
}

/**
 * What a timestamp lists in Include elements, or in HashDataInfo in XAdES 1.1.1.
 * Empty when it lists nothing, or something that is not there exactly once.
 */
export function listedParts({ references }: XmlSignature, property: XmlElement): StampedPart[] {
  const byId = new Map(references.map((reference) => [reference.id, reference]));
  const parts = xadesChildren(property, 'Include', 'HashDataInfo').map((entry) => {
    const id = (entry.attribute('URI') ?? entry.attribute('uri') ?? '').replace(/^#/, '');
    const meansData = entry.localName === 'HashDataInfo' || /^(true|1)$/.test(entry.attribute('referencedData') ?? '');
    if (meansData && byId.has(id)) return byId.get(id);
    const [element, ...others] = property.document.elementsById(id);
    return others.length === 0 ? element : undefined;
  });
  return parts.every((part) => part !== undefined) ? parts : [];
}

function childrenBefore(parent: XmlElement | undefined, end: XmlElement | undefined): XmlElement[] {
  const children = parent?.children() ?? [];
  return end ? children.slice(0, children.indexOf(end)) : children;
}

const present = (...elements: (XmlElement | undefined)[]): XmlElement[] =>
  elements.filter((each) => each !== undefined);
