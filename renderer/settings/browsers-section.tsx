import { useEffect, useState, type ReactNode, type SyntheticEvent } from 'react';
import type { BrowserView } from '../../main/ipc/contract.js';
import { api } from '../state/app.js';
import { attempt } from '../state/messages.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Disclosure } from '../widgets/facts.js';
import { CheckField, TextField } from '../widgets/fields.js';
import { Section } from './section.js';

export function BrowsersSection(): ReactNode {
  const [browsers, setBrowsers] = useState<readonly BrowserView[]>();
  useEffect(() => void attempt(api.browsers().then(setBrowsers)), []);
  return (
    <Section title={t('settings.browsers.title')} lead={t('settings.browsers.lead')}>
      {browsers?.length === 0 && <p>{t('settings.browsers.none')}</p>}
      <div className="field-grid">
        {browsers?.map(({ id, name, status }) => (
          <CheckField
            key={id}
            label={name}
            hint={status === 'other-program' ? t('settings.browsers.other-program') : undefined}
            checked={status === 'registered'}
            onChange={(registered) => attempt(api.registerBrowser(id, registered).then(setBrowsers))}
          />
        ))}
      </div>
      <Disclosure title={t('identities.login.token.title')}>
        <TokenForm />
      </Disclosure>
    </Section>
  );
}

/** The command's `login`. */
function TokenForm(): ReactNode {
  const [origin, setOrigin] = useState('');
  const [nonce, setNonce] = useState('');
  const [token, setToken] = useState<string>();
  const make = async (event: SyntheticEvent): Promise<void> => {
    event.preventDefault();
    setToken(await attempt(api.loginToken(origin.trim(), nonce.trim())));
  };
  return (
    <form className="stack" onSubmit={make}>
      <p className="muted">{t('identities.login.token.lead')}</p>
      <div className="field-grid">
        <TextField type="url" required label={t('identities.login.token.origin')} value={origin} onChange={setOrigin} />
        <TextField required label={t('identities.login.token.nonce')} value={nonce} onChange={setNonce} />
      </div>
      <div>
        <Button type="submit">{t('identities.login.token.make')}</Button>
      </div>
      {token && <TextField readOnly label={t('identities.login.token.result')} value={token} onChange={setToken} />}
    </form>
  );
}
