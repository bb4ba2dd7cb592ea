/** What a visible signature shows: a form XObject with the picture, the name, the time and the reason. */
import { SealwrightError } from '../../../common/errors.js';
import type { Input } from '../../../common/source.js';
import { message, type Message } from '../../../messages/message.js';
import { inEnglish } from '../../../messages/words.js';
import type { PageGeometry } from '../../../pdf/page-geometry.js';
import { compressedStream, dictionary, name, type NewStream } from '../../../pdf/write-objects.js';
import type { PdfUpdate } from '../../../pdf/write.js';
import { SubsetFont } from './font.js';
import { GREY, readPicture, type Matrix, type Picture } from './picture.js';

export interface Appearance {
  /** Unknown to a plan without the certificate. */
  readonly signer: string | undefined;
  readonly time: Date;
  readonly reason: string | undefined;
  readonly image: Input | undefined;
  /** Of the box, as the page is shown. */
  readonly width: number;
  readonly height: number;
  readonly rotation: PageGeometry['rotation'];
}

/** From the bottom left of the box. */
interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

interface Line {
  readonly text: string;
  readonly size: number;
}

/** A widget turns with its page, so its appearance is turned back. */
const TURNED_BACK: Record<PageGeometry['rotation'], Matrix> = {
  0: [1, 0, 0, 1, 0, 0],
  90: [0, 1, -1, 0, 0, 0],
  180: [-1, 0, 0, -1, 0, 0],
  270: [0, -1, 1, 0, 0, 0],
};

const [LARGEST_SIZE, SMALLEST_SIZE, SIZE_STEP] = [10, 3, 0.25];
const NAME_SCALE = 1.4;
const LEADING = 1.2;
const PICTURE_SHARE = 0.4;

export async function drawAppearance(
  update: PdfUpdate,
  appearance: Appearance,
  warn: (warning: Message) => void,
): Promise<NewStream> {
  const { width, height, image } = appearance;
  const picture = image === undefined ? undefined : await readPicture(image);
  const font = new SubsetFont();
  const paragraphs = paragraphsOf(appearance);
  const characters = [...new Set(paragraphs.flatMap(({ text }) => font.missingIn(text)))];
  if (characters.length > 0) warn(message('appearance.missing-characters', { characters: characters.slice(0, 10) }));

  const margin = Math.min(3, width / 20, height / 20);
  const inside = { x: margin, y: margin, width: width - 2 * margin, height: height - 2 * margin };
  const areas = picture ? divide(inside, picture.aspect, margin) : { text: inside, picture: undefined };
  const operators = [
    ...(picture && areas.picture ? showPicture(picture, areas.picture) : []),
    ...showText(fitText(paragraphs, areas.text, font), areas.text, font),
  ];
  const Resources = dictionary({
    Font: dictionary({ Text: font.embed(update) }),
    ColorSpace: dictionary({ Grey: GREY }),
    XObject: picture && dictionary({ Picture: picture.image }),
  });
  const form = { Type: name('XObject'), Subtype: name('Form'), Matrix: TURNED_BACK[appearance.rotation] };
  const BBox = [0, 0, rounded(width), rounded(height)];
  return compressedStream({ ...form, BBox, Resources }, Buffer.from(operators.join('\n')));
}

/** Their sizes are relative. */
function paragraphsOf({ signer = '', time, reason }: Appearance): Line[] {
  const paragraphs = [
    { text: inEnglish(message('appearance.signed-by')), size: 1 },
    { text: signer, size: NAME_SCALE },
    { text: inEnglish(message('appearance.time', { time })), size: 1 },
    ...(reason ? [{ text: inEnglish(message('appearance.reason', { reason })), size: 1 }] : []),
  ];
  return paragraphs.map(({ text, size }) => ({ text: text.normalize().replace(/\s+/g, ' ').trim(), size }));
}

/** The picture stands left of the text in a wide box, and above it in any other. */
function divide(area: Area, aspect: number, gap: number): { picture: Area; text: Area } {
  const { x, y, width, height } = area;
  if (width >= 1.5 * height) {
    const across = Math.min(width * PICTURE_SHARE, height * aspect);
    const picture = { x, y: y + (height - across / aspect) / 2, width: across, height: across / aspect };
    return { picture, text: { ...area, x: x + across + 2 * gap, width: width - across - 2 * gap } };
  }
  const down = Math.min(height * PICTURE_SHARE, width / aspect);
  const picture = { x, y: y + height - down, width: down * aspect, height: down };
  return { picture, text: { ...area, height: height - down - gap } };
}

const heightOf = (lines: readonly Line[]): number => lines.reduce((sum, { size }) => sum + size * LEADING, 0);

/** In the largest size that fits. Nothing is cut off, since half a name or reason could mislead. */
function fitText(paragraphs: readonly Line[], area: Area, font: SubsetFont): Line[] {
  for (const mayBreakWords of [false, true]) {
    for (let base = LARGEST_SIZE; base >= SMALLEST_SIZE; base -= SIZE_STEP) {
      const lines = paragraphs.flatMap(({ text, size }) => {
        const fits = (line: string): boolean => font.widthOf(line) * size * base <= area.width;
        const wrapped = mayBreakWords ? wrap([...text], '', fits) : wrap(text.split(' '), ' ', fits);
        return wrapped.map((line) => ({ text: line, size: size * base, fits: fits(line) }));
      });
      if (lines.every(({ fits }) => fits) && heightOf(lines) <= area.height) return lines;
    }
  }
  throw new SealwrightError('ERR_USAGE', message('appearance.box-too-small'));
}

function wrap(pieces: readonly string[], separator: string, fits: (line: string) => boolean): string[] {
  const lines = [pieces[0] ?? ''];
  for (const piece of pieces.slice(1)) {
    const longer = lines.at(-1) + separator + piece;
    if (fits(longer)) lines[lines.length - 1] = longer;
    else lines.push(piece);
  }
  return lines;
}

const rounded = (number: number): number => Number(number.toFixed(3));
const operator = (mnemonic: string, ...numbers: number[]): string => [...numbers.map(rounded), mnemonic].join(' ');

function showPicture({ upright }: Picture, { x, y, width, height }: Area): string[] {
  return ['q', operator('cm', width, 0, 0, height, x, y), operator('cm', ...upright), '/Picture Do', 'Q'];
}

function showText(lines: readonly Line[], area: Area, font: SubsetFont): string[] {
  const operators = ['/Grey cs', operator('sc', 0), 'BT'];
  let top = area.y + (area.height + heightOf(lines)) / 2;
  for (const { text, size } of lines) {
    const baseline = top - 0.95 * size;
    operators.push(
      `/Text ${operator('Tf', size)}`,
      operator('Tm', 1, 0, 0, 1, area.x, baseline),
      `${font.encode(text)} Tj`,
    );
    top -= size * LEADING;
  }
  return [...operators, 'ET'];
}
