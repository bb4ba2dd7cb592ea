import type { ReactNode } from 'react';
import type { ChangeReport, RevisionReport } from '../../app/validation/report.js';
import { inWords, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { LongList } from '../widgets/long-list.js';
import { Plain } from '../widgets/plain.js';
import { Badge } from '../widgets/tone.js';

const TONES = { forbidden: 'bad', other: 'caution', allowed: 'neutral' } as const;
const GRAVEST_FIRST = ['forbidden', 'other', 'allowed'] as const;

const gravityOf = ({ kind, violation }: ChangeReport): keyof typeof TONES => (violation ? 'forbidden' : kind);

interface Props {
  readonly revision: RevisionReport;
  onPage(page: number): void;
}

/** What happened to a PDF after one of its signatures. */
export function LaterChanges({ revision, onPage }: Props): ReactNode {
  // Without a signed version there is nothing to compare with, which is not the same as no change.
  if (revision.length === null && revision.changes.length === 0) return null;
  const changes = GRAVEST_FIRST.flatMap((gravity) => revision.changes.filter((one) => gravityOf(one) === gravity));
  return (
    <div className="later-changes">
      <h3>{t('report.revision.changes')}</h3>
      {changes.length === 0 ? (
        <p>{t('report.revision.no-changes')}</p>
      ) : (
        <LongList items={changes}>{(change) => <ChangeRow change={change} onPage={onPage} />}</LongList>
      )}
    </div>
  );
}

function ChangeRow({ change, onPage }: { change: ChangeReport; onPage(page: number): void }): ReactNode {
  const { page, messages } = change;
  const gravity = gravityOf(change);
  return (
    <div className="row wrap">
      <div className="change">
        <Plain>{inWords(messages.detail)}</Plain>
        {messages.violation && (
          <p className="muted small">
            <Plain>{inWords(messages.violation)}</Plain>
          </p>
        )}
      </div>
      <Badge tone={TONES[gravity]}>{t(`report.revision.${gravity}`)}</Badge>
      {page !== null && <Button onClick={() => onPage(page)}>{t('report.revision.go-to-page', { page })}</Button>}
    </div>
  );
}
