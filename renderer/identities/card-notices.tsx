import type { ReactNode } from 'react';
import type { CardsView, IdentityView } from '../../main/ipc/contract.js';
import { text } from '../texts/catalogue.js';
import { Notice } from '../widgets/notice.js';

const words = text.cards;

/** Why no card shows, and what to do. */
export function CardsNotice({ cards }: { cards: CardsView }): ReactNode {
  const { title, how } = words.states[cards];
  const isFault = cards === 'no-service' || cards === 'unknown-card';
  return (
    <Notice tone={isFault ? 'caution' : 'neutral'} title={title}>
      {how}
    </Notice>
  );
}

/** The same in passing, where a key file would do as well. */
export function CardsLine({ cards }: { cards: CardsView }): ReactNode {
  const { title, how } = words.states[cards];
  return (
    <p className="muted small">
      {title}. {how}
    </p>
  );
}

export function LoginKeyNotice(): ReactNode {
  return (
    <Notice tone="caution" title={words.loginKey}>
      {words.loginKeyWhy}
    </Notice>
  );
}

export const hasOwnDialog = ({ source, secret }: IdentityView): boolean => source === 'token' && secret === 'none';

/** How often the card will ask for its PIN, unless it is simply once. */
export function perSignature(identity: IdentityView, signatures: number): string | undefined {
  if (hasOwnDialog(identity)) return words.perSignature.ownDialog(signatures);
  if (identity.secret !== 'pin-pad' || identity.asksPerSignature === false) return undefined;
  // Cards ask again for their signing key, hardly ever for the other.
  if (identity.asksPerSignature === null && identity.isLoginKey) return undefined;
  return words.perSignature[identity.asksPerSignature ? 'sure' : 'maybe'](signatures);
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
