/** The rules for the trailer, the catalog and the form's own settings. */
import type { PdfDictionary, PdfValue } from '../../../pdf/objects.js';
import type { PdfView } from '../../../pdf/view.js';
import type { ChangeName, Step } from './change.js';
import type { Comparison } from './comparison.js';
import { judgeFieldList } from './field-rules.js';
import { EMPTY, formOf } from './layout.js';
import { onlyDeclaresSrgb } from './output-intent.js';
import { judgePageList } from './page-rules.js';
import { onlyTagsNewWidgets } from './structure-rule.js';

export function judgeTrailer({ comparison, changes }: Step): void {
  const { before, after } = comparison;
  const isSame = (key: string): boolean => comparison.same(before.trailer.get(key), after.trailer.get(key));
  const firstId = (view: PdfView): PdfValue | undefined => view.array(view.trailer.get('ID'))?.[0];
  // Older ciphers derive their key from the first identifier.
  const isKeyChanged = before.trailer.has('Encrypt') && !comparison.same(firstId(before), firstId(after));
  if (!isSame('Encrypt') || isKeyChanged) changes.push({ what: 'encryption' });
  if (!isSame('Info')) changes.push({ what: 'housekeeping' });
}

const CATALOG_KEYS = new Map<string, ChangeName>([
  ['DSS', 'validation-data'],
  ['Metadata', 'housekeeping'],
  ['Extensions', 'housekeeping'],
  ['Version', 'housekeeping'],
  ['ITXT', 'housekeeping'],
  ['OpenAction', 'actions'],
  ['AA', 'actions'],
  ['OCProperties', 'layers'],
  ['AF', 'attachments'],
  ['Collection', 'attachments'],
  ['Perms', 'permissions'],
]);

const NAME_TREES = new Map<string, ChangeName>([
  ['JavaScript', 'actions'],
  ['EmbeddedFiles', 'attachments'],
]);

/** A catalog under a new number is judged like any other: by what it holds. Comes last, when the new widgets are known. */
export function judgeCatalog(step: Step): void {
  const { comparison, changes } = step;
  const { before, after } = comparison;
  const report = (known: ReadonlyMap<string, ChangeName>, key: string): void => {
    changes.push({ what: known.get(key) ?? 'document-settings', subject: key });
  };
  for (const key of comparison.changedKeys(before.catalog, after.catalog)) {
    if (key === 'AcroForm') {
      judgeForm(step);
    } else if (key === 'Pages') {
      judgePageList(step);
    } else if (key === 'StructTreeRoot') {
      changes.push({ what: onlyTagsNewWidgets(step) ? 'housekeeping' : 'structure' });
    } else if (key === 'OutputIntents' && onlyDeclaresSrgb(comparison)) {
      changes.push({ what: 'housekeeping' });
    } else if (key === 'Names') {
      const trees = comparison.changedKeys(...entryOf(comparison, before.catalog, after.catalog, key));
      for (const tree of trees) report(NAME_TREES, tree);
    } else {
      report(CATALOG_KEYS, key);
    }
  }
}

function judgeForm(step: Step): void {
  const { comparison, changes } = step;
  const [old, current] = [formOf(comparison.before), formOf(comparison.after)];
  for (const key of comparison.changedKeys(old, current)) {
    if (key === 'Fields') judgeFieldList(step, old.get(key), current.get(key));
    else changes.push({ what: formSettingChange(comparison, old, current, key), subject: key });
  }
}

function formSettingChange(
  comparison: Comparison,
  old: PdfDictionary,
  current: PdfDictionary,
  key: string,
): ChangeName {
  const { before, after, layout } = comparison;
  switch (key) {
    case 'SigFlags':
      return 'housekeeping';
    case 'DR':
      return keepsResources(comparison, ...entryOf(comparison, old, current, key)) ? 'housekeeping' : 'form-settings';
    case 'DA':
    case 'Q':
      if (!layout.hasDataFields) return 'housekeeping';
      if (key === 'Q' || old.has(key)) return 'form-settings';
      return layout.usesDefaultStyle ? 'form-redrawn' : 'housekeeping';
    case 'NeedAppearances': {
      const isSwitched = (before.resolve(old.get(key)) === true) !== (after.resolve(current.get(key)) === true);
      return isSwitched && layout.hasDataFields ? 'form-redrawn' : 'housekeeping';
    }
    default:
      return 'form-settings';
  }
}

/** Signers add default resources for their own appearance. None may change how an existing value is drawn. */
function keepsResources(comparison: Comparison, old: PdfDictionary, current: PdfDictionary): boolean {
  const { hasDataFields, valueFonts } = comparison.layout;
  return comparison.changedKeys(old, current).every((category) => {
    const [oldTable, currentTable] = entryOf(comparison, old, current, category);
    return comparison.changedKeys(oldTable, currentTable).every((name) => {
      if (!oldTable.has(name)) return category !== 'Font' || !valueFonts.has(name);
      // Each signer that builds its appearance in layers lists its own top layer under this one name.
      if (category === 'XObject' && name === 'FRM') return true;
      return category === 'Font' && !hasDataFields && !currentTable.has(name);
    });
  });
}

function entryOf(
  { before, after }: Comparison,
  old: PdfDictionary,
  current: PdfDictionary,
  key: string,
): [PdfDictionary, PdfDictionary] {
  return [before.dictionary(old.get(key)) ?? EMPTY, after.dictionary(current.get(key)) ?? EMPTY];
}
