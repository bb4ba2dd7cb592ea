import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { PasswordForm } from '../preview/password-form.js';
import { isPdf, needsPassword, type CheckedEntry, type Entry } from '../state/entries.js';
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
  // A container can be put around a PDF that cannot be read.
  const signAnyway = entry.outcome?.error && isPdf(entry.file) && (
    <Button look="quiet" onClick={() => replace(entry.id, [{ kind: 'unsigned', id: entry.id, files: [entry.file] }])}>
      {t('report.sign-unverified')}
    </Button>
  );
  if (entry.kind === 'signed' && needsPassword(entry)) {
    return (
      <DocumentFrame entry={entry} title={entry.file.name} actions={signAnyway}>
        <PasswordForm
          wasWrong={entry.password !== undefined}
          onSubmit={(password) => recheck({ ...entry, password })}
        />
      </DocumentFrame>
    );
  }
  return (
    <DocumentFrame entry={entry} title={entry.file.name} actions={signAnyway}>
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
