import { useState, type ReactNode } from 'react';
import type { VerificationReport } from '../../app/validation/report.js';
import type { ExtendRequest } from '../../main/ipc/contract.js';
import { signatureOptions } from '../report/signer-name.js';
import { OpenSettings } from '../settings/open-settings.js';
import { api, settings } from '../state/app.js';
import { idsOf, type SignedEntry } from '../state/entries.js';
import { runJob } from '../state/job.js';
import { useStore } from '../state/store.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { CheckField, RadioField, SelectField } from '../widgets/fields.js';
import { Modal } from '../widgets/modal.js';
import { Notice } from '../widgets/notice.js';

interface Props {
  readonly entry: SignedEntry;
  readonly report: VerificationReport;
  onClose(): void;
}

export function ExtendDialog({ entry, report, onClose }: Props): ReactNode {
  const { signatures, format } = report;
  const { tsa } = useStore(settings);
  const demo = signatures.every((signature) => signature.demo);
  const archived = signatures.every((signature) => signature.level === 'LTA');
  const [level, setLevel] = useState<ExtendRequest['level']>('LTA');
  const [signature, setSignature] = useState('');
  const [demoTsa, setDemoTsa] = useState(demo && !tsa);

  const extend = (): void => {
    onClose();
    const request = { file: entry.file.id, detached: idsOf(entry.detached), level, demoTsa, password: entry.password };
    void runJob('extend', entry, (job) => api.extend(job, { ...request, signature: signature || undefined }));
  };
  const levels = (['T', 'LT', 'LTA'] as const).map((value) => ({
    value,
    label: t(`sign-screen.levels.${value}.name`),
    hint: archived && value === 'LTA' ? t('sign-screen.extend.renew') : t(`sign-screen.levels.${value}.hint`),
  }));
  const actions = (
    <>
      <Button onClick={onClose}>{t('frame.cancel')}</Button>
      <Button look="primary" onClick={extend}>
        {t('sign-screen.extend.confirm')}
      </Button>
    </>
  );

  return (
    <Modal title={t('sign-screen.extend.title')} onClose={onClose} actions={actions}>
      <p className="muted">{t('sign-screen.extend.lead')}</p>
      {!tsa && !demoTsa && (
        <Notice tone="caution" actions={<OpenSettings />}>
          {t('sign-screen.extend.no-tsa')}
        </Notice>
      )}
      <RadioField label={t('sign-screen.level')} options={levels} value={level} onChange={setLevel} />
      {/* A PDF's timestamps and evidence serve all its signatures. */}
      {signatures.length > 1 && format !== 'pdf' && (
        <SelectField
          label={t('sign-screen.extend.which')}
          options={[{ value: '', label: t('sign-screen.extend.all') }, ...signatureOptions(report)]}
          value={signature}
          onChange={setSignature}
        />
      )}
      {demo && (
        <CheckField
          label={t('sign-screen.extend.demo-tsa')}
          hint={t('sign-screen.extend.demo-tsa-hint')}
          checked={demoTsa}
          onChange={setDemoTsa}
        />
      )}
    </Modal>
  );
}
