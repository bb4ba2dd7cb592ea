import type { ReactNode } from 'react';
import { SignScreen } from '../signing/sign-screen.js';
import type { Entry } from '../state/entries.js';
import { useStore } from '../state/store.js';
import { entries, selectedEntry, selectedId } from '../state/workspace.js';
import { errorText, t } from '../texts/translate.js';
import { Placeholder } from '../widgets/placeholder.js';
import { CertificateScreen } from './certificate-screen.js';
import { DocumentFrame } from './document-frame.js';
import { EntryList } from './entry-list.js';
import { VerifyScreen } from './verify-screen.js';
import '../report/report.css';
import './documents.css';

export function DocumentsPage(): ReactNode {
  const all = useStore(entries);
  const entry = selectedEntry(all, useStore(selectedId));
  return (
    entry && (
      <>
        {all.length > 1 && <EntryList all={all} selected={entry} />}
        <EntryScreen key={entry.id} entry={entry} />
      </>
    )
  );
}

function EntryScreen({ entry }: { entry: Entry }): ReactNode {
  switch (entry.kind) {
    case 'unsigned':
      return <SignScreen task={{ verb: 'sign', entry }} />;
    case 'signed':
      return <VerifyScreen entry={entry} />;
    case 'certificate':
      return <CertificateScreen entry={entry} />;
    case 'refused':
      return (
        <DocumentFrame entry={entry} title={entry.name}>
          <Placeholder tone="bad" title={t('frame.unreadable')} detail={errorText(entry.error)} />
        </DocumentFrame>
      );
  }
}
