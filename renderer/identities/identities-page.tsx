import { IdCard, Plus, Star } from 'lucide-react';
import type { ReactNode } from 'react';
import type { IdentityView } from '../../main/ipc/contract.js';
import { CertificateFacts } from '../report/certificate-facts.js';
import { api } from '../state/app.js';
import { addKeystore, identities, useSigner } from '../state/identities.js';
import { attempt } from '../state/messages.js';
import { useStore } from '../state/store.js';
import { formatDate } from '../texts/format.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Disclosure } from '../widgets/facts.js';
import { Notice } from '../widgets/notice.js';
import { PageTitle } from '../widgets/page-title.js';
import { Busy, Placeholder } from '../widgets/placeholder.js';
import { Plain, plainText } from '../widgets/plain.js';
import { Badge } from '../widgets/tone.js';
import { CardsNotice } from './card-notices.js';
import { CardPins } from './card-pins.js';
import { IdentityBadges, IdentityLabel } from './identity-label.js';
import { LoginCard } from './login-card.js';

export function IdentitiesPage(): ReactNode {
  const { modules, scanning, pins, cards, ...list } = useStore(identities);
  const signer = useSigner();
  const showsCard = list.identities.some(({ source }) => source === 'token');
  // A driver's fault has a notice of its own.
  const explainsAbsence = !showsCard && cards !== 'scanning' && cards !== 'driver-fault';
  return (
    <div className="page stack">
      <div className="row">
        <PageTitle>{t('identities.title')}</PageTitle>
        <Button icon={Plus} onClick={() => addKeystore(null)}>
          {t('identities.add')}
        </Button>
      </div>
      <p className="muted">{t('identities.lead')}</p>
      <LoginCard />
      {modules.map(
        ({ id, error }) =>
          error && (
            <Notice key={id} tone="caution" title={t('identities.module-fault')}>
              {errorText(error)}
            </Notice>
          ),
      )}
      {explainsAbsence && <CardsNotice cards={cards} />}
      {list.identities.map((identity) => (
        <IdentityCard key={identity.id} identity={identity} preferred={identity === signer} />
      ))}
      {pins.length > 0 && <CardPins pins={pins} />}
      {scanning && <Busy>{t('identities.scanning')}</Busy>}
      {!scanning && list.identities.length === 0 && (
        <Placeholder icon={IdCard} title={t('identities.empty')} detail={t('identities.empty-how')} />
      )}
    </div>
  );
}

function IdentityCard({ identity, preferred }: { identity: IdentityView; preferred: boolean }): ReactNode {
  const { certificate, unfit, source } = identity;
  const asExpected = identity.isLoginKey && unfit?.code === 'ERR_CERTIFICATE_NOT_FOR_SIGNING';
  return (
    <article className="card stack tight">
      <div className="row wrap">
        <IdentityLabel identity={identity} />
        {preferred && (
          <Badge tone="info" icon={Star}>
            {t('identities.preferred')}
          </Badge>
        )}
        <IdentityBadges identity={identity} />
        {source !== 'token' && (
          <Button
            look="quiet"
            aria-label={t('identities.forget-named', { name: plainText(certificate.name) })}
            onClick={() => attempt(api.forgetIdentity(identity.id))}
          >
            {t('identities.forget')}
          </Button>
        )}
      </div>
      {unfit && !asExpected && <Notice tone="caution">{errorText(unfit)}</Notice>}
      <Disclosure
        title={
          <span className="muted small">
            <Plain>
              {t('identities.issued', { issuer: certificate.issuerName, date: formatDate(certificate.notAfter) })}
            </Plain>
          </span>
        }
      >
        <CertificateFacts certificate={certificate} location={identity.location} />
      </Disclosure>
    </article>
  );
}
