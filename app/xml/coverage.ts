import type { XmlElement } from './document.js';
import type { Pointer } from './engine.js';
import { isEmpty, reaches, type NodeKey, type NodeSet } from './node-set.js';
import * as n from './nodes.js';
import type { Tree } from './tree.js';

/** What went into a digest: a node set, or only its text. */
export interface SignedNodes {
  readonly nodes: NodeSet;
  readonly textOnly: boolean;
}

// What a mere wrapper of signed content carries.
const WRAPPER_ATTRIBUTES = /^(?:id|encoding|mimetype)$/i;
const NONE: ReadonlySet<never> = new Set();

/** Whether the element and everything in it, comments apart, went into the digest. */
export function coversWhole({ nodes, textOnly }: SignedNodes, element: XmlElement): boolean {
  nodes.tree.budget.spendNodes(1);
  if (textOnly || element.document.tree !== nodes.tree || !isReached(nodes, element.pointer)) return false;
  return !hasGapAt(nodes, element.pointer, NONE);
}

/** Says which content of one document lies outside all of some signed node sets. Comments and blank text do not count. */
export class CoverageMap {
  readonly #tree: Tree;
  readonly #ignored: ReadonlySet<Pointer>;
  readonly #byTop = new Map<Pointer, SignedNodes[]>();
  /** The signed subtrees' tops and their ancestors, as far up as an ignored element. */
  readonly #aboveTops = new Set<Pointer>();

  /** The `ignored` subtrees are passed over, unless a search starts inside one. */
  constructor(tree: Tree, signed: readonly SignedNodes[], ignored: ReadonlySet<Pointer>) {
    this.#tree = tree;
    this.#ignored = ignored;
    for (const each of signed) {
      if (each.nodes.tree !== tree || isEmpty(each.nodes)) continue;
      const sets = this.#byTop.get(each.nodes.top) ?? [];
      tree.budget.spendLinks(sets.length);
      if (!sets.some((other) => isSameSet(each, other))) sets.push(each);
      this.#byTop.set(each.nodes.top, sets);
    }
    for (let node of this.#byTop.keys()) {
      for (; node && !ignored.has(node) && !this.#aboveTops.has(node); node = tree.engine.get(node, n.PARENT)) {
        this.#aboveTops.add(node);
      }
    }
  }

  /** The outermost unsigned nodes at or below `start`: elements, attributes, text and instructions. */
  *unsigned(start: Pointer): Generator<Pointer> {
    const inherited = this.#setsReaching(start).filter(({ nodes }) => nodes.top !== start);
    yield* this.#search(start, inherited);
  }

  /** Whether the node lies in a signed subtree, of which perhaps only the text is signed. */
  reaches(node: Pointer): boolean {
    return this.#setsReaching(node).length > 0;
  }

  /** Whether this very tag or comment went into a digest. */
  signsMarkup(node: Pointer): boolean {
    return this.#setsReaching(node).some(({ nodes, textOnly }) => !textOnly && !nodes.hidden.has(node));
  }

  /** Whether one digest took in the element with all that it holds. */
  signsWhole(element: Pointer): boolean {
    return this.#setsReaching(element).some(({ nodes, textOnly }) => !textOnly && !hasGapAt(nodes, element, NONE));
  }

  /** Whether a reference names this element. */
  startsAt(element: Pointer): boolean {
    return this.#byTop.has(element);
  }

