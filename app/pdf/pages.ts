/** The page tree (ISO 32000-2, 7.7.3). */
import { enforceLimit, LIMITS } from '../common/limits.js';
import { PdfReference, type PdfDictionary, type PdfValue } from './objects.js';
import type { PdfView } from './view.js';

export interface PdfPage {
  /** From 1. */
  readonly number: number;
  readonly reference: PdfReference | undefined;
  readonly dictionary: PdfDictionary;
}

const STEPS_FOR_A_NODE = 4;

const known = new WeakMap<PdfView, readonly PdfPage[]>();

/** In order. A page that the tree holds twice is given twice, as readers show it; a branch is entered once. */
export function pagesOf(view: PdfView): readonly PdfPage[] {
  const cached = known.get(view);
  if (cached) return cached;
  const pages: PdfPage[] = [];
  const entered = new Set<number>();

  function visit(node: PdfValue | undefined, depth: number): void {
    enforceLimit('pdfDepth', depth);
    view.charge(STEPS_FOR_A_NODE);
    const dictionary = view.dictionary(node);
    if (!dictionary) return;
    const reference = node instanceof PdfReference ? node : undefined;
    const type = view.name(dictionary.get('Type'));
    const kids = view.array(dictionary.get('Kids'));
    if (type === 'Page' || (!kids && type !== 'Pages')) {
      return enforceLimit('pdfObjects', pages.push({ number: pages.length + 1, reference, dictionary }));
    }
    if (reference && entered.has(reference.number)) return;
    if (reference) entered.add(reference.number);
    for (const kid of kids ?? []) visit(kid, depth + 1);
  }

  visit(view.catalog.get('Pages'), 0);
  known.set(view, pages);
  return pages;
}

/** The entry of a page or a field, or else that of its nearest ancestor. */
export function inherited(view: PdfView, dictionary: PdfDictionary, key: string): PdfValue {
  let node: PdfDictionary | undefined = dictionary;
  for (let depth = 0; node && depth <= LIMITS.pdfDepth.max; depth++) {
    const value = view.resolve(node.get(key));
    if (value !== null) return value;
    node = view.dictionary(node.get('Parent'));
  }
  return null;
}
