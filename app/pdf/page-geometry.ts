/** A page as it is shown: cropped, turned and scaled (ISO 32000-2, 7.7.3.3 and 14.11.2). */
import type { PdfDictionary, PdfValue } from './objects.js';
import { inherited } from './pages.js';
import type { PdfView } from './view.js';

/** In the page's own space: left, bottom, right, top. */
export type Rectangle = readonly [number, number, number, number];

/** In points from the top left of the page as it is shown. */
export interface ShownBox {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface PageGeometry {
  readonly width: number;
  readonly height: number;
  /** Clockwise. */
  readonly rotation: 0 | 90 | 180 | 270;
  toShown(rectangle: Rectangle): ShownBox;
  fromShown(box: ShownBox): Rectangle;
}

/** What readers assume for a page without a size. */
const LETTER: Rectangle = [0, 0, 612, 792];

function ordered([x1, y1, x2, y2]: Rectangle): Rectangle {
  return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
}

const withArea = (each: Rectangle): Rectangle | undefined =>
  each[2] > each[0] && each[3] > each[1] ? each : undefined;

/** Undefined unless it has an area. */
export function rectangleOf(view: PdfView, value: PdfValue | undefined): Rectangle | undefined {
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = (view.array(value) ?? []).slice(0, 4).map((each) => view.number(each));
  return withArea(ordered([x1, y1, x2, y2]));
}

function visibleArea(view: PdfView, page: PdfDictionary): Rectangle {
  const media = rectangleOf(view, inherited(view, page, 'MediaBox')) ?? LETTER;
  const crop = rectangleOf(view, inherited(view, page, 'CropBox')) ?? media;
  const [left, bottom] = [Math.max(media[0], crop[0]), Math.max(media[1], crop[1])];
  return withArea([left, bottom, Math.min(media[2], crop[2]), Math.min(media[3], crop[3])]) ?? media;
}

export function geometryOf(view: PdfView, page: PdfDictionary): PageGeometry {
  const area = visibleArea(view, page);
  const [left, bottom, right, top] = area;
  const turns = (view.number(inherited(view, page, 'Rotate')) ?? 0) / 90;
  const rotation = ([0, 90, 180, 270] as const)[((turns % 4) + 4) % 4] ?? 0;
  const statedUnit = view.number(page.get('UserUnit')) ?? 1;
  const unit = statedUnit > 0 ? statedUnit : 1;

  function showPoint(x: number, y: number): [number, number] {
    if (rotation === 90) return [y - bottom, x - left];
    if (rotation === 180) return [right - x, y - bottom];
    return rotation === 270 ? [top - y, right - x] : [x - left, top - y];
  }
  function placePoint(across: number, down: number): [number, number] {
    if (rotation === 90) return [left + down, bottom + across];
    if (rotation === 180) return [right - across, bottom + down];
    return rotation === 270 ? [right - down, top - across] : [left + across, top - down];
  }
  function toShown([x1, y1, x2, y2]: Rectangle): ShownBox {
    const [x, y, farX, farY] = ordered([...showPoint(x1, y1), ...showPoint(x2, y2)]);
    return { x: x * unit, y: y * unit, width: (farX - x) * unit, height: (farY - y) * unit };
  }
  const fromShown = ({ x, y, width, height }: ShownBox): Rectangle =>
    ordered([...placePoint(x / unit, y / unit), ...placePoint((x + width) / unit, (y + height) / unit)]);

  const { width, height } = toShown(area);
  return { width, height, rotation, toShown, fromShown };
}
