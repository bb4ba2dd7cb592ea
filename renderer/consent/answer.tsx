import { useEffect, useRef, useState, type ReactNode, type SyntheticEvent } from 'react';
import { message } from '../../app/messages/message.js';
import type { ConsentPrompt, IdentityView, PinState } from '../../main/ipc/contract.js';
import { hasOwnDialog, LoginKeyNotice, perSignature } from '../identities/card-notices.js';
import { IdentityBadges, pinTone } from '../identities/identity-label.js';
import { errorText, t } from '../texts/translate.js';
import { Disclosure } from '../widgets/facts.js';
import { CheckField, TextField } from '../widgets/fields.js';
import { Notice } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';
import { Buttons, Refusal } from './form-parts.js';

function secretOf(
  { subject, identities }: ConsentPrompt,
  identity?: IdentityView,
): IdentityView['secret'] | 'passphrase' {
  if (identities === null) return subject.kind === 'passphrase' ? 'passphrase' : 'password';
  return subject.kind === 'web-certificate' ? 'none' : (identity?.secret ?? 'none');
}

/** Says nothing of a key that serves both ends: a wrong hint would spend a try. */
function whichPin(identity: IdentityView): string | undefined {
  if (identity.isLoginKey) return t('consent.login-pin');
  const { keyUsage } = identity.certificate;
  return keyUsage?.includes('nonRepudiation') && !identity.canLogIn ? t('consent.signing-pin') : undefined;
}

/** Where the PIN goes when it is not typed here, and how often. */
function PinElsewhere({ prompt, identity }: { prompt: ConsentPrompt; identity: IdentityView }): ReactNode {
  const { subject, busy } = prompt;
  const signatures = 'files' in subject && !subject.together ? subject.files.length : 1;
  const howOften = perSignature(identity, signatures);
  if (hasOwnDialog(identity)) return <Notice tone="info">{`${t('identities.cards.own-dialog')} ${howOften}`}</Notice>;
  if (identity.gate) {
    const pins = { gate: identity.gate.label, label: identity.location };
    return (
      <Notice tone="info" alert={busy}>
        <p>
          <Plain>{t(busy ? 'consent.gate.pin-pad-now' : 'consent.gate.pin-pad', pins)}</Plain>
        </p>
        {howOften && <p>{t('consent.gate.per-signature', { count: signatures })}</p>}
      </Notice>
    );
  }
  return (
    <Notice tone="info" alert={busy}>
      <p>
        {busy ? t('consent.pin-pad-now') : t('consent.pin-pad')} {whichPin(identity)}
      </p>
      {howOften && <p>{howOften}</p>}
    </Notice>
  );
}

/** Where a card has two PINs, a warning must say which one it is about. */
function NamedPinWarning({ label, pinState }: { label: string; pinState: PinState }): ReactNode {
  if (pinState === 'ok') return null;
  const warning = message(`consent.pin.${pinState}`);
  return <Notice tone={pinTone(pinState)}>{t('consent.gate.pin-warning', { label, warning })}</Notice>;
}

interface AnswerProps {
  readonly prompt: ConsentPrompt;
  readonly identity: IdentityView | undefined;
  /** These two keep the rest of a half-typed PIN from another card, when one comes or goes. */
  readonly takesFocus: boolean;
  onTyping(): void;
}

