import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { keyOf } from '../../app/messages/message.js';
import { dismiss, toasts } from '../state/messages.js';
import { useStore } from '../state/store.js';
import { inWords, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Notice } from '../widgets/notice.js';

export function Messages(): ReactNode {
  return (
    // The data attribute keeps these within reach while a dialog is open.
    <section className="messages stack tight" aria-label={t('frame.messages')} data-react-aria-top-layer>
      {useStore(toasts).map((toast) => (
        <div key={keyOf(toast.text)} className="message row" data-tone={toast.tone}>
          <Notice tone={toast.tone} alert>
            {inWords(toast.text)}
          </Notice>
          <Button look="quiet" icon={X} aria-label={t('frame.dismiss')} onClick={() => dismiss(toast)} />
        </div>
      ))}
    </section>
  );
}
