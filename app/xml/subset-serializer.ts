import { SealwrightError } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import { message } from '../messages/message.js';
import type { Engine, Pointer } from './engine.js';
import { NamespaceScope, refuseRelative } from './namespace-scope.js';
import { reaches, type NodeSet } from './node-set.js';
import {
  CHILDREN,
  DECLARATIONS,
  lineageOf,
  listOf,
  NAMESPACE_NODE,
  NEXT,
  NS_PREFIX,
  PARENT,
  TYPE,
  walkElements,
} from './nodes.js';
import type { Canonicalization } from './serializer.js';
import type { Sink } from '../common/bytes.js';

// xmlC14NMode in c14n.h.
const MODES = { 'c14n-1.0': 0, exclusive: 1, 'c14n-1.1': 2 };

/** Canonicalises any node set with libxml2, which asks about every node that it can reach. */
export function serializeSubset(nodes: NodeSet, method: Canonicalization, sink: Sink): void {
  const { tree, hidden } = nodes;
  const { engine } = tree;
  const { lib, callbacks } = engine;
  // libxml2 recurses here, on a stack of 64 KB that nothing guards.
  enforceLimit('filteredDepth', tree.depth);
  let failure: unknown;
  const write = (_: Pointer, address: Pointer, length: number): number => {
    try {
      sink(engine.bytes.subarray(address, address + length));
      return length;
    } catch (error) {
      failure = error;
      return -1;
    }
  };
  const visible = (_: Pointer, node: Pointer, parent: Pointer): number => {
    if (!node) return 0;
    if (engine.get(node, TYPE) !== NAMESPACE_NODE) return Number(!hidden.has(node) && reaches(nodes, node));
    return Number(!hidden.has(`${parent} ${engine.string(engine.get(node, NS_PREFIX))}`) && reaches(nodes, parent));
  };
  const execute = (prefixes: Pointer): number => {
    const output = lib._xmlOutputBufferCreateIO(callbacks.write, 0, 0, 0);
    const comments = Number(method.comments);
    const status = lib._xmlC14NExecute(tree.top, callbacks.visible, 0, MODES[method.kind], prefixes, comments, output);
    lib._xmlOutputBufferClose(output);
    return status;
  };
  const status = withStringList(engine, method.prefixes ?? [], (prefixes) =>
    engine.calling({ write, visible }, () =>
      withoutSiblings(engine, nodes.top, () => tree.budget.timed(engine, () => execute(prefixes))),
    ),
  );
  if (status >= 0) return;
  if (failure) throw failure;
  const scope = new NamespaceScope(engine);
  walkElements(engine, tree.top, (element) => {
    for (const declaration of listOf(engine, element, DECLARATIONS))
      refuseRelative(scope.binding(declaration), tree.name);
  });
  throw new SealwrightError('ERR_XML_CANONICALIZATION', message('xml.no-canonical-form', { name: tree.name }));
}

/** Hides all but the subtree at `top` and its ancestors, so that the work does not depend on the rest of the document. */
function withoutSiblings<T>(engine: Engine, top: Pointer, borrower: () => T): T {
  const links = lineageOf(engine, top)
    .slice(0, -1)
    .map((node) => {
      const parent = engine.get(node, PARENT);
      return { node, parent, first: engine.get(parent, CHILDREN), next: engine.get(node, NEXT) };
    });
  for (const { node, parent } of links) {
    engine.set(parent, CHILDREN, node);
    engine.set(node, NEXT, 0);
  }
  try {
    return borrower();
  } finally {
    for (const { node, parent, first, next } of links) {
      engine.set(parent, CHILDREN, first);
      engine.set(node, NEXT, next);
    }
  }
}

/** Lends `borrower` a null-terminated array of C strings. */
function withStringList<T>(engine: Engine, strings: readonly string[], borrower: (list: Pointer) => T): T {
  const table = Buffer.alloc(4 * (strings.length + 1));
  return engine.withCopy(Buffer.concat([table, Buffer.from(strings.join('\0'))]), (list) => {
    let next = list + table.length;
    strings.forEach((string, index) => {
      engine.set(list, 4 * index, next);
      next += Buffer.byteLength(string) + 1;
    });
    return borrower(list);
  });
}
