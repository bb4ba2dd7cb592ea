import type { Engine, Pointer } from './engine.js';
import * as n from './nodes.js';
import type { Tree } from './tree.js';

const XML_NAMESPACE = Buffer.from(n.XML_NAMESPACE);

/** The xml:* attributes of an element's ancestors, the nearest of each name (C14N 1.0 and 1.1, section 2.4). */
export function ancestralAttributes({ engine, budget }: Tree, element: Pointer): Map<string, Pointer> {
  const ancestors = n.lineageOf(engine, element).slice(1, -1).reverse();
  const attributes = ancestors.flatMap((ancestor) => n.listOf(engine, ancestor, n.ATTRIBUTES));
  budget.spendNodes(attributes.length);
  budget.spendLinks(ancestors.length);
  return xmlAttributes(engine, attributes);
}

/** Those that the top element of a subset takes over. Version 1.1 joins xml:base, which is left to libxml2. */
export function inheritedAttributes(tree: Tree, element: Pointer, version: 'c14n-1.0' | 'c14n-1.1'): Pointer[] {
  const own = xmlAttributes(tree.engine, n.listOf(tree.engine, element, n.ATTRIBUTES));
  return [...ancestralAttributes(tree, element)]
    .filter(([name]) => !own.has(name) && (version === 'c14n-1.0' || name === 'lang' || name === 'space'))
    .map(([, attribute]) => attribute);
}

function xmlAttributes(engine: Engine, attributes: readonly Pointer[]): Map<string, Pointer> {
  const found = attributes.filter((attribute) => isInXmlNamespace(engine, attribute));
  return new Map(found.map((attribute) => [n.localNameOf(engine, attribute), attribute]));
}

function isInXmlNamespace(engine: Engine, attribute: Pointer): boolean {
  const declaration = engine.get(attribute, n.NAMESPACE);
  return declaration !== 0 && engine.equals(engine.get(declaration, n.NS_URI), XML_NAMESPACE);
}

/** Sorts the first `count` by namespace URI, then local name. */
export function sortAttributes(engine: Engine, attributes: Pointer[], count: number): void {
  if (count > 16) {
    const sorted = attributes.slice(0, count).sort((a, b) => compareAttributes(engine, a, b));
    return sorted.forEach((attribute, index) => (attributes[index] = attribute));
  }
  // Insertion sort makes no garbage, and this runs for most elements.
  for (let i = 1; i < count; i++) {
    const attribute = attributes[i]!;
    let at = i;
    for (; at > 0 && compareAttributes(engine, attributes[at - 1]!, attribute) > 0; at--)
      attributes[at] = attributes[at - 1]!;
    attributes[at] = attribute;
  }
}

function compareAttributes(engine: Engine, a: Pointer, b: Pointer): number {
  const first = engine.get(a, n.NAMESPACE);
  const second = engine.get(b, n.NAMESPACE);
  const byNamespace =
    first && second
      ? compareStrings(engine, engine.get(first, n.NS_URI), engine.get(second, n.NS_URI))
      : first - second;
  return byNamespace || compareStrings(engine, engine.get(a, n.NAME), engine.get(b, n.NAME));
}

function compareStrings(engine: Engine, a: Pointer, b: Pointer): number {
  const memory = engine.lib.HEAPU8;
  if (a === b) return 0;
  for (; memory[a] && memory[a] === memory[b]; a++) b++;
  return memory[a]! - memory[b]!;
}
