import type { ReactNode } from 'react';
import type { Check, Coverage, CoveredItem } from '../../app/validation/report.js';
import { inWords, t } from '../texts/translate.js';
import { Disclosure } from '../widgets/facts.js';
import { LongList } from '../widgets/long-list.js';
import { Plain } from '../widgets/plain.js';
import { Badge, type Tone } from '../widgets/tone.js';

const STATUS_TONES: Record<Check['status'] | CoveredItem['status'], Tone> = {
  passed: 'good',
  warning: 'caution',
  indeterminate: 'caution',
  failed: 'bad',
  skipped: 'neutral',
  intact: 'good',
  changed: 'bad',
  missing: 'caution',
  unchecked: 'neutral',
};

function StatusRow(props: { title: string; detail?: string; tone: Tone; status: string }): ReactNode {
  return (
    <div className="row status-row">
      <div className="grow">
        <Plain>{props.title}</Plain>
        {props.detail && (
          <p className="muted small">
            <Plain>{props.detail}</Plain>
          </p>
        )}
      </div>
      <Badge tone={props.tone}>{props.status}</Badge>
    </div>
  );
}

function describe({ kind, messages }: CoveredItem, { complete }: Coverage): { title: string; detail?: string } {
  const name = inWords(messages.name);
  if (kind !== 'document') return { title: name, detail: kind === 'file' ? undefined : t(`report.covered.${kind}`) };
  return { title: complete ? name.charAt(0).toUpperCase() + name.slice(1) : t('report.covered.element') };
}

interface CoverageProps {
  readonly coverage: Coverage;
  readonly by: 'signature' | 'timestamp';
  /** A digest that matches says nothing unless the signature over it holds. */
  readonly holds: boolean;
}

export function CoverageList({ coverage, by, holds }: CoverageProps): ReactNode {
  const leftOut = t(by === 'signature' ? 'report.uncovered' : 'report.unstamped');
  const uncovered = coverage.messages.uncovered.map(
    (name) => ({ title: inWords(name), tone: 'caution', status: leftOut }) as const,
  );
  const covered = coverage.covered.map((item) => {
    const status = item.status === 'intact' && !holds ? 'unchecked' : item.status;
    return { ...describe(item, coverage), tone: STATUS_TONES[status], status: t(`report.covered-status.${status}`) };
  });
  // What is wrong comes first: a long list shows only its beginning.
  const rows = [...uncovered, ...covered].sort((a, b) => Number(a.tone === 'good') - Number(b.tone === 'good'));
  return (
    <div>
      <h3>{t(by === 'signature' ? 'report.coverage' : 'report.stamped-coverage')}</h3>
      <LongList items={rows}>{(row) => <StatusRow {...row} />}</LongList>
    </div>
  );
}

export function Checks({ checks }: { checks: readonly Check[] }): ReactNode {
  const run = checks.filter((check) => check.status !== 'skipped');
  return (
    <Disclosure
      title={t('report.checks', { passed: run.filter((check) => check.status === 'passed').length, run: run.length })}
    >
      <ul className="divided">
        {checks.map(({ messages, status }, index) => (
          <li key={index}>
            <StatusRow
              title={inWords(messages.title)}
              detail={inWords(messages.detail)}
              tone={STATUS_TONES[status]}
              status={t(`report.check-status.${status}`)}
            />
          </li>
        ))}
      </ul>
    </Disclosure>
  );
}
