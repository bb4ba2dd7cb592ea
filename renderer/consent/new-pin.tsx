import { useEffect, useRef, useState, type ReactNode, type SyntheticEvent } from 'react';
import type { ConsentPrompt, PinChange } from '../../main/ipc/contract.js';
import { pinTone } from '../identities/identity-label.js';
import { t } from '../texts/translate.js';
import { TextField } from '../widgets/fields.js';
import { Notice } from '../widgets/notice.js';
import { Buttons, Refusal } from './form-parts.js';

const EMPTY = { secret: '', newPin: '', repeated: '' };

/** Takes the current PIN or the PUK, and the new PIN twice. */
export function NewPin({ prompt, change: { kind, pin } }: { prompt: ConsentPrompt; change: PinChange }): ReactNode {
  const { busy, error } = prompt;
  const [typed, setTyped] = useState(EMPTY);
  const { secret, newPin, repeated } = typed;
  const first = useRef<HTMLInputElement>(null);
  useEffect(() => first.current?.focus(), [busy]);

  const unblocking = kind === 'unblock-pin';
  const state = unblocking ? pin.pukState : pin.state;
  const locked = state === 'locked';
  const complete = pin.pinPad || (secret !== '' && newPin !== '' && repeated === newPin);
  const ready = complete && !locked && !busy;

  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    if (!ready) return;
    window.consent.approve(pin.pinPad ? {} : { secret, newPin });
    setTyped(EMPTY);
  };
  const field = (name: keyof typeof EMPTY, label: string, hint?: string): ReactNode => (
    <TextField
      ref={name === 'secret' ? first : undefined}
      type="password"
      label={label}
      hint={hint}
      readOnly={busy}
      value={typed[name]}
      onChange={(value) => setTyped({ ...typed, [name]: value })}
    />
  );
  return (
    <form className="stack" onSubmit={submit}>
      <Refusal error={error} />
      {state !== 'ok' && !error?.details?.pinState && (
        <Notice tone={pinTone(state)}>{t(unblocking ? `identities.pins.puk.${state}` : `consent.pin.${state}`)}</Notice>
      )}
      {!locked && pin.pinPad && (
        <Notice tone="info" title={busy ? t('identities.pins.on-pad-now') : undefined} alert={busy}>
          {t(`identities.pins.on-pad.${kind}`)}
        </Notice>
      )}
      {!locked && !pin.pinPad && (
        <>
          {field('secret', t(`identities.pins.proof.${kind}`), unblocking ? t('identities.pins.puk-hint') : undefined)}
          {field('newPin', t('identities.pins.new-pin'))}
          {field(
            'repeated',
            t('identities.pins.repeat'),
            repeated && repeated !== newPin ? t('consent.mismatch') : undefined,
          )}
        </>
      )}
      <Buttons prompt={prompt} ready={ready} onPad={pin.pinPad} />
    </form>
  );
}
