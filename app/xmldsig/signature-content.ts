/** Finds what a ds:Signature holds besides its own structure. Unless a reference signs it, anyone could have put it there. */
import { fromBase64 } from '../common/bytes.js';
import { Der } from '../common/der.js';
import type { XmlAttribute, XmlDocument, XmlElement } from '../xml/document.js';
import type { Pointer } from '../xml/engine.js';
import { INSTRUCTION, SCHEMA_INSTANCE, TYPE } from '../xml/nodes.js';
import { keyInfoCertificates } from './key-info.js';
import { DSIG } from './namespaces.js';
import { contentModelOf, schemaName, type ContentModel, type TextType } from './schema.js';
import { enclosingSignature } from './signature.js';

export interface SignatureContent {
  readonly parent: Pointer;
  readonly nodes: readonly Pointer[];
  readonly signature: XmlElement;
  /** A statement is for its own signature to sign, and SignedInfo is signed by that signature's value. */
  readonly place: 'statement' | 'signed-info' | 'elsewhere';
}

/** What a signer says inside a signature. */
const STATEMENTS = ['SignedProperties', 'ds:SignatureProperty', 'ds:Manifest'];

// Words are made of the letters of base64 too, but no encoder breaks its lines as short as that.
const SHORTEST_BASE64_LINE = 24;
const LONGEST_NAME = 2048;
const LONGEST_LABEL = 40;
const TOKEN = /^\S{0,2048}$/;
const DISTINGUISHED_NAME = /^(?:byName: ?)?\/?[\w.]{1,64} ?=/;

export function findSignatureContent(document: XmlDocument): SignatureContent[] {
  return document.tree.memo('signature content', () => {
    const found: SignatureContent[] = [];
    for (const signature of document.elementsNamed(DSIG, 'Signature')) search(signature, signature, 'elsewhere', found);
    return found;
  });
}

function search(
  element: XmlElement,
  signature: XmlElement,
  place: SignatureContent['place'],
  found: SignatureContent[],
): void {
  const model = contentModelOf(schemaName(element));
  const parent = element.pointer;
  const nodes = nodesOutside(model, element);
  const statements: Pointer[] = [];
  const counts = new Map<string, number>();
  for (const child of element.children()) {
    const name = schemaName(child);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    if (count > (model.children.get(name) ?? 0)) nodes.push(child.pointer);
    else if (STATEMENTS.includes(name)) statements.push(child.pointer);
    else if (name === 'ds:SignedInfo') search(child, signature, 'signed-info', found);
    else if (name !== 'ds:Signature') search(child, signature, place, found);
  }
  if (nodes.length > 0) found.push({ parent, nodes, signature, place });
  if (statements.length > 0) found.push({ parent, nodes: statements, signature, place: 'statement' });
}

/** The element's attributes, text and instructions that its model does not allow. */
function nodesOutside(model: ContentModel, element: XmlElement): Pointer[] {
  const { engine } = element.document.tree;
  const attributes = element.attributes.filter((attribute) => !isAllowed(attribute, model));
  const { looseNodes } = element;
  const mayHoldText = model.text !== undefined && looseNodes.length > 0 && element.children().length === 0;
  const isTextAllowed = mayHoldText && hasType(element, model.text!);
  return [
    ...attributes.map(({ pointer }) => pointer),
    ...looseNodes.filter((node) => !isTextAllowed || engine.get(node, TYPE) === INSTRUCTION),
  ];
}

function isAllowed({ namespace, localName, value }: XmlAttribute, model: ContentModel): boolean {
  if (namespace === SCHEMA_INSTANCE) return localName === 'type' ? TOKEN.test(value) : isListOfUris(value);
  if (/^id$/i.test(localName)) return TOKEN.test(value);
  if (namespace !== '' || !model.attributes.has(localName)) return false;
  // Real signers leave spaces in the names of files.
  const mayHaveSpaces = localName === 'PrefixList' || (localName === 'URI' && model.attributes.has('Type'));
  return mayHaveSpaces || TOKEN.test(value.replace(/; /g, ';').trim());
}

const isListOfUris = (text: string): boolean => text.split(/\s+/).every((uri) => uri === '' || /[:/.]/.test(uri));

function hasType(element: XmlElement, type: TextType): boolean {
  const text = element.text.trim();
  switch (type) {
    case 'base64':
      return isBase64(text);
    case 'der':
      return isBase64(text) && isOneDerValue(fromBase64(text));
    case 'integer':
      return /^[+-]?\d+$/.test(text);
    case 'dateTime':
      return /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)?$/.test(text);
    case 'name':
      return isDistinguishedName(text) || /^(?:byKey: ?)?[\w+/=:]+$/.test(text);
    case 'token':
      return TOKEN.test(text);
    case 'keyName':
      return TOKEN.test(text) || isDistinguishedName(text) || namesCertificateBeside(element, text);
    case 'policyLabel':
      return text.length <= LONGEST_LABEL && namesPolicy(enclosingSignature(element)!);
    case 'xpath':
      // Only the transforms of SignedInfo are run, and anywhere else an expression is free text.
      return element.parent?.parent?.parent?.is(DSIG, 'Reference') ?? false;
  }
}

function isBase64(text: string): boolean {
  const lines = text.split(/[ \t\r\n]+/);
  const isWrapped = lines.slice(1, -1).every((line) => line.length >= SHORTEST_BASE64_LINE);
  const startsWell = lines.length === 1 || lines[0]!.length >= SHORTEST_BASE64_LINE;
  return isWrapped && startsWell && /^[A-Za-z0-9+/]*={0,2}$/.test(lines.join(''));
}

/** A card pads its certificate with zeros, and some signers copy them. */
function isOneDerValue(bytes: Uint8Array): boolean {
  try {
    return bytes[0] === 0x30 && bytes.subarray(new Der(bytes).raw.length).every((byte) => byte === 0);
  } catch {
    return false;
  }
}

const isDistinguishedName = (text: string): boolean => text.length <= LONGEST_NAME && DISTINGUISHED_NAME.test(text);

/** A SignaturePolicyStore labels the syntax of its policy, and has no place in a signature that names none. */
function namesPolicy(signature: XmlElement): boolean {
  const path = [
    'ds:Object',
    'QualifyingProperties',
    'SignedProperties',
    'SignedSignatureProperties',
    'SignaturePolicyIdentifier',
    'SignaturePolicyId',
  ];
  let elements = [signature];
  for (const name of path)
    elements = elements.flatMap((each) => each.children()).filter((each) => schemaName(each) === name);
  return elements.length > 0;
}

function namesCertificateBeside(keyName: XmlElement, text: string): boolean {
  return keyInfoCertificates({ keyInfo: keyName.parent }).some(({ subject }) => subject.displayName === text);
}
