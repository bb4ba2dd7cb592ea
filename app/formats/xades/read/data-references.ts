import { equalBytes } from '../../../common/bytes.js';
import { coversWhole } from '../../../xml/coverage.js';
import type { XmlElement } from '../../../xml/document.js';
import { isEmpty } from '../../../xml/node-set.js';
import { covers } from '../../../xmldsig/coverage.js';
import { DSIG } from '../../../xmldsig/namespaces.js';
import { selectsNothing } from '../../../xmldsig/reference-data.js';
import type { ExternalReference } from '../../../signature/detached-data.js';
import { isSameDocument } from '../../../xmldsig/dereference.js';
import { detachedFileOf } from '../../../xmldsig/digidoc.js';
import { checkManifest, checkReference, type ReferenceResult } from '../../../xmldsig/references.js';
import { holdsNoContent } from '../../../xmldsig/selection.js';
import { enclosingSignature, readReferences, type XmlSignature } from '../../../xmldsig/signature.js';
import { isPropertiesReference } from './properties.js';
import type { Xades } from './xades.js';

const ABOUT_THE_SIGNATURE = ['KeyInfo', 'X509Data', 'SignatureProperties', 'SignatureProperty'];

/** The references to what was signed, leaving out those to the signature's own properties and key. */
export function dataReferences({ references, signature }: Xades): ReferenceResult[] {
  return references.filter((result) => {
    if (isPropertiesReference(result)) return false;
    if (result.target?.kind !== 'element') return true;
    const { element } = result.target;
    const isOwn = enclosingSignature(element) === signature.element;
    return !(isOwn && element.namespace === DSIG && ABOUT_THE_SIGNATURE.includes(element.localName));
  });
}

/** Those of its references, and of its manifests' references, that point outside the document. */
export function externalReferences({ element, references }: XmlSignature): ExternalReference[] {
  const manifests = element.children(DSIG, 'Object').flatMap((object) => object.children(DSIG, 'Manifest'));
  return [...references, ...manifests.flatMap(readReferences)]
    .filter(({ uri }) => !isSameDocument(uri))
    .map(({ uri, hash, digestValue }) => ({ uri, hash, value: digestValue }));
}

/** A manifest may list further manifests, and itself. A DigiDoc's detached DataFile is a manifest of one file. */
export async function followManifests(
  { references, resolver }: Xades,
  count: (entries: number) => void,
): Promise<ReferenceResult[]> {
  const results = [...references];
  const seen = new Set<XmlElement>();
  for (const result of results) {
    const { target } = result;
    // The file's digest is in attributes, which a reference to the element's text alone does not sign.
    const detachedFile = target?.kind === 'element' && covers(target, target.element) && detachedFileOf(target.element);
    if (detachedFile) {
      count(1);
      results.push(await checkReference(detachedFile, resolver));
    }
    for (const manifest of manifestsOf(result).filter((each) => !seen.has(each))) {
      seen.add(manifest);
      const entries = await checkManifest(manifest, resolver);
      count(entries.length);
      results.push(...entries);
    }
  }
  return results.slice(references.length);
}

/** The ds:Manifest elements that a reference signs whole, directly or as the content of a ds:Object. */
export function manifestsOf({ target }: ReferenceResult): XmlElement[] {
  if (target?.kind !== 'element') return [];
  const { element } = target;
  const candidates = element.is(DSIG, 'Object') ? element.children(DSIG, 'Manifest') : [element];
  return candidates.filter((each) => each.is(DSIG, 'Manifest') && covers(target, each));
}

/** False when its references lead only to its own parts, to lists of nothing, or through filters that keep nothing. */
export function signsContent(xades: Xades, manifestEntries: readonly ReferenceResult[]): boolean {
  return [...dataReferences(xades), ...manifestEntries].some(({ target }) => !target || !selectsNothing(target));
}

/** Whether it leads to an element that holds an empty file. */
export function isToEmptyFile({ target }: ReferenceResult): boolean {
  if (target?.kind !== 'element' || target.emptied || !target.signed || isEmpty(target.signed.nodes)) return false;
  const { element } = target;
  const canHoldFile = element.is(DSIG, 'Object') || !enclosingSignature(element);
  return canHoldFile && !element.is(DSIG, 'Manifest') && holdsNoContent(element);
}

/** The ds:Signature whose value a reference signs, which is what makes a counter-signature (EN 319 132-1, 5.2.7). */
export function countersignedBy({ target }: ReferenceResult): XmlElement | undefined {
  if (target?.kind !== 'element' || target.element.namespace !== DSIG) return undefined;
  const { element } = target;
  if (element.localName === 'SignatureValue') {
    const nodes = target.signed?.nodes;
    const keepsText = nodes && coversWhole({ nodes, textOnly: false }, element);
    return keepsText && element.parent?.is(DSIG, 'Signature') ? element.parent : undefined;
  }
  const value = element.localName === 'Signature' ? element.child(DSIG, 'SignatureValue') : undefined;
  return value && covers(target, value) ? element : undefined;
}

/** Whether KeyInfo is signed and holds the signing certificate: the other way in which XAdES binds it. */
export function isKeyInfoSigned({ signature: { keyInfo }, references, certificate }: Xades): boolean {
  const holder = keyInfo
    ?.descendants(DSIG, 'X509Certificate')
    .find((each) => certificate && equalBytes(each.base64(), certificate.der));
  return holder !== undefined && references.some(({ target }) => covers(target, holder));
}
