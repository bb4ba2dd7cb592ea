/** What a new widget hides. Its appearance can show anything, so all of its rectangle counts as opaque. */
import type { PdfDictionary } from '../../../pdf/objects.js';
import { inherited } from '../../../pdf/pages.js';
import type { PdfView } from '../../../pdf/view.js';
import type { ChangeName, Step } from './change.js';
import type { Box, Page } from './page-marks.js';

const INVISIBLE = 1;
const HIDDEN = 2;
const NO_ZOOM = 8;
const NO_ROTATE = 16;
const NO_VIEW = 32;
const TOGGLE_NO_VIEW = 256;
/** The annotation flags that decide whether and where it shows on a screen. */
export const VISIBILITY_FLAGS = INVISIBLE | HIDDEN | NO_ZOOM | NO_ROTATE | NO_VIEW | TOGGLE_NO_VIEW;

/** Readers take any other number for no flags at all. */
export const areFlags = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < 2 ** 31;

/** Signatures side by side often share a border. In points. */
const BORDER = 2;

/** Undefined for an annotation without extent. A hidden one has its area, as readers differ on which flags hide it. */
export function areaOf(view: PdfView, annotation: PdfDictionary, page: Page): Box | undefined {
  const flags = view.number(annotation.get('F')) ?? 0;
  const corners = (view.array(annotation.get('Rect')) ?? []).map((each) => view.number(each));
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = corners;
  if (x1 === x2 || y1 === y2) return undefined;
  const box = { left: Math.min(x1, x2), bottom: Math.min(y1, y2), right: Math.max(x1, x2), top: Math.max(y1, y2) };
  if (flags & NO_ZOOM) {
    // It keeps its size on the screen, so at half size it covers twice as much, from its upper left corner.
    box.right += box.right - box.left;
    box.bottom -= box.top - box.bottom;
  }
  const rotation = view.number(inherited(view, page.dictionary, 'Rotate')) ?? 0;
  if (!(flags & NO_ROTATE) || rotation % 360 === 0) return box;
  // It then turns about its upper left corner, in the readers that honour the flag.
  const reach = Math.max(box.right - box.left, box.top - box.bottom);
  return { left: box.left - reach, right: box.left + reach, bottom: box.top - reach, top: box.top + reach };
}

/** Undefined when the area was blank. */
export function coveredBy({ comparison, marks }: Step, area: Box, page: Page): ChangeName | undefined {
  const { before } = comparison;
  const drawn = marks.of(before, page);
  if (drawn?.text.some((box) => overlap(area, box, 0))) return 'over-text';
  const annotations = before.array(page.dictionary.get('Annots')) ?? [];
  before.charge(annotations.length);
  for (const entry of annotations) {
    const annotation = before.dictionary(entry);
    if (!annotation || isSeeThrough(before, annotation)) continue;
    const box = areaOf(before, annotation, page);
    if (box && overlap(area, box, isSmall(area) ? 0 : BORDER)) return 'over-annotation';
  }
  if (!drawn) return 'over-unknown';
  return drawn.pictures.some((box) => overlap(area, box, 0)) ? 'over-picture' : undefined;
}

/** Thin strips, each within the tolerance, could together cover anything. */
const isSmall = ({ left, right, top, bottom }: Box): boolean => Math.min(right - left, top - bottom) <= 2 * BORDER;

function isSeeThrough(view: PdfView, annotation: PdfDictionary): boolean {
  const flags = view.number(annotation.get('F')) ?? 0;
  if (areFlags(flags) && flags & HIDDEN) return true;
  const subtype = view.name(annotation.get('Subtype'));
  return (subtype === 'Link' || subtype === 'Popup') && !annotation.has('AP');
}

function overlap(one: Box, other: Box, tolerance: number): boolean {
  const width = Math.min(one.right, other.right) - Math.max(one.left, other.left);
  const height = Math.min(one.top, other.top) - Math.max(one.bottom, other.bottom);
  return width > tolerance && height > tolerance;
}
