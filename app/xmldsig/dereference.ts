import { SealwrightError } from '../common/errors.js';
import type { XmlDocument } from '../xml/document.js';
import { filterBySubtrees } from '../xml/filters.js';
import { subtree, type NodeSet } from '../xml/node-set.js';
import { PARENT } from '../xml/nodes.js';
import { selectNodes, uniqueId, type XPath } from '../xml/xpath.js';
import { nameOfUri } from '../common/resolvers.js';
import { message } from '../messages/message.js';

export const isSameDocument = (uri: string | undefined): uri is string => uri === '' || !!uri?.startsWith('#');

/** The nodes that a same-document URI names (XMLDSig 4.4.3.3). Only the XPointer forms keep comments. */
export function dereference(document: XmlDocument, uri: string): NodeSet {
  const { tree } = document;
  if (uri === '') return subtree(tree, tree.top, false);
  const fragment = nameOfUri(uri.slice(1)).trim();
  if (fragment === 'xpointer(/)') return subtree(tree, tree.top, true);
  const xpath = /^(?:xmlns|xpointer)\(/.test(fragment) ? readPointer(fragment) : undefined;
  const [first, ...others] = xpath ? selectPointed(document, xpath) : uniqueId(tree, fragment);
  if (!first) throw new SealwrightError('ERR_DATA_MISSING', message('xmldsig.no-such-element', { fragment }));
  if (!xpath) return subtree(tree, first, false);
  if (others.length === 0 && tree.isBranch(first)) return subtree(tree, first, true);
  // Such as id('x')/node(), by which Austrian signers sign an element's content without its tags.
  const parent = tree.engine.get(first, PARENT);
  const top = parent && others.every((node) => tree.engine.get(node, PARENT) === parent) ? parent : tree.top;
  return filterBySubtrees(subtree(tree, top, true), [{ operation: 'intersect', xpath }]);
}

function selectPointed({ tree }: XmlDocument, xpath: XPath): number[] {
  const { subtrees, leaves } = selectNodes(tree, xpath);
  if (leaves.size > 0) throw unsupportedPointer(xpath.expression);
  return [...subtrees];
}

/** Any number of xmlns() parts, then one xpointer() part. */
function readPointer(fragment: string): XPath {
  const namespaces = new Map<string, string>();
  const rest = fragment.replace(/xmlns\(\s*([^\s=()]+)\s*=\s*([^\s()]*)\)\s*/gy, (_, prefix: string, uri: string) => {
    namespaces.set(prefix, uri);
    return '';
  });
  const expression = /^xpointer\((.*)\)$/s.exec(rest)?.[1]?.replace(/\^([()^])/g, '$1');
  if (expression === undefined) throw unsupportedPointer(fragment);
  return { expression, namespaces };
}

function unsupportedPointer(fragment: string): SealwrightError {
  return new SealwrightError(
    'ERR_XPATH',
    message('xmldsig.unsupported-xpointer', { fragment: fragment.slice(0, 200) }),
  );
}
