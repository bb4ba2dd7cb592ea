/** What lies over a page while a signature is placed: its box, and the page's empty signature fields. */
import {
  useEffect,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
} from 'react';
import type { PdfLayout, Placement, SignatureBox } from '../../main/ipc/contract.js';
import { t } from '../texts/translate.js';
import { plainText } from '../widgets/plain.js';
import { fitted, moved, resized, spanning, type PageSize, type Point } from './box-geometry.js';

export interface Placing {
  readonly layout: PdfLayout;
  readonly placement: Placement;
  place(placement: Placement): void;
  showPage(page: number, focusBox: boolean): void;
  /** The box can take the focus only once its page has come into view. */
  readonly wantsFocus: boolean;
  onFocused(): void;
}

/** The id of the text that explains the keys. */
export const KEYS_HINT = 'signature-box-keys';

/** In points: a shorter drag is a click. */
const LEAST_DRAG = 6;
const STEP = 10;
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const PAGE_KEYS: Partial<Record<string, number>> = { PageUp: -1, PageDown: 1 };

interface Drag {
  readonly from: Point;
  /** Undefined draws a new box. */
  readonly change: typeof moved | undefined;
  readonly box?: SignatureBox;
}

function styleOf({ x, y, width, height }: SignatureBox, page: PageSize): CSSProperties {
  const across = (points: number): string => `${(100 * points) / page.width}%`;
  const down = (points: number): string => `${(100 * points) / page.height}%`;
  return { left: across(x), top: down(y), width: across(width), height: down(height) };
}

function pointOf({ currentTarget, clientX, clientY }: PointerEvent, page: PageSize): Point {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  return { x: ((clientX - left) / width) * page.width, y: ((clientY - top) / height) * page.height };
}

function changeBy(grasped: Element): Drag['change'] {
  if (grasped.closest('.box-corner')) return resized;
  return grasped.closest('.signature-box') ? moved : undefined;
}

export function PageOverlay({ number, placing }: { number: number; placing: Placing }): ReactNode {
  const { layout, placement, place } = placing;
  const [drag, setDrag] = useState<Drag>();
  const page = layout.pages[number - 1];
  if (!page) return null;
  const placed = placement.visible?.page === number ? placement.visible : undefined;

  const start = (event: PointerEvent): void => {
    const grasped = event.target as Element;
    if (event.button !== 0 || grasped.closest('.signature-field')) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setDrag({ from: pointOf(event, page), change: changeBy(grasped) });
  };
  const boxAt = (event: PointerEvent): SignatureBox | undefined => {
    if (!drag) return undefined;
    const to = pointOf(event, page);
    const by = { x: to.x - drag.from.x, y: to.y - drag.from.y };
    if (drag.change && placed) return drag.change(placed, by, page);
    return Math.hypot(by.x, by.y) < LEAST_DRAG ? undefined : spanning(drag.from, to, number, page);
  };
  const finish = (event: PointerEvent): void => {
    const visible = boxAt(event);
    if (visible) place({ visible });
    setDrag(undefined);
  };
  const box = drag?.box ?? placed;
  return (
    <div
      className="page-overlay"
      onPointerDown={start}
      onPointerMove={(event) => drag && setDrag({ ...drag, box: boxAt(event) })}
      onPointerUp={finish}
      onPointerCancel={() => setDrag(undefined)}
    >
      {layout.emptyFields.map(({ name, box: area }) => {
        const isChosen = placement.field === name;
        return (
          area?.page === number && (
            <button
              key={name}
              type="button"
              className="signature-field"
              style={styleOf(area, page)}
              aria-label={t(isChosen ? 'sign-screen.pdf.yours-in-field' : 'sign-screen.pdf.sign-in-field', {
                field: plainText(name),
              })}
              aria-pressed={isChosen}
              onClick={() => place(isChosen ? {} : { field: name })}
            >
              {t(isChosen ? 'sign-screen.pdf.yours' : 'sign-screen.pdf.sign-here')}
            </button>
          )
        );
      })}
      {box && <Box box={box} page={page} placing={placing} />}
    </div>
  );
}

function Box({ box, page, placing }: { box: SignatureBox; page: PageSize; placing: Placing }): ReactNode {
  const element = useRef<HTMLButtonElement>(null);
  const keepInView = (): void =>
    void requestAnimationFrame(() => element.current?.scrollIntoView({ block: 'nearest' }));
  useEffect(() => {
    if (!placing.wantsFocus) return;
    placing.onFocused();
    element.current?.focus({ preventScroll: true });
    keepInView();
  });

  const turnTo = (number: number): void => {
    const other = placing.layout.pages[number - 1];
    if (!other) return;
    placing.place({ visible: fitted({ ...box, page: number }, other) });
    placing.showPage(number, true);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    const pages = PAGE_KEYS[event.key];
    if (arrow) {
      const step = event.altKey ? 1 : STEP;
      const change = event.shiftKey ? resized : moved;
      placing.place({ visible: change(box, { x: arrow.x * step, y: arrow.y * step }, page) });
      keepInView();
    } else if (pages) turnTo(box.page + pages);
    else if (event.key === 'Delete') placing.place({});
    else return;
    event.preventDefault();
  };
  return (
    <button
      ref={element}
      type="button"
      className="signature-box"
      style={styleOf(box, page)}
      aria-label={t('sign-screen.pdf.box', { ...box })}
      aria-describedby={KEYS_HINT}
      onKeyDown={onKeyDown}
    >
      {t('sign-screen.pdf.yours')}
      <span className="box-corner" />
    </button>
  );
}
