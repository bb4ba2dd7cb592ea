import { useState, type ReactNode } from 'react';
import { t } from '../texts/translate.js';
import { Button } from './button.js';

const FIRST = 8;
const STEP = 200;

interface Props<Item> {
  readonly items: readonly Item[];
  readonly className?: string;
  readonly children: (item: Item, index: number) => ReactNode;
}

/** A list that may hold thousands: the first few at once, the rest on request. */
export function LongList<Item>({ items, className = 'divided', children }: Props<Item>): ReactNode {
  const [shown, setShown] = useState(FIRST);
  return (
    <ul className={className}>
      {items.slice(0, shown).map((item, index) => (
        <li key={index}>{children(item, index)}</li>
      ))}
      {items.length > shown && (
        <li>
          <Button look="quiet" onClick={() => setShown(shown + STEP)}>
            {t('frame.show-more', { count: items.length - shown })}
          </Button>
        </li>
      )}
    </ul>
  );
}
