import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TrustedListStatus } from '../../app/trust/model.js';
import { settings } from '../state/app.js';
import { useStore } from '../state/store.js';
import { updateTrustedLists, useTrustedLists } from '../state/trust.js';
import { text } from '../texts/catalogue.js';
import { formatDate, formatDistance, formatTerritory } from '../texts/format.js';
import { Button } from '../widgets/button.js';
import { Disclosure } from '../widgets/facts.js';
import { Notice } from '../widgets/notice.js';
import { Spinner } from '../widgets/placeholder.js';
import { Plain } from '../widgets/plain.js';
import { Badge } from '../widgets/tone.js';
import { Section } from './section.js';

const words = text.settings.lists;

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
      {view?.updating ? words.updating : words.update}
    </Button>
  );
  return (
    <Section words={words} action={update}>
      <output>
        {view ? (oldest ? words.age(lists.length, formatDistance(oldest)) : words.none) : text.common.loading}{' '}
        {offline && words.offline}
      </output>
      {view?.error && (
        <Notice tone="caution" title={words.failed}>
          {`${view.error.message} ${lists.length > 0 ? words.kept : ''}`}
        </Notice>
      )}
      {troubled > 0 && !view?.error && <Notice tone="caution">{words.troubled(troubled)}</Notice>}
      {missing.length > 0 && (
        <Notice tone="caution" title={words.missing(missing.length)}>
          {missing.map(({ territory, message }) => (
            <p key={territory}>
              <Plain>{words.whyMissing(formatTerritory(territory), message)}</Plain>
            </p>
          ))}
        </Notice>
      )}
      {lists.length > 0 && (
        <Disclosure title={words.each}>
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
          <Plain>{list.error ?? ''}</Plain>
        </p>
      </div>
      {list.stale && <Badge tone="caution">{words.stale}</Badge>}
      <span className="muted small">{words.summary(list.services, formatDate(list.issuedAt))}</span>
    </li>
  );
}