  #setsReaching(node: Pointer): SignedNodes[] {
    const lineage = n.lineageOf(this.#tree.engine, node);
    this.#tree.budget.spendNodes(1);
    this.#tree.budget.spendLinks(lineage.length);
    return lineage.flatMap((each) => this.#byTop.get(each) ?? []).filter(({ nodes }) => isReached(nodes, node));
  }

  *#search(node: Pointer, inherited: readonly SignedNodes[]): Generator<Pointer> {
    const tree = this.#tree;
    const { engine } = tree;
    const type = engine.get(node, n.TYPE);
    tree.budget.spendLinks(4);
    if (type === n.COMMENT || type === n.DOCTYPE || (type === n.TEXT && !tree.isNonBlankText(node))) return;
    const active = [...inherited, ...(this.#byTop.get(node) ?? [])].filter(({ nodes }) => !nodes.excluded.has(node));
    tree.budget.spendNodes(1 + active.length);
    const markup = active.filter(({ textOnly }) => !textOnly).map(({ nodes }) => nodes);
    const isWhollySigned =
      type === n.TEXT ? active.length > 0 : markup.some((nodes) => !hasGapAt(nodes, node, this.#ignored));
    if (isWhollySigned) return;
    const mayHoldSignedOrIgnored =
      active.length > 0 || this.#aboveTops.has(node) || withAncestors(tree, this.#ignored, NONE).has(node);
    const needsSearching = type === n.DOCUMENT || (type === n.ELEMENT && mayHoldSignedOrIgnored);
    if (!needsSearching) return yield node;
    if (type === n.ELEMENT) yield* this.#searchTag(node, markup, active.length > 0);
    for (let child = engine.get(node, n.CHILDREN); child; child = engine.get(child, n.NEXT)) {
      if (!this.#ignored.has(child)) yield* this.#search(child, active);
    }
  }

  *#searchTag(element: Pointer, markup: readonly NodeSet[], inSigned: boolean): Generator<Pointer> {
    const { engine } = this.#tree;
    const isSigned = (key: NodeKey): boolean => markup.some(({ hidden }) => !hidden.has(key));
    const prefix = n.namespaceOf(engine, element, n.NS_PREFIX);
    const tagSigned = isSigned(element) && isSigned(`${element} ${prefix}`);
    if (!tagSigned) {
      const lacksOnlyItsNamespace = isSigned(element);
      if (lacksOnlyItsNamespace || !this.#onlyPackages(element, inSigned)) return yield element;
    }
    for (const attribute of n.listOf(engine, element, n.ATTRIBUTES)) {
      this.#tree.budget.spendNodes(1 + markup.length);
      const incidental =
        n.namespaceOf(engine, attribute) === n.SCHEMA_INSTANCE ||
        WRAPPER_ATTRIBUTES.test(n.localNameOf(engine, attribute));
      if (!isSigned(attribute) && (tagSigned || !incidental)) yield attribute;
    }
  }

  /**
   * An unsigned tag around signed content can change its meaning, as <Cancelled> would. It is mere packaging only
   * when it holds base64 text, or signatures alone, or is the root that keeps data and a signature side by side.
   */
  #onlyPackages(element: Pointer, inSigned: boolean): boolean {
    const { engine, root } = this.#tree;
    if (this.#byTop.get(element)?.some(({ textOnly }) => textOnly)) return true;
    if (!inSigned && !this.#aboveTops.has(element)) return true;
    const isBeside = (signature: Pointer): boolean =>
      !n
        .lineageOf(engine, signature)
        .slice(1, -1)
        .some((ancestor) => this.#byTop.has(ancestor));
    return element === root && [...this.#ignored].some(isBeside);
  }
}

function isSameSet(a: SignedNodes, b: SignedNodes): boolean {
  const { comments, excluded, hidden } = a.nodes;
  return (
    a.textOnly === b.textOnly &&
    comments === b.nodes.comments &&
    excluded === b.nodes.excluded &&
    hidden === b.nodes.hidden
  );
}

function isReached(nodes: NodeSet, node: Pointer): boolean {
  nodes.tree.budget.spendLinks(2 * n.lineageOf(nodes.tree.engine, node).length);
  return reaches(nodes, node);
}

function hasGapAt({ tree, excluded, hidden }: NodeSet, node: Pointer, ignored: ReadonlySet<Pointer>): boolean {
  return withAncestors(tree, excluded, ignored).has(node) || withAncestors(tree, hidden, NONE).has(node);
}

// The keys are the sets themselves, which the signatures of one document mostly share.
const knownAncestors = new WeakMap<object, WeakMap<object, ReadonlySet<Pointer>>>();

/** The given nodes and all their ancestors, leaving out comments and the `ignored`. */
function withAncestors(tree: Tree, keys: ReadonlySet<NodeKey>, ignored: ReadonlySet<Pointer>): ReadonlySet<Pointer> {
  if (keys.size === 0) return NONE;
  const known = knownAncestors.get(keys)?.get(ignored);
  if (known) return known;
  const { engine } = tree;
  const found = new Set<Pointer>();
  for (const key of keys) {
    let node = typeof key === 'number' ? key : parseInt(key);
    if (ignored.has(node) || engine.get(node, n.TYPE) === n.COMMENT) continue;
    for (; node && !found.has(node); node = engine.get(node, n.PARENT)) found.add(node);
  }
  knownAncestors.set(keys, (knownAncestors.get(keys) ?? new WeakMap()).set(ignored, found));
  return found;
}
