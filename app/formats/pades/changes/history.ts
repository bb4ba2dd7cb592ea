/** What happened to a PDF after each of its revisions. Every revision is compared with the one before it once. */
import { reasonOf, SealwrightError } from '../../../common/errors.js';
import type { PdfFile, PdfRevision } from '../../../pdf/file.js';
import type { PdfView } from '../../../pdf/view.js';
import { natureOf, type Change, type Step } from './change.js';
import { Comparison } from './comparison.js';
import { judgeCatalog, judgeTrailer } from './document-rules.js';
import { judgeField, judgeUnreportedSignatures } from './field-rules.js';
import { EMPTY, isPart, isWidget, layoutOf, noteField, numberOf, type Layout } from './layout.js';
import { PageMarks } from './page-marks.js';
import { judgeAnnotation, judgePage, judgePageNode } from './page-rules.js';
import { UNRESTRICTED, withSignedFields, type Restrictions } from './permissions.js';
import { ReferenceIndex } from './references.js';
import { summarise, type ChangesAfter } from './summary.js';

export type { ChangesAfter };

export interface ChangeHistory {
  /** `revision` is the index of the signed one. */
  after(revision: number): ChangesAfter;
}

/** By revision: what the next one changed, and the restrictions that it was under. */
type Timeline = Map<number, { readonly changes: readonly Change[]; readonly restrictions: Restrictions }>;

/** Sorting a change into its sentence costs far less than a step through the document. */
const CHANGES_PER_STEP = 4;

export function changeHistory(pdf: PdfFile): ChangeHistory {
  let timeline: Timeline | undefined;
  return {
    after(revision) {
      if (revision === pdf.revisions.length - 1 && !pdf.trailing) return { laterChanges: [], unsignedContent: [] };
      // Signatures are mostly asked about in order, and then what precedes the first needs no comparing.
      if (!timeline?.has(revision)) timeline = timelineFrom(pdf, timeline ? 0 : revision);
      const changes = [...timeline].flatMap(([index, entry]) => (index >= revision ? entry.changes : []));
      if (pdf.trailing) changes.push({ what: 'appended' });
      const { restrictions } = timeline.get(revision)!;
      pdf.latest.charge((changes.length * (1 + restrictions.locks.length)) / CHANGES_PER_STEP);
      return summarise(changes, restrictions);
    },
  };
}

function timelineFrom(pdf: PdfFile, first: number): Timeline {
  const timeline: Timeline = new Map();
  const references = new ReferenceIndex();
  const marks = new PageMarks();
  let layout: Layout | undefined;
  let restrictions = UNRESTRICTED;
  for (const revision of pdf.revisions.slice(first)) {
    const { view, index } = revision;
    const next = pdf.revisions[index + 1];
    const changes = next ? ambiguitiesIn(pdf, next) : [];
    const entry = { changes, restrictions };
    timeline.set(index, entry);
    if (!next) break;
    const listed = next.changes().map(({ number }) => number);
    if (index === first) references.add(view, view.numbers());
    references.add(next.view, listed);
    try {
      if (!layout) {
        layout = layoutOf(view);
        marks.forget();
        restrictions = withSignedFields(UNRESTRICTED, view, layout.signedFields);
        entry.restrictions = restrictions;
      }
      const affected = references.affectedBy(reallyChanged(listed, view, next.view, layout), layout, next.view);
      const comparison = new Comparison(view, next.view, layout, affected);
      const step: Step = {
        comparison,
        start: revision.end,
        marks,
        changes,
        newFields: new Map(),
        newWidgets: new Map(),
        signedFields: [],
      };
      applyRules(step);
      restrictions = withSignedFields(restrictions, next.view, step.signedFields);
      layout = layoutAfter(step);
    } catch (error) {
      if (!(error instanceof SealwrightError) || error.code === 'ERR_LIMIT') throw error;
      changes.push({ what: 'not-compared', reason: reasonOf(error) });
      layout = undefined;
    }
  }
  return timeline;
}

function ambiguitiesIn(pdf: PdfFile, { index }: PdfRevision): Change[] {
  return pdf.ambiguitiesOf(index).map(({ description }) => ({ what: 'ambiguous', reason: description }));
}

/** Many programs write objects again as they were. */
function reallyChanged(numbers: readonly number[], before: PdfView, after: PdfView, layout: Layout): number[] {
  const shallow = new Comparison(before, after, layout, new Set());
  return numbers.filter((number) => {
    if (before.entry(number)?.generation !== after.entry(number)?.generation) return true;
    return !shallow.same(before.object(number), after.object(number));
  });
}

/** An object that plays several parts must satisfy the rules of each. */
function applyRules(step: Step): void {
  const { before, after, layout, affected } = step.comparison;
  judgeTrailer(step);
  for (const number of affected) {
    const old = before.dictionary(before.object(number));
    if (!old) continue;
    // Under another generation, the references to it lead nowhere.
    const isKept = before.entry(number)?.generation === after.entry(number)?.generation;
    const kept = isKept ? after.dictionary(after.object(number)) : undefined;
    const current = kept ?? EMPTY;
    // References to a part are not followed, so it must not turn into something that they would draw.
    const isFormerCatalog = number === layout.catalog && number !== numberOf(after, after.trailer.get('Root'));
    const isReplaced = isFormerCatalog ? !step.comparison.same(old, after.object(number)) : !kept;
    if (isPart(layout, number) && isReplaced && after.object(number) !== null) step.changes.push({ what: 'replaced' });
    const page = layout.pages.get(number);
    const shownOn = layout.annotations.get(number);
    if (layout.pageNodes.has(number)) judgePageNode(step, old, current);
    if (page !== undefined) judgePage(step, old, current, page);
    if (layout.fields.has(number)) judgeField(step, old, current, shownOn);
    const isComment = shownOn !== undefined && !isWidget(before, old);
    if (isComment) judgeAnnotation(step, old, current, shownOn);
  }
  judgeCatalog(step);
  judgeUnreportedSignatures(step);
  placeOnPages(step.changes);
  if (step.changes.length === 0) step.changes.push({ what: 'housekeeping' });
}

/** A field has no page of its own: it is where its widget is. */
function placeOnPages(changes: Change[]): void {
  const pages = new Map<string | undefined, number>();
  for (const { field, subject, page } of changes) if (page !== undefined) pages.set(field ?? subject, page);
  changes.forEach((change, index) => {
    if (change.field !== undefined) changes[index] = { ...change, page: change.page ?? pages.get(change.field) };
  });
}

/** What the rules allow only adds to the layout. After anything else it is read anew. */
function layoutAfter({ comparison, changes, newFields, newWidgets }: Step): Layout | undefined {
  const { after, layout } = comparison;
  const needsReading = changes.some(({ what }) => natureOf(what).kind === 'other' && what !== 'ambiguous');
  if (needsReading || numberOf(after, after.trailer.get('Root')) !== layout.catalog) return undefined;
  for (const [number, field] of newFields) noteField(layout, after, field, number);
  for (const [number, page] of newWidgets) layout.annotations.set(number, page);
  return layout;
}
