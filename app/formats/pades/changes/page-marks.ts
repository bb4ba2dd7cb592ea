/** Where a page has text and pictures, found by following its content stream without drawing anything. */
import { SealwrightError } from '../../../common/errors.js';
import { LIMITS } from '../../../common/limits.js';
import { PdfReference, type PdfDictionary, type PdfValue } from '../../../pdf/objects.js';
import { inherited } from '../../../pdf/pages.js';
import type { PdfView } from '../../../pdf/view.js';
import { operationsOf, UnreadableContent, type Operand } from './content-tokens.js';
import { metricsOf, type FontMetrics } from './font-metrics.js';
import { EMPTY } from './layout.js';

export interface Page {
  readonly number: number;
  /** As it was before a widget was added. */
  readonly dictionary: PdfDictionary;
}

/** In the page's default user space, like an annotation's /Rect. */
export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export interface Marks {
  readonly text: Box[];
  /** Images, patterns, and filled curves small enough to be letters. */
  readonly pictures: Box[];
}

/** For all pages of a file together: in bytes of content or their like, a form counting each time it is drawn. */
const MAX_WORK = LIMITS.pdfContentBytes.max;
const WORK_PER_MARK = 16;
const WORK_PER_STREAM = 256;
const WORK_PER_TOKEN = 4;
/** In points. */
const MAX_LETTER_SIZE = 72;

export class PageMarks {
  readonly #byPage = new Map<number, Marks | undefined>();
  #workLeft = MAX_WORK;

  /** Undefined when the page's content cannot be followed. */
  of(view: PdfView, page: Page): Marks | undefined {
    if (!this.#byPage.has(page.number)) this.#byPage.set(page.number, this.#read(view, page.dictionary));
    const marks = this.#byPage.get(page.number);
    // The caller goes through them all.
    this.#workLeft -= marks ? (marks.text.length + marks.pictures.length) / WORK_PER_MARK : 0;
    return this.#workLeft < 0 ? undefined : marks;
  }

  /** For when pages may have changed. */
  forget(): void {
    this.#byPage.clear();
  }

  #read(view: PdfView, page: PdfDictionary): Marks | undefined {
    const spend = (work: number): void => {
      this.#workLeft -= work;
      if (this.#workLeft < 0) throw new UnreadableContent();
    };
    const canvas: Canvas = { view, spend, fonts: new Map(), marks: { text: [], pictures: [] } };
    try {
      const streams = view.array(page.get('Contents')) ?? [page.get('Contents') ?? null];
      const resources = view.dictionary(inherited(view, page, 'Resources')) ?? EMPTY;
      new Interpreter(canvas, resources, INITIAL_STATE, 0).run(streams);
      return canvas.marks;
    } catch (error) {
      if (error instanceof UnreadableContent || error instanceof SealwrightError) return undefined;
      throw error;
    }
  }
}

interface Canvas {
  readonly view: PdfView;
  readonly spend: (work: number) => void;
  readonly fonts: Map<unknown, FontMetrics>;
  readonly marks: Marks;
}

type Matrix = readonly [number, number, number, number, number, number];
type Point = readonly [number, number];
const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

const INITIAL_STATE = {
  matrix: IDENTITY,
  font: undefined as FontMetrics | undefined,
  size: 0,
  characterSpacing: 0,
  wordSpacing: 0,
  stretch: 1,
  leading: 0,
  rise: 0,
  fillsWithPattern: false,
};
type GraphicsState = typeof INITIAL_STATE;

/** Spaces and the underscores of a line to sign on. */
const BLANKS = new Set<number | undefined>([0x09, 0x20, 0xa0, 0x5f, 0x2026]);
const DOT = 0x2e;

class Interpreter {
  readonly #canvas: Canvas;
  readonly #resources: PdfDictionary;
  readonly #depth: number;
  readonly #saved: GraphicsState[] = [];
  #state: GraphicsState;
  #line = IDENTITY;
  #text = IDENTITY;
  #path: { points: Point[]; isCurved: boolean }[] = [];

  constructor(canvas: Canvas, resources: PdfDictionary, state: GraphicsState, depth: number) {
    this.#canvas = canvas;
    this.#resources = resources;
    this.#state = { ...state };
    this.#depth = depth;
  }

