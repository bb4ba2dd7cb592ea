import { ChevronsUpDown, FileKey } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button as Trigger, Label, ListBox, ListBoxItem, Popover, Select, SelectValue } from 'react-aria-components';
import type { IdentityView } from '../../main/ipc/contract.js';
import { CardsLine, LoginKeyNotice } from '../identities/card-notices.js';
import { IdentityBadges, IdentityLabel } from '../identities/identity-label.js';
import { PinRemedy } from '../identities/card-pins.js';
import { api } from '../state/app.js';
import { identities, picked } from '../state/identities.js';
import { attempt } from '../state/messages.js';
import { useStore } from '../state/store.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Notice } from '../widgets/notice.js';

async function pickDemo(): Promise<void> {
  const demo = await attempt(api.openDemo());
  if (demo) picked.set(demo.identity);
}

interface Props {
  readonly signer: IdentityView | undefined;
  onPick(identity: IdentityView | null): void;
  /** Absent while nobody could sign. */
  onKeyFile?(): void;
}

export function IdentityPicker({ signer, onPick, onKeyFile }: Props): ReactNode {
  const { identities: all, pins, cards, scanning } = useStore(identities);
  const pin = pins.find(({ id }) => id === signer?.pin);
  const keyFile = (
    <Button
      look={all.length > 0 ? 'quiet' : undefined}
      icon={all.length > 0 ? FileKey : undefined}
      disabled={!onKeyFile}
      onClick={onKeyFile}
    >
      {t('sign-screen.with-key-file')}
    </Button>
  );
  if (all.length === 0) {
    const demo = (
      <Button look="quiet" onClick={pickDemo}>
        {t('identities.use-demo')}
      </Button>
    );
    return (
      <Notice
        tone="info"
        title={scanning ? t('identities.scanning') : t('sign-screen.no-identity')}
        actions={
          <>
            {keyFile}
            {demo}
          </>
        }
      >
        <p>{t('sign-screen.no-identity-yet')}</p>
        {!scanning && <CardsLine cards={cards} />}
      </Notice>
    );
  }
  return (
    <div className="stack tight">
      <Select
        className="field"
        placeholder={t('sign-screen.no-identity')}
        value={signer?.id ?? null}
        onChange={(id) => onPick(all.find((identity) => identity.id === id) ?? null)}
      >
        <Label>{t('sign-screen.sign-as')}</Label>
        <Trigger className="identity-trigger row">
          <SelectValue className="row grow" />
          <ChevronsUpDown />
        </Trigger>
        <Popover className="identity-options">
          <ListBox className="react-aria-Menu" items={all}>
            {(identity) => (
              <ListBoxItem className="react-aria-MenuItem" textValue={identity.certificate.name}>
                <IdentityLabel identity={identity} />
              </ListBoxItem>
            )}
          </ListBox>
        </Popover>
      </Select>
      {!scanning && !all.some(({ source }) => source === 'token') && (!signer || cards !== 'no-driver') && (
        <CardsLine cards={cards} />
      )}
      {signer?.isLoginKey && <LoginKeyNotice />}
      {pin && <PinRemedy pin={pin} />}
      {signer?.unfit && <Notice tone="caution">{errorText(signer.unfit)}</Notice>}
      <div className="row wrap">
        {signer && <IdentityBadges identity={signer} />}
        {keyFile}
      </div>
    </div>
  );
}
