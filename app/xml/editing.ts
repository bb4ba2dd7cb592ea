import { SealwrightError } from '../common/errors.js';
import { escapeMarkup } from '../common/text.js';
import { message } from '../messages/message.js';
import type { Engine, Pointer } from './engine.js';
import { CHILDREN, declarationsInScope, LAST, lineageOf, listOf, NEXT, NS_URI, PARENT, PREVIOUS } from './nodes.js';
import { parseTree } from './parser.js';
import type { Tree } from './tree.js';

/** As last child, as first child, or as the sibling on either side. */
export type Position = 'append' | 'prepend' | 'before' | 'after';

/** Parses `xml` in the namespace context of its place, and links its nodes in. */
export function graft(tree: Tree, target: Pointer, position: Position, xml: string): Pointer[] {
  const { engine } = tree;
  const parent = position === 'append' || position === 'prepend' ? target : engine.get(target, PARENT);
  if (parent === tree.top) throw new SealwrightError('ERR_INTERNAL', message('xml.beside-root'));
  const wrapper = parseContent(tree, parent, xml);
  const nextOf = { append: 0, prepend: engine.get(target, CHILDREN), before: target, after: engine.get(target, NEXT) };
  tree.index(wrapper, lineageOf(engine, parent).length - 1);
  const intoInput = !isInserted(tree, parent);
  const added = listOf(engine, wrapper, CHILDREN);
  for (const node of added) {
    engine.lib._xmlUnlinkNode(node);
    link(engine, node, parent, nextOf[position]);
    if (intoInput) tree.inserted.add(node);
    tree.changed(node);
  }
  return added;
}

export function prune(tree: Tree, node: Pointer): void {
  if (!isInserted(tree, node)) throw new SealwrightError('ERR_INTERNAL', message('xml.input-removed'));
  tree.changed(node);
  tree.engine.lib._xmlUnlinkNode(node);
  tree.inserted.delete(node);
  tree.spare.push(node);
}

const isInserted = (tree: Tree, node: Pointer): boolean =>
  lineageOf(tree.engine, node).some((ancestor) => tree.inserted.has(ancestor));

/** An element owned by the tree, outside the document, that holds the parsed content. */
function parseContent(tree: Tree, parent: Pointer, xml: string): Pointer {
  const { engine } = tree;
  const { lib } = engine;
  const declarations = [...declarationsInScope(tree, parent)].map(([prefix, declaration]) => {
    const uri = escapeMarkup(engine.string(engine.get(declaration, NS_URI)));
    return ` xmlns${prefix && `:${prefix}`}="${uri}"`;
  });
  const parsed = parseTree(engine, Buffer.from(`<w${declarations.join('')}>${xml}</w>`), message('xml.name.inserted'));
  const wrapper = lib._xmlDocGetRootElement(parsed);
  const holder = engine.withCopy('holder', (name) => lib._xmlNewDocNode(tree.top, 0, name, 0));
  lib._xmlUnlinkNode(wrapper);
  lib._xmlAddChild(holder, wrapper);
  lib._xmlFreeDoc(parsed);
  // The new nodes keep pointing at the wrapper's namespace declarations.
  tree.spare.push(holder);
  return wrapper;
}

// libxml2's own functions would merge new text into the input's.
function link(engine: Engine, node: Pointer, parent: Pointer, next: Pointer): void {
  const previous = next ? engine.get(next, PREVIOUS) : engine.get(parent, LAST);
  engine.set(node, PARENT, parent);
  engine.set(node, PREVIOUS, previous);
  engine.set(node, NEXT, next);
  engine.set(previous || parent, previous ? NEXT : CHILDREN, node);
  engine.set(next || parent, next ? PREVIOUS : LAST, node);
}
