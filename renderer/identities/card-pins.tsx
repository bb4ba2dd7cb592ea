import type { ReactNode } from 'react';
import type { PinAction, PinView } from '../../main/ipc/contract.js';
import { setNewPin } from '../state/identities.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Notice } from '../widgets/notice.js';
import { plainText } from '../widgets/plain.js';
import { Badge } from '../widgets/tone.js';
import { PinBadge, PinLabel } from './identity-label.js';

/** Each PIN of the cards that are present, with its state and what can be done about it. */
export function CardPins({ pins }: { pins: readonly PinView[] }): ReactNode {
  return (
    <section className="card stack tight" aria-labelledby="pins">
      <h2 id="pins">{t('identities.pins.title')}</h2>
      {pins.map((pin) => (
        <fieldset key={pin.id} className="row wrap" aria-label={plainText(pin.label)}>
          <PinLabel pin={pin} />
          {pin.mustChange && <Badge tone="caution">{t('identities.pins.must-change')}</Badge>}
          {pin.state === 'ok' && !pin.mustChange && <Badge tone="good">{t('identities.pins.ok')}</Badge>}
          <PinBadge state={pin.state} />
          {pin.state !== 'locked' && <PinButton action="change-pin" pin={pin} />}
          {/* Also for a PIN that is forgotten, or that the driver does not report as locked. */}
          <PinButton action="unblock-pin" pin={pin} quiet={pin.state !== 'locked'} />
        </fieldset>
      ))}
    </section>
  );
}

/** What stands between this PIN and a signature, with the way out. */
export function PinRemedy({ pin }: { pin: PinView }): ReactNode {
  if (pin.state === 'locked') {
    return (
      <Notice tone="bad" actions={<PinButton action="unblock-pin" pin={pin} />}>
        {t('identities.pins.locked-why')}
      </Notice>
    );
  }
  if (!pin.mustChange) return null;
  return (
    <Notice tone="caution" actions={<PinButton action="change-pin" pin={pin} />}>
      {t('identities.pins.must-change-why')}
    </Notice>
  );
}

function PinButton({ action, pin, quiet }: { action: PinAction; pin: PinView; quiet?: boolean }): ReactNode {
  return (
    <Button look={quiet ? 'quiet' : undefined} onClick={() => setNewPin(action, pin.id)}>
      {t(`identities.pins.actions.${action}`)}
    </Button>
  );
}
