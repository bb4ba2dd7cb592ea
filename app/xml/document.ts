import type { Bytes } from '../common/bytes.js';
import { enforceLimit } from '../common/limits.js';
import { abridged, escapeMarkup } from '../common/text.js';
import { message, type Message } from '../messages/message.js';
import { WorkBudget } from './budget.js';
import { graft, prune, type Position } from './editing.js';
import { XmlElement } from './element.js';
import { loadEngine, type Pointer } from './engine.js';
import {
  ATTRIBUTE,
  CHILDREN,
  ELEMENT,
  listOf,
  localNameOf,
  NAMESPACE,
  namespaceOf,
  PARENT,
  qualifiedNameOf,
  TEXT,
  TYPE,
} from './nodes.js';
import { writeDocument } from './output.js';
import { declaresDefaultAttributes, type Purpose } from './parser.js';
import { hasTextSplitByCdata } from './split-text.js';
import { Tree } from './tree.js';
import { selectNodes } from './xpath.js';

// In passes of canonicalisation.
const PARSING_COST = 6;

/**
 * Parses untrusted XML in any encoding; `name` is what messages call it. Dispose of the result.
 * Throws ERR_XML_MALFORMED (with line and column), ERR_XML_ENCODING, ERR_XML_EXTERNAL_ENTITY, ERR_EMPTY_FILE or ERR_LIMIT.
 * The signature files of one container share a `budget`.
 */
export function parseXml(
  bytes: Uint8Array,
  name: string | Message = message('xml.name.document'),
  budget = new WorkBudget(),
  purpose: Purpose = 'signing',
): Promise<XmlDocument> {
  budget.allow(bytes, bytes.length);
  return parseTransformInput(bytes, name, budget, purpose);
}

/** Parses octets that a reference led to, at the expense of the file that holds the reference. */
export async function parseTransformInput(
  bytes: Uint8Array,
  name: string | Message,
  budget: WorkBudget,
  purpose: Purpose = 'verifying',
): Promise<XmlDocument> {
  enforceLimit('xmlBytes', bytes.length);
  budget.spendBytes(PARSING_COST * bytes.length);
  return new XmlDocument(new Tree(await loadEngine(), bytes, name, budget, purpose), bytes);
}

/** Parses, lends the document to `borrower`, and disposes of it. */
export async function withXml<T>(
  bytes: Uint8Array,
  name: string | Message,
  borrower: (document: XmlDocument) => T | Promise<T>,
): Promise<T> {
  const document = await parseXml(bytes, name);
  try {
    return await borrower(document);
  } finally {
    document.dispose();
  }
}

/** A parsed document. Content can be added to it, but what was in the input cannot be changed. */
export class XmlDocument {
  readonly tree: Tree;
  readonly #input: Uint8Array;
  readonly #elements = new Map<Pointer, XmlElement>();
  readonly #namespaces = new Map<Pointer, string>();

  constructor(tree: Tree, input: Uint8Array) {
    this.tree = tree;
    this.#input = input;
  }

  get root(): XmlElement {
    return this.elementAt(this.tree.root);
  }

  /** Validators such as DSS refuse any document that has one. */
  get hasDoctype(): boolean {
    return this.tree.engine.lib._xmlGetIntSubset(this.tree.top) !== 0;
  }

  /** Canonical XML drops the bounds of a CDATA section, so anyone can add them, and some programs stop reading there. */
  get hasTextSplitByCdata(): boolean {
    return this.tree.memo('text split by CDATA', () => hasTextSplitByCdata(this.#input));
  }

  /** Canonical XML includes such attributes and xmlsec1 leaves them out, so no signature suits both. */
  get hasDefaultAttributes(): boolean {
    return declaresDefaultAttributes(this.tree.engine, this.tree.top);
  }

  elementAt(pointer: Pointer): XmlElement {
    let element = this.#elements.get(pointer);
    if (!element) {
      element = new XmlElement(this, pointer);
      this.#elements.set(pointer, element);
    }
    return element;
  }

  /** The namespace URI of an element or attribute. All that use one declaration share one string. */
  namespaceOf(node: Pointer): string {
    const { engine } = this.tree;
    const declaration = engine.get(node, NAMESPACE);
    if (!this.#namespaces.has(declaration)) this.#namespaces.set(declaration, namespaceOf(engine, node));
    return this.#namespaces.get(declaration)!;
  }

  /** Where an element, attribute, text or instruction is, as an XPath for people. */
  pathOf(node: Pointer): string {
    const { engine, top } = this.tree;
    const [type, parent] = [engine.get(node, TYPE), engine.get(node, PARENT)];
    if (type === ELEMENT) return this.elementAt(node).path;
    const above = parent === top ? '' : this.elementAt(parent).path;
    if (type === ATTRIBUTE) return abridged(`${above}/@${qualifiedNameOf(engine, node)}`);
    if (type === TEXT) return `${above}/text()`;
    return abridged(`${above}/processing-instruction('${localNameOf(engine, node)}')`);
  }

  /** In document order, the root included. */
  elementsNamed(namespace: string, localName: string): XmlElement[] {
    return this.#wrap([...this.tree.named(namespace, localName)]);
  }

  /** The elements whose Id, ID, id or xml:id is `id`. It stops at two, which means that the ID cannot be relied on. */
  elementsById(id: string): XmlElement[] {
    return this.#wrap(this.tree.withId(id));
  }

  /** The elements that an XPath 1.0 expression selects. The root's prefixes apply too. Throws ERR_XPATH. */
  select(expression: string, namespaces: Readonly<Record<string, string>> = {}): XmlElement[] {
    const scope = new Map([...this.root.namespaces(), ...Object.entries(namespaces)]);
    const { subtrees } = selectNodes(this.tree, { expression, namespaces: scope });
    return this.#wrap([...subtrees]);
  }

  /**
   * Adds XML content, which may use the prefixes in scope, and returns its top elements. They are read and
   * canonicalised in their final position like any other, and can themselves be inserted into.
   */
  insert(target: XmlElement, position: Position, xml: string): XmlElement[] {
    this.tree.budget.allow({}, xml.length);
    return this.#wrap(graft(this.tree, target.pointer, position, xml));
  }

  /** Sets the text of an element that was inserted or is empty. */
  setText(element: XmlElement, text: string): void {
    for (const node of listOf(this.tree.engine, element.pointer, CHILDREN)) prune(this.tree, node);
    this.insert(element, 'append', escapeMarkup(text));
  }

  /** Takes back an inserted element, or one inside it. */
  remove(element: XmlElement): void {
    prune(this.tree, element.pointer);
  }

  /** Every byte of the input, with what was inserted in the input's encoding. It parses to this very document. */
  toBytes(): Bytes {
    return writeDocument(this.tree, this.#input);
  }

  dispose(): void {
    this.tree.free();
    this.#elements.clear();
  }

  #wrap(nodes: readonly Pointer[]): XmlElement[] {
    const { engine } = this.tree;
    return nodes.filter((node) => engine.get(node, TYPE) === ELEMENT).map((node) => this.elementAt(node));
  }
}
