/** The rules for fields and their widgets: signing, timestamping and form filling. */
import type { PdfDictionary, PdfValue } from '../../../pdf/objects.js';
import { inherited } from '../../../pdf/pages.js';
import type { PdfView } from '../../../pdf/view.js';
import { readEntries } from '../dictionary.js';
import { signatureFieldsIn } from '../fields.js';
import type { ChangeName, Step } from './change.js';
import type { Comparison } from './comparison.js';
import { EMPTY, fieldName, fieldType, numberOf, walkKids } from './layout.js';
import { areaOf, areFlags, coveredBy, VISIBILITY_FLAGS } from './overlap.js';
import type { Page } from './page-marks.js';

const PRINT = 4;
const READ_ONLY = 1;
const PUSH_BUTTON = 1 << 16;

const SIGNING_KEYS = new Set(['V', 'AP', 'AS', 'DA', 'DR', 'MK', 'Q', 'Lock', 'SV', 'TU', 'M']);
const FILLING_KEYS = new Set(['V', 'AP', 'AS', 'I', 'RV', 'TI', 'DA', 'M']);

/** For the form's /Fields, and a field's /Kids. */
export function judgeFieldList(step: Step, old: PdfValue | undefined, current: PdfValue | undefined): void {
  const { comparison, changes } = step;
  const { added, removed, fillsGap } = comparison.listChanges(old, current);
  if (fillsGap) changes.push({ what: 'dangling' });
  for (const entry of removed) {
    const field = comparison.before.dictionary(entry) ?? EMPTY;
    changes.push({ what: 'field-removed', field: fieldName(comparison.before, field) });
  }
  judgeNewFields(step, added);
}

/** Only signature fields may be added, under a name of their own and with nothing that runs or hides. */
function judgeNewFields(step: Step, roots: readonly PdfValue[]): void {
  const { after, layout } = step.comparison;
  walkKids(after, roots, (node, number) => {
    if (number !== undefined && (layout.fields.has(number) || step.newFields.has(number))) return;
    if (number !== undefined) step.newFields.set(number, node);
    const field = fieldName(after, node);
    const type = fieldType(after, node);
    const isGroup = type === undefined && node.has('Kids');
    if (node.has('A') || node.has('AA')) step.changes.push({ what: 'actions', field });
    if (node.has('OC')) step.changes.push({ what: 'layers', field });
    if (isGroup) return;
    if (type !== 'Sig') step.changes.push({ what: 'field-added', field });
    else if (layout.fieldNames.has(field)) step.changes.push({ what: 'field-changed', field });
    else if (after.resolve(node.get('V')) !== null) judgeNewSignature(step, node, undefined);
    else if (node.has('T') && !node.has('Kids')) step.changes.push({ what: 'empty-signature-field', field });
  });
}

/** Whether the signature holds is for its own report to say. Here it must only be one, and be new. */
function judgeNewSignature(step: Step, node: PdfDictionary, page: number | undefined): void {
  const { after } = step.comparison;
  const field = fieldName(after, node);
  const value = after.dictionary(node.get('V')) ?? EMPTY;
  const [, , start = 0, length = 0] = (after.array(value.get('ByteRange')) ?? []).map((each) => after.number(each));
  if (!after.string(value.get('Contents')) || start + length <= step.start) {
    step.changes.push({ what: 'field-changed', field, page });
    return;
  }
  step.signedFields.push(node);
  step.changes.push(isTimestamp(after, node) ? { what: 'timestamped' } : { what: 'signed', field, page });
}

function isTimestamp(view: PdfView, field: PdfDictionary): boolean {
  return readEntries(view, view.dictionary(inherited(view, field, 'V')) ?? EMPTY).isTimestamp;
}

/** /Parent and /Kids can disagree. A signature that the search for signatures misses gets no verdict, so explains nothing. */
export function judgeUnreportedSignatures({ comparison: { after }, signedFields, changes }: Step): void {
  if (signedFields.length === 0) return;
  const placeOf = (value: PdfDictionary | undefined): number | undefined =>
    after.string(value?.get('Contents'))?.span?.start;
  const reported = new Set(signatureFieldsIn(after).map(({ value }) => placeOf(value)));
  for (const field of signedFields) {
    const place = placeOf(after.dictionary(field.get('V')));
    if (place === undefined || !reported.has(place))
      changes.push({ what: 'field-changed', field: fieldName(after, field) });
  }
}

export function judgeNewWidget(step: Step, entry: PdfValue, page: Page): void {
  const { after, layout } = step.comparison;
  const widget = after.dictionary(entry) ?? EMPTY;
  const number = numberOf(after, entry);
  const report = (what: ChangeName): void => {
    step.changes.push({ what, page: page.number, subject: fieldName(after, widget) });
  };
  if (number !== undefined) step.newWidgets.set(number, page.number);
  // A widget shows whether or not the form lists it.
  judgeNewFields(step, [entry, ...newAncestors(step.comparison, widget)]);
  const area = areaOf(after, widget, page);
  const isOld = number !== undefined && layout.fields.has(number);
  if (fieldType(after, widget) !== 'Sig') return report(isOld ? 'field-changed' : 'field-added');
  if (!area) return;
  if (isOld && !isUnplacedAndEmpty(step.comparison, entry, number)) return report('field-changed');
  const name = fieldName(after, widget);
  after.charge(step.signedFields.length);
  const signedAs = isOld ? [widget] : step.signedFields.filter((field) => fieldName(after, field) === name);
  if (drawsSomething(after, widget)) {
    if (!signedAs.some((field) => inherited(after, field, 'V') !== null)) report('unsigned-appearance');
    // Anyone can get a timestamp, for any content.
    else if (signedAs.some((field) => isTimestamp(after, field))) report('timestamp-shown');
  }
  report(coveredBy(step, area, page) ?? 'visible-field');
}

