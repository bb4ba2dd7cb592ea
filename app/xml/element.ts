import { fromBase64, type Bytes } from '../common/bytes.js';
import { abridged } from '../common/text.js';
import type { XmlDocument } from './document.js';
import type { Pointer } from './engine.js';
import * as nodes from './nodes.js';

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
    const key = this.#hasManyChildren && `children ${this.pointer} ${localName ?? '*'} ${namespace}`;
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
