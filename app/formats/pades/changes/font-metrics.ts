/** How much room a font's glyphs take, from what its dictionary states. */
import type { PdfDictionary } from '../../../pdf/objects.js';
import type { PdfView } from '../../../pdf/view.js';
import { operationsOf } from './content-tokens.js';
import { EMPTY } from './layout.js';

/** Lengths are for a font size of 1. */
export interface FontMetrics {
  readonly bytesPerCode: 1 | 2;
  readonly isVertical: boolean;
  readonly height: number;
  width(code: number): number;
  /** The Unicode value, where it is known. */
  character(code: number): number | undefined;
}

/** Above the small letters of usual fonts. A field that only grazes the tips of the others hides no word. */
const BODY_HEIGHT = 0.6;
const MAX_CODE = 0xffff;

export function metricsOf(view: PdfView, font: PdfDictionary, spend: (work: number) => void): FontMetrics {
  const characters = unicodeMap(view, font, spend);
  if (view.name(font.get('Subtype')) === 'Type0') {
    const glyphs = view.dictionary(view.array(font.get('DescendantFonts'))?.[0]) ?? EMPTY;
    const widths = compositeWidths(view, glyphs, spend);
    const usual = view.number(glyphs.get('DW')) ?? 1000;
    return {
      bytesPerCode: 2,
      isVertical: view.name(font.get('Encoding'))?.endsWith('V') ?? false,
      height: BODY_HEIGHT,
      width: (code) => (widths.get(code) ?? usual) / 1000,
      character: (code) => characters.get(code),
    };
  }
  const numbers = (key: string): (number | undefined)[] => {
    const values = view.array(font.get(key)) ?? [];
    spend(values.length);
    return values.map((each) => view.number(each));
  };
  const [widths, first] = [numbers('Widths'), view.number(font.get('FirstChar')) ?? 0];
  // Only Type 3 fonts have a scale and a box of their own.
  const [scale = 0.001, , , verticalScale = 0.001] = numbers('FontMatrix');
  const [, bottom = 0, , top = 0] = numbers('FontBBox');
  const isFixedPitch = view.name(font.get('BaseFont'))?.startsWith('Courier') ?? false;
  const isRemapped = view.dictionary(font.get('Encoding'))?.has('Differences') ?? false;
  return {
    bytesPerCode: 1,
    isVertical: false,
    height: BODY_HEIGHT * (Math.abs((top - bottom) * verticalScale) || 1),
    width: (code) => (widths[code - first] ?? (isFixedPitch ? 600 : estimatedWidth(code))) * scale,
    character: (code) => characters.get(code) ?? (isRemapped ? undefined : code),
  };
}

/** The standard fonts need not state their widths. These are near to Helvetica's. */
function estimatedWidth(code: number): number {
  const letter = String.fromCharCode(code);
  if (" !',./:;I[]fijlrt()-".includes(letter)) return 278;
  if ('MWmw%@'.includes(letter)) return 850;
  return letter >= 'A' && letter <= 'Z' ? 700 : 556;
}

/** /W holds `first [width ...]` and `first last width`. */
function compositeWidths(view: PdfView, glyphs: PdfDictionary, spend: (work: number) => void): Map<number, number> {
  const widths = new Map<number, number>();
  const entries = view.array(glyphs.get('W')) ?? [];
  for (let index = 0; index < entries.length;) {
    const first = view.number(entries[index]) ?? 0;
    const list = view.array(entries[index + 1]);
    const count = list?.length ?? Math.min((view.number(entries[index + 1]) ?? 0) - first + 1, MAX_CODE);
    spend(1 + Math.max(count, 0));
    for (let offset = 0; offset < count; offset++) {
      widths.set(first + offset, view.number(list ? list[offset] : entries[index + 2]) ?? 0);
    }
    index += list ? 2 : 3;
  }
  return widths;
}

/** Single codes and plain ranges of /ToUnicode: enough to know spaces, dots and underscores. */
function unicodeMap(view: PdfView, font: PdfDictionary, spend: (work: number) => void): Map<number, number> {
  const characters = new Map<number, number>();
  const stream = view.stream(font.get('ToUnicode'));
  if (!stream) return characters;
  const data = view.decoded(stream);
  spend(data.length);
  const hasLists = data.includes('['.charCodeAt(0));
  for (const { operator, operands } of operationsOf(data)) {
    const isRange = operator === 'endbfrange' && !hasLists;
    if (!isRange && operator !== 'endbfchar') continue;
    const codes = operands.map((each) => (Buffer.isBuffer(each) ? parseInt(each.toString('hex'), 16) : NaN));
    for (let index = 0; index < codes.length; index += isRange ? 3 : 2) {
      const [first = 0, second = 0, third = 0] = codes.slice(index, index + 3);
      const count = isRange ? Math.min(second - first + 1, 256) : 1;
      spend(count > 0 ? count : 1);
      for (let offset = 0; offset < count; offset++)
        characters.set(first + offset, (isRange ? third : second) + offset);
    }
  }
  return characters;
}
