/** Markup in the middle of a text. A signature may leave the markup out, while a reader stops at it or takes it in. */
import type { Pointer } from './engine.js';
import * as n from './nodes.js';
import type { Tree } from './tree.js';

/** An element that stands beside text. */
export interface ElementInText {
  /** The element that was asked about, or its ancestor that stands beside the text. */
  readonly element: Pointer;
  readonly parent: Pointer;
  readonly isAfterAllText: boolean;
}

/** For each of `elements` that has an ancestor with text of its own, how it stands in the nearest such. */
export function findElementsInText(tree: Tree, elements: Iterable<Pointer>): ElementInText[] {
  const { engine } = tree;
  const known = new Map<Pointer, TextLayout>();
  const found: ElementInText[] = [];
  for (const inner of elements) {
    for (const element of n.lineageOf(engine, inner).slice(0, -2)) {
      const parent = engine.get(element, n.PARENT);
      if (!known.has(parent)) known.set(parent, textLayoutOf(tree, parent));
      const { hasText, afterAllText } = known.get(parent)!;
      if (!hasText) continue;
      found.push({ element, parent, isAfterAllText: afterAllText.has(element) });
      break;
    }
  }
  return found;
}

interface TextLayout {
  readonly hasText: boolean;
  readonly afterAllText: ReadonlySet<Pointer>;
}

function textLayoutOf(tree: Tree, parent: Pointer): TextLayout {
  const children = n.listOf(tree.engine, parent, n.CHILDREN);
  const last = children.findLastIndex((node) => tree.isNonBlankText(node));
  return { hasText: last >= 0, afterAllText: new Set(last >= 0 ? children.slice(last + 1) : []) };
}

/** In each element that holds only text, the first comment with text on both sides of it. */
export function findSplittingComments(tree: Tree): readonly Pointer[] {
  const { engine } = tree;
  const splittingCommentIn = (element: Pointer): Pointer => {
    let [comment, splitting, afterText] = [0, 0, false];
    for (let node = engine.get(element, n.CHILDREN); node; node = engine.get(node, n.NEXT)) {
      const type = engine.get(node, n.TYPE);
      if (type === n.ELEMENT) return 0;
      if (type === n.COMMENT && afterText) comment ||= node;
      if (!tree.isNonBlankText(node)) continue;
      splitting = comment;
      afterText = true;
    }
    return splitting;
  };
  return tree.memo('splitting comments', () => {
    const found: Pointer[] = [];
    n.walkElements(engine, tree.top, (element) => {
      if (engine.get(element, n.CHILDREN) === engine.get(element, n.LAST)) return;
      const comment = splittingCommentIn(element);
      if (comment) found.push(comment);
    });
    return found;
  });
}
