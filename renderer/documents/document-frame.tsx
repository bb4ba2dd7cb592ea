import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CheckedEntry, Entry } from '../state/entries.js';
import { recheck, replace } from '../state/workspace.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { PageTitle } from '../widgets/page-title.js';
import { Busy, Placeholder } from '../widgets/placeholder.js';

interface Props {
  readonly entry: Entry;
  readonly title: string;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function DocumentFrame({ entry, title, actions, children }: Props): ReactNode {
  return (
    <div className="document">
      <div className="document-bar row">
        <PageTitle>{title}</PageTitle>
        {actions}
        <Button look="quiet" icon={X} aria-label={t('frame.close-document')} onClick={() => replace(entry.id, [])} />
      </div>
      {children}
    </div>
  );
}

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
