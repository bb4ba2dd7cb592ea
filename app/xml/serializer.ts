import { inheritedAttributes, sortAttributes } from './attributes.js';
import type { Engine, Pointer } from './engine.js';
import { IN_ATTRIBUTE, IN_TEXT, MarkupWriter, VERBATIM } from './markup-writer.js';
import { NamespaceScope, refuseRelative, type Binding } from './namespace-scope.js';
import { isEmpty, type NodeSet } from './node-set.js';
import * as n from './nodes.js';
import type { Sink } from '../common/bytes.js';

/** A canonicalisation algorithm with its parameter. */
export interface Canonicalization {
  readonly kind: 'c14n-1.0' | 'c14n-1.1' | 'exclusive';
  readonly comments: boolean;
  /** The InclusiveNamespaces PrefixList of exclusive canonicalisation; `#default` is the default namespace. */
  readonly prefixes?: readonly string[];
  /** Prefixes that the top element is written without. No standard has this, but some signers' digests are so made. */
  readonly omitted?: readonly string[];
}

/** `as-is` is canonical form, except that namespaces are declared where the document declares them. */
type Form = Canonicalization | 'as-is';

const [LESS, GREATER, SLASH, SPACE, COLON, EQUALS, QUOTE] = [0x3c, 0x3e, 0x2f, 0x20, 0x3a, 0x3d, 0x22];
const [XMLNS, XMLNS_PREFIXED] = [Buffer.from(' xmlns'), Buffer.from(' xmlns:')];
const NODE_COST = 8;

/**
 * Writes a subtree less its excluded subtrees, and returns the work done besides writing, in bytes. It visits only
 * what it writes, where libxml2 would visit the whole document, and every namespace in scope at every element.
 */
export function serialize(nodes: NodeSet, form: Form, sink: Sink): number {
  return isEmpty(nodes) ? 0 : new Serializer(nodes, form, sink).run() * NODE_COST;
}

class Serializer {
  readonly #nodes: NodeSet;
  readonly #excluded: ReadonlySet<Pointer> | undefined;
  readonly #engine: Engine;
  readonly #words: Int32Array;
  readonly #out: MarkupWriter;
  readonly #scope: NamespaceScope;
  readonly #kind: Canonicalization['kind'] | 'as-is';
  readonly #comments: boolean;
  readonly #inclusivePrefixes: ReadonlySet<string>;
  readonly #omitted: readonly string[];
  /** Of the start tag being written. */
  readonly #attributes: Pointer[] = [];
  readonly #declarations: Binding[] = [];
  #visited = 0;

