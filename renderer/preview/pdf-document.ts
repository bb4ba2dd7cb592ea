import {
  AnnotationMode,
  getDocument,
  GlobalWorkerOptions,
  type PDFDocumentProxy,
  type PDFPageProxy,
  type PageViewport,
} from 'pdfjs-dist/legacy/build/pdf.mjs';

const asset = (folder: string): string => new URL(`/pdfjs/${folder}/`, location.href).href;

/** The most pixels on a page's longer side, whatever size the page claims. */
const LONGER_SIDE = 2000;
const NOT_SHOWN_FLAGS = 2 | 32; // Hidden and NoView (ISO 32000-1, 12.5.3).

/** What pdf.js tells of an annotation, as far as it is used here. */
interface Annotation {
  readonly id: string;
  readonly subtype: string;
  readonly annotationFlags: number;
  readonly rect: number[];
  readonly hasAppearance: boolean;
  readonly fieldType?: string;
  readonly fieldValue?: unknown;
  readonly titleObj?: { readonly str: string };
  readonly contentsObj?: { readonly str: string };
}

export interface DrawnPage {
  /** For screen readers. */
  readonly text: string;
  /** What other readers show in a note that opens. */
  readonly comments: readonly { readonly author: string; readonly text: string }[];
}

/** Opens a PDF in a worker that lives until `signal` aborts. Its scripts never run, and nothing remote is fetched. */
export function openPdf(
  data: Uint8Array,
  password: string | undefined,
  signal: AbortSignal,
): Promise<PDFDocumentProxy | 'locked'> {
  signal.throwIfAborted();
  const port = new Worker(new URL('pdfjs-dist/legacy/build/pdf.worker.min.mjs', import.meta.url), { type: 'module' });
  GlobalWorkerOptions.workerPort = port;
  const loading = getDocument({
    data,
    password,
    isEvalSupported: false,
    cMapUrl: asset('cmaps'),
    standardFontDataUrl: asset('standard_fonts'),
    iccUrl: asset('iccs'),
    wasmUrl: asset('wasm'),
  });
  signal.addEventListener('abort', () => void loading.destroy().finally(() => port.terminate()));
  return loading.promise.catch((error: Error) => {
    if (error.name === 'PasswordException') return 'locked' as const;
    throw error;
  });
}

/** Draws the page with its annotations, form values and signature appearances. */
export async function drawPage(
  pdf: PDFDocumentProxy,
  number: number,
  canvas: HTMLCanvasElement,
  pixelsAcross: number,
  signal: AbortSignal,
): Promise<DrawnPage> {
  const page = await pdf.getPage(number);
  const annotations = await shownAnnotations(page);
  signal.throwIfAborted();
  const { width, height } = page.getViewport({ scale: 1 });
  const viewport = page.getViewport({ scale: Math.min(pixelsAcross / width, LONGER_SIDE / Math.max(width, height)) });
  canvas.width = viewport.width;
  canvas.height = viewport.height;
  const filled = annotations.filter(
    ({ fieldType, fieldValue }) => (fieldType === 'Tx' || fieldType === 'Ch') && fieldValue,
  );
  // Other readers draw a value that comes without an appearance; pdf.js does so only for one in its storage.
  for (const { id, fieldValue, hasAppearance } of filled) {
    if (!hasAppearance) pdf.annotationStorage.setValue(id, { value: fieldValue });
  }
  const drawing = page.render({ canvas, viewport, annotationMode: AnnotationMode.ENABLE_STORAGE });
  signal.addEventListener('abort', () => {
    drawing.cancel();
    page.cleanup();
  });
  await drawing.promise;
  for (const annotation of annotations.filter(isBareIcon)) drawIcon(annotation, canvas, viewport);
  const { items } = await page.getTextContent();
  const words = [
    ...items.map((item) => ('str' in item ? item.str : '')),
    ...filled.map(({ fieldValue }) => String(fieldValue)),
  ];
  return { text: words.join(' '), comments: annotations.flatMap(commentIn) };
}

async function shownAnnotations(page: PDFPageProxy): Promise<Annotation[]> {
  const all = (await page.getAnnotations()) as Annotation[];
  return all.filter(({ annotationFlags }) => (annotationFlags & NOT_SHOWN_FLAGS) === 0);
}

function commentIn({ subtype, titleObj, contentsObj }: Annotation): DrawnPage['comments'] {
  // A pop-up repeats its parent's text, and that of a link or a field only describes it.
  if (!contentsObj?.str || ['Popup', 'Link', 'Widget'].includes(subtype)) return [];
  return [{ author: titleObj?.str ?? '', text: contentsObj.str }];
}

/** A note or an attachment for which each reader draws an icon of its own. */
const isBareIcon = ({ subtype, hasAppearance }: Annotation): boolean =>
  !hasAppearance && (subtype === 'Text' || subtype === 'FileAttachment');

function drawIcon({ rect }: Annotation, canvas: HTMLCanvasElement, viewport: PageViewport): void {
  const [left, top, right, bottom] = viewport.convertToViewportRectangle(rect) as [number, number, number, number];
  const context = canvas.getContext('2d')!;
  context.fillStyle = '#ffe066';
  context.lineWidth = viewport.scale;
  context.fillRect(left, top, right - left, bottom - top);
  context.strokeRect(left, top, right - left, bottom - top);
}
