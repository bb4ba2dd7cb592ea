import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Entry } from '../state/entries.js';
import { replace } from '../state/workspace.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { PageTitle } from '../widgets/page-title.js';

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