  constructor(nodes: NodeSet, form: Form, sink: Sink) {
    this.#nodes = nodes;
    this.#excluded = nodes.excluded.size > 0 ? nodes.excluded : undefined;
    this.#engine = nodes.tree.engine;
    this.#words = this.#engine.lib.HEAP32;
    this.#out = new MarkupWriter(this.#engine.lib.HEAPU8, sink);
    this.#scope = new NamespaceScope(this.#engine);
    this.#kind = form === 'as-is' ? form : form.kind;
    this.#comments = nodes.comments && (form === 'as-is' || form.comments);
    this.#omitted = form === 'as-is' ? [] : (form.omitted ?? []);
    const prefixes = form === 'as-is' ? [] : (form.prefixes ?? []);
    this.#inclusivePrefixes = new Set(
      prefixes.map((name) => (name === '#default' ? '' : Buffer.from(name).toString('latin1'))),
    );
  }

  run(): number {
    const { top, tree } = this.#nodes;
    if (top === tree.top) this.#document();
    else this.#node(top);
    this.#out.end();
    return this.#visited;
  }

  #get(node: Pointer, offset: number): number {
    return this.#words[(node + offset) >> 2]!;
  }

  #document(): void {
    const { tree, excluded } = this.#nodes;
    let afterRoot = false;
    for (const node of n.listOf(this.#engine, tree.top, n.CHILDREN)) {
      const type = this.#get(node, n.TYPE);
      const ownLine = !excluded.has(node) && (type === n.INSTRUCTION || (type === n.COMMENT && this.#comments));
      if (ownLine && afterRoot) this.#out.ascii('\n');
      this.#node(node);
      if (ownLine && !afterRoot) this.#out.ascii('\n');
      afterRoot ||= node === tree.root;
    }
  }

  #node(node: Pointer): void {
    this.#visited++;
    if (this.#excluded?.has(node)) return;
    const type = this.#get(node, n.TYPE);
    if (type === n.TEXT) this.#out.copy(this.#get(node, n.CONTENT), IN_TEXT);
    else if (type === n.ELEMENT) this.#element(node);
    else if (type === n.INSTRUCTION || (type === n.COMMENT && this.#comments)) this.#remark(node, type === n.COMMENT);
  }

  #remark(node: Pointer, isComment: boolean): void {
    const out = this.#out;
    const content = this.#get(node, n.CONTENT);
    out.ascii(isComment ? '<!--' : '<?');
    if (!isComment) out.copy(this.#get(node, n.NAME), VERBATIM);
    if (!isComment && content && this.#engine.bytes[content]) out.byte(SPACE);
    out.copy(content, VERBATIM);
    out.ascii(isComment ? '-->' : '?>');
  }

  #element(element: Pointer): void {
    const out = this.#out;
    const mark = this.#scope.mark;
    out.byte(LESS);
    this.#name(element);
    const count = this.#gatherAttributes(element);
    this.#gatherDeclarations(element, count);
    if (this.#declarations.length > 0) this.#writeDeclarations();
    for (let i = 0; i < count; i++) this.#attribute(this.#attributes[i]!);
    out.byte(GREATER);
    for (let child = this.#get(element, n.CHILDREN); child; child = this.#get(child, n.NEXT)) this.#node(child);
    out.byte(LESS);
    out.byte(SLASH);
    this.#name(element);
    out.byte(GREATER);
    this.#scope.restore(mark);
  }

  #name(node: Pointer): void {
    const namespace = this.#get(node, n.NAMESPACE);
    const prefix = namespace && this.#get(namespace, n.NS_PREFIX);
    if (prefix) {
      this.#out.copy(prefix, VERBATIM);
      this.#out.byte(COLON);
    }
    this.#out.copy(this.#get(node, n.NAME), VERBATIM);
  }

  #attribute(attribute: Pointer): void {
    const out = this.#out;
    out.byte(SPACE);
    this.#name(attribute);
    out.byte(EQUALS);
    out.byte(QUOTE);
    for (let text = this.#get(attribute, n.CHILDREN); text; text = this.#get(text, n.NEXT)) {
      out.copy(this.#get(text, n.CONTENT), IN_ATTRIBUTE);
    }
    out.byte(QUOTE);
  }

  /** Fills the start of `#attributes` in canonical order, and returns how many there are. */
  #gatherAttributes(element: Pointer): number {
    const attributes = this.#attributes;
    let count = 0;
    for (let node = this.#get(element, n.ATTRIBUTES); node; node = this.#get(node, n.NEXT)) attributes[count++] = node;
    if (element === this.#nodes.top && (this.#kind === 'c14n-1.0' || this.#kind === 'c14n-1.1')) {
      for (const node of inheritedAttributes(this.#nodes.tree, element, this.#kind)) attributes[count++] = node;
    }
    if (count <= 1) return count;
    sortAttributes(this.#engine, attributes, count);
    for (let i = 0; i < count; i++) {
      // Sorting compares the names of their namespaces, which are not written here.
      const namespace = this.#get(attributes[i]!, n.NAMESPACE);
      if (namespace) this.#visited += this.#scope.binding(namespace).uri.length / NODE_COST;
    }
    return count;
  }

  #gatherDeclarations(element: Pointer, attributeCount: number): void {
    if (element === this.#nodes.top && this.#kind !== 'as-is') {
      const inScope = n.declarationsInScope(this.#nodes.tree, element);
      for (const prefix of this.#omitted) inScope.delete(prefix);
      const own = new Set(n.listOf(this.#engine, element, n.DECLARATIONS));
      for (const declaration of inScope.values()) this.#declared(declaration, !own.has(declaration));
    } else {
      for (let node = this.#get(element, n.DECLARATIONS); node; node = this.#get(node, n.NS_NEXT)) this.#declared(node);
    }
    if (this.#kind !== 'exclusive') return;
    // Exclusive XML Canonicalization, section 3: a namespace is written where it is visibly utilised.
    this.#need(this.#scope.binding(this.#get(element, n.NAMESPACE)));
    for (let i = 0; i < attributeCount; i++) {
      const namespace = this.#get(this.#attributes[i]!, n.NAMESPACE);
      if (namespace) this.#need(this.#scope.binding(namespace));
    }
  }

  /** Like Santuario, it lets pass a relative name that is declared outside what is signed. */
  #declared(declaration: Pointer, inherited = false): void {
    this.#visited += NODE_COST;
    const binding = this.#scope.binding(declaration);
    if (this.#kind === 'as-is') return void this.#declarations.push(binding);
    if (!inherited) refuseRelative(binding, this.#nodes.tree.name);
    if (this.#kind !== 'exclusive' || this.#inclusivePrefixes.has(binding.prefix)) this.#need(binding);
  }

  #need(binding: Binding): void {
    if (this.#scope.declare(binding)) this.#declarations.push(binding);
  }

  #writeDeclarations(): void {
    const out = this.#out;
    const declarations = this.#declarations;
    if (declarations.length > 1) declarations.sort((a, b) => (a.prefix < b.prefix ? 1 : -1));
    for (let binding = declarations.pop(); binding; binding = declarations.pop()) {
      out.bytes(binding.prefixAddress ? XMLNS_PREFIXED : XMLNS);
      out.copy(binding.prefixAddress, VERBATIM);
      out.byte(EQUALS);
      out.byte(QUOTE);
      out.copy(binding.uriAddress, IN_ATTRIBUTE);
      out.byte(QUOTE);
    }
  }
}