  run(streams: readonly PdfValue[]): void {
    const { view, spend } = this.#canvas;
    const pieces = streams.flatMap((each) => {
      spend(WORK_PER_STREAM);
      const stream = view.stream(each);
      const data = stream ? view.decoded(stream) : new Uint8Array();
      spend(data.length);
      return [data, Buffer.from('\n')];
    });
    for (const { operator, operands } of operationsOf(Buffer.concat(pieces))) {
      spend(WORK_PER_TOKEN * (1 + operands.length));
      if (this.#saved.length > LIMITS.pdfSavedStates.max) throw new UnreadableContent();
      const numbers = operands.filter((each) => typeof each === 'number');
      const name = operands.findLast((each) => typeof each === 'string');
      this.#setState(operator, numbers, name);
      this.#placeText(operator, numbers, operands);
      this.#paint(operator, numbers, name);
    }
  }

  #setState(operator: string, numbers: number[], name: string | undefined): void {
    const { view } = this.#canvas;
    const state = this.#state;
    const [first = 0, second = 0] = numbers;
    if (operator === 'q') this.#saved.push({ ...state });
    else if (operator === 'Q') this.#state = this.#saved.pop() ?? state;
    else if (operator === 'cm') state.matrix = multiply(matrixOf(numbers), state.matrix);
    else if (operator === 'Tc') state.characterSpacing = first;
    else if (operator === 'Tw') state.wordSpacing = first;
    else if (operator === 'Tz') state.stretch = first / 100;
    else if (operator === 'TL') state.leading = first;
    else if (operator === 'TD') state.leading = -second;
    else if (operator === 'Ts') state.rise = first;
    else if (operator === '"') [state.wordSpacing, state.characterSpacing] = [first, second];
    else if (operator === 'Tf') this.#setFont(this.#resource('Font', name), first);
    else if (['scn', 'sc', 'g', 'rg', 'k'].includes(operator)) state.fillsWithPattern = name !== undefined;
    else if (operator === 'gs') {
      const font = view.array(view.dictionary(this.#resource('ExtGState', name))?.get('Font'));
      if (font) this.#setFont(font[0], view.number(font[1]) ?? 0);
    }
  }

  #setFont(font: PdfValue | undefined, size: number): void {
    const { view, fonts, spend } = this.#canvas;
    const key = font instanceof PdfReference ? font.number : font;
    if (!fonts.has(key)) fonts.set(key, metricsOf(view, view.dictionary(font) ?? EMPTY, spend));
    this.#state.font = fonts.get(key);
    this.#state.size = size;
  }

  #placeText(operator: string, numbers: number[], operands: readonly Operand[]): void {
    const [x = 0, y = 0] = numbers;
    if (operator === 'BT') this.#startLine(IDENTITY);
    else if (operator === 'Tm') this.#startLine(matrixOf(numbers));
    else if (operator === 'Td' || operator === 'TD') this.#startLine(moved(this.#line, x, y));
    else if (['T*', "'", '"'].includes(operator)) this.#startLine(moved(this.#line, 0, -this.#state.leading));
    if (!['Tj', 'TJ', "'", '"'].includes(operator)) return;
    const { size, stretch } = this.#state;
    for (const operand of operands) {
      if (Buffer.isBuffer(operand)) this.#show(operand);
      else if (operator === 'TJ' && typeof operand === 'number') {
        this.#text = moved(this.#text, (-operand / 1000) * size * stretch, 0);
      }
    }
  }

  #startLine(matrix: Matrix): void {
    this.#line = matrix;
    this.#text = matrix;
  }

