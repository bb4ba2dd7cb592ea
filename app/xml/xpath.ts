import { SealwrightError } from '../common/errors.js';
import { enforceLimit, limitError } from '../common/limits.js';
import { message, type MessageId } from '../messages/message.js';
import type { Engine, Pointer } from './engine.js';
import type { NodeKey } from './node-set.js';
import { ATTRIBUTE, lineageOf, NAMESPACE_NODE, NS_NEXT, NS_PREFIX, TYPE } from './nodes.js';
import type { Tree } from './tree.js';

export interface XPath {
  readonly expression: string;
  readonly namespaces: ReadonlyMap<string, string>;
  /** The element that bears the expression, when it is in the same document: what here() returns. */
  readonly here?: Pointer;
}

export interface Selection {
  /** In document order. */
  readonly subtrees: ReadonlySet<Pointer>;
  /** Attributes and namespace nodes. */
  readonly leaves: ReadonlySet<NodeKey>;
}

// Field offsets in xmlXPathContext, xmlXPathObject and xmlNodeSet (xpath.h).
const CONTEXT = { node: 4, size: 68, position: 72, onError: 132, errorCode: 140, stepLimit: 204, steps: 208 };
const RESULT = { type: 0, nodes: 4, boolean: 8, nodeSetType: 1 };
const NODE_SET = { count: 0, table: 8 };
const NO_MEMORY = 2;

