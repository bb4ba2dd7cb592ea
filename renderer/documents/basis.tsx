import { useState, type ReactNode } from 'react';
import { api } from '../state/app.js';
import type { Basis, CheckedEntry } from '../state/entries.js';
import { attempt } from '../state/messages.js';
import { recheck } from '../state/workspace.js';
import { formatTime } from '../texts/format.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { TextField } from '../widgets/fields.js';
import { Modal } from '../widgets/modal.js';
import { Notice } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';

const KINDS = ['evidence', 'trustedLists', 'trust'] as const;
const LABELS = {
  evidence: 'report.basis.evidence',
  trustedLists: 'report.basis.trusted-lists',
  trust: 'report.basis.trust',
} as const;

/** The command's --at, --evidence, --trusted-list and --trust. */
export function BasisDialog({ entry, onClose }: { entry: CheckedEntry; onClose(): void }): ReactNode {
  const [files, setFiles] = useState<Basis>({});
  const [localTime, setLocalTime] = useState('');
  const apply = (): void => {
    const basis = localTime ? { ...files, at: new Date(localTime).toISOString() } : files;
    onClose();
    recheck({ ...entry, basis: Object.keys(basis).length > 0 ? basis : undefined });
  };
  const actions = (
    <>
      <Button onClick={onClose}>{t('frame.cancel')}</Button>
      <Button look="primary" onClick={apply}>
        {t('report.basis.apply')}
      </Button>
    </>
  );
  return (
    <Modal title={t('report.basis.title')} onClose={onClose} actions={actions}>
      <p className="muted">{t('report.basis.lead')}</p>
      <TextField
        type="datetime-local"
        max="9999-12-31T23:59"
        label={t('report.basis.at')}
        hint={t('report.basis.at-hint')}
        value={localTime}
        onChange={setLocalTime}
      />
      {KINDS.map((key) => (
        <fieldset key={key} className="row" aria-label={t(LABELS[key])}>
          <div className="grow">
            <strong>{t(LABELS[key])}</strong>
            <p className="muted small">
              <Plain>{files[key]?.map((file) => file.name).join(', ') ?? t('report.basis.none')}</Plain>
            </p>
          </div>
          <Button
            onClick={async () => {
              const chosen = await attempt(api.chooseExtras(key));
              if (chosen) setFiles({ ...files, [key]: chosen });
            }}
          >
            {t('report.basis.choose')}
          </Button>
        </fieldset>
      ))}
    </Modal>
  );
}

/** A verdict that rests on the user's own date or trust must not pass for the usual one. */
export function BasisNotice({ entry }: { entry: CheckedEntry }): ReactNode {
  const { basis } = entry;
  if (!basis) return null;
  const names = KINDS.flatMap((key) => basis[key] ?? []).map((file) => file.name);
  const reset = <Button onClick={() => recheck({ ...entry, basis: undefined })}>{t('report.basis.reset')}</Button>;
  return (
    <Notice tone="info" title={t('report.basis.in-use')} actions={reset}>
      {[...(basis.at ? [formatTime(basis.at)] : []), ...names].join(' · ')}
    </Notice>
  );
}