export function Answer({ prompt, identity, takesFocus, onTyping }: AnswerProps): ReactNode {
  const { subject, identities, busy } = prompt;
  // One card's refusal must not stand in for another's last-try warning.
  const error = prompt.refused === undefined || prompt.refused === identity?.id ? prompt.error : null;
  const [secret, setSecret] = useState('');
  const [repeated, setRepeated] = useState('');
  const [keySecret, setKeySecret] = useState('');
  const [allowUnfit, setAllowUnfit] = useState(false);
  const field = useRef<HTMLInputElement>(null);

  const kind = secretOf(prompt, identity);
  const pinState = kind === 'none' ? 'ok' : (identity?.pinState ?? 'ok');
  const locked = pinState === 'locked' || identity?.gate?.pinState === 'locked';
  const barred = identities?.length === 0 || locked || (Boolean(identity?.unfit) && !allowUnfit);
  const typed = !barred && kind !== 'none' && kind !== 'pin-pad';
  const elsewhere =
    !barred && identity && subject.kind !== 'web-certificate' && (kind === 'pin-pad' || hasOwnDialog(identity));
  const twoPins = typed && identity?.needsKeyPin === true;
  const creating = subject.kind === 'passphrase' && subject.creating;
  // A key file's password may be empty, but an empty PIN would only spend a try.
  const incomplete =
    typed &&
    ((kind !== 'password' && secret === '') || (twoPins && keySecret === '') || (creating && repeated !== secret));
  useEffect(() => void (takesFocus && field.current?.focus()), [typed, busy, takesFocus]);

  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    if (barred || incomplete || busy) return;
    window.consent.approve({
      identity: identity?.id,
      secret: typed ? secret : undefined,
      keySecret: keySecret || undefined,
      allowUnfit,
    });
    setSecret('');
    setRepeated('');
    setKeySecret('');
  };
  return (
    <form className="stack" onSubmit={submit} onInput={onTyping}>
      <div className="row wrap consent-badges">
        {identity && <IdentityBadges identity={{ ...identity, pinState: 'ok' }} />}
      </div>
      {identity?.isLoginKey && !subject.kind.endsWith('login') && <LoginKeyNotice />}
      {identity?.pinMustChange && kind !== 'none' && (
        <Notice tone="caution">{t('identities.pins.must-change-where')}</Notice>
      )}
      {identity?.unfit && (
        <>
          <Notice tone="caution">{errorText(identity.unfit)}</Notice>
          <CheckField label={t('consent.override')} checked={allowUnfit} onChange={setAllowUnfit} />
        </>
      )}
      <Refusal error={error} />
      {identity?.gate && (
        <>
          <NamedPinWarning {...identity.gate} />
          <NamedPinWarning label={identity.location} pinState={pinState} />
        </>
      )}
      {!identity?.gate && pinState !== 'ok' && !error?.details?.pinState && (
        <Notice tone={pinTone(pinState)}>{t(`consent.pin.${pinState}`)}</Notice>
      )}
      {elsewhere && <PinElsewhere prompt={prompt} identity={identity} />}
      {typed && (
        <TextField
          ref={field}
          type="password"
          label={t(twoPins ? 'consent.secrets.card' : `consent.secrets.${kind}`)}
          hint={kind === 'pin' && identity && !keySecret && !twoPins ? whichPin(identity) : undefined}
          readOnly={busy}
          value={secret}
          onChange={setSecret}
        />
      )}
      {twoPins && (
        <TextField
          type="password"
          label={t('consent.secrets.signing')}
          hint={t('consent.own-pin')}
          readOnly={busy}
          value={keySecret}
          onChange={setKeySecret}
        />
      )}
      {typed && kind === 'pin' && !twoPins && !subject.kind.endsWith('login') && (
        <Disclosure title={<span className="muted small">{t('consent.two-pins')}</span>}>
          <TextField
            type="password"
            label={t('consent.secrets.key')}
            hint={t('consent.two-pins-hint')}
            value={keySecret}
            onChange={setKeySecret}
          />
        </Disclosure>
      )}
      {creating && (
        <TextField
          type="password"
          label={t('consent.secrets.repeat')}
          hint={repeated && repeated !== secret ? t('consent.mismatch') : undefined}
          value={repeated}
          onChange={setRepeated}
        />
      )}
      <Buttons prompt={prompt} ready={!(barred || incomplete || busy)} onPad={kind === 'pin-pad'} />
    </form>
  );
}
