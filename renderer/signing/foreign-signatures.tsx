import type { ReactNode } from 'react';
import type { FileInfo } from '../../main/ipc/contract.js';
import { t } from '../texts/translate.js';
import { Notice } from '../widgets/notice.js';

/** Whoever drops a signed Office document came for a verdict, so its absence goes above everything else. */
export function ForeignSignatures({ files }: { files: readonly FileInfo[] }): ReactNode {
  const signed = files.filter((file) => file.foreignSignature === 'office');
  if (signed.length === 0) return null;
  return (
    <div className="foreign-signatures">
      <Notice
        tone="caution"
        title={
          files.length > 1
            ? t('sign-screen.some-not-verified', { count: signed.length })
            : t('sign-screen.not-verified')
        }
      >
        {t('sign-screen.foreign.office')}
      </Notice>
    </div>
  );
}
