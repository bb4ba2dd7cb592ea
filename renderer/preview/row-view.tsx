import { ChevronRight } from 'lucide-react';
import { useEffect, useState, type CSSProperties, type KeyboardEvent, type ReactNode } from 'react';
import { t } from '../texts/translate.js';
import { Plain } from '../widgets/plain.js';
import type { OutlineRow } from './folding.js';
import type { SourceRow } from './rows.js';
import { Scroller } from './scroller.js';
import type { TextDocument } from './text-document.js';
import type { RowTypes, View } from './text-worker.js';

const BLOCK_ROWS = 40;
const ROW_HEIGHT = 24;
const DEEPEST_INDENT = 12;
const STEPS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

interface Props {
  readonly document: TextDocument;
  readonly view: View;
  readonly count: number;
  onToggle?(id: number): void;
}

export function RowView(props: Props): ReactNode {
  const blocks = Math.ceil(props.count / BLOCK_ROWS);
  return (
    <Scroller className={props.view} count={blocks} blockHeight={BLOCK_ROWS * ROW_HEIGHT} onKeyDown={moveAmongBranches}>
      {(index, height) => <Block {...props} start={index * BLOCK_ROWS} height={height} />}
    </Scroller>
  );
}

/** Arrows and not Tab reach the branches, or a long document would stand between the keyboard and Sign. */
function moveAmongBranches({ key, currentTarget, target }: KeyboardEvent): void {
  const step = STEPS[key];
  if (!step) return;
  const branches = [...currentTarget.querySelectorAll('button')];
  const index = branches.indexOf(target as HTMLButtonElement);
  const { top } = currentTarget.getBoundingClientRect();
  (index < 0 ? branches.find((each) => each.getBoundingClientRect().top >= top) : branches[index + step])?.focus();
}

function Block({
  document,
  view,
  count,
  start,
  height,
  onToggle,
}: Props & { start: number; height: number }): ReactNode {
  // Folding changes `count`. The old rows stay until the new ones come, so the focus is kept.
  const [loaded, setLoaded] = useState<{ document: TextDocument; rows: RowTypes[View][] }>();
  useEffect(() => {
    const end = Math.min(start + BLOCK_ROWS, count);
    void document.rows(view, start, end).then((rows) => setLoaded({ document, rows }));
  }, [document, view, start, count]);
  if (loaded?.document !== document) return <div style={{ height }} />;
  return loaded.rows.map((row, index) =>
    'line' in row ? <SourceLine key={index} row={row} /> : <TreeLine key={index} row={row} onToggle={onToggle} />,
  );
}

function SourceLine({ row }: { row: SourceRow }): ReactNode {
  return (
    <div className="source-line" data-line={row.line}>
      <Plain multiline>{row.text}</Plain>
    </div>
  );
}

function TreeLine({ row, onToggle }: { row: OutlineRow } & Pick<Props, 'onToggle'>): ReactNode {
  const style = { '--depth': Math.min(row.depth, DEEPEST_INDENT) } as CSSProperties;
  const name = <Plain>{row.name}</Plain>;
  return (
    <div className={`tree-line ${row.kind}`} style={style}>
      {row.hidden === undefined ? (
        row.name && <span className="label">{name}</span>
      ) : (
        <button type="button" tabIndex={-1} aria-expanded={row.hidden === 0} onClick={() => onToggle?.(row.id)}>
          <ChevronRight />
          {name}
        </button>
      )}
      {row.hidden ? (
        <span className="muted">{t('preview.folded', { count: row.hidden })}</span>
      ) : (
        <Plain multiline>{row.text}</Plain>
      )}
    </div>
  );
}