const EVERY_NAMED = /^\s*\/(?:\/|descendant::)([\w.-]+):([\w.-]+)\s*$/;
const ONE_ID = /^\s*id\s*\(\s*(["'])([^"'\s]+)\1\s*\)\s*$/;
// String literals come first, so that a call inside one is left alone.
const CALLS = /"[^"]*"|'[^']*'|(?<![\w.:-])(?:(here)\s*\(\s*\)|(id)\s*\((?:\s*(?:"([^"]*)"|'([^']*)')\s*\))?)/g;

/** The nodes that an expression selects from the document node. */
export function selectNodes(tree: Tree, xpath: XPath): Selection {
  enforceLimit('xpathLength', xpath.expression.length);
  const [, prefix = '', localName] = EVERY_NAMED.exec(xpath.expression) ?? [];
  const namespace = xpath.namespaces.get(prefix);
  if (localName && namespace) return { subtrees: tree.named(namespace, localName), leaves: new Set() };
  const id = ONE_ID.exec(xpath.expression)?.[2];
  if (id) return { subtrees: new Set(uniqueId(tree, id)), leaves: new Set() };
  const expression = resolveCalls(tree, xpath);
  const key = `xpath ${JSON.stringify([expression, ...usedNamespaces(xpath)])}`;
  const evaluateOnce = (): Selection =>
    withCompiled(tree, xpath, expression, (evaluate) =>
      evaluate(tree.top, (result) => readSelection(tree.engine, result, xpath)),
    );
  return tree.memo(key, evaluateOnce);
}

/** Lends `borrower` the expression as a test of single nodes (XMLDSig 6.6.3). */
export function withNodeTest<T>(tree: Tree, xpath: XPath, borrower: (test: (node: Pointer) => boolean) => T): T {
  const isTrue = (result: Pointer): boolean => tree.engine.get(result, RESULT.boolean) !== 0;
  return withCompiled(tree, xpath, `boolean(${resolveCalls(tree, xpath)})`, (evaluate) =>
    borrower((node) => evaluate(node, isTrue)),
  );
}

/** The element with that ID, if any. An ID that occurs twice could be made to mean either, so it is an error. */
export function uniqueId(tree: Tree, id: string): Pointer[] {
  const elements = tree.withId(id);
  if (elements.length <= 1) return elements;
  throw new SealwrightError('ERR_DUPLICATE_ID', message('xml.duplicate-id', { id, name: tree.name }));
}

// libxml2 knows neither here() nor IDs that no DOCTYPE declares, so both become paths to their elements.
function resolveCalls(tree: Tree, xpath: XPath): string {
  const pathTo = (element: Pointer): string =>
    lineageOf(tree.engine, element)
      .slice(0, -1)
      .reduceRight((path, node) => `${path}/*[${tree.positionOf(node)}]`, '');
  return xpath.expression.replace(CALLS, (call, here?: string, id?: string, double?: string, single?: string) => {
    if (!here && !id) return call;
    if (here && xpath.here) return `(${pathTo(xpath.here)})`;
    const ids = double ?? single;
    if (ids === undefined) throw invalid(xpath, here ? 'xml.xpath.here-outside' : 'xml.xpath.id-not-literal');
    const paths = ids.split(/\s+/).flatMap((name) => uniqueId(tree, name).map(pathTo));
    return `(${paths.join('|') || '/..'})`;
  });
}

const usedNamespaces = ({ expression, namespaces }: XPath): [string, string][] =>
  [...namespaces].filter(([prefix]) => prefix && expression.includes(`${prefix}:`));

// libxml2 takes up to 272 bytes for each of a stack of 64 KB that nothing guards. It needs no space around "or".
function countOperators(expression: string): number {
  const bare = expression.replace(/"[^"]*"|'[^']*'|(?:ancestor|descendant)(?:-or-self)?::/g, ' ');
  return bare.match(/[-([|+*=<>/,]|or|and|div|mod/g)?.length ?? 0;
}

type Evaluate = <R>(node: Pointer, read: (result: Pointer) => R) => R;

function withCompiled<T>(tree: Tree, xpath: XPath, expression: string, borrower: (evaluate: Evaluate) => T): T {
  const { engine, budget } = tree;
  const { lib } = engine;
  enforceLimit('xpathOperators', countOperators(expression));
  const context = lib._xmlXPathNewContext(tree.top);
  engine.set(context, CONTEXT.onError, engine.callbacks.error);
  for (const [prefix, uri] of usedNamespaces(xpath)) {
    engine.withCopy(prefix, (name) => engine.withCopy(uri, (value) => lib._xmlXPathRegisterNs(context, name, value)));
  }
  const compiled = engine.withCopy(expression, (text) => lib._xmlXPathCtxtCompile(context, text));
  const evaluate: Evaluate = (node, read) => {
    engine.set(context, CONTEXT.node, node);
    engine.set(context, CONTEXT.size, 1);
    engine.set(context, CONTEXT.position, 1);
    engine.set(context, CONTEXT.stepLimit, budget.stepsLeft);
    engine.set(context, CONTEXT.steps, 0);
    const result = lib._xmlXPathCompiledEval(compiled, context);
    try {
      budget.spendSteps(engine.get(context, CONTEXT.steps));
      if (!result && engine.get(context, CONTEXT.errorCode) === NO_MEMORY) throw limitError('xmlMemory');
      if (!result) throw invalid(xpath, 'xml.xpath.unknown-name');
      return read(result);
    } finally {
      lib._xmlXPathFreeObject(result);
    }
  };
  try {
    if (!compiled) throw invalid(xpath, 'xml.xpath.syntax');
    return budget.timed(engine, () => borrower(evaluate));
  } finally {
    if (!engine.interrupted) {
      lib._xmlXPathFreeCompExpr(compiled);
      lib._xmlXPathFreeContext(context);
    }
  }
}

function readSelection(engine: Engine, result: Pointer, xpath: XPath): Selection {
  if (engine.get(result, RESULT.type) !== RESULT.nodeSetType) throw invalid(xpath, 'xml.xpath.not-nodes');
  const selection = { subtrees: new Set<Pointer>(), leaves: new Set<NodeKey>() };
  const set = engine.get(result, RESULT.nodes);
  for (let i = 0; set && i < engine.get(set, NODE_SET.count); i++) {
    const node = engine.get(engine.get(set, NODE_SET.table), 4 * i);
    const type = engine.get(node, TYPE);
    // In a result, a namespace node is a copy whose `next` is its element.
    if (type === NAMESPACE_NODE)
      selection.leaves.add(`${engine.get(node, NS_NEXT)} ${engine.string(engine.get(node, NS_PREFIX))}`);
    else (type === ATTRIBUTE ? selection.leaves : selection.subtrees).add(node);
  }
  return selection;
}

function invalid({ expression }: XPath, id: Extract<MessageId, `xml.xpath.${string}`>): SealwrightError {
  return new SealwrightError('ERR_XPATH', message(id, { expression: expression.trim().slice(0, 200) }));
}
