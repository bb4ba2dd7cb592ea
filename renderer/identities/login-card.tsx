import { Award, LogIn, UserCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Qualification } from '../../app/trust/model.js';
import { login } from '../state/app.js';
import { logIn, logOut } from '../state/identities.js';
import { useStore } from '../state/store.js';
import { formatTime } from '../texts/format.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Plain } from '../widgets/plain.js';
import { Badge, Medallion } from '../widgets/tone.js';

export function LoginCard(): ReactNode {
  const state = useStore(login);
  const active = state.status === 'in';
  return (
    <section className="card stack tight" aria-labelledby="login">
      <div className="row">
        <Medallion tone={active ? 'good' : 'neutral'} icon={active ? UserCheck : LogIn} />
        <div className="grow">
          <h2 id="login">
            <Plain>
              {active ? t('identities.login.logged-in-as', { name: state.name }) : t('identities.login.logged-out')}
            </Plain>
          </h2>
          <p className="muted small">
            {active ? t('identities.login.since', { time: formatTime(state.since) }) : t('identities.login.why')}
          </p>
        </div>
        <Button look={active ? undefined : 'primary'} onClick={active ? logOut : logIn}>
          {active ? t('identities.login.log-out') : t('identities.login.log-in-with-card')}
        </Button>
      </div>
      {active && (
        <div className="row wrap">
          {state.certificate.demo && <Badge tone="demo">{t('frame.demo')}</Badge>}
          {state.signing ? (
            <Standing {...state.signing.qualification} />
          ) : (
            <Badge tone="neutral">{t('identities.login.no-signing')}</Badge>
          )}
        </div>
      )}
    </section>
  );
}

function Standing({ qualifiedCertificate, qualifiedDevice }: Qualification): ReactNode {
  const claims = [
    [qualifiedCertificate, t('identities.login.qualified'), t('identities.login.not-qualified')],
    [qualifiedDevice, t('identities.login.device'), t('identities.login.not-device')],
  ] as const;
  return claims.map(([holds, yes, no]) => (
    <Badge key={yes} tone={holds ? 'good' : 'neutral'} icon={holds ? Award : undefined}>
      {holds ? yes : no}
    </Badge>
  ));
}
