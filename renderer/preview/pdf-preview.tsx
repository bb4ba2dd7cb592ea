import type { PDFDocumentProxy } from 'pdfjs-dist';
import { useCallback, useEffect, useRef, useState, type ReactNode, type RefObject } from 'react';
import type { FileInfo } from '../../main/ipc/contract.js';
import { useOutcome } from '../state/outcome.js';
import { errorText, t } from '../texts/translate.js';
import { LongList } from '../widgets/long-list.js';
import { Notice } from '../widgets/notice.js';
import { Busy, Placeholder } from '../widgets/placeholder.js';
import { Plain } from '../widgets/plain.js';
import { PasswordForm } from './password-form.js';
import { readFile } from './read-file.js';
import { Scroller } from './scroller.js';

const USUAL_HEIGHT = 900;
/** A page is drawn again only when its width passes a multiple of this. */
const WIDTH_STEP = 200;

const loadPdfJs = (): Promise<typeof import('./pdf-document.js')> => import('./pdf-document.js');

export interface PdfView {
  /** Tried before the user is asked for one. */
  readonly password?: string;
  /** The page to scroll to, counted from 0. */
  readonly goTo?: { readonly index: number };
  /** What lies over a page, counted from 1, in a box of exactly its size. */
  readonly overlay?: (page: number) => ReactNode;
  readonly onPassword?: (password: string) => void;
}

export function PdfPreview({ file, password, goTo, overlay, onPassword }: { file: FileInfo } & PdfView): ReactNode {
  // An object, so that the same wrong password is answered again.
  const [typed, setTyped] = useState<{ password: string }>();
  const opened = useOutcome(
    useCallback(
      async (signal) => {
        const [{ openPdf }, bytes] = await Promise.all([loadPdfJs(), readFile(file, signal)]);
        return openPdf(bytes, typed?.password ?? password, signal);
      },
      [file, password, typed],
    ),
  );
  if (!opened) return <Busy>{t('preview.reading')}</Busy>;
  if (opened.error) return <Placeholder tone="caution" title={t('preview.failed')} detail={errorText(opened.error)} />;
  const pdf = opened.value;
  if (pdf === 'locked') {
    const submit = (text: string): void => {
      setTyped({ password: text });
      onPassword?.(text);
    };
    return <PasswordForm wasWrong={typed !== undefined} onSubmit={submit} />;
  }
  return (
    <Scroller className="pages" count={pdf.numPages} blockHeight={USUAL_HEIGHT} goTo={goTo}>
      {(index) => <PdfPage pdf={pdf} number={index + 1} overlay={overlay?.(index + 1)} />}
    </Scroller>
  );
}

/** The screen's pixels across the canvas. A much larger drawing loses thin strokes when it is scaled down. */
function usePixelsAcross(canvas: RefObject<HTMLCanvasElement | null>): number | undefined {
  const [pixels, setPixels] = useState<number>();
  useEffect(() => {
    const element = canvas.current!;
    const observer = new ResizeObserver(() => {
      setPixels(Math.ceil((element.clientWidth * devicePixelRatio) / WIDTH_STEP) * WIDTH_STEP);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [canvas]);
  return pixels;
}

function PdfPage({ pdf, number, overlay }: { pdf: PDFDocumentProxy; number: number; overlay: ReactNode }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pixels = usePixelsAcross(canvas);
  const drawn = useOutcome(
    useCallback(
      async (signal) =>
        pixels ? (await loadPdfJs()).drawPage(pdf, number, canvas.current!, pixels, signal) : undefined,
      [pdf, number, pixels],
    ),
  );
  const comments = drawn?.value?.comments ?? [];
  return (
    <figure>
      {drawn?.error && <Notice tone="bad">{t('preview.page-failed')}</Notice>}
      <div className="sheet">
        <canvas ref={canvas} width={210} height={297}>
          {drawn?.value?.text}
        </canvas>
        {overlay}
      </div>
      {comments.length > 0 && (
        <LongList items={comments} className="page-comments small">
          {({ author, text }) => (
            <Plain multiline>
              {author ? t('preview.comment-by', { author, text }) : t('preview.comment', { text })}
            </Plain>
          )}
        </LongList>
      )}
      <figcaption className="muted small">{t('preview.page', { page: number, pages: pdf.numPages })}</figcaption>
    </figure>
  );
}
