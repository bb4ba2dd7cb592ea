import type { ReactNode } from 'react';
import type { Coverage, SignatureReport, TimestampReport, VerificationReport } from '../../app/validation/report.js';
import { formatTime } from '../texts/format.js';
import { inWords, t } from '../texts/translate.js';
import { Facts } from '../widgets/facts.js';
import { LongList } from '../widgets/long-list.js';
import { Plain } from '../widgets/plain.js';
import { SignatureCard } from './signature-card.js';
import { CoverageList } from './status-lists.js';
import { stampEvent } from './timeline.js';

interface Props {
  readonly report: VerificationReport;
  /** What a signature's card shows for its format alone. */
  readonly extra?: (signature: SignatureReport) => ReactNode;
}

/** A card for each signature, or one for the timestamps of a file that nobody signed. */
export function ReportCards({ report, extra }: Props): ReactNode {
  return (
    <>
      {report.timestamped ? (
        <TimestampsCard timestamps={report.timestamps} coverage={report.timestamped.coverage} />
      ) : (
        <LongList items={report.signatures} className="stack">
          {(signature) => (
            <SignatureCard signature={signature} report={report}>
              {extra?.(signature)}
            </SignatureCard>
          )}
        </LongList>
      )}
      <p className="muted small">{t('report.checked-at', { time: formatTime(report.validationTime) })}</p>
    </>
  );
}

function TimestampsCard({
  timestamps,
  coverage,
}: {
  timestamps: readonly TimestampReport[];
  coverage: Coverage;
}): ReactNode {
  return (
    <div className="card stack">
      <p className="muted">{t('report.stamps-meaning')}</p>
      <LongList items={timestamps}>{(timestamp) => <TimestampFacts timestamp={timestamp} />}</LongList>
      <CoverageList
        coverage={coverage}
        by="timestamp"
        holds={timestamps.some(({ intact, wellSigned }) => intact && wellSigned)}
      />
    </div>
  );
}

function TimestampFacts({ timestamp }: { timestamp: TimestampReport }): ReactNode {
  const { type, time, intact, trusted, authority, messages } = timestamp;
  const when = time && t(trusted ? 'report.proven-time' : 'report.claimed-stamp-time', { time: formatTime(time) });
  return (
    <div className="stack tight">
      {/* One that is not intact may only lack its data, which the detail tells from a mismatch. */}
      <h2>{intact ? stampEvent(timestamp).label : t(`report.timestamps.${type}`)}</h2>
      <p>
        <Plain>{inWords(messages.detail)}</Plain>
      </p>
      <Facts
        rows={[
          [t('report.facts.time'), when ?? t('report.unknown-time')],
          [t('report.facts.authority'), authority?.name],
        ]}
      />
    </div>
  );
}
