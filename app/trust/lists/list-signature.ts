/** A list's signature, in the one form that ETSI TS 119 612 gives it (5.7 and annex B). */
import { equalBytes } from '../../common/bytes.js';
import type { Certificate } from '../../pki/certificate.js';
import { algorithmOf, readCanonicalization, TRANSFORM_URIS } from '../../xmldsig/algorithms.js';
import { findUnsignedContent } from '../../xmldsig/coverage.js';
import { checkIntegrity } from '../../xmldsig/integrity.js';
import { keyInfoCertificates } from '../../xmldsig/key-info.js';
import { DSIG, EXCLUSIVE_C14N } from '../../xmldsig/namespaces.js';
import { noExternalData } from '../../common/resolvers.js';
import { message } from '../../messages/message.js';
import { readSignature, type Reference, type XmlSignature } from '../../xmldsig/signature.js';
import type { XmlElement } from '../../xml/document.js';
import { assertBase64, listError } from './elements.js';

const LIST_TRANSFORMS: readonly string[] = [TRANSFORM_URIS.enveloped, EXCLUSIVE_C14N];
const BASE64_ELEMENTS = ['DigestValue', 'SignatureValue', 'X509Certificate'];

/**
 * The certificate whose signature over the list is intact. That leaves only comments and the signature element itself
 * unsigned, and the list's facts are never read from either.
 */
export async function listSigner(root: XmlElement): Promise<Certificate> {
  // Its declarations are not signed, yet they decide how the rest is read.
  if (root.document.hasDoctype) throw listError(message('trust.list.doctype'));
  const signature = readSignature(onlySignature(root));
  assertReferences(signature, root);
  assertStrongHashes(signature);
  for (const name of BASE64_ELEMENTS) signature.element.descendants(DSIG, name).forEach(assertBase64);

  const certificates = keyInfoCertificates(signature);
  const keys = certificates.map(({ spki }) => spki);
  const { integrity, references, value } = await checkIntegrity(signature, noExternalData, keys);
  if (integrity === 'broken') throw listError(message('trust.list.changed'));
  const signer = value.status === 'valid' && certificates.find(({ spki }) => equalBytes(spki, value.key));
  if (integrity !== 'intact' || !signer) {
    throw listError(message('trust.list.uncheckable'));
  }
  const [unsigned] = findUnsignedContent(signature, references);
  if (unsigned) throw listError(message('trust.list.unsigned-part', { path: unsigned }));
  return signer;
}

/** Anywhere but directly under the root, its unsigned text would become part of a value that is read. */
function onlySignature(root: XmlElement): XmlElement {
  const [element, second] = root.document.elementsNamed(DSIG, 'Signature');
  if (!element) throw listError(message('trust.list.unsigned'));
  if (second) throw listError(message('trust.list.several-signatures'));
  if (element.parent !== root) {
    throw listError(message('trust.list.misplaced-signature', { path: element.path }));
  }
  return element;
}

/** One reference takes in the whole list. No filter is run, since a filter leaves room to add to a list later. */
function assertReferences({ references }: XmlSignature, root: XmlElement): void {
  if (!references.some((reference) => isToList(reference, root))) {
    throw listError(message('trust.list.partly-signed'));
  }
  for (const reference of references) {
    const refused = reference.transforms.find(isToList(reference, root) ? isNotListTransform : isNotCanonicalization);
    if (refused) {
      throw listError(message('trust.list.transform', { algorithm: algorithmOf(refused) }));
    }
  }
}

function isToList({ uri }: Reference, root: XmlElement): boolean {
  const id = root.attribute('Id');
  return uri === '' || (id !== undefined && uri === `#${id}`);
}

const isNotListTransform = (transform: XmlElement): boolean => !LIST_TRANSFORMS.includes(algorithmOf(transform));
const isNotCanonicalization = (transform: XmlElement): boolean => !readCanonicalization(transform);

function assertStrongHashes({ scheme, references }: XmlSignature): void {
  const hashes = references.map(({ hash }) => hash);
  if (scheme && 'hash' in scheme) hashes.push(scheme.hash);
  if (hashes.includes('SHA-1')) throw listError(message('trust.list.sha1'));
}