/** Some programs put a signature field on its page only when they fill it. It then counts as new there. */
function isUnplacedAndEmpty({ before, layout }: Comparison, widget: PdfValue, number: number): boolean {
  return !layout.annotations.has(number) && inherited(before, before.dictionary(widget) ?? EMPTY, 'V') === null;
}

function newAncestors({ after, layout }: Comparison, widget: PdfDictionary): PdfValue[] {
  const ancestors = new Map<number, PdfValue>();
  for (let parent = widget.get('Parent'); parent; parent = after.dictionary(parent)?.get('Parent')) {
    const number = numberOf(after, parent);
    if (number === undefined || layout.fields.has(number) || ancestors.has(number)) break;
    after.charge(1);
    ancestors.set(number, parent);
  }
  return [...ancestors.values()];
}

function drawsSomething(view: PdfView, widget: PdfDictionary): boolean {
  return view.resolve(widget.get('AP')) !== null || view.resolve(widget.get('MK')) !== null;
}

/** For a field or widget that was there before. */
export function judgeField(step: Step, old: PdfDictionary, current: PdfDictionary, page: number | undefined): void {
  const { comparison, changes } = step;
  const { before } = comparison;
  const field = fieldName(before, old);
  const keys: string[] = [];
  for (const key of comparison.changedKeys(old, current)) {
    if (key === 'Kids') judgeFieldList(step, old.get(key), current.get(key));
    else if (key === 'A' || key === 'AA') changes.push({ what: 'actions', page, field });
    else if (isFieldHousekeeping(comparison, old, current, key)) changes.push({ what: 'housekeeping' });
    else keys.push(key);
  }
  if (keys.length === 0) return;
  if (fieldType(before, old) !== 'Sig') {
    changes.push({ what: isFilling(comparison, old, current, keys) ? 'filled' : 'field-changed', page, field });
  } else if (inherited(before, old, 'V') !== null) {
    changes.push({ what: 'signature-changed', page, field });
  } else if (!isSigning(comparison, current, keys)) {
    changes.push({ what: 'field-changed', page, field });
  } else {
    if (keys.includes('V')) judgeNewSignature(step, current, page);
    // Unlike an invisible timestamp, one that draws in a field fills it in.
    const draws = keys.some((key) => key !== 'V');
    if (draws && isTimestamp(comparison.after, current)) changes.push({ what: 'timestamp-shown', page, field });
  }
}

function isFieldHousekeeping(
  { before, after }: Comparison,
  old: PdfDictionary,
  current: PdfDictionary,
  key: string,
): boolean {
  const oldFlags = before.number(key === 'Ff' ? inherited(before, old, key) : old.get(key)) ?? 0;
  const flags = after.number(key === 'Ff' ? inherited(after, current, key) : current.get(key)) ?? 0;
  if (key === 'Ff') return flags === oldFlags || flags === (oldFlags | READ_ONLY);
  if (key === 'F') {
    // A signer makes its own widget printable.
    const isBeingSigned = fieldType(before, old) === 'Sig' && inherited(before, old, 'V') === null;
    const fixed = isBeingSigned ? VISIBILITY_FLAGS : VISIBILITY_FLAGS | PRINT;
    return areFlags(flags) && areFlags(oldFlags) && ((flags ^ oldFlags) & fixed) === 0;
  }
  return (key === 'P' || key === 'Type' || key === 'StructParent') && !old.has(key);
}

function isSigning({ after }: Comparison, current: PdfDictionary, keys: readonly string[]): boolean {
  return inherited(after, current, 'V') !== null && keys.every((key) => SIGNING_KEYS.has(key));
}

function isFilling(
  comparison: Comparison,
  old: PdfDictionary,
  current: PdfDictionary,
  keys: readonly string[],
): boolean {
  const { before, after } = comparison;
  if (!keys.every((key) => FILLING_KEYS.has(key))) return false;
  const flags = before.number(inherited(before, old, 'Ff')) ?? 0;
  const isCalculated = before.dictionary(inherited(before, old, 'AA'))?.has('C') ?? false;
  if (flags & READ_ONLY && !isCalculated) return false;
  if (flags & PUSH_BUTTON && fieldType(before, old) === 'Btn') return false;
  const hasNewValue = !comparison.same(inherited(before, old, 'V'), inherited(after, current, 'V'));
  // Redrawing a field that keeps its value makes it show something else than it says.
  const isFirstDrawing = !old.has('AP') && keys.every((key) => key === 'AP');
  return hasNewValue || isFirstDrawing;
}
