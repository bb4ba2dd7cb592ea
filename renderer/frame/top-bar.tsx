import { CloudOff, FolderOpen, IdCard, UserCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { api, login, page, settings, type Page } from '../state/app.js';
import { logInAndShow } from '../state/identities.js';
import { open, opening } from '../state/opening.js';
import { useStore } from '../state/store.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Spinner } from '../widgets/placeholder.js';
import { Plain, plainText } from '../widgets/plain.js';
import { Badge } from '../widgets/tone.js';
import { Logo } from './logo.js';

const PAGES: readonly Page[] = ['documents', 'identities', 'settings'];

export function TopBar(): ReactNode {
  const current = useStore(page);
  const person = useStore(login);
  const { offline } = useStore(settings);
  const busy = useStore(opening) > 0;
  return (
    <header className="top-bar row">
      <Logo size={30} />
      <strong className="product-name">{t('frame.name')}</strong>
      <nav aria-label={t('frame.navigation')} className="row">
        {PAGES.map((name) => (
          <button key={name} type="button" aria-current={name === current && 'page'} onClick={() => page.set(name)}>
            {t(`frame.pages.${name}`)}
          </button>
        ))}
      </nav>
      <span className="grow" />
      {offline && (
        <Badge tone="neutral" icon={CloudOff}>
          {t('frame.offline')}
        </Badge>
      )}
      {person.status === 'in' ? (
        <Button
          look="quiet"
          icon={UserCheck}
          aria-label={t('identities.login.logged-in-as', { name: plainText(person.name) })}
          onClick={() => page.set('identities')}
        >
          <span className="ellipsis person">
            <Plain>{person.name}</Plain>
          </span>
        </Button>
      ) : (
        <Button look="quiet" icon={IdCard} onClick={logInAndShow}>
          {t('identities.login.log-in')}
        </Button>
      )}
      <Button onClick={() => open(api.openDialog('files'))}>
        {busy ? <Spinner /> : <FolderOpen />}
        {busy ? t('frame.opening') : t('frame.open')}
      </Button>
    </header>
  );
}
