import type { Pointer } from './engine.js';
import { CHILDREN, COMMENT, CONTENT, ELEMENT, lineageOf, NEXT, TEXT, TYPE } from './nodes.js';
import type { Sink } from '../common/bytes.js';
import type { Tree } from './tree.js';

/** A node's pointer; for a namespace node, its element's pointer and its prefix. */
export type NodeKey = Pointer | `${Pointer} ${string}`;

/** A document subset (XMLDSig 4.4.3.3), as a subtree less what transforms took out of it. */
export interface NodeSet {
  readonly tree: Tree;
  /** An element or the document node. */
  readonly top: Pointer;
  readonly comments: boolean;
  /** Nodes left out with all that is inside them. */
  readonly excluded: ReadonlySet<Pointer>;
  /** Attributes, namespace nodes and elements left out on their own. Real signatures seldom have any. */
  readonly hidden: ReadonlySet<NodeKey>;
}

const NONE: ReadonlySet<never> = new Set();

export function subtree(tree: Tree, top: Pointer, comments: boolean): NodeSet {
  return { tree, top, comments, excluded: NONE, hidden: NONE };
}

/** Whether `node` is below the top and in no excluded subtree. */
export function reaches(nodes: NodeSet, node: Pointer): boolean {
  const { engine } = nodes.tree;
  if (!nodes.comments && engine.get(node, TYPE) === COMMENT) return false;
  const lineage = lineageOf(engine, node);
  return lineage.includes(nodes.top) && !lineage.some((ancestor) => nodes.excluded.has(ancestor));
}

export const isEmpty = (nodes: NodeSet): boolean => !reaches(nodes, nodes.top);

/** Keeps the same set object where it can, so that many signatures with one exclusion share their results. */
export function exclude(nodes: NodeSet, subtrees: ReadonlySet<Pointer>): NodeSet {
  const [small, large] = nodes.excluded.size <= subtrees.size ? [nodes.excluded, subtrees] : [subtrees, nodes.excluded];
  nodes.tree.budget.spendLinks(small.size);
  if ([...small].every((node) => large.has(node))) return { ...nodes, excluded: large };
  nodes.tree.budget.spendNodes(large.size);
  return { ...nodes, excluded: new Set([...large, ...small]) };
}

/** The part of `nodes` that lies in the subtree of an element or of the document node. */
export function narrow(nodes: NodeSet, top: Pointer): NodeSet {
  const { engine } = nodes.tree;
  if (lineageOf(engine, nodes.top).includes(top)) return nodes;
  return lineageOf(engine, top).includes(nodes.top) ? { ...nodes, top } : exclude(nodes, new Set([nodes.top]));
}

// In passes of canonicalisation.
const DECODING_COST = 3;

/** Streams the text nodes of a node set, as the base64 transform takes them (XMLDSig 6.6.2). */
export function writeText(nodes: NodeSet, sink: Sink): void {
  const { engine, budget } = nodes.tree;
  const visit = (parent: Pointer): void => {
    for (let node = engine.get(parent, CHILDREN); node; node = engine.get(node, NEXT)) {
      budget.spendNodes(1);
      if (nodes.excluded.has(node)) continue;
      if (engine.get(node, TYPE) === ELEMENT) visit(node);
      if (engine.get(node, TYPE) !== TEXT) continue;
      const start = engine.get(node, CONTENT);
      const text = engine.bytes.subarray(start, engine.bytes.indexOf(0, start));
      budget.spendBytes(DECODING_COST * text.length);
      sink(text);
    }
  };
  if (!isEmpty(nodes)) visit(nodes.top);
}
