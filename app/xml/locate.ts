import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import type { Pointer } from './engine.js';
import { CHILDREN, NEXT, PARENT } from './nodes.js';
import type { Tree } from './tree.js';

/** Where an element lies in the input, in code units. For an empty-element tag the content is at its `/>`. */
export interface Span {
  readonly start: number;
  readonly contentStart: number;
  readonly contentEnd: number;
  readonly end: number;
  readonly selfClosing: boolean;
}

const [LESS, GREATER, SLASH, BANG, QUESTION, QUOTE, APOSTROPHE, BRACKET, DASH] = Buffer.from('<>/!?"\'[-');

/**
 * Finds elements in the text that they were parsed from, by following its tags and the tree in step.
 * The text is known to be well-formed, so only the ends of its constructs need finding.
 */
export function locateElements(tree: Tree, text: Buffer, wanted: ReadonlySet<Pointer>): Map<Pointer, Span> {
  const { engine } = tree;
  const spans = new Map<Pointer, Span>();
  const opened = new Map<Pointer, { start: number; contentStart: number }>();
  let parent = tree.top;
  let expected = tree.root;
  for (let at = 0; spans.size < wanted.size;) {
    while (at < text.length && text[at] !== LESS) at++;
    const start = at;
    const kind = text[start + 1];
    at = endOfConstruct(text, start);
    if (at <= start) throw insertionError(tree);
    if (kind === BANG || kind === QUESTION) continue;
    if (kind === SLASH ? expected : !expected) throw insertionError(tree);
    const element = expected || parent;
    const selfClosing = text[at - 2] === SLASH;
    if (kind !== SLASH && !selfClosing) {
      if (wanted.has(element)) opened.set(element, { start, contentStart: at });
      parent = element;
      expected = tree.originalElementFrom(engine.get(element, CHILDREN));
      continue;
    }
    if (wanted.has(element)) {
      const opening = opened.get(element) ?? { start, contentStart: at - 2 };
      spans.set(element, { ...opening, contentEnd: selfClosing ? at - 2 : start, end: at, selfClosing });
    }
    parent = engine.get(element, PARENT);
    expected = tree.originalElementFrom(engine.get(element, NEXT));
  }
  return spans;
}

/** Where the root's end tag starts, when it is the last markup: the usual place for a signature, found without a scan. */
export function locateFinalEndTag(tree: Tree, text: Buffer): number | undefined {
  const start = text.lastIndexOf(LESS!);
  return !tree.engine.get(tree.root, NEXT) && text[start + 1] === SLASH ? start : undefined;
}

/** The position after the tag, comment, instruction, CDATA section or declaration at `start`; 0 if it has no end. */
export function endOfConstruct(text: Buffer, start: number): number {
  const kind = text[start + 1];
  if (kind === QUESTION) return after(text, '?>', start + 2);
  if (kind === BANG && text[start + 2] === DASH) return after(text, '-->', start + 4);
  if (kind === BANG && text[start + 2] === BRACKET) return after(text, ']]>', start + 9);
  for (let at = start + 1; at < text.length; at++) {
    const unit = text[at];
    // The declarations inside a DOCTYPE are then passed one by one.
    if (unit === GREATER || (unit === BRACKET && kind === BANG)) return at + 1;
    if (unit === QUOTE || unit === APOSTROPHE)
      do at++;
      while (at < text.length && text[at] !== unit);
  }
  return 0;
}

function after(text: Buffer, terminator: string, from: number): number {
  const at = text.indexOf(terminator, from, 'latin1');
  return at < 0 ? 0 : at + terminator.length;
}

export function insertionError(tree: Tree): SealwrightError {
  return new SealwrightError('ERR_XML_INSERTION', message('xml.cannot-add-there', { name: tree.name }));
}
