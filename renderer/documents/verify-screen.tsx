import { PenLine } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import type { VerificationReport } from '../../app/validation/report.js';
import { SignedContent } from '../preview/file-browser.js';
import { Headline } from '../report/headline.js';
import { ReportCards } from '../report/report-cards.js';
import { signerName } from '../report/signer-name.js';
import { standingOf } from '../report/standing.js';
import { StandingBadge } from '../report/verdict-banner.js';
import { ExtendDialog } from '../signing/extend-dialog.js';
import { SignScreen } from '../signing/sign-screen.js';
import { api } from '../state/app.js';
import { useCommand } from '../state/connect.js';
import type { SignedEntry } from '../state/entries.js';
import { attempt } from '../state/messages.js';
import { openInner, recheck } from '../state/workspace.js';
import { baseName, formatList } from '../texts/format.js';
import { t } from '../texts/translate.js';
import { ActionMenu, type Action } from '../widgets/action-menu.js';
import { Button } from '../widgets/button.js';
import { Notice, Warnings } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';
import { ToneIcon } from '../widgets/tone.js';
import { BasisDialog, BasisNotice } from './basis.js';
import { DocumentFrame, Unchecked } from './document-frame.js';
import { saveReport } from './save-report.js';
import { SignedPdf } from './signed-pdf.js';

const canExtend = ({ signatures }: VerificationReport): boolean => signatures.length > 0;

/** PAdES has no counter-signatures: a later signature covers the earlier ones anyway. */
const canCountersign = (report: VerificationReport): boolean => report.format !== 'pdf' && canExtend(report);

/** A .tsd goes whole into a new container. A .p7s or .tsr has no content to sign. */
function canSign({ format, files, signatures }: VerificationReport): boolean {
  if (format === 'cms' || format === 'timestamp') return files.length > 0;
  return format === 'pdf' || signatures.length > 0;
}

export function VerifyScreen({ entry }: { entry: SignedEntry }): ReactNode {
  const [doing, setDoing] = useState<'sign' | 'countersign' | 'extend' | 'basis'>();
  const back = (): void => setDoing(undefined);
  const report = entry.outcome?.value;
  useCommand('sign', () => report && canSign(report) && !doing && setDoing('sign'));
  useCommand('save-report', () => report && saveReport([entry.file], 'pdf'));

  if (!report) return <Unchecked entry={entry} />;
  const countersign = (): void => setDoing('countersign');
  if (doing === 'sign' || doing === 'countersign') {
    return <SignScreen task={{ verb: doing, entry, report, back, countersign }} />;
  }

  const amendments: Action[] = [];
  if (canCountersign(report)) amendments.push([t('report.countersign'), countersign]);
  if (canExtend(report)) amendments.push([t('report.extend'), () => setDoing('extend')]);
  const actions = (
    <>
      {canSign(report) && (
        <Button icon={PenLine} onClick={() => setDoing('sign')}>
          {t('report.add-signature')}
        </Button>
      )}
      <ActionMenu
        label={t('report.more')}
        actions={[
          ...amendments,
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
      {report.format === 'pdf' ? (
        <SignedPdf entry={entry} report={report}>
          <Written entry={entry} />
        </SignedPdf>
      ) : (
        <div className="document-body stack">
          <Written entry={entry} />
          <BasisNotice entry={entry} />
          <Headline entry={entry} report={report} />
          {report.inner && <InnerFile entry={entry} report={report} inner={report.inner} />}
          <Details entry={entry} report={report} />
        </div>
      )}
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

/** The verdict on a signed file that is the content of this one. */
function InnerFile(props: { entry: SignedEntry; report: VerificationReport; inner: VerificationReport }): ReactNode {
  const { entry, report, inner } = props;
  const check = async (): Promise<void> => {
    const file = await attempt(api.openEntry(entry.file.id, report.files[0]!.name));
    if (file) openInner(file);
  };
  return (
    <Notice tone="info" title={t('report.inner')} actions={<Button onClick={check}>{t('report.check-inner')}</Button>}>
      <div className="row wrap">
        <StandingBadge standing={standingOf(inner.headline)} />
        <Plain>{formatList([...new Set(inner.signatures.map(signerName))])}</Plain>
      </div>
    </Notice>
  );
}

function Details({ entry, report }: { entry: SignedEntry; report: VerificationReport }): ReactNode {
  return (
    <Tabs className="report-tabs stack">
      <TabList aria-label={t('report.views')}>
        <Tab id="signatures">
          {report.timestamped
            ? t('report.stamps', { count: report.timestamps.length })
            : t('report.signatures', { count: report.signatures.length })}
        </Tab>
        <Tab id="content">
          {report.files.length > 0 ? t('report.files', { count: report.files.length }) : t('report.document')}
        </Tab>
      </TabList>
      <TabPanel id="signatures" className="stack">
        <ReportCards report={report} />
      </TabPanel>
      <TabPanel id="content" className="content-panel">
        <SignedContent entry={entry} report={report} />
      </TabPanel>
    </Tabs>
  );
}
