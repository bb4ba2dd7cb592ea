import type { ReactNode } from 'react';
import type { SignatureReport, TimeMarkReport, TimestampReport } from '../../app/validation/report.js';
import { text } from '../texts/catalogue.js';
import { formatTime } from '../texts/format.js';
import type { Tone } from '../widgets/tone.js';

interface TimelineEvent {
  readonly time: string | null;
  readonly label: string;
  readonly tone: Tone;
}

const { events, timestamps, qualifiedStamp, unqualifiedStamp, untrustedStamp, brokenStamp } = text.report;

function stampEvent({ type, time, intact, trusted, qualified }: TimestampReport | TimeMarkReport): TimelineEvent {
  if (trusted && qualified !== null) {
    return { time, label: (qualified ? qualifiedStamp : unqualifiedStamp)(timestamps[type]), tone: 'good' };
  }
  if (trusted) return { time, label: timestamps[type], tone: 'good' };
  if (intact) return { time, label: untrustedStamp(timestamps[type]), tone: 'caution' };
  return { time, label: brokenStamp(timestamps[type]), tone: 'bad' };
}

/** What happened to a signature and its certificate, oldest first. */
function timelineEvents(signature: SignatureReport, checkedAt: string): TimelineEvent[] {
  const { signer, claimedTime, chain } = signature;
  const expired = signer !== null && Date.parse(signer.notAfter) < Date.parse(checkedAt);
  const known = (time: string | null | undefined, label: string, tone: Tone): TimelineEvent[] =>
    time ? [{ time, label, tone }] : [];
  return [
    ...known(signer?.notBefore, events.issued, 'neutral'),
    ...known(claimedTime, events.claimed, 'info'),
    ...signature.timestamps.map(stampEvent),
    ...(signature.timeMark ? [stampEvent(signature.timeMark)] : []),
    ...known(chain[0]?.revocation?.revokedAt, events.revoked, 'bad'),
    ...known(checkedAt, events.checked, 'neutral'),
    ...known(signer?.notAfter, expired ? events.expired : events.expires, expired ? 'caution' : 'neutral'),
  ].sort((a, b) => Date.parse(a.time ?? checkedAt) - Date.parse(b.time ?? checkedAt));
}

export function Timeline({ signature, checkedAt }: { signature: SignatureReport; checkedAt: string }): ReactNode {
  return (
    <div className="stack tight">
      <h3>{text.report.timeline}</h3>
      <ol className="timeline">
        {timelineEvents(signature, checkedAt).map(({ time, label, tone }, index) => (
          <li key={index} data-tone={tone}>
            <span>{label}</span>
            <span className="muted small">{time ? formatTime(time) : text.report.unknownTime}</span>
          </li>
        ))}
      </ol>
    </div>
  );
}
