/** Markup in the middle of a text. A signature may leave the markup out, while a reader stops at it or takes it in. */
import { markupView, utf16Layout } from './encoding.js';
import type { Pointer } from './engine.js';
import { endOfConstruct } from './locate.js';
import * as n from './nodes.js';
import type { Tree } from './tree.js';

const ESCAPE = 0x1b;
const SPACE = 0x20;
const CDATA_START = '<![CDATA[';
// The only way to write "]]>" in CDATA.
const ESCAPED_CDATA_END = ']]]]><![CDATA[>';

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

/**
 * In each element, the first comment with text on both sides of it, or one that stands before the element's only text:
 * a program that takes the first child for the value then reads the comment.
 */
export function findSplittingComments(tree: Tree): readonly Pointer[] {
  const { engine } = tree;
  const splittingCommentIn = (element: Pointer): Pointer => {
    let [comment, leading, afterText, hasElements] = [0, 0, false, false];
    for (let node = engine.get(element, n.CHILDREN); node; node = engine.get(node, n.NEXT)) {
      const type = engine.get(node, n.TYPE);
      if (type === n.ELEMENT) [comment, afterText, hasElements] = [0, false, true];
      if (type === n.COMMENT) comment ||= node;
      if (!tree.isNonBlankText(node)) continue;
      if (comment && afterText) return comment;
      leading ||= comment;
      [comment, afterText] = [0, true];
    }
    return hasElements ? 0 : leading;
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

/** Whether a CDATA section may adjoin other text. The parser joins the two, so this reads the well-formed input itself. */
export function hasTextSplitByCdata(input: Uint8Array): boolean {
  const text = markupView(input, utf16Layout(input) ?? 'utf-8');
  // XML allows neither as a character. They belong to ISO-2022 and UTF-32, in which this search could miss a section.
  if (text.includes(ESCAPE) || text.includes(0)) return true;
  if (!text.includes(CDATA_START)) return false;
  const isAt = (at: number, markup: string): boolean => text.toString('latin1', at, at + markup.length) === markup;
  let [hasPlain, hasSection] = [false, false];
  for (let at = 0, start = text.indexOf('<'); start >= 0; start = text.indexOf('<', at)) {
    hasPlain ||= text.subarray(at, start).some((unit) => unit > SPACE);
    if (isAt(start, CDATA_START)) {
      if (hasSection && !isAt(start - ']]]]>'.length, ESCAPED_CDATA_END)) return true;
      hasSection = true;
    }
    if (hasPlain && hasSection) return true;
    if (!isAt(start, '<!')) [hasPlain, hasSection] = [false, false];
    at = endOfConstruct(text, start) || text.length;
  }
  return false;
}
