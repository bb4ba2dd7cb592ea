import type { PDFDocumentProxy } from 'pdfjs-dist';
import { useCallback, useRef, type ReactNode } from 'react';
import { useOutcome } from '../state/outcome.js';
import { t } from '../texts/translate.js';
import { Notice } from '../widgets/notice.js';
import { Scroller } from './scroller.js';

/** Pixels on a page's longer side: sharp in a wide window, and bounded whatever size the page claims. */
const LONGER_SIDE = 2000;
const USUAL_HEIGHT = 900;

export function PdfPreview({ pdf }: { pdf: PDFDocumentProxy }): ReactNode {
  return (
    <Scroller className="pages" count={pdf.numPages} blockHeight={USUAL_HEIGHT}>
      {(index) => <PdfPage pdf={pdf} number={index + 1} />}
    </Scroller>
  );
}

/** Draws the page, and gives its text for screen readers. */
async function draw(
  pdf: PDFDocumentProxy,
  number: number,
  canvas: HTMLCanvasElement,
  signal: AbortSignal,
): Promise<string> {
  const page = await pdf.getPage(number);
  signal.throwIfAborted();
  const { width, height } = page.getViewport({ scale: 1 });
  const viewport = page.getViewport({ scale: LONGER_SIDE / Math.max(width, height) });
  canvas.width = viewport.width;
  canvas.height = viewport.height;
  const drawing = page.render({ canvas, viewport });
  signal.addEventListener('abort', () => {
    drawing.cancel();
    page.cleanup();
  });
  await drawing.promise;
  const { items } = await page.getTextContent();
  return items.map((item) => ('str' in item ? item.str : '')).join(' ');
}

function PdfPage({ pdf, number }: { pdf: PDFDocumentProxy; number: number }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const drawn = useOutcome(useCallback((signal) => draw(pdf, number, canvas.current!, signal), [pdf, number]));
  return (
    <figure>
      {drawn?.error && <Notice tone="bad">{t('preview.page-failed')}</Notice>}
      <canvas ref={canvas} width={210} height={297}>
        {drawn?.value}
      </canvas>
      <figcaption className="muted small">{t('preview.page', { page: number, pages: pdf.numPages })}</figcaption>
    </figure>
  );
}
