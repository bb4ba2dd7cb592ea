import type { ReactNode } from 'react';
import type { ConsentPrompt } from '../../main/ipc/contract.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Notice } from '../widgets/notice.js';
import { Spinner } from '../widgets/placeholder.js';

export function Buttons({
  prompt,
  ready,
  onPad,
}: {
  prompt: ConsentPrompt;
  ready: boolean;
  onPad: boolean;
}): ReactNode {
  const { subject, busy } = prompt;
  const working = onPad ? t('consent.waiting-for-pad') : t('consent.busy');
  return (
    <div className="row end">
      <Button look="large" onClick={() => window.consent.cancel()}>
        {t('frame.cancel')}
      </Button>
      <Button type="submit" look="primary large" disabled={!ready}>
        {busy && <Spinner />}
        {busy ? working : t(`consent.confirm.${subject.kind}`)}
      </Button>
    </div>
  );
}

/** Why the last answer failed. Cancelling on the reader is no fault. */
export function Refusal({ error }: Pick<ConsentPrompt, 'error'>): ReactNode {
  return (
    error && (
      <Notice tone={error.code === 'ERR_TOKEN_CANCELLED' ? 'neutral' : 'bad'} alert>
        {errorText(error)}
      </Notice>
    )
  );
}
