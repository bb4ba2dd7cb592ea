import { PenLine } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import type { VerificationReport } from '../../app/validation/report.js';
import { SignedContent } from '../preview/file-browser.js';
import { Headline } from '../report/headline.js';
import { SignatureCard } from '../report/signature-card.js';
import { ExtendDialog } from '../signing/extend-dialog.js';
import { SignScreen } from '../signing/sign-screen.js';
import { api } from '../state/app.js';
import { useCommand } from '../state/connect.js';
import type { SignedEntry } from '../state/entries.js';
import { attempt } from '../state/messages.js';
import { recheck } from '../state/workspace.js';
import { baseName, formatTime } from '../texts/format.js';
import { t } from '../texts/translate.js';
import { ActionMenu } from '../widgets/action-menu.js';
import { Button } from '../widgets/button.js';
import { LongList } from '../widgets/long-list.js';
import { Warnings } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';
import { ToneIcon } from '../widgets/tone.js';
import { BasisDialog, BasisNotice } from './basis.js';
import { DocumentFrame, Unchecked } from './document-frame.js';
import { saveReport } from './save-report.js';

export function VerifyScreen({ entry }: { entry: SignedEntry }): ReactNode {
  const [doing, setDoing] = useState<'sign' | 'countersign' | 'extend' | 'basis'>();
  const back = (): void => setDoing(undefined);
  const report = entry.outcome?.value;
  useCommand('sign', () => report && !doing && setDoing('sign'));
  useCommand('save-report', () => report && saveReport([entry.file], 'pdf'));

  if (!report) return <Unchecked entry={entry} />;
  const countersign = (): void => setDoing('countersign');
  if (doing === 'sign' || doing === 'countersign') {
    return <SignScreen task={{ verb: doing, entry, report, back, countersign }} />;
  }

  const actions = (
    <>
      <Button icon={PenLine} onClick={() => setDoing('sign')}>
        {t('report.add-signature')}
      </Button>
      <ActionMenu
        label={t('report.more')}
        actions={[
          [t('report.countersign'), countersign],
          [t('report.extend'), () => setDoing('extend')],
          [t('report.save-pdf'), () => saveReport([entry.file], 'pdf')],
          [t('report.save-html'), () => saveReport([entry.file], 'html')],
          [t('report.recheck'), () => recheck(entry)],
          [t('report.recheck-with'), () => setDoing('basis')],
          [t('frame.reveal'), () => attempt(api.reveal(entry.file.id))],
        ]}
      />
    </>
  );
  return (
    <DocumentFrame entry={entry} title={entry.file.name} actions={actions}>
      <div className="document-body stack">
        <Written entry={entry} />
        <BasisNotice entry={entry} />
        <Headline entry={entry} report={report} />
        <Details entry={entry} report={report} />
      </div>
      {doing === 'extend' && <ExtendDialog entry={entry} report={report} onClose={back} />}
      {doing === 'basis' && <BasisDialog entry={entry} onClose={back} />}
    </DocumentFrame>
  );
}

function Written({ entry: { written, file } }: { entry: SignedEntry }): ReactNode {
  return (
    written && (
      <>
        <output className="written row">
          <ToneIcon tone="info" icon={PenLine} />
          <span className="grow">
            <strong>{t(`report.written.${written.verb}`)}</strong>{' '}
            <span className="muted">
              <Plain>
                {t('report.written-at', {
                  folder: baseName(file.folder ?? ''),
                  level: t(`sign-screen.levels.${written.level}.name`),
                })}
              </Plain>
            </span>
          </span>
          <Button look="quiet" onClick={() => attempt(api.reveal(file.id))}>
            {t('frame.reveal')}
          </Button>
        </output>
        <Warnings warnings={written.warnings} />
      </>
    )
  );
}

function Details({ entry, report }: { entry: SignedEntry; report: VerificationReport }): ReactNode {
  return (
    <Tabs className="report-tabs stack">
      <TabList aria-label={t('report.views')}>
        <Tab id="signatures">{t('report.signatures', { count: report.signatures.length })}</Tab>
        <Tab id="content">
          {report.files.length > 0 ? t('report.files', { count: report.files.length }) : t('report.document')}
        </Tab>
      </TabList>
      <TabPanel id="signatures" className="stack">
        <LongList items={report.signatures} className="stack">
          {(signature) => <SignatureCard signature={signature} report={report} />}
        </LongList>
        <p className="muted small">{t('report.checked-at', { time: formatTime(report.validationTime) })}</p>
      </TabPanel>
      <TabPanel id="content" className="content-panel">
        <SignedContent entry={entry} report={report} />
      </TabPanel>
    </Tabs>
  );
}
