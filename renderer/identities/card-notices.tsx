import type { ReactNode } from 'react';
import type { CardsView, IdentityView } from '../../main/ipc/contract.js';
import { t } from '../texts/translate.js';
import { Notice } from '../widgets/notice.js';

/** Why no card shows, and what to do. */
export function cardsAdvice(cards: CardsView): { title: string; how: string } {
  return { title: t(`identities.cards.states.${cards}.title`), how: t(`identities.cards.states.${cards}.how`) };
}

export function CardsNotice({ cards }: { cards: CardsView }): ReactNode {
  const { title, how } = cardsAdvice(cards);
  const isFault = cards === 'no-service' || cards === 'unknown-card';
  return (
    <Notice tone={isFault ? 'caution' : 'neutral'} title={title}>
      {how}
    </Notice>
  );
}

/** The same in passing, where a key file would do as well. */
export function CardsLine({ cards }: { cards: CardsView }): ReactNode {
  return <p className="muted small">{t('identities.cards.state-in-passing', cardsAdvice(cards))}</p>;
}

export function LoginKeyNotice(): ReactNode {
  return (
    <Notice tone="caution" title={t('identities.cards.login-key')}>
      {t('identities.cards.login-key-why')}
    </Notice>
  );
}

export const hasOwnDialog = ({ source, secret }: IdentityView): boolean => source === 'token' && secret === 'none';

/** How often the card will ask for its PIN, unless it is simply once. */
export function perSignature(identity: IdentityView, signatures: number): string | undefined {
  if (hasOwnDialog(identity)) return t('identities.cards.per-signature.own-dialog', { count: signatures });
  if (identity.secret !== 'pin-pad' || identity.asksPerSignature === false) return undefined;
  // Cards ask again for their signing key, hardly ever for the other.
  if (identity.asksPerSignature === null && identity.isLoginKey) return undefined;
  const certainty = identity.asksPerSignature ? 'sure' : 'maybe';
  return t(`identities.cards.per-signature.${certainty}`, { count: signatures });
}

/** Before a batch, while there is still time to choose one signature for all the files. */
export function PerSignatureNotice({
  identity,
  signatures,
}: {
  identity: IdentityView;
  signatures: number;
}): ReactNode {
  const warning = signatures > 1 && perSignature(identity, signatures);
  return warning && <Notice tone="info">{warning}</Notice>;
}
