import type { ReactNode } from 'react';
import { message, paragraph } from '../../app/messages/message.js';
import { settings } from '../state/app.js';
import { useStore } from '../state/store.js';
import { updateTrustedLists, useTrustedLists } from '../state/trust.js';
import { errorMessage, inWords, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Notice } from '../widgets/notice.js';
import { OpenSettings } from '../settings/open-settings.js';

/** On the first day this is why a good signature cannot be confirmed, so the cure is at hand. */
export function NoLists(): ReactNode {
  const view = useTrustedLists();
  const { offline } = useStore(settings);
  const download = (
    <Button look="primary" disabled={view?.updating} onClick={updateTrustedLists}>
      {view?.updating ? t('report.verdict.downloading') : t('report.verdict.download')}
    </Button>
  );
  const sentences = [message('report.verdict.no-lists-why')];
  if (offline) sentences.push(message('settings.lists.offline'));
  else if (view?.error && !view.updating) sentences.push(errorMessage(view.error));
  return (
    <Notice tone="info" title={t('report.verdict.no-lists')} actions={offline ? <OpenSettings /> : download}>
      {inWords(paragraph(sentences))}
    </Notice>
  );
}
