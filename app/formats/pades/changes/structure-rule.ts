/** A tagged document stays tagged: its signer adds a structure element for the new widget. */
import { isArray, PdfReference, type PdfDictionary, type PdfValue } from '../../../pdf/objects.js';
import type { PdfView } from '../../../pdf/view.js';
import type { Step } from './change.js';
import { without } from './comparison.js';
import { walkKids } from './layout.js';

/** Not /ActualText or /E, with which an element would speak as the document's text. */
const WIDGET_TAG_KEYS = new Set(['Type', 'S', 'P', 'Pg', 'K', 'Alt', 'T', 'Lang', 'A', 'NS']);

export function onlyTagsNewWidgets({ comparison, newWidgets }: Step): boolean {
  const { before, after } = comparison;
  const isNewTag = (view: PdfView, value: PdfValue): boolean => {
    const element = view === after ? view.dictionary(value) : undefined;
    if (!element || ![...element.keys()].every((key) => WIDGET_TAG_KEYS.has(key))) return false;
    const kids = kidsOf(view, element);
    const widget = view.dictionary(kids[0])?.get('Obj');
    return kids.length === 1 && widget instanceof PdfReference && newWidgets.has(widget.number);
  };
  const withoutNewTags = (view: PdfView, node: PdfDictionary): PdfDictionary => {
    const rest = without(node, 'ParentTreeNextKey');
    const isRoot = view.name(node.get('Type')) === 'StructTreeRoot';
    if (isRoot || node.has('S'))
      rest.set(
        'K',
        kidsOf(view, node).filter((kid) => !isNewTag(view, kid)),
      );
    if (isRoot) {
      const parents = numberTreeEntries(view, node.get('ParentTree') ?? null);
      rest.set(
        'ParentTree',
        parents.filter(([, parent]) => !isNewTag(view, parent)),
      );
    }
    return rest;
  };
  return comparison.same(before.catalog.get('StructTreeRoot'), after.catalog.get('StructTreeRoot'), withoutNewTags);
}

function kidsOf(view: PdfView, element: PdfDictionary): readonly PdfValue[] {
  const kids = view.resolve(element.get('K'));
  if (kids === null) return [];
  return isArray(kids) ? kids : [element.get('K')!];
}

/** The tree may be balanced anew, so only its entries are compared. */
function numberTreeEntries(view: PdfView, root: PdfValue): [number, PdfValue][] {
  const entries: [number, PdfValue][] = [];
  walkKids(view, [root], (node) => {
    const pairs = view.array(node.get('Nums')) ?? [];
    view.charge(pairs.length);
    for (let index = 0; index < pairs.length; index += 2) {
      entries.push([view.number(pairs[index]) ?? -1, pairs[index + 1] ?? null]);
    }
  });
  return entries.sort(([left], [right]) => left - right);
}
