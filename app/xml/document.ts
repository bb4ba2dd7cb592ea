/** A parsed XML document and its elements, as the other folders see them. */
import { fromBase64, type Bytes } from '../common/bytes.js';
import { enforceLimit } from '../common/limits.js';
import { abridged, escapeMarkup } from '../common/text.js';
import { message, type Message } from '../messages/message.js';
import { WorkBudget } from './budget.js';
import { graft, prune, type Position } from './editing.js';
import { loadEngine, type Pointer } from './engine.js';
import * as nodes from './nodes.js';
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
    return this.tree.memo('text-split-by-cdata', () => hasTextSplitByCdata(this.#input));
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
    const declaration = engine.get(node, nodes.NAMESPACE);
    if (!this.#namespaces.has(declaration)) this.#namespaces.set(declaration, nodes.namespaceOf(engine, node));
    return this.#namespaces.get(declaration)!;
  }

  /** Where an element, attribute, text or instruction is, as an XPath for people. */
  pathOf(node: Pointer): string {
    const { engine, top } = this.tree;
    const [type, parent] = [engine.get(node, nodes.TYPE), engine.get(node, nodes.PARENT)];
    if (type === nodes.ELEMENT) return this.elementAt(node).path;
    const above = parent === top ? '' : this.elementAt(parent).path;
    if (type === nodes.ATTRIBUTE) return abridged(`${above}/@${nodes.qualifiedNameOf(engine, node)}`);
    if (type === nodes.TEXT) return `${above}/text()`;
    return abridged(`${above}/processing-instruction('${nodes.localNameOf(engine, node)}')`);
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
    for (const node of nodes.listOf(this.tree.engine, element.pointer, nodes.CHILDREN)) prune(this.tree, node);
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

  #wrap(pointers: readonly Pointer[]): XmlElement[] {
    const { engine } = this.tree;
    return pointers
      .filter((node) => engine.get(node, nodes.TYPE) === nodes.ELEMENT)
      .map((node) => this.elementAt(node));
  }
}

export interface XmlAttribute {
  readonly pointer: Pointer;
  readonly namespace: string;
  readonly localName: string;
  readonly value: string;
}

// Any number of references may lead to one element, so a long list of its children is searched only once for a name.
const CHILDREN_WORTH_REMEMBERING = 64;

/**
 * An element of a parsed document. There is one object for each, so `===` compares them.
 * Reading is charged to the file's budget, so that no caller can be made to do it without end.
 */
export class XmlElement {
  readonly document: XmlDocument;
  readonly pointer: Pointer;
  readonly localName: string;
  /** The namespace URI; empty when it has none. */
  readonly namespace: string;
  #hasManyChildren = false;

  constructor(document: XmlDocument, pointer: Pointer) {
    this.document = document;
    this.pointer = pointer;
    this.localName = nodes.localNameOf(document.tree.engine, pointer);
    this.namespace = document.namespaceOf(pointer);
  }

  /** Empty when it has none. */
  get prefix(): string {
    return nodes.namespaceOf(this.document.tree.engine, this.pointer, nodes.NS_PREFIX);
  }

  /** With its prefix, as written. */
  get name(): string {
    return nodes.qualifiedNameOf(this.document.tree.engine, this.pointer);
  }

  get parent(): XmlElement | undefined {
    const { engine, top } = this.document.tree;
    const parent = engine.get(this.pointer, nodes.PARENT);
    return parent && parent !== top ? this.document.elementAt(parent) : undefined;
  }

  /** All the text inside, untrimmed. */
  get text(): string {
    return this.#textOf(this.pointer);
  }

  /** Its instructions, and its text other than white space, apart from those of its child elements. */
  get looseNodes(): Pointer[] {
    const { tree } = this.document;
    return this.#list(nodes.CHILDREN).filter(
      (node) => tree.engine.get(node, nodes.TYPE) === nodes.INSTRUCTION || tree.isNonBlankText(node),
    );
  }

  get attributes(): XmlAttribute[] {
    const { document } = this;
    const pointers = this.#list(nodes.ATTRIBUTES);
    document.tree.budget.spendNodes(pointers.length);
    return pointers.map((pointer) => ({
      pointer,
      namespace: document.namespaceOf(pointer),
      localName: nodes.localNameOf(document.tree.engine, pointer),
      value: this.#textOf(pointer),
    }));
  }

  /** The prefixes that it declares itself; the empty one for the default namespace. */
  get declaredPrefixes(): string[] {
    const { engine, budget } = this.document.tree;
    const declarations = this.#list(nodes.DECLARATIONS);
    budget.spendNodes(declarations.length);
    return declarations.map((declaration) => engine.string(engine.get(declaration, nodes.NS_PREFIX)));
  }

  /** Where it is, for people: `/Invoice/Line[2]`. A very long path lacks its middle. */
  get path(): string {
    return this.document.tree.memo(`path ${this.pointer}`, () => {
      const { parent, name } = this;
      const number = parent && parent.#childNumbers().get(this.pointer);
      return abridged(`${parent?.path ?? ''}/${name}${number ? `[${number}]` : ''}`);
    });
  }

  is(namespace: string, localName: string): boolean {
    return this.localName === localName && this.namespace === namespace;
  }

  /** The text, decoded from base64. */
  base64(): Bytes {
    return fromBase64(this.text);
  }

  attribute(localName: string, namespace = ''): string | undefined {
    const { engine } = this.document.tree;
    const found = this.#list(nodes.ATTRIBUTES).find(nodes.nameTest(engine, namespace, localName));
    return found === undefined ? undefined : this.#textOf(found);
  }

  /** The child elements: all, those of a namespace, or those of a name. */
  children(namespace?: string, localName?: string): XmlElement[] {
    const named = localName === undefined ? this.#childPointers() : this.#childPointers(namespace, localName);
    this.document.tree.budget.spendLinks(named.length);
    const all = named.map((node) => this.document.elementAt(node));
    return namespace === undefined ? all : all.filter((child) => child.namespace === namespace);
  }

  /** The first child element of that name. */
  child(namespace: string, localName: string): XmlElement | undefined {
    const [first] = this.#childPointers(namespace, localName);
    return first === undefined ? undefined : this.document.elementAt(first);
  }

  /** The elements of that name at any depth below, in document order. */
  descendants(namespace: string, localName: string): XmlElement[] {
    const { engine, budget } = this.document.tree;
    const matches = nodes.nameTest(engine, namespace, localName);
    const found: XmlElement[] = [];
    const search = (parent: Pointer): void => {
      const children = nodes.listOf(engine, parent, nodes.CHILDREN);
      budget.spendLinks(2 * children.length);
      for (const node of children) {
        if (engine.get(node, nodes.TYPE) !== nodes.ELEMENT) continue;
        if (matches(node)) found.push(this.document.elementAt(node));
        search(node);
      }
    };
    search(this.pointer);
    return found;
  }

  /** Whether `other` is this element or lies inside it. */
  contains(other: XmlElement): boolean {
    if (other.document !== this.document) return false;
    const { engine, budget } = this.document.tree;
    const lineage = nodes.lineageOf(engine, other.pointer);
    budget.spendLinks(lineage.length);
    return lineage.includes(this.pointer);
  }

  /** The namespace URIs in scope by prefix; the default one is under the empty prefix. */
  namespaces(): Map<string, string> {
    const { engine, budget } = this.document.tree;
    const namespaces = new Map<string, string>();
    for (const [prefix, declaration] of nodes.declarationsInScope(this.document.tree, this.pointer)) {
      const uri = engine.string(engine.get(declaration, nodes.NS_URI));
      budget.spendBytes(uri.length);
      namespaces.set(prefix, uri);
    }
    return namespaces;
  }

  /** Each child's place among those of its name, where there are several. */
  #childNumbers(): ReadonlyMap<Pointer, number> {
    const { tree } = this.document;
    return tree.memo(`numbers ${this.pointer}`, () => {
      const byName = new Map<string, Pointer[]>();
      for (const child of this.#childPointers()) {
        const name = nodes.qualifiedNameOf(tree.engine, child);
        const alike = byName.get(name);
        if (alike) alike.push(child);
        else byName.set(name, [child]);
      }
      const numbers = new Map<Pointer, number>();
      for (const alike of byName.values()) {
        if (alike.length > 1) alike.forEach((child, index) => numbers.set(child, index + 1));
      }
      return numbers;
    });
  }

  #childPointers(namespace = '', localName?: string): readonly Pointer[] {
    const { tree } = this.document;
    const { engine } = tree;
    const key = this.#hasManyChildren && `children:${this.pointer}:${localName ?? '*'} ${namespace}`;
    const known = key && tree.recall<Pointer[]>(key);
    if (known) return known;
    const children = this.#list(nodes.CHILDREN);
    this.#hasManyChildren = children.length > CHILDREN_WORTH_REMEMBERING;
    const elements = children.filter((node) => engine.get(node, nodes.TYPE) === nodes.ELEMENT);
    const found = localName === undefined ? elements : elements.filter(nodes.nameTest(engine, namespace, localName));
    return key ? tree.remember(key, found, () => true) : found;
  }

  #list(first: number): Pointer[] {
    const { engine, budget } = this.document.tree;
    const list = nodes.listOf(engine, this.pointer, first);
    budget.spendLinks(list.length);
    return list;
  }

  /** All the text inside an element or attribute. Comments do not cut it short. */
  #textOf(node: Pointer): string {
    const { engine, budget } = this.document.tree;
    let text = '';
    for (let child = engine.get(node, nodes.CHILDREN); child; child = engine.get(child, nodes.NEXT)) {
      const type = engine.get(child, nodes.TYPE);
      budget.spendLinks(1);
      if (type === nodes.ELEMENT) text += this.#textOf(child);
      if (type !== nodes.TEXT) continue;
      const piece = engine.string(engine.get(child, nodes.CONTENT));
      budget.spendBytes(piece.length);
      text += piece;
    }
    return text;
  }
}
