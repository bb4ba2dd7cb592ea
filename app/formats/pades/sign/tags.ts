/** A tagged document stays tagged: a visible signature gets a structure element (ISO 14289-1, 7.18.4). */
import { toLatin1 } from '../../../common/bytes.js';
import { unlessDamaged } from '../../../pdf/ambiguity.js';
import { isArray, PdfReference, type PdfValue } from '../../../pdf/objects.js';
import type { PdfView } from '../../../pdf/view.js';
import { dictionary, name, textString } from '../../../pdf/write-objects.js';
import type { PdfUpdate } from '../../../pdf/write.js';
import { walkKids } from '../changes/layout.js';

function metadataOf(view: PdfView): string {
  const metadata = view.stream(view.catalog.get('Metadata'));
  const bytes = metadata && unlessDamaged(() => view.decoded(metadata));
  return bytes ? toLatin1(bytes) : '';
}

/** Whether it says that it is PDF/UA. */
export const claimsAccessibility = (view: PdfView): boolean => metadataOf(view).includes('aiim.org/pdfua/ns/id');

export const claimsPdfA1 = (view: PdfView): boolean => /pdfaid:part\s*(?:=\s*["']|>\s*)1\b/.test(metadataOf(view));

export function tagWidget(update: PdfUpdate, widget: PdfReference, page: PdfReference, description: string): void {
  const { view } = update;
  const rootReference = view.catalog.get('StructTreeRoot');
  const root = view.dictionary(rootReference);
  if (!root || !(rootReference instanceof PdfReference)) return;
  const [first, ...others] = kidsOf(view, rootReference);
  const isOneDocument = others.length === 0 && view.name(view.dictionary(first)?.get('S')) === 'Document';
  const parent = isOneDocument && first instanceof PdfReference ? first : rootReference;
  const element = update.add(
    dictionary({
      Type: name('StructElem'),
      S: name('Form'),
      P: parent,
      Pg: page,
      Alt: textString(description),
      K: dictionary({ Type: name('OBJR'), Obj: widget, Pg: page }),
    }),
  );
  update.edit(parent).set('K', [...kidsOf(view, parent), element]);

  const parents = entriesOf(view, root.get('ParentTree') ?? null);
  const key = Math.max(view.number(root.get('ParentTreeNextKey')) ?? 0, (parents.at(-1)?.[0] ?? -1) + 1);
  const tree = update.add(dictionary({ Nums: [...parents.flat(), key, element] }));
  const editedRoot = update.edit(rootReference);
  editedRoot.set('ParentTree', tree).set('ParentTreeNextKey', key + 1);
  update.edit(widget).set('StructParent', key);
}

function kidsOf(view: PdfView, element: PdfReference): readonly PdfValue[] {
  const entry = view.dictionary(element)?.get('K') ?? null;
  const kids = view.resolve(entry);
  if (kids === null) return [];
  return isArray(kids) ? kids : [entry];
}

/** Of a number tree, in order. */
function entriesOf(view: PdfView, tree: PdfValue): [number, PdfValue][] {
  const entries: [number, PdfValue][] = [];
  walkKids(view, [tree], (node) => {
    const pairs = view.array(node.get('Nums')) ?? [];
    for (let index = 0; index + 1 < pairs.length; index += 2) {
      entries.push([view.number(pairs[index]) ?? -1, pairs[index + 1]!]);
    }
  });
  return entries.sort(([one], [other]) => one - other);
}
