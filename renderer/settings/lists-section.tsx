import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TrustedListStatus } from '../../app/trust/model.js';
import { settings } from '../state/app.js';
import { useStore } from '../state/store.js';
import { updateTrustedLists, useTrustedLists } from '../state/trust.js';
import { formatDate, formatDistance, formatTerritory } from '../texts/format.js';
import { errorText, inWords, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Disclosure } from '../widgets/facts.js';
import { Notice } from '../widgets/notice.js';
import { Spinner } from '../widgets/placeholder.js';
import { Plain } from '../widgets/plain.js';
import { Badge } from '../widgets/tone.js';
import { Section } from './section.js';

export function TrustedListsSection(): ReactNode {
  const view = useTrustedLists();
  const { offline } = useStore(settings);

  const lists = view?.lists ?? [];
  const missing = view?.missing ?? [];
  const [oldest] = lists.map((list) => list.fetchedAt ?? list.issuedAt).sort();
  const troubled = lists.filter((list) => list.stale || list.error).length;
  const update = (
    <Button disabled={offline || view?.updating} onClick={updateTrustedLists}>
      {view?.updating ? <Spinner /> : <RefreshCw />}
      {view?.updating ? t('settings.lists.updating') : t('settings.lists.update')}
    </Button>
  );
  return (
    <Section title={t('settings.lists.title')} lead={t('settings.lists.lead')} action={update}>
      <output>
        {view
          ? oldest
            ? t('settings.lists.age', { count: lists.length, when: formatDistance(oldest) })
            : t('settings.lists.none')
          : t('frame.loading')}{' '}
        {offline && t('settings.lists.offline')}
      </output>
      {view?.error && (
        <Notice tone="caution" title={t('settings.lists.failed')}>
          {`${errorText(view.error)} ${lists.length > 0 ? t('settings.lists.kept') : ''}`}
        </Notice>
      )}
      {troubled > 0 && !view?.error && (
        <Notice tone="caution">{t('settings.lists.troubled', { count: troubled })}</Notice>
      )}
      {missing.length > 0 && (
        <Notice tone="caution" title={t('settings.lists.missing', { count: missing.length })}>
          {missing.map(({ territory, messages }) => (
            <p key={territory}>
              <Plain>
                {t('settings.lists.why-missing', { territory: formatTerritory(territory), reason: messages.message })}
              </Plain>
            </p>
          ))}
        </Notice>
      )}
      {lists.length > 0 && (
        <Disclosure title={t('settings.lists.each')}>
          <ul className="divided">
            {lists.map((list, index) => (
              <ListRow key={index} list={list} />
            ))}
          </ul>
        </Disclosure>
      )}
    </Section>
  );
}

function ListRow({ list }: { list: TrustedListStatus }): ReactNode {
  return (
    <li className="row">
      <div className="grow">
        <Plain>{formatTerritory(list.territory)}</Plain>
        <p className="toned small" data-tone="caution">
          <Plain>{list.messages.error ? inWords(list.messages.error) : ''}</Plain>
        </p>
      </div>
      {list.stale && <Badge tone="caution">{t('settings.lists.stale')}</Badge>}
      <span className="muted small">
        {t('settings.lists.summary', { services: list.services, issued: formatDate(list.issuedAt) })}
      </span>
    </li>
  );
}
