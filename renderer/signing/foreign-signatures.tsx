import type { ReactNode } from 'react';
import { message, paragraph } from '../../app/messages/message.js';
import type { FileInfo } from '../../main/ipc/contract.js';
import { inWords, t } from '../texts/translate.js';
import { Notice } from '../widgets/notice.js';

/** Whoever drops a signed PDF came for a verdict, so its absence goes above everything else. */
export function ForeignSignatures({ files }: { files: readonly FileInfo[] }): ReactNode {
  const signed = files.filter((file) => file.foreignSignature);
  if (signed.length === 0) return null;
  const kinds = new Set(signed.flatMap((file) => file.foreignSignature ?? []));
  const sentences = [...kinds].map((kind) => message(`sign-screen.foreign.${kind}`));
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
        {inWords(paragraph(sentences))}
      </Notice>
    </div>
  );
}
