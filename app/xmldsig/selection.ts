/** Whether anything is left of the data after a reference's transforms. */
import type { SignedNodes } from '../xml/coverage.js';
import type { XmlDocument, XmlElement } from '../xml/document.js';
import type { Pointer } from '../xml/engine.js';
import { isEmpty } from '../xml/node-set.js';
import * as n from '../xml/nodes.js';
import { schemaName } from './schema.js';

/** A `wrapper` is a part of a signature whose tags say nothing, but which holds something that can be signed. */
type Role = 'content' | 'wrapper' | 'structure';

const STRUCTURE = [
  'ds:Signature',
  'ds:KeyInfo',
  'QualifyingProperties',
  'SignedProperties',
  'ds:SignatureProperties',
  'ds:Manifest',
];
const WRAPPERS = ['ds:Object', 'ds:SignatureValue'];

/**
 * False when the nodes are none, or only comments, white space, the tags around what was left out, and the parts in
 * which a signature describes itself.
 */
export function selectsContent(document: XmlDocument, { nodes, textOnly }: SignedNodes): boolean {
  const { engine, budget, top } = document.tree;
  const isKept = (node: Pointer): boolean => !textOnly && !nodes.hidden.has(node) && !nodes.excluded.has(node);

  const search = (node: Pointer, around: Role): boolean => {
    budget.spendNodes(1);
    if (nodes.excluded.has(node)) return false;
    const type = engine.get(node, n.TYPE);
    if (type === n.TEXT) return around !== 'structure' && document.tree.isNonBlankText(node);
    if (type === n.INSTRUCTION) return around !== 'structure' && isKept(node);
    if (type !== n.ELEMENT && type !== n.DOCUMENT) return false;
    const inheritsRole = node === top || (textOnly && around === 'wrapper');
    const role = inheritsRole ? around : roleOf(document.elementAt(node), around);
    for (let child = engine.get(node, n.CHILDREN); child; child = engine.get(child, n.NEXT)) {
      if (search(child, role)) return true;
    }
    if (node === top || role !== 'content') return false;
    const element = document.elementAt(node);
    return element.attributes.some(({ pointer }) => isKept(pointer)) || (isKept(node) && holdsNoContent(element));
  };

  if (isEmpty(nodes)) return false;
  const ancestors = n.lineageOf(engine, nodes.top).slice(1, -1);
  budget.spendNodes(ancestors.length);
  return search(
    nodes.top,
    ancestors.reduceRight<Role>((around, node) => roleOf(document.elementAt(node), around), 'content'),
  );
}

/** Whether it holds nothing but signatures, comments and white space, so that its tag is all that it says. */
export function holdsNoContent(element: XmlElement): boolean {
  return element.looseNodes.length === 0 && element.children().every((child) => schemaName(child) === 'ds:Signature');
}

function roleOf(element: XmlElement, around: Role): Role {
  const name = schemaName(element);
  if (around === 'structure') return WRAPPERS.includes(name) ? 'wrapper' : 'structure';
  return STRUCTURE.includes(name) ? 'structure' : 'content';
}
