import { Plus } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { api } from '../state/app.js';
import { attempt } from '../state/messages.js';
import { useStore } from '../state/store.js';
import { anchors, changeAnchors } from '../state/trust.js';
import { formatDate } from '../texts/format.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { LongList } from '../widgets/long-list.js';
import { Plain, plainText } from '../widgets/plain.js';
import { Badge } from '../widgets/tone.js';
import { Section } from './section.js';

export function AnchorsSection(): ReactNode {
  const all = useStore(anchors);
  useEffect(() => void attempt(api.anchors().then(anchors.set)), []);
  const add = (
    <Button icon={Plus} onClick={() => changeAnchors(api.addAnchors(null))}>
      {t('settings.anchors.add')}
    </Button>
  );
  return (
    <Section title={t('settings.anchors.title')} lead={t('settings.anchors.lead')} action={add}>
      {all?.length ? (
        <LongList items={all}>
          {({ name, demo, notAfter, fingerprint }) => (
            <div className="row">
              <div className="grow">
                <Plain>{name}</Plain>{' '}
                <span className="muted small">{t('report.certificate.until', { date: formatDate(notAfter) })}</span>
                <p className="muted">
                  <code>{fingerprint}</code>
                </p>
              </div>
              {demo && <Badge tone="demo">{t('frame.demo')}</Badge>}
              <Button
                look="quiet"
                aria-label={t('frame.remove-named', { name: plainText(name) })}
                onClick={() => changeAnchors(api.removeAnchor(fingerprint))}
              >
                {t('frame.remove')}
              </Button>
            </div>
          )}
        </LongList>
      ) : (
        <p>{all ? t('settings.anchors.none') : t('frame.loading')}</p>
      )}
    </Section>
  );
}
