/** DigiDoc XML (.ddoc), Estonia's format before BDOC: a SignedDoc that holds DataFile elements and their signatures. */
import { fromBase64 } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import type { HashName } from '../webcrypto/schemes.js';
import type { XmlDocument, XmlElement } from '../xml/document.js';
import type { Pointer } from '../xml/engine.js';
import { ATTRIBUTES, listOf, namespaceOf, NS_PREFIX, walkElements } from '../xml/nodes.js';
import { isXadesNamespace } from './namespaces.js';
import { uriOfName } from '../common/resolvers.js';
import { message } from '../messages/message.js';
import type { Reference } from './signature.js';

// Versions before 1.3 have no namespace.
const NAMESPACE = /^(?:http:\/\/www\.sk\.ee\/DigiDoc\/v1\.\d\.0#)?$/;
const FORMATS = ['DIGIDOC-XML', 'SK-XML'];
const VERSIONS = ['1.1', '1.2', '1.3', '1.4'];
const HASHES: ReadonlyMap<string, HashName> = new Map([
  ['sha1', 'SHA-1'],
  ['sha256', 'SHA-256'],
  ['sha512', 'SHA-512'],
]);

function isDigiDoc({ root }: XmlDocument): boolean {
  return root.localName === 'SignedDoc' && NAMESPACE.test(root.namespace) && FORMATS.includes(formatOf(root));
}

const formatOf = (root: XmlElement): string => root.attribute('format') ?? '';

const hasKnownVersion = (root: XmlElement): boolean =>
  formatOf(root) === 'DIGIDOC-XML' && VERSIONS.includes(root.attribute('version') ?? '');

export function isDataFile({ document, localName, namespace, parent }: XmlElement): boolean {
  return localName === 'DataFile' && NAMESPACE.test(namespace) && parent === document.root && isDigiDoc(document);
}

/** The root's attributes that name the format. The format has no way to sign them, and they are no content. */
export function formatAttributesOf(document: XmlDocument): Pointer[] {
  if (!isDigiDoc(document) || !hasKnownVersion(document.root)) return [];
  const named = document.root.attributes.filter(
    ({ namespace, localName }) => namespace === '' && (localName === 'format' || localName === 'version'),
  );
  return named.map(({ pointer }) => pointer);
}

/** Version 1.0 digests a file's decoded bytes and its media type apart, which is not implemented. */
export function refuseUnknownDigiDoc(document: XmlDocument): void {
  if (!isDigiDoc(document) || hasKnownVersion(document.root)) return;
  throw new SealwrightError('ERR_UNSUPPORTED_ALGORITHM', message('xmldsig.digidoc-version'));
}

/** In the HASHCODE form a DataFile has given way to its digest, for a service that is not to see the content. */
export function refuseHashcode(element: XmlElement): void {
  if (!isDataFile(element) || element.attribute('ContentType') !== 'HASHCODE') return;
  throw new SealwrightError('ERR_DATA_MISSING', message('xmldsig.digidoc-hashcode'));
}

/**
 * DigiDoc digests an element as it is written, without the namespaces that it inherits. These are the lists of
 * prefixes to leave out; none for other formats.
 */
export function digiDocOmissions(element: XmlElement): string[][] {
  const isProperties = element.localName === 'SignedProperties' && isXadesNamespace(element.namespace);
  if (!isDataFile(element) && !(isProperties && isDigiDoc(element.document))) return [];
  const own = new Set(element.declaredPrefixes);
  const inherited = [...element.namespaces().keys()].filter((prefix) => !own.has(prefix));
  // Anyone could bind an unsigned prefix anew. Only the element's own namespace is fixed by the format.
  const used = prefixesUsedIn(element);
  if (inherited.some((prefix) => prefix !== element.prefix && used.has(prefix))) return [];
  // Some writers of 1.3 also left the namespace that they wrote on the element out of the digest.
  return own.has('') ? [inherited, [...inherited, '']] : [inherited];
}

function prefixesUsedIn({ document: { tree }, pointer }: XmlElement): ReadonlySet<string> {
  const { engine } = tree;
  return tree.memo(`prefixes ${pointer}`, () => {
    const used = new Set<string>();
    const note = (element: Pointer): void => {
      const qualified = listOf(engine, element, ATTRIBUTES).filter((attribute) => namespaceOf(engine, attribute));
      for (const node of [element, ...qualified]) used.add(namespaceOf(engine, node, NS_PREFIX));
    };
    note(pointer);
    walkElements(engine, pointer, note);
    return used;
  });
}

/** A DETACHED DataFile holds the name and digest of a separate file, as a manifest's reference does. */
export function detachedFileOf(element: XmlElement): Reference | undefined {
  // The format's own libraries spell it both ways.
  if (!isDataFile(element) || !/^DETAT?CHED$/.test(element.attribute('ContentType') ?? '')) return undefined;
  const digestType = element.attribute('DigestType') ?? '';
  return {
    element,
    id: undefined,
    uri: uriOfName(element.attribute('Filename') || 'unnamed'),
    type: undefined,
    transforms: [],
    digestUri: digestType,
    hash: HASHES.get(digestType.toLowerCase().replace('-', '')),
    digestValue: fromBase64(element.attribute('DigestValue') ?? ''),
  };
}
