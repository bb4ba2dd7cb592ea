import type { Engine, Pointer } from './engine.js';
import type { WorkBudget } from './budget.js';

// Field offsets in libxml2's public structures (tree.h) on 32-bit WebAssembly: xmlNode and xmlAttr, then xmlNs.
export const TYPE = 4;
export const NAME = 8;
export const CHILDREN = 12;
export const LAST = 16;
export const PARENT = 20;
export const NEXT = 24;
export const PREVIOUS = 28;
export const NAMESPACE = 36;
export const CONTENT = 40;
export const ATTRIBUTES = 44;
export const DECLARATIONS = 48;
export const NS_NEXT = 0;
export const NS_URI = 8;
export const NS_PREFIX = 12;

// Values of TYPE.
export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const INSTRUCTION = 7;
export const COMMENT = 8;
export const DOCUMENT = 9;
export const DOCTYPE = 14;
export const NAMESPACE_NODE = 18;

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

/** The list that starts at the `first` field of `owner`: its children, attributes or namespace declarations. */
export function listOf(engine: Engine, owner: Pointer, first: number): Pointer[] {
  const next = first === DECLARATIONS ? NS_NEXT : NEXT;
  const list: Pointer[] = [];
  for (let node = engine.get(owner, first); node; node = engine.get(node, next)) list.push(node);
  return list;
}

export const localNameOf = (engine: Engine, node: Pointer): string => engine.string(engine.get(node, NAME));

export function namespaceOf(engine: Engine, node: Pointer, field: number = NS_URI): string {
  const namespace = engine.get(node, NAMESPACE);
  return namespace ? engine.string(engine.get(namespace, field)) : '';
}

export function qualifiedNameOf(engine: Engine, node: Pointer): string {
  const prefix = namespaceOf(engine, node, NS_PREFIX);
  return prefix ? `${prefix}:${localNameOf(engine, node)}` : localNameOf(engine, node);
}

/** `node` and its ancestors, nearest first, ending with the document node. */
export function lineageOf(engine: Engine, node: Pointer): Pointer[] {
  const lineage: Pointer[] = [];
  for (; node; node = engine.get(node, PARENT)) lineage.push(node);
  return lineage;
}

/** The declarations in scope at an element, by prefix. */
export function declarationsInScope(
  { engine, budget }: { engine: Engine; budget: WorkBudget },
  element: Pointer,
): Map<string, Pointer> {
  const scope = new Map<string, Pointer>();
  for (let node = element; node && engine.get(node, TYPE) === ELEMENT; node = engine.get(node, PARENT)) {
    for (const declaration of listOf(engine, node, DECLARATIONS)) {
      const prefix = engine.string(engine.get(declaration, NS_PREFIX));
      budget.spendNodes(1);
      budget.spendBytes(prefix.length);
      if (!scope.has(prefix)) scope.set(prefix, declaration);
    }
  }
  return scope;
}

/** Visits the elements below `top` in document order. `visit` must not make libxml2 allocate. */
export function walkElements(engine: Engine, top: Pointer, visit: (element: Pointer, depth: number) => void): void {
  const words = engine.lib.HEAP32;
  const descend = (parent: Pointer, depth: number): void => {
    for (let node = words[(parent + CHILDREN) >> 2]!; node; node = words[(node + NEXT) >> 2]!) {
      if (words[(node + TYPE) >> 2] !== ELEMENT) continue;
      visit(node, depth);
      descend(node, depth + 1);
    }
  };
  descend(top, 1);
}

/** A test for an element's name, quick enough for every element of a large document. */
export function nameTest(engine: Engine, namespace: string, localName: string): (element: Pointer) => boolean {
  const [uri, name] = [Buffer.from(namespace), Buffer.from(localName)];
  return (element) => {
    if (!engine.equals(engine.get(element, NAME), name)) return false;
    const declaration = engine.get(element, NAMESPACE);
    return declaration ? engine.equals(engine.get(declaration, NS_URI), uri) : namespace === '';
  };
}
