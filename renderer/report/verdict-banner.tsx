import { CircleQuestionMark, Clock, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Message } from '../../app/messages/message.js';
import { inWords, t } from '../texts/translate.js';
import { Plain } from '../widgets/plain.js';
import { Badge, Medallion, TONE_ICONS } from '../widgets/tone.js';
import { STANDING_TONES, type Standing } from './standing.js';

export function standingIcon(standing: Standing): LucideIcon {
  if (standing === 'timestamped' || standing === 'timestamp-unconfirmed') return Clock;
  return standing === 'unconfirmed' ? CircleQuestionMark : TONE_ICONS[STANDING_TONES[standing]];
}

export function StandingBadge({ standing }: { standing: Standing }): ReactNode {
  return (
    <Badge tone={STANDING_TONES[standing]} icon={standingIcon(standing)}>
      {t(`report.verdict.titles.${standing}`)}
    </Badge>
  );
}

interface Props {
  readonly standing: Standing;
  readonly reason: Message;
  readonly advice: Message | null;
}

export function VerdictBanner({ standing, reason, advice }: Props): ReactNode {
  const tone = STANDING_TONES[standing];
  return (
    <section className="verdict" data-tone={tone} aria-labelledby="verdict">
      <Medallion tone={tone} icon={standingIcon(standing)} />
      <div className="grow">
        <h2 id="verdict">{t(`report.verdict.titles.${standing}`)}</h2>
        <p>
          <Plain>{inWords(reason)}</Plain>
        </p>
        {advice && (
          <p>
            <strong>{t('report.verdict.next')}</strong> <Plain>{inWords(advice)}</Plain>
          </p>
        )}
      </div>
    </section>
  );
}
