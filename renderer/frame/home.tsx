import { FileUp, FlaskConical, IdCard } from 'lucide-react';
import type { ReactNode } from 'react';
import { api, page, settings } from '../state/app.js';
import { open, openDemo } from '../state/opening.js';
import { useStore } from '../state/store.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Medallion } from '../widgets/tone.js';

export function Home(): ReactNode {
  const { welcomed } = useStore(settings);
  return (
    <div className="home stack">
      <div className="stack tight">
        <h1>{welcomed ? t('frame.home.title') : t('frame.home.welcome')}</h1>
        <p className="muted">{t('frame.home.lead')}</p>
      </div>
      <section className="drop-zone placeholder">
        <Medallion tone="info" icon={FileUp} />
        <h2>{t('frame.home.drop')}</h2>
        <p className="muted">{t('frame.home.routing')}</p>
        <div className="row">
          <Button look={welcomed ? 'primary' : undefined} onClick={() => open(api.openDialog('files'))}>
            {t('frame.home.choose-files')}
          </Button>
          <Button onClick={() => open(api.openDialog('folder'))}>{t('frame.home.choose-folder')}</Button>
        </div>
      </section>
      {welcomed ? (
        <div>
          <Button look="quiet" icon={FlaskConical} onClick={openDemo}>
            {t('frame.home.demo')}
          </Button>
        </div>
      ) : (
        <div className="first-steps">
          <section className="card stack tight">
            <h2>{t('frame.home.demo-title')}</h2>
            <p className="muted grow">{t('frame.home.demo-lead')}</p>
            <Button look="primary" icon={FlaskConical} onClick={openDemo}>
              {t('frame.home.demo')}
            </Button>
          </section>
          <section className="card stack tight">
            <h2>{t('frame.home.own-title')}</h2>
            <p className="muted grow">{t('frame.home.own-lead')}</p>
            <Button icon={IdCard} onClick={() => page.set('identities')}>
              {t('frame.home.own')}
            </Button>
          </section>
        </div>
      )}
    </div>
  );
}
