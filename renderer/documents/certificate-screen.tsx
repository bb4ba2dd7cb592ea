import { useState, type ReactNode } from 'react';
import { CertificateFacts } from '../report/certificate-facts.js';
import { Chain } from '../report/chain.js';
import { Checks } from '../report/status-lists.js';
import { VerdictBanner } from '../report/verdict-banner.js';
import { api } from '../state/app.js';
import type { CertificateEntry } from '../state/entries.js';
import { changeAnchors } from '../state/trust.js';
import { recheck } from '../state/workspace.js';
import { inWords, t } from '../texts/translate.js';
import { ActionMenu } from '../widgets/action-menu.js';
import { Button } from '../widgets/button.js';
import { Modal } from '../widgets/modal.js';
import { Notice } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';
import { BasisDialog, BasisNotice } from './basis.js';
import { DocumentFrame, Unchecked } from './document-frame.js';

export function CertificateScreen({ entry }: { entry: CertificateEntry }): ReactNode {
  const [doing, setDoing] = useState<'trust' | 'basis'>();
  const back = (): void => setDoing(undefined);
  const report = entry.outcome?.value;
  if (!report) return <Unchecked entry={entry} />;

  const { certificate } = report;
  const trust = (): void => {
    back();
    void changeAnchors(api.addAnchors({ file: entry.file.id }));
  };
  const menu = (
    <ActionMenu
      label={t('report.more')}
      actions={[
        [t('report.certificate.trust'), () => setDoing('trust')],
        [t('report.recheck'), () => recheck(entry)],
        [t('report.recheck-with'), () => setDoing('basis')],
      ]}
    />
  );
  return (
    <DocumentFrame entry={entry} title={entry.file.name} actions={menu}>
      <div className="document-body stack">
        <BasisNotice entry={entry} />
        <VerdictBanner standing={report.headline.standing} {...report.messages} />
        {certificate.demo && <Notice tone="demo" title={t('frame.demo')} />}
        <article className="card stack">
          <div>
            <h2>
              <Plain>{t('report.certificate.title', { name: certificate.name })}</Plain>
            </h2>
            <p className="muted">
              <Plain>{inWords(report.qualification.messages.reason)}</Plain>
            </p>
          </div>
          <CertificateFacts certificate={certificate} />
          <div className="pictures">
            <Chain chain={report.chain} />
          </div>
          <Checks checks={report.checks} />
        </article>
      </div>
      {doing === 'basis' && <BasisDialog entry={entry} onClose={back} />}
      {doing === 'trust' && (
        <Modal
          title={t('report.certificate.trust-title')}
          onClose={back}
          actions={
            <>
              <Button onClick={back}>{t('frame.cancel')}</Button>
              <Button look="primary" onClick={trust}>
                {t('report.certificate.trust-confirm')}
              </Button>
            </>
          }
        >
          <Notice tone="caution">{t('report.certificate.trust-warning')}</Notice>
          <CertificateFacts certificate={certificate} />
        </Modal>
      )}
    </DocumentFrame>
  );
}
