/** The rules for the page tree, the pages and their annotations. */
import type { PdfDictionary } from '../../../pdf/objects.js';
import { pagesOf } from '../../../pdf/pages.js';
import type { PdfView } from '../../../pdf/view.js';
import type { Change, Step } from './change.js';
import { judgeNewWidget } from './field-rules.js';
import { EMPTY, fieldName, isWidget } from './layout.js';

/** What decides how a page looks. */
const DRAWING_KEYS = new Set(['Contents', 'Resources', 'MediaBox', 'CropBox', 'Rotate', 'UserUnit', 'Group']);
const HOUSEKEEPING_KEYS = new Set(['Tabs', 'ITXT', 'Metadata', 'LastModified']);

export function judgePageNode(step: Step, old: PdfDictionary, current: PdfDictionary): void {
  for (const key of step.comparison.changedKeys(old, current)) {
    if (DRAWING_KEYS.has(key)) step.changes.push({ what: 'pages-redrawn' });
    else if (key === 'ITXT') step.changes.push({ what: 'housekeeping' });
    else judgePageList(step);
  }
}

const stepsWithPageList = new WeakSet<Step>();

/** No rule lets the page tree change. This only finds the words for it, once for a revision. */
export function judgePageList(step: Step): void {
  if (stepsWithPageList.has(step)) return;
  stepsWithPageList.add(step);
  const { comparison, changes } = step;
  const [old, current] = [pageObjects(comparison.before), pageObjects(comparison.after)];
  const [oldSet, currentSet] = [new Set(old), new Set(current)];
  const countBefore = changes.length;
  old.forEach((object, index) => {
    if (!currentSet.has(object)) changes.push({ what: 'pages-removed', subject: String(index + 1) });
  });
  current.forEach((object, index) => {
    if (!oldSet.has(object)) changes.push({ what: 'page-added', page: index + 1 });
  });
  const keptOrder = current.filter((object) => oldSet.has(object)).join();
  if (keptOrder !== old.filter((object) => currentSet.has(object)).join()) changes.push({ what: 'pages-reordered' });
  if (changes.length === countBefore) changes.push({ what: 'page-tree' });
}

function pageObjects(view: PdfView): (number | undefined)[] {
  const pages = pagesOf(view);
  view.charge(pages.length);
  return pages.map(({ reference }) => reference?.number);
}

export function judgePage(step: Step, old: PdfDictionary, current: PdfDictionary, page: number): void {
  const { comparison, changes } = step;
  for (const key of comparison.changedKeys(old, current)) {
    if (key === 'Annots') judgeAnnotationList(step, old, current, page);
    else if (key === 'Parent') judgePageList(step);
    else if (key === 'AA') changes.push({ what: 'actions', page });
    else if (DRAWING_KEYS.has(key)) changes.push({ what: 'page-redrawn', page });
    else if (HOUSEKEEPING_KEYS.has(key)) changes.push({ what: 'housekeeping' });
    else if (key === 'StructParents' && !old.has(key)) changes.push({ what: 'housekeeping' });
    else changes.push({ what: 'page-settings', page, subject: key });
  }
}

function judgeAnnotationList(step: Step, old: PdfDictionary, current: PdfDictionary, page: number): void {
  const { comparison, changes } = step;
  const { before, after } = comparison;
  const { added, removed, isReordered, fillsGap } = comparison.listChanges(old.get('Annots'), current.get('Annots'));
  if (isReordered) changes.push({ what: 'annotations-reordered', page });
  if (fillsGap) changes.push({ what: 'dangling', page });
  for (const entry of removed) {
    const annotation = before.dictionary(entry) ?? EMPTY;
    if (isWidget(before, annotation))
      changes.push({ what: 'field-removed', page, field: fieldName(before, annotation) });
    else changes.push({ what: 'annotation-removed', page });
  }
  for (const entry of added) {
    if (isWidget(after, after.dictionary(entry))) judgeNewWidget(step, entry, { number: page, dictionary: old });
    else judgeAnnotationChange(step, after.dictionary(entry), { what: 'annotation-added', page });
  }
}

/** For an annotation that is no widget. */
export function judgeAnnotation(step: Step, old: PdfDictionary, current: PdfDictionary, page: number): void {
  if (step.comparison.changedKeys(old, current).length === 0) return;
  judgeAnnotationChange(step, current, { what: 'annotation-changed', page });
}

function judgeAnnotationChange(step: Step, annotation: PdfDictionary | undefined, change: Change): void {
  const { after } = step.comparison;
  step.changes.push(change);
  // Leave to comment is no leave to add fields or scripts.
  if (annotation && isWidget(after, annotation)) {
    step.changes.push({ what: 'field-added', page: change.page, field: fieldName(after, annotation) });
  }
  const action = after.name(after.dictionary(annotation?.get('A'))?.get('S'));
  if (annotation?.has('AA') || action === 'JavaScript') step.changes.push({ what: 'actions', page: change.page });
}
