import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { api } from '../state/app.js';
import { useIdentities } from '../state/identities.js';
import { attempt } from '../state/messages.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Plain } from '../widgets/plain.js';
import { Section } from './section.js';

export function ModulesSection(): ReactNode {
  const { modules, scanning } = useIdentities();
  const add = (
    <Button icon={Plus} onClick={() => attempt(api.addModule())}>
      {t('settings.modules.add')}
    </Button>
  );
  return (
    <Section title={t('settings.modules.title')} lead={t('settings.modules.lead')} action={add}>
      {modules.length === 0 ? (
        <p>{scanning ? t('identities.scanning') : t('settings.modules.none')}</p>
      ) : (
        <ul className="divided">
          {modules.map(({ id, path, origin, tokens, error }) => (
            <li key={id} className="row">
              <div className="grow">
                <Plain>{path}</Plain>
                <p className="toned small" data-tone={error ? 'bad' : 'neutral'}>
                  <Plain>{error ? errorText(error) : t('settings.modules.cards', { count: tokens })}</Plain>
                </p>
              </div>
              {origin === 'added' && (
                <Button
                  look="quiet"
                  aria-label={t('frame.remove-named', { name: path })}
                  onClick={() => attempt(api.removeModule(id))}
                >
                  {t('frame.remove')}
                </Button>
              )}
            </li>
          ))}
        </ul>
      )}
    </Section>
  );
}
