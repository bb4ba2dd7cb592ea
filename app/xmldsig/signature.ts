import type { Bytes } from '../common/bytes.js';
import { enforceLimit } from '../common/limits.js';
import { message, type Message } from '../messages/message.js';
import type { HashName, SignatureScheme } from '../webcrypto/schemes.js';
import type { Canonicalization } from '../xml/c14n.js';
import type { XmlDocument, XmlElement } from '../xml/document.js';
import { algorithmOf, hashByUri, readCanonicalization, readSignatureScheme } from './algorithms.js';
import { DSIG } from './namespaces.js';

/** A ds:Reference, of SignedInfo or of a ds:Manifest. */
export interface Reference {
  readonly element: XmlElement;
  readonly id: string | undefined;
  /** Undefined when the attribute is absent, which is not the same as empty. */
  readonly uri: string | undefined;
  readonly type: string | undefined;
  readonly transforms: readonly XmlElement[];
  readonly digestUri: string;
  /** Undefined when the digest algorithm is not supported. */
  readonly hash: HashName | undefined;
  readonly digestValue: Bytes;
}

/** A ds:Signature as it stood when it was read. */
export interface XmlSignature {
  readonly element: XmlElement;
  readonly id: string | undefined;
  /** Why it is not a signature as XMLDSig defines one. Its other fields then hold what could be read. */
  readonly fault: Message | undefined;
  readonly signedInfo: XmlElement | undefined;
  readonly canonicalizationUri: string;
  /** Undefined when not supported, like `scheme`. */
  readonly canonicalization: Canonicalization | undefined;
  readonly methodUri: string;
  readonly scheme: SignatureScheme | undefined;
  readonly references: readonly Reference[];
  readonly signatureValue: XmlElement | undefined;
  readonly keyInfo: XmlElement | undefined;
  readonly objects: readonly XmlElement[];
}

/** How often each child may occur. With one too many, two programs could each read a different one. */
const STRUCTURE: Readonly<Record<string, Readonly<Record<string, readonly [least: number, most: number]>>>> = {
  Signature: { SignedInfo: [1, 1], SignatureValue: [1, 1], KeyInfo: [0, 1] },
  SignedInfo: { CanonicalizationMethod: [1, 1], SignatureMethod: [1, 1], Reference: [1, Infinity] },
  Reference: { Transforms: [0, 1], DigestMethod: [1, 1], DigestValue: [1, 1] },
};

/** Every ds:Signature in document order, counter-signatures included. */
export function findSignatures(document: XmlDocument): XmlSignature[] {
  const elements = document.elementsNamed(DSIG, 'Signature');
  enforceLimit('signatures', elements.length);
  let references = 0;
  return elements.map((element) => {
    const signature = readSignature(element);
    references += signature.references.length;
    enforceLimit('references', references);
    return signature;
  });
}

export function readSignature(element: XmlElement): XmlSignature {
  const signedInfo = element.child(DSIG, 'SignedInfo');
  const canonicalization = signedInfo?.child(DSIG, 'CanonicalizationMethod');
  const method = signedInfo?.child(DSIG, 'SignatureMethod');
  const references = signedInfo ? readReferences(signedInfo) : [];
  const parts = [element, ...(signedInfo ? [signedInfo] : []), ...references.map((reference) => reference.element)];
  return {
    element,
    id: element.attribute('Id'),
    fault: parts.map(structureFault).find(Boolean),
    signedInfo,
    canonicalizationUri: algorithmOf(canonicalization),
    canonicalization: canonicalization && readCanonicalization(canonicalization),
    methodUri: algorithmOf(method),
    scheme: method && readSignatureScheme(method),
    references,
    signatureValue: element.child(DSIG, 'SignatureValue'),
    keyInfo: element.child(DSIG, 'KeyInfo'),
    objects: element.children(DSIG, 'Object'),
  };
}

/** The references of a SignedInfo or a ds:Manifest. */
export function readReferences(parent: XmlElement): Reference[] {
  const elements = parent.children(DSIG, 'Reference');
  enforceLimit('references', elements.length);
  return elements.map(readReference);
}

function readReference(element: XmlElement): Reference {
  const transforms = element.child(DSIG, 'Transforms')?.children(DSIG, 'Transform') ?? [];
  enforceLimit('transforms', transforms.length);
  const digestUri = algorithmOf(element.child(DSIG, 'DigestMethod'));
  return {
    element,
    id: element.attribute('Id'),
    uri: element.attribute('URI'),
    type: element.attribute('Type'),
    transforms,
    digestUri,
    hash: hashByUri(digestUri),
    digestValue: element.child(DSIG, 'DigestValue')?.base64() ?? new Uint8Array(),
  };
}

/** The nearest ds:Signature around an element. */
export function enclosingSignature(element: XmlElement): XmlElement | undefined {
  let ancestor = element.parent;
  while (ancestor && !ancestor.is(DSIG, 'Signature')) ancestor = ancestor.parent;
  return ancestor;
}

function structureFault(element: XmlElement): Message | undefined {
  const children = element.children(DSIG);
  for (const [name, [least, most]] of Object.entries(STRUCTURE[element.localName]!)) {
    const count = children.filter((child) => child.localName === name).length;
    if (count < least) return message('xmldsig.missing-child', { parent: element.localName, child: name });
    if (count > most) return message('xmldsig.repeated-child', { parent: element.localName, child: name });
  }
  return undefined;
}
