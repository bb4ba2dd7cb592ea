/** The signature fields of one version of a PDF (ISO 32000-2, 12.7.4 and 12.7.5.5). */
import { PdfReference, type PdfDictionary, type PdfValue } from '../../pdf/objects.js';
import { inherited, pagesOf } from '../../pdf/pages.js';
import type { PdfView } from '../../pdf/view.js';

export interface SignatureField {
  /** Fully qualified. */
  readonly name: string;
  readonly field: PdfDictionary;
  /** The signature dictionary; undefined for a field that is not yet signed. */
  readonly value: PdfDictionary | undefined;
}

/** What a field passes on to its kids. */
interface Inheritance {
  readonly name: string;
  readonly type: string | undefined;
  readonly value: PdfValue | undefined;
}

const NOTHING_INHERITED: Inheritance = { name: '', type: undefined, value: undefined };
const NAME_CHARACTERS_PER_STEP = 64;

/** Usage rights (/Perms /UR3) are in no field, and are nobody's signature of the document. */
export function signatureFieldsIn(view: PdfView): SignatureField[] {
  const visited = new Set<number>();
  return [...fieldsInTree(view, visited), ...widgetsOutsideTree(view, visited)];
}

function* fieldsInTree(view: PdfView, visited: Set<number>): Generator<SignatureField> {
  const form = view.dictionary(view.catalog.get('AcroForm'));
  const pending = (view.array(form?.get('Fields')) ?? []).map((node) => ({ node, parent: NOTHING_INHERITED }));
  for (const { node, parent } of pending) {
    const field = visitOnce(view, node, visited);
    if (!field) continue;
    const own: Inheritance = {
      name: qualify(view, parent.name, view.text(field.get('T'))),
      type: view.name(field.get('FT')) ?? parent.type,
      value: field.get('V') ?? parent.value,
    };
    const kids = view.array(field.get('Kids')) ?? [];
    view.charge(kids.length);
    for (const kid of kids) pending.push({ node: kid, parent: own });
    if (own.type !== 'Sig') continue;
    const isWidgetOnly = parent.type === 'Sig' && !field.has('T');
    const isTerminal = !isWidgetOnly && !kids.some((kid) => view.dictionary(kid)?.has('T'));
    if (isTerminal || field.has('V')) yield { name: own.name, field, value: signatureIn(view, own.value) };
  }
}

/** Viewers show these too, though the form does not list them. */
function* widgetsOutsideTree(view: PdfView, visited: Set<number>): Generator<SignatureField> {
  for (const page of pagesOf(view)) {
    for (const annotation of view.array(page.dictionary.get('Annots')) ?? []) {
      const field = visitOnce(view, annotation, visited);
      if (!field || view.name(field.get('Subtype')) !== 'Widget') continue;
      if (view.name(inherited(view, field, 'FT')) !== 'Sig') continue;
      yield { name: nameThroughParents(view, field), field, value: signatureIn(view, inherited(view, field, 'V')) };
    }
  }
}

function visitOnce(view: PdfView, node: PdfValue | undefined, visited: Set<number>): PdfDictionary | undefined {
  view.charge(1);
  if (!(node instanceof PdfReference)) return view.dictionary(node);
  if (visited.has(node.number)) return undefined;
  const dictionary = view.dictionary(node);
  if (dictionary) visited.add(node.number);
  return dictionary;
}

function nameThroughParents(view: PdfView, widget: PdfDictionary): string {
  const visited = new Set<number>();
  let name = '';
  for (let node: PdfDictionary | undefined = widget; node; node = visitOnce(view, node.get('Parent'), visited)) {
    name = qualify(view, view.text(node.get('T')), name);
  }
  return name;
}

function qualify(view: PdfView, parent: string | undefined, partial: string | undefined): string {
  const name = [parent, partial].filter(Boolean).join('.');
  view.charge(Math.floor(name.length / NAME_CHARACTERS_PER_STEP));
  return name;
}

/** Some forms give an unsigned field a dictionary that only names the handler. */
function signatureIn(view: PdfView, value: PdfValue | undefined): PdfDictionary | undefined {
  const dictionary = view.dictionary(value);
  return dictionary?.has('Contents') || dictionary?.has('ByteRange') ? dictionary : undefined;
}
