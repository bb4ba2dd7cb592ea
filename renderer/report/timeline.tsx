import type { ReactNode } from 'react';
import type { SignatureReport, TimeMarkReport, TimestampReport } from '../../app/validation/report.js';
import { formatTime } from '../texts/format.js';
import { t } from '../texts/translate.js';
import type { Tone } from '../widgets/tone.js';

interface TimelineEvent {
  readonly time: string | null;
  readonly label: string;
  readonly tone: Tone;
}

export function stampEvent({
  type,
  time,
  intact,
  trusted,
  qualified,
}: TimestampReport | TimeMarkReport): TimelineEvent {
  const name = t(`report.timestamps.${type}`);
  if (trusted && qualified !== null) {
    return {
      time,
      label: t(qualified ? 'report.qualified-stamp' : 'report.unqualified-stamp', { name }),
      tone: 'good',
    };
  }
  if (trusted) return { time, label: name, tone: 'good' };
  if (intact) return { time, label: t('report.untrusted-stamp', { name }), tone: 'caution' };
  return { time, label: t('report.broken-stamp', { name }), tone: 'bad' };
}

/** What happened to a signature and its certificate, oldest first. */
function timelineEvents(signature: SignatureReport, checkedAt: string): TimelineEvent[] {
  const { signer, claimedTime, chain } = signature;
  const expired = signer !== null && Date.parse(signer.notAfter) < Date.parse(checkedAt);
  const known = (time: string | null | undefined, label: string, tone: Tone): TimelineEvent[] =>
    time ? [{ time, label, tone }] : [];
  return [
    ...known(signer?.notBefore, t('report.events.issued'), 'neutral'),
    ...known(claimedTime, t('report.events.claimed'), 'info'),
    ...signature.timestamps.map(stampEvent),
    ...(signature.timeMark ? [stampEvent(signature.timeMark)] : []),
    ...known(chain[0]?.revocation?.revokedAt, t('report.events.revoked'), 'bad'),
    ...known(checkedAt, t('report.events.checked'), 'neutral'),
    ...known(
      signer?.notAfter,
      expired ? t('report.events.expired') : t('report.events.expires'),
      expired ? 'caution' : 'neutral',
    ),
  ].sort((a, b) => Date.parse(a.time ?? checkedAt) - Date.parse(b.time ?? checkedAt));
}

export function Timeline({ signature, checkedAt }: { signature: SignatureReport; checkedAt: string }): ReactNode {
  return (
    <div className="stack tight">
      <h3>{t('report.timeline')}</h3>
      <ol className="timeline">
        {timelineEvents(signature, checkedAt).map(({ time, label, tone }, index) => (
          <li key={index} data-tone={tone}>
            <span>{label}</span>
            <span className="muted small">{time ? formatTime(time) : t('report.unknown-time')}</span>
          </li>
        ))}
      </ol>
    </div>
  );
}
