import { enforceLimit } from '../common/limits.js';
import type { Pointer } from './engine.js';
import { exclude, isEmpty, narrow, type NodeKey, type NodeSet } from './node-set.js';
import * as n from './nodes.js';
import { selectNodes, withNodeTest, type Selection, type XPath } from './xpath.js';

export interface FilterStep {
  readonly operation: 'intersect' | 'subtract' | 'union';
  readonly xpath: XPath;
}

/** `node` is a namespace declaration when `key` is a string; `owner` is the element of an attribute or namespace. */
type Keep = (key: NodeKey, node: Pointer, owner: Pointer) => boolean;

// The two idioms that leave out whole elements: any of a name, or the one of that name around the expression.
const OUTSIDE_ANY = /^not\(ancestor-or-self::([\w.-]+):([\w.-]+)\)$/;
const OUTSIDE_OWN =
  /^count\(ancestor-or-self::([\w.-]+):([\w.-]+)\|here\(\)\/ancestor::\1:\2\[1\]\)>count\(ancestor-or-self::\1:\2\)$/;
// The first again, as written by those who have no prefix at hand.
const OUTSIDE_BY_NAME = /^not\(ancestor-or-self::(\*\[(?:local-)?name\(\)= ?(['"])[\w.:-]+\2\])\)$/;
const NAMESPACE_NODE_BYTES = 24;
// In steps from one node to the next. Namespace nodes count less: an ordinary document has dozens on each element.
const TEST_COST = 3;

/** The XPath transform (XMLDSig 6.6.3): keeps the nodes for which the expression is true. */
export function filterByXPath(nodes: NodeSet, xpath: XPath): NodeSet {
  const { tree } = nodes;
  const { engine } = tree;
  enforceLimit('xpathLength', xpath.expression.length);
  const idiom = xpath.expression
    .replace(/\s+/g, ' ')
    .replace(/ ?([()|>[\]/]) ?/g, '$1')
    .trim();
  const [, prefix = '', localName] = OUTSIDE_ANY.exec(idiom) ?? OUTSIDE_OWN.exec(idiom) ?? [];
  const namespace = xpath.namespaces.get(prefix);
  if (localName && namespace) {
    const named = tree.named(namespace, localName);
    if (OUTSIDE_ANY.test(idiom)) return exclude(nodes, named);
    const own = n.lineageOf(engine, xpath.here ?? 0).find((node, up) => up > 0 && named.has(node));
    if (own) return exclude(nodes, new Set([own]));
  }
  const step = OUTSIDE_BY_NAME.exec(idiom)?.[1];
  if (step) return exclude(nodes, selectNodes(tree, { ...xpath, expression: `/descendant::${step}` }).subtrees);
  // XPath takes a namespace node as a declaration whose `next` is its element.
  return engine.withCopy(new Uint8Array(NAMESPACE_NODE_BYTES), (copy) =>
    withNodeTest(tree, xpath, (test) =>
      filter(nodes, (key, node, owner) => {
        if (typeof key === 'number') return test(node);
        engine.bytes.copyWithin(copy, node, node + NAMESPACE_NODE_BYTES);
        engine.set(copy, n.NS_NEXT, owner);
        return test(copy);
      }),
    ),
  );
}

/** XPath Filter 2.0 (RFC 3653, section 3.4). */
export function filterBySubtrees(nodes: NodeSet, steps: readonly FilterStep[]): NodeSet {
  const { tree } = nodes;
  const selected = steps.map(({ operation, xpath }) => ({ operation, ...selectNodes(tree, xpath) }));
  const keepsShape = selected.every(({ operation, subtrees, leaves }) => {
    if (leaves.size > 0 || operation === 'union') return false;
    return operation === 'subtract' || (subtrees.size === 1 && [...subtrees].every((node) => tree.isBranch(node)));
  });
  if (keepsShape) {
    return selected.reduce(
      (rest, { operation, subtrees }) =>
        operation === 'subtract' ? exclude(rest, subtrees) : narrow(rest, [...subtrees][0]!),
      nodes,
    );
  }
  const keep: Keep = (key, node, owner) => {
    const lineage = n.lineageOf(tree.engine, owner || node);
    tree.budget.spendLinks(lineage.length * selected.length);
    const within = ({ subtrees, leaves }: Selection): boolean =>
      leaves.has(key) || lineage.some((ancestor) => subtrees.has(ancestor));
    return selected.reduce((kept, step) => {
      if (step.operation === 'union') return kept || within(step);
      return kept && within(step) === (step.operation === 'intersect');
    }, true);
  };
  return tree.budget.timed(tree.engine, () => filter(nodes, keep));
}

/** Tests every node of the set, and records what fails as whole subtrees wherever it can. */
function filter(nodes: NodeSet, keep: Keep): NodeSet {
  if (isEmpty(nodes)) return nodes;
  const { engine } = nodes.tree;
  const excluded: Pointer[] = [];
  const hidden: NodeKey[] = [];
  const test: Keep = (key, node, owner) => {
    nodes.tree.budget.spendLinks(typeof key === 'string' ? 1 : TEST_COST);
    const kept = !nodes.hidden.has(key) && keep(key, node, owner);
    if (!kept) hidden.push(key);
    return kept;
  };
  /** Whether anything in the subtree is kept. */
  const visit = (node: Pointer, inherited: ReadonlyMap<string, Pointer>): boolean => {
    const type = engine.get(node, n.TYPE);
    if (nodes.excluded.has(node) || type === n.DOCTYPE || (type === n.COMMENT && !nodes.comments)) return false;
    const [excludedBefore, hiddenBefore] = [excluded.length, hidden.length];
    let anything = type !== n.DOCUMENT && test(node, node, 0);
    let scope = inherited;
    if (type === n.ELEMENT) {
      if (node === nodes.top || engine.get(node, n.DECLARATIONS)) scope = n.declarationsInScope(nodes.tree, node);
      for (const [prefix, declaration] of scope) anything = test(`${node} ${prefix}`, declaration, node) || anything;
      for (const attribute of n.listOf(engine, node, n.ATTRIBUTES))
        anything = test(attribute, attribute, node) || anything;
    }
    for (const child of n.listOf(engine, node, n.CHILDREN)) anything = visit(child, scope) || anything;
    if (anything) return true;
    [excluded.length, hidden.length] = [excludedBefore, hiddenBefore];
    excluded.push(node);
    return false;
  };
  visit(nodes.top, new Map());
  return { ...exclude(nodes, new Set(excluded)), hidden: new Set(hidden) };
}
