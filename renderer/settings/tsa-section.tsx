import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { message } from '../../app/messages/message.js';
import { api, changeSettings, settings } from '../state/app.js';
import { attempt, say } from '../state/messages.js';
import { useStore } from '../state/store.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { TextField } from '../widgets/fields.js';
import { Section } from './section.js';

async function askPassword(): Promise<void> {
  const changed = await attempt(api.askTsaPassword());
  if (changed) settings.set(changed);
}

export function TsaSection(): ReactNode {
  const { tsa } = useStore(settings);
  const [url, setUrl] = useState(tsa?.url ?? '');
  const [username, setUsername] = useState(tsa?.username ?? '');

  const save = async (event: SyntheticEvent): Promise<void> => {
    event.preventDefault();
    const next = url.trim() ? { url: url.trim(), username: username.trim() } : null;
    if (!(await changeSettings({ tsa: next }))) return;
    say('good', message(next ? 'settings.tsa.saved' : 'settings.tsa.cleared'));
    if (next?.username && !settings.get().tsa?.hasPassword) await askPassword();
  };
  return (
    <Section title={t('settings.tsa.title')} lead={t('settings.tsa.lead')}>
      <form className="stack" onSubmit={save}>
        <div className="field-grid">
          <TextField
            type="url"
            label={t('settings.tsa.url')}
            hint={t('settings.tsa.url-hint')}
            value={url}
            onChange={setUrl}
          />
          <TextField
            label={t('settings.tsa.username')}
            hint={t('settings.tsa.username-hint')}
            value={username}
            onChange={setUsername}
          />
        </div>
        <div className="row">
          <Button type="submit">{t('frame.save')}</Button>
          {tsa?.username && (
            <Button look="quiet" onClick={askPassword}>
              {tsa.hasPassword ? t('settings.tsa.change-password') : t('settings.tsa.set-password')}
            </Button>
          )}
        </div>
      </form>
    </Section>
  );
}
