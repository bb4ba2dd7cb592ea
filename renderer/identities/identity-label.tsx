import { FileKey, FlaskConical, IdCard, KeyRound, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { IdentityView, PinState, PinView } from '../../main/ipc/contract.js';
import { baseName, formatDistance } from '../texts/format.js';
import { t } from '../texts/translate.js';
import { Plain } from '../widgets/plain.js';
import { Badge, Medallion, type Tone } from '../widgets/tone.js';

const ICONS: Record<IdentityView['source'], LucideIcon> = {
  token: IdCard,
  pkcs12: FileKey,
  pem: FileKey,
  demo: FlaskConical,
};

/** The holder's name, and where the key is. */
export function IdentityLabel({ identity }: { identity: IdentityView }): ReactNode {
  const { source, certificate, location } = identity;
  const where = source === 'token' ? location : baseName(location);
  const details = [t(`identities.sources.${source}`), where, identity.isLoginKey && t('identities.login-key')];
  return (
    <TwoLines
      tone={certificate.demo ? 'demo' : 'info'}
      icon={ICONS[source]}
      name={certificate.name}
      details={details}
    />
  );
}

/** What to know before signing with an identity. */
export function IdentityBadges({ identity }: { identity: IdentityView }): ReactNode {
  const { certificate, pinState } = identity;
  return (
    <>
      {certificate.demo && <Badge tone="demo">{t('frame.demo')}</Badge>}
      {identity.missing && <Badge tone="bad">{t('identities.missing')}</Badge>}
      {identity.expiresSoon && (
        <Badge tone="caution">{t('identities.expires-soon', { when: formatDistance(certificate.notAfter) })}</Badge>
      )}
      <PinBadge state={pinState} />
    </>
  );
}

export const pinTone = (state: PinState): Tone => (state === 'low' ? 'caution' : 'bad');

export function PinBadge({ state }: { state: PinState }): ReactNode {
  return state !== 'ok' && <Badge tone={pinTone(state)}>{t(`identities.pin.${state}`)}</Badge>;
}

/** Which PIN of which card, and its reader: two cards can have the same label. */
export function PinLabel({ pin: { label, reader, pinPad } }: { pin: PinView }): ReactNode {
  return (
    <TwoLines tone="info" icon={KeyRound} name={label} details={[reader, pinPad && t('identities.pins.with-pad')]} />
  );
}

function TwoLines(props: { tone: Tone; icon: LucideIcon; name: string; details: (string | false)[] }): ReactNode {
  return (
    <span className="row grow">
      <Medallion tone={props.tone} icon={props.icon} />
      <span className="grow">
        <strong>
          <Plain>{props.name}</Plain>
        </strong>
        <br />
        <span className="muted small">
          <Plain>{props.details.filter(Boolean).join(' · ')}</Plain>
        </span>
      </span>
    </span>
  );
}