  #show(bytes: Buffer): void {
    const { font, size, stretch, rise, characterSpacing, wordSpacing, matrix } = this.#state;
    if (!font || font.isVertical) throw new UnreadableContent();
    this.#canvas.spend(bytes.length * WORK_PER_TOKEN);
    const codes: number[] = [];
    for (let at = 0; at + font.bytesPerCode <= bytes.length; at += font.bytesPerCode) {
      codes.push(bytes.readUIntBE(at, font.bytesPerCode));
    }
    const isDot = (index: number): boolean => font.character(codes[index] ?? -1) === DOT;
    const toPage = multiply(this.#text, matrix);
    let x = 0;
    codes.forEach((code, index) => {
      const width = font.width(code) * size * stretch;
      // A single dot may be a decimal point.
      const isDottedLine = isDot(index) && (isDot(index - 1) || isDot(index + 1));
      if (!BLANKS.has(font.character(code)) && !isDottedLine) {
        // A glyph that does not advance still draws.
        const glyph = rectangle(x, rise, width || size / 2, size * font.height);
        this.#mark(
          'text',
          glyph.map((point) => transform(point, toPage)),
        );
      }
      const isWordSpace = code === 0x20 && font.bytesPerCode === 1;
      x += width + (characterSpacing + (isWordSpace ? wordSpacing : 0)) * stretch;
    });
    this.#text = moved(this.#text, x, 0);
  }

  #paint(operator: string, numbers: number[], name: string | undefined): void {
    const toPage = (point: Point): Point => transform(point, this.#state.matrix);
    const [x = 0, y = 0, width = 0, height = 0] = numbers;
    if (operator === 'm') this.#path.push({ points: [toPage([x, y])], isCurved: false });
    else if (operator === 're')
      this.#path.push({ points: rectangle(x, y, width, height).map(toPage), isCurved: false });
    else if (['l', 'c', 'v', 'y'].includes(operator)) {
      const subpath = this.#path.at(-1);
      subpath?.points.push(toPage([numbers.at(-2) ?? 0, numbers.at(-1) ?? 0]));
      if (subpath && operator !== 'l') subpath.isCurved = true;
    } else if (['f', 'F', 'f*', 'B', 'B*', 'b', 'b*'].includes(operator)) this.#fill();
    else if (['S', 's', 'n'].includes(operator)) this.#path = [];
    else if (operator === 'ID') this.#markImage();
    else if (operator === 'Do') this.#drawObject(this.#resource('XObject', name) ?? null);
  }

  #fill(): void {
    for (const { points, isCurved } of this.#path) {
      const { left, right, top, bottom } = boxAround(points);
      const mayBeLetter = isCurved && Math.max(right - left, top - bottom) <= MAX_LETTER_SIZE;
      if (mayBeLetter || this.#state.fillsWithPattern) this.#mark('pictures', points);
    }
    this.#path = [];
  }

  #drawObject(object: PdfValue): void {
    const { view } = this.#canvas;
    const dictionary = view.stream(object)?.dictionary;
    if (!dictionary) return;
    if (view.name(dictionary.get('Subtype')) === 'Image') return this.#markImage();
    if (this.#depth >= LIMITS.pdfFormDepth.max) throw new UnreadableContent();
    const own = matrixOf((view.array(dictionary.get('Matrix')) ?? []).slice(0, 6).map((each) => view.number(each)));
    const state = { ...this.#state, matrix: multiply(own, this.#state.matrix) };
    const resources = view.dictionary(dictionary.get('Resources')) ?? this.#resources;
    new Interpreter(this.#canvas, resources, state, this.#depth + 1).run([object]);
  }

  #markImage(): void {
    this.#mark(
      'pictures',
      rectangle(0, 0, 1, 1).map((point) => transform(point, this.#state.matrix)),
    );
  }

  #mark(kind: keyof Marks, points: readonly Point[]): void {
    this.#canvas.spend(WORK_PER_MARK);
    this.#canvas.marks[kind].push(boxAround(points));
  }

  #resource(category: string, name: string | undefined): PdfValue | undefined {
    return this.#canvas.view.dictionary(this.#resources.get(category))?.get(name ?? '');
  }
}

function matrixOf([a = 1, b = 0, c = 0, d = 1, e = 0, f = 0]: readonly (number | undefined)[]): Matrix {
  return [a, b, c, d, e, f];
}

function multiply([a, b, c, d, e, f]: Matrix, then: Matrix): Matrix {
  const [A, B, C, D] = then;
  return [a * A + b * C, a * B + b * D, c * A + d * C, c * B + d * D, ...transform([e, f], then)];
}

const moved = (matrix: Matrix, x: number, y: number): Matrix => multiply([1, 0, 0, 1, x, y], matrix);

const transform = ([x, y]: Point, [a, b, c, d, e, f]: Matrix): Point => [x * a + y * c + e, x * b + y * d + f];

function rectangle(x: number, y: number, width: number, height: number): Point[] {
  return [
    [x, y],
    [x + width, y],
    [x, y + height],
    [x + width, y + height],
  ];
}

function boxAround(points: readonly Point[]): Box {
  const box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
  for (const [x, y] of points) {
    [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
    [box.bottom, box.top] = [Math.min(box.bottom, y), Math.max(box.top, y)];
  }
  return box;
}
