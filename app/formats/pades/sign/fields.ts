/** The field that holds a new signature or document timestamp (ISO 32000-2, 12.7.5.5). */
import { SealwrightError } from '../../../common/errors.js';
import { message } from '../../../messages/message.js';
import { PdfReference, type PdfDictionary } from '../../../pdf/objects.js';
import { inherited, pagesOf } from '../../../pdf/pages.js';
import type { PdfView } from '../../../pdf/view.js';
import { dictionary, name, NewStream, textString, type NewValue } from '../../../pdf/write-objects.js';
import type { Editable, PdfUpdate } from '../../../pdf/write.js';
import { fieldName, fieldType, formOf, isWidget, layoutOf } from '../changes/layout.js';
import { signatureFieldsIn } from '../fields.js';
import { claimsAccessibility, claimsPdfA1, tagWidget } from './tags.js';

export interface Widget {
  readonly reference: PdfReference;
  readonly dictionary: PdfDictionary;
  /** From 1. */
  readonly page: number;
}

export interface EmptyField {
  readonly name: string;
  readonly reference: PdfReference;
  readonly dictionary: PdfDictionary;
  /** Those that are on a page. */
  readonly widgets: readonly Widget[];
}

/** A widget that is seen. */
export interface Shown {
  readonly page: number;
  readonly rectangle: readonly number[];
  readonly appearance: NewValue;
  /** For those who cannot see it. */
  readonly description: string;
}

const PRINT_AND_LOCKED = 4 | 128;
const SIGNATURES_EXIST_AND_APPEND_ONLY = 1 | 2;
const NO_AREA = [0, 0, 0, 0];
const NAMES_SHOWN = 20;

export function emptyFieldsIn(view: PdfView): EmptyField[] {
  const layout = layoutOf(view);
  const signed = new Set(signatureFieldsIn(view).flatMap((field) => (field.value ? [field.name] : [])));
  const fields = new Map<string, EmptyField & { widgets: Widget[] }>();
  // Parents come before their kids.
  for (const number of layout.fields) {
    const node = view.dictionary(view.object(number))!;
    if (fieldType(view, node) !== 'Sig') continue;
    const fullName = fieldName(view, node);
    const reference = new PdfReference(number, view.entry(number)!.generation);
    const isGroup = view.array(node.get('Kids'))?.some((kid) => view.dictionary(kid)?.has('T'));
    if (node.has('T') && !isGroup && !signed.has(fullName) && !fields.has(fullName)) {
      fields.set(fullName, { name: fullName, reference, dictionary: node, widgets: [] });
    }
    const page = layout.annotations.get(number);
    if (page && isWidget(view, node)) fields.get(fullName)?.widgets.push({ reference, dictionary: node, page });
  }
  return [...fields.values()];
}

export const namesOf = (fields: readonly EmptyField[]): string[] =>
  fields.slice(0, NAMES_SHOWN).map((field) => field.name);

export function findEmptyField(view: PdfView, field: string): EmptyField {
  const empty = emptyFieldsIn(view);
  const found = empty.find((each) => each.name === field);
  if (found) return found;
  if (signatureFieldsIn(view).some((each) => each.name === field && each.value)) {
    throw new SealwrightError('ERR_FIELD_SIGNED', message('pades-sign.field.signed', { field }));
  }
  const why =
    empty.length > 0
      ? message('pades-sign.field.other-names', { field, names: namesOf(empty) })
      : message('pades-sign.field.none', { field });
  throw new SealwrightError('ERR_FIELD_NOT_FOUND', why);
}

export function isReadOnly(view: PdfView, field: EmptyField): boolean {
  return ((view.number(inherited(view, field.dictionary, 'Ff')) ?? 0) & 1) !== 0;
}

export function unusedFieldName(view: PdfView, stem: 'Signature' | 'Timestamp'): string {
  const taken = new Set([...layoutOf(view).fieldNames].map((each) => each.split('.')[0]));
  let number = 1;
  while (taken.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/** Without `shown` it has no area, on the first page. */
export function addField(update: PdfUpdate, fullName: string, value: PdfReference, shown?: Shown): void {
  const { view } = update;
  const pageReference = pagesOf(view)[(shown?.page ?? 1) - 1]?.reference;
  if (!pageReference) throw new SealwrightError('ERR_MALFORMED_PDF', message('pades-sign.no-page'));
  // Only PDF/A-1 wants an appearance for what is not seen. Elsewhere it makes a timestamp look like form filling.
  const appearance = shown?.appearance ?? (claimsPdfA1(view) ? emptyAppearance() : undefined);
  const widget = dictionary({
    Type: name('Annot'),
    Subtype: name('Widget'),
    FT: name('Sig'),
    T: textString(fullName),
    TU: textString(shown?.description ?? fullName),
    V: value,
    F: PRINT_AND_LOCKED,
    P: pageReference,
    Rect: shown?.rectangle ?? NO_AREA,
    AP: appearance && dictionary({ N: appearance }),
  });
  const reference = update.add(widget);
  const page = update.edit(pageReference);
  update.append(page, 'Annots', [reference]);
  update.append(editSignedForm(update), 'Fields', [reference]);

  const isAccessible = claimsAccessibility(view);
  if (isAccessible) page.set('Tabs', name('S'));
  // Some validators take any change to the tags for a change to what an earlier signer signed.
  const mayTag = isAccessible || layoutOf(view).signedFields.length === 0;
  if (shown && mayTag) tagWidget(update, reference, pageReference, shown.description);
}

export function fillField(update: PdfUpdate, field: EmptyField, value: PdfReference): void {
  update.edit(field.reference).set('V', value);
  const flags = update.view.number(formOf(update.view).get('SigFlags'));
  if (flags !== SIGNATURES_EXIST_AND_APPEND_ONLY) editSignedForm(update);
}

function editSignedForm(update: PdfUpdate): Editable {
  return update.editInCatalog('AcroForm').set('SigFlags', SIGNATURES_EXIST_AND_APPEND_ONLY);
}

function emptyAppearance(): NewStream {
  const entries = { Type: name('XObject'), Subtype: name('Form'), BBox: NO_AREA, Resources: dictionary({}) };
  return new NewStream(dictionary(entries), new Uint8Array());
}
