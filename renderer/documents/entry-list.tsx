import { FilePenLine, FileX, Hourglass, Lock, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { ListBox, ListBoxItem, ListLayout, Virtualizer } from 'react-aria-components';
import { message, type Message, type MessageId } from '../../app/messages/message.js';
import { STANDING_TONES, standingOf, type Standing } from '../report/standing.js';
import { standingIcon } from '../report/verdict-banner.js';
import { isChecked, needsPassword, type Entry } from '../state/entries.js';
import { selectedId, show } from '../state/workspace.js';
import { inWords, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Plain, plainText } from '../widgets/plain.js';
import { ToneIcon, type Tone } from '../widgets/tone.js';
import { saveReport } from './save-report.js';

interface Status {
  readonly label: Message;
  readonly tone: Tone;
  readonly icon: LucideIcon;
}

const LAYOUT = { rowHeight: 54, gap: 2, padding: 8 };

function verdictStatus(standing: Standing): Status {
  const label = message(standing === 'uneven' ? 'report.verdict.short.partial' : `report.verdict.short.${standing}`);
  return { label, tone: STANDING_TONES[standing], icon: standingIcon(standing) };
}

function statusOf(entry: Entry): Status {
  if (entry.kind === 'unsigned') return { label: message('frame.to-sign'), tone: 'info', icon: FilePenLine };
  if (isChecked(entry) && entry.outcome?.value) return verdictStatus(standingOf(entry.outcome.value.headline));
  if (isChecked(entry) && !entry.outcome) return { label: message('frame.checking'), tone: 'neutral', icon: Hourglass };
  if (needsPassword(entry)) return { label: message('frame.needs-password'), tone: 'caution', icon: Lock };
  return { label: message('frame.unreadable'), tone: 'bad', icon: FileX };
}

function nameOf(entry: Entry): string {
  if (entry.kind === 'refused') return entry.name;
  if (entry.kind !== 'unsigned') return entry.file.name;
  return entry.files.length === 1 ? entry.files[0]!.name : t('frame.files', { count: entry.files.length });
}

export function EntryList({ all, selected }: { all: readonly Entry[]; selected: Entry }): ReactNode {
  const tally = new Map<MessageId, Status & { count: number }>();
  for (const status of all.map(statusOf)) {
    tally.set(status.label.id, { ...status, count: (tally.get(status.label.id)?.count ?? 0) + 1 });
  }
  const reported = all.flatMap((entry) => (entry.kind === 'signed' && entry.outcome?.value ? [entry.file] : []));

  return (
    <section className="entry-list" aria-label={t('frame.documents')}>
      <Virtualizer layout={ListLayout} layoutOptions={LAYOUT}>
        <ListBox
          aria-label={t('frame.documents')}
          items={all}
          selectionMode="single"
          selectionBehavior="replace"
          disallowEmptySelection
          selectedKeys={[selected.id]}
          onSelectionChange={([id]) => selectedId.set(String(id))}
        >
          {(entry) => <EntryRow entry={entry} />}
        </ListBox>
      </Virtualizer>
      <div className="entry-summary stack tight">
        <ul className="small">
          {[...tally.values()].map(({ label, count, ...look }) => (
            <li key={label.id} className="row">
              <ToneIcon {...look} />
              {t('frame.tally', { label, count })}
            </li>
          ))}
        </ul>
        {reported.length > 1 && !tally.has('frame.checking') && (
          <Button onClick={() => saveReport(reported, 'pdf')}>{t('frame.save-all')}</Button>
        )}
        <Button look="quiet" onClick={() => show([])}>
          {t('frame.close-all')}
        </Button>
      </div>
    </section>
  );
}

function EntryRow({ entry }: { entry: Entry }): ReactNode {
  const status = statusOf(entry);
  return (
    <ListBoxItem id={entry.id} textValue={nameOf(entry)} className="entry row">
      <ToneIcon {...status} />
      <div className="grow" title={plainText(nameOf(entry))}>
        <div className="ellipsis">
          <Plain>{nameOf(entry)}</Plain>
        </div>
        <div className="ellipsis muted small">{inWords(status.label)}</div>
      </div>
    </ListBoxItem>
  );
}
