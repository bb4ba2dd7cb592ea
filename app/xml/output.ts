import { collect, concatBytes, equalBytes, type Bytes } from '../common/bytes.js';
import { createDigest } from '../webcrypto/digest.js';
import { WorkBudget } from './budget.js';
import { encodeMarkup, layoutOf, markupView, type Layout } from './encoding.js';
import type { Pointer } from './engine.js';
import { locateElements, locateFinalEndTag, insertionError, type Span } from './locate.js';
import { subtree } from './node-set.js';
import { ELEMENT, NEXT, PARENT, PREVIOUS, TYPE } from './nodes.js';
import { serialize } from './serializer.js';
import { Tree } from './tree.js';

/** Inserted siblings in a row, and the point of an input element at which they go. */
interface Run {
  readonly nodes: readonly Pointer[];
  readonly anchor: Pointer;
  readonly point: Exclude<keyof Span, 'selfClosing'>;
}

/** `bytes` take the place of `length` bytes of the input. */
interface Splice {
  readonly at: number;
  readonly length: number;
  readonly bytes: Uint8Array;
}

// Beyond this, parsing again would double the time and memory of signing. Without a DOCTYPE or a code page,
// nothing but the place and the namespaces in scope bears on how inserted markup reads, and those have been followed.
const REREAD_BYTES = 1024 * 1024;

/** The input with the tree's inserted nodes spliced in. */
export function writeDocument(tree: Tree, input: Uint8Array): Bytes {
  const layout = layoutOf(input, tree.name);
  const parts: Uint8Array[] = [];
  let copied = 0;
  for (const { at, length, bytes } of splicesOf(tree, input, layout).sort((a, b) => a.at - b.at)) {
    parts.push(input.subarray(copied, at), bytes);
    copied = at + length;
  }
  const output = concatBytes([...parts, input.subarray(copied)]);
  const doctype = tree.engine.lib._xmlGetIntSubset(tree.top);
  if (output.length <= REREAD_BYTES || doctype || layout === 'code-page') assertReadsAlike(tree, output);
  return output;
}

function splicesOf(tree: Tree, input: Uint8Array, layout: Layout): Splice[] {
  const text = markupView(input, layout);
  const width = layout.startsWith('utf-16') ? 2 : 1;
  const encode = (markup: string): Uint8Array => encodeMarkup(Buffer.from(markup), layout);
  const runs = runsOf(tree);
  const finalEndTag = locateFinalEndTag(tree, text);
  const isFinal = (run: Run): boolean => !!finalEndTag && run.anchor === tree.root && run.point === 'contentEnd';
  const spans = locateElements(tree, text, new Set(runs.filter((run) => !isFinal(run)).map((run) => run.anchor)));
  return runs.map((run) => {
    const markup = collect((sink) => run.nodes.forEach((node) => serialize(subtree(tree, node, true), 'as-is', sink)));
    const bytes = encodeMarkup(markup, layout);
    if (isFinal(run)) return { at: finalEndTag! * width, length: 0, bytes };
    const span = spans.get(run.anchor)!;
    const at = span[run.point] * width;
    if (!span.selfClosing || run.point !== 'contentEnd') return { at, length: 0, bytes };
    // <a/> becomes <a>...</a> by insertions alone, on either side of its slash.
    const nameLength = text.toString('latin1', span.start + 1, span.end).search(/[ \t\r\n/]/);
    const name = input.subarray((span.start + 1) * width, (span.start + 1 + nameLength) * width);
    return { at, length: width, bytes: concatBytes([encode('>'), bytes, encode('</'), name]) };
  });
}

function runsOf(tree: Tree): Run[] {
  const { engine, inserted } = tree;
  const isElement = (node: Pointer): boolean => engine.get(node, TYPE) === ELEMENT;
  const firsts = [...inserted].filter((node) => !inserted.has(engine.get(node, PREVIOUS)));
  return firsts.map((first): Run => {
    const nodes: Pointer[] = [];
    let next = first;
    for (; inserted.has(next); next = engine.get(next, NEXT)) nodes.push(next);
    const [parent, previous] = [engine.get(first, PARENT), engine.get(first, PREVIOUS)];
    if (!next) return { nodes, anchor: parent, point: 'contentEnd' };
    if (isElement(next)) return { nodes, anchor: next, point: 'start' };
    return previous ? { nodes, anchor: previous, point: 'end' } : { nodes, anchor: parent, point: 'contentStart' };
  });
}

function assertReadsAlike(tree: Tree, output: Uint8Array): void {
  const reread = new Tree(tree.engine, output, tree.name, new WorkBudget());
  try {
    if (!equalBytes(fingerprint(tree), fingerprint(reread))) throw insertionError(tree);
  } finally {
    reread.free();
  }
}

function fingerprint(tree: Tree): Uint8Array {
  const hash = createDigest('SHA-256');
  serialize(subtree(tree, tree.top, true), 'as-is', (chunk) => hash.update(chunk));
  return hash.digest();
}
