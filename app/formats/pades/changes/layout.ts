/** The parts of a document that have rules of their own, by object number: catalog, pages, annotations and fields. */
import { isDictionary, PdfReference, type PdfDictionary, type PdfValue } from '../../../pdf/objects.js';
import { inherited, pagesOf } from '../../../pdf/pages.js';
import type { PdfView } from '../../../pdf/view.js';

export interface Layout {
  readonly catalog: number | undefined;
  /** The inner nodes of the page tree. */
  readonly pageNodes: Set<number>;
  /** Each with the number of its page, from 1. */
  readonly pages: Map<number, number>;
  readonly annotations: Map<number, number>;
  /** The nodes of the field tree, and all widgets. */
  readonly fields: Set<number>;
  readonly fieldNames: Set<string>;
  readonly signedFields: PdfDictionary[];
  /** Whether any field is not for a signature. */
  hasDataFields: boolean;
  /** Whether a reader draws some field itself, in the form's default style. */
  usesDefaultStyle: boolean;
  /** The default resources' fonts with which a reader may draw a field's value. */
  readonly valueFonts: Set<string>;
}

export function layoutOf(view: PdfView): Layout {
  const layout: Layout = {
    catalog: numberOf(view, view.trailer.get('Root')),
    pageNodes: new Set(),
    pages: new Map(),
    annotations: new Map(),
    fields: new Set(),
    fieldNames: new Set(),
    signedFields: [],
    hasDataFields: false,
    usesDefaultStyle: false,
    valueFonts: new Set(),
  };
  walkKids(view, [view.catalog.get('Pages') ?? null], (node, number) => {
    if (number !== undefined && node.has('Kids')) layout.pageNodes.add(number);
  });
  const fields = [...(view.array(formOf(view).get('Fields')) ?? [])];
  for (const page of pagesOf(view)) {
    const pageObject = numberOf(view, page.reference);
    if (pageObject !== undefined) layout.pages.set(pageObject, page.number);
    const annotations = view.array(page.dictionary.get('Annots')) ?? [];
    view.charge(1 + annotations.length);
    for (const annotation of annotations) {
      const number = numberOf(view, annotation);
      if (number !== undefined) layout.annotations.set(number, page.number);
      if (isWidget(view, view.dictionary(annotation))) fields.push(annotation);
    }
  }
  walkKids(view, fields, (field, number) => noteField(layout, view, field, number));
  return layout;
}

export function noteField(layout: Layout, view: PdfView, field: PdfDictionary, number: number | undefined): void {
  if (number !== undefined) layout.fields.add(number);
  if (!field.has('Kids') || field.has('FT')) layout.fieldNames.add(fieldName(view, field));
  const type = fieldType(view, field);
  if (type === 'Sig' && view.dictionary(field.get('V'))) layout.signedFields.push(field);
  if (type === 'Sig' || type === undefined) return;
  layout.hasDataFields = true;
  if (type !== 'Btn' && isWidget(view, field) && inherited(view, field, 'DA') === null) {
    layout.usesDefaultStyle ||= !field.has('AP') || view.resolve(formOf(view).get('NeedAppearances')) === true;
  }
  if (inherited(view, field, 'V') === null) return;
  const style = view.text(inherited(view, field, 'DA') ?? formOf(view).get('DA')) ?? '';
  for (const [, font] of style.matchAll(/\/([^\s/]+)/g)) layout.valueFonts.add(font!);
}

export function isPart(layout: Layout, number: number): boolean {
  const { catalog, pageNodes, pages, annotations, fields } = layout;
  return number === catalog || [pageNodes, pages, annotations, fields].some((part) => part.has(number));
}

/** Visits each dictionary of a tree once, however the tree loops. */
export function walkKids(
  view: PdfView,
  roots: readonly PdfValue[],
  visit: (node: PdfDictionary, number: number | undefined) => void,
): void {
  const seen = new Set<number>();
  const isFirstVisit = (value: PdfValue | undefined): boolean => {
    if (!(value instanceof PdfReference)) return true;
    if (seen.has(value.number)) return false;
    seen.add(value.number);
    return true;
  };
  const pending = [...roots];
  for (const value of pending) {
    view.charge(1);
    const node = view.dictionary(value);
    if (!node || !isFirstVisit(value)) continue;
    visit(node, numberOf(view, value));
    if (!isFirstVisit(node.get('Kids'))) continue;
    for (const kid of view.array(node.get('Kids')) ?? []) pending.push(kid);
  }
}

/** The number of the object, where `value` refers straight to a dictionary. */
export function numberOf(view: PdfView, value: PdfValue | undefined): number | undefined {
  if (!(value instanceof PdfReference) || view.resolve(value) === null) return undefined;
  return isDictionary(view.object(value.number)) ? value.number : undefined;
}

export const EMPTY: PdfDictionary = new Map();

export const formOf = (view: PdfView): PdfDictionary => view.dictionary(view.catalog.get('AcroForm')) ?? EMPTY;

export const isWidget = (view: PdfView, annotation: PdfDictionary | undefined): boolean =>
  view.name(annotation?.get('Subtype')) === 'Widget';

export const fieldType = (view: PdfView, field: PdfDictionary): string | undefined =>
  view.name(inherited(view, field, 'FT'));

const MAX_FIELD_DEPTH = 64;

/** The fully qualified name. */
export function fieldName(view: PdfView, field: PdfDictionary): string {
  const parts: string[] = [];
  let node: PdfDictionary | undefined = field;
  for (let depth = 0; node && depth < MAX_FIELD_DEPTH; depth++) {
    const part = view.text(node.get('T'));
    if (part !== undefined) parts.unshift(part);
    node = view.dictionary(node.get('Parent'));
  }
  return parts.join('.');
}
