import type { Pointer } from './engine.js';
import { isEmpty, type NodeSet } from './node-set.js';
import { CHILDREN, CONTENT, ELEMENT, NEXT, TEXT, TYPE } from './nodes.js';
import type { Sink } from './sink.js';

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
