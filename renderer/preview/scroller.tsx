import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { t } from '../texts/translate.js';

// Chromium cannot lay out a box much taller. Blocks are measured when shown, so a low estimate does no harm.
const TALLEST = 16_000_000;

interface Props {
  readonly className: string;
  readonly count: number;
  readonly blockHeight: number;
  /** `height` is the room that the block should take while it is loading. */
  readonly children: (index: number, height: number) => ReactNode;
  /** Scrolls to this block whenever it is another object. */
  readonly goTo?: { readonly index: number };
  onKeyDown?(event: KeyboardEvent): void;
}

/** A scrolling column of blocks, of which only those near the view exist. */
export function Scroller({ className, count, blockHeight, children, goTo, onKeyDown }: Props): ReactNode {
  const box = useRef<HTMLElement>(null);
  const height = Math.min(blockHeight, TALLEST / count);
  // oxlint-disable-next-line react/incompatible-library -- the build does not use React Compiler
  const blocks = useVirtualizer({ count, getScrollElement: () => box.current, estimateSize: () => height });
  useEffect(() => {
    if (goTo) blocks.scrollToIndex(Math.min(goTo.index, count - 1), { align: 'start' });
  }, [blocks, count, goTo]);
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions -- keys reach the buttons inside
    <section
      ref={box}
      className={`scroller ${className}`}
      // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- the keyboard scrolls what has the focus
      tabIndex={0}
      aria-label={t('preview.label')}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: blocks.getTotalSize() }}>
        {blocks.getVirtualItems().map(({ index, start, size }) => (
          <div key={index} ref={blocks.measureElement} data-index={index} style={{ top: start }}>
            {children(index, size)}
          </div>
        ))}
      </div>
    </section>
  );
}
