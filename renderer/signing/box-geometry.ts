/** A signature's box on its page, in points from the top left of the page as it is shown. */
import type { PdfLayout, SignatureBox } from '../../main/ipc/contract.js';

export type PageSize = PdfLayout['pages'][number];

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Smaller than this, a name and a time cannot be read. */
const SMALLEST = { width: 60, height: 20 };
const USUAL = { x: 40, y: 40, width: 200, height: 60 };

const within = (value: number, least: number, most: number): number =>
  Math.min(Math.max(Math.round(value), least), Math.floor(most));

/** The nearest box in whole points that lies on the page. */
export function fitted(box: SignatureBox, page: PageSize): SignatureBox {
  const width = within(box.width, SMALLEST.width, page.width);
  const height = within(box.height, SMALLEST.height, page.height);
  const x = within(box.x, 0, page.width - width);
  const y = within(box.y, 0, page.height - height);
  return { page: box.page, x, y, width, height };
}

export const firstBox = (page: PageSize): SignatureBox => fitted({ page: 1, ...USUAL }, page);

export function spanning(from: Point, to: Point, number: number, page: PageSize): SignatureBox {
  const end = { x: within(to.x, 0, page.width), y: within(to.y, 0, page.height) };
  const corner = { x: Math.min(from.x, end.x), y: Math.min(from.y, end.y) };
  return fitted({ page: number, ...corner, width: Math.abs(end.x - from.x), height: Math.abs(end.y - from.y) }, page);
}

export function moved(box: SignatureBox, by: Point, page: PageSize): SignatureBox {
  return fitted({ ...box, x: box.x + by.x, y: box.y + by.y }, page);
}

/** The top left corner stays where it is. */
export function resized(box: SignatureBox, by: Point, page: PageSize): SignatureBox {
  const width = Math.min(box.width + by.x, Math.floor(page.width - box.x));
  const height = Math.min(box.height + by.y, Math.floor(page.height - box.y));
  return fitted({ ...box, width, height }, page);
}
