import type { ReactNode } from 'react';
import type { CheckedEntry } from '../state/entries.js';
import { recheck } from '../state/workspace.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Busy, Placeholder } from '../widgets/placeholder.js';
import { DocumentFrame } from './document-frame.js';

/** A file whose check is still running, or could not be made. */
export function Unchecked({ entry }: { entry: CheckedEntry }): ReactNode {
  const isCertificate = entry.kind === 'certificate';
  return (
    <DocumentFrame entry={entry} title={entry.file.name}>
      {entry.outcome?.error ? (
        <Placeholder
          tone="bad"
          title={t(isCertificate ? 'report.certificate.failed' : 'report.failed')}
          detail={errorText(entry.outcome.error)}
        >
          <Button onClick={() => recheck({ ...entry, basis: undefined })}>{t('frame.try-again')}</Button>
        </Placeholder>
      ) : (
        <Busy>{t(isCertificate ? 'report.certificate.checking' : 'report.checking')}</Busy>
      )}
    </DocumentFrame>
  );
}
