import { ChevronLeft, ChevronRight, Download, ExternalLink, ShieldCheck } from 'lucide-react';
import { useCallback, useState, type ReactNode } from 'react';
import { message } from '../../app/messages/message.js';
import type { VerificationReport } from '../../app/validation/report.js';
import type { FileInfo } from '../../main/ipc/contract.js';
import { api } from '../state/app.js';
import { suppliedFilesOf, type SignedEntry } from '../state/entries.js';
import { attempt, say } from '../state/messages.js';
import { useOutcome } from '../state/outcome.js';
import { openInner } from '../state/workspace.js';
import { formatSize } from '../texts/format.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Busy, Placeholder } from '../widgets/placeholder.js';
import { Plain, plainText } from '../widgets/plain.js';
import { FilePreview } from './file-preview.js';
import type { PdfView } from './pdf-preview.js';
import './preview.css';

interface Props {
  readonly files: readonly (FileInfo | VerificationReport['files'][number])[];
  /** Holds those of the files that are only names. */
  readonly container?: FileInfo;
  /** For the file that is shown, if it is a PDF. */
  readonly view?: PdfView;
  /** For a caller that has to know which file is shown. */
  readonly position?: readonly [index: number, show: (index: number) => void];
}

/** What a signed file holds or signs. */
export function SignedContent({ entry, report }: { entry: SignedEntry; report: VerificationReport }): ReactNode {
  // An office document is read as a whole, in its own program.
  const inside = report.format === 'odf' ? [entry.file, ...report.files] : report.files;
  const { covered } = suppliedFilesOf(entry);
  // A .p7s or a .tsr has nothing that a person could read.
  const isOpaque = report.format === 'cms' || report.format === 'timestamp';
  const outside = isOpaque && covered.length > 0 ? covered : [...covered, entry.file];
  return (
    <FileBrowser
      files={inside.length > 0 ? inside : outside}
      container={entry.file}
      view={{ password: entry.password }}
    />
  );
}

/** Shows one of several files at a time. */
export function FileBrowser({ files, container, view, position }: Props): ReactNode {
  const ownPosition = useState(0);
  const [wanted, setWanted] = position ?? ownPosition;
  const index = Math.min(wanted, files.length - 1);
  const current = files[index]!;
  const opened = useOutcome(
    useCallback(
      async () => ('id' in current ? current : api.openEntry(container!.id, current.name)),
      [container, current],
    ),
  );
  const step = (by: number): void => setWanted((index + by + files.length) % files.length);

  return (
    <div className="file-browser">
      <div className="file-bar row">
        {files.length > 1 ? (
          <>
            <div className="field grow">
              <select
                aria-label={t('preview.file')}
                value={index}
                onChange={(event) => setWanted(Number(event.target.value))}
              >
                {files.map((file, place) => (
                  <option key={place} value={place}>
                    {plainText(file.name)}
                  </option>
                ))}
              </select>
            </div>
            <Button look="quiet" icon={ChevronLeft} aria-label={t('preview.previous')} onClick={() => step(-1)} />
            <Button look="quiet" icon={ChevronRight} aria-label={t('preview.next')} onClick={() => step(1)} />
          </>
        ) : (
          <strong className="grow">
            <Plain>{current.name}</Plain>
          </strong>
        )}
        {opened?.value && <FileActions file={opened.value} />}
      </div>
      {!opened && <Busy>{t('preview.reading')}</Busy>}
      {opened?.error && <Placeholder tone="bad" title={t('preview.failed')} detail={errorText(opened.error)} />}
      {opened?.value && <FilePreview key={opened.value.id} file={opened.value} {...view} />}
      <FileDigest size={current.size} sha256={opened?.value?.sha256} />
    </div>
  );
}

export function FileDigest({ size, sha256 }: { size: number; sha256: string | undefined }): ReactNode {
  return (
    <p className="file-digest row muted small">
      <span>{formatSize(size)}</span>
      {sha256 && (
        <code className="ellipsis">
          {t('preview.fingerprint')} {sha256}
        </code>
      )}
    </p>
  );
}

export async function saveCopy(file: FileInfo): Promise<void> {
  const saved = await attempt(api.saveCopy(file.id));
  if (saved) say('good', message('report.saved', { name: saved.name }));
}

export function FileActions({ file, canVerify = true }: { file: FileInfo; canVerify?: boolean }): ReactNode {
  const inContainer = file.folder === null;
  return (
    <>
      {canVerify && inContainer && file.kind === 'signed' && (
        <Button
          look="quiet"
          icon={ShieldCheck}
          aria-label={t('preview.verify-entry')}
          onClick={() => openInner(file)}
        />
      )}
      {inContainer && (
        <Button look="quiet" icon={Download} aria-label={t('preview.save-copy')} onClick={() => saveCopy(file)} />
      )}
      {file.openable && (
        <Button
          look="quiet"
          icon={ExternalLink}
          aria-label={t('preview.open')}
          onClick={() => attempt(api.openExternally(file.id))}
        />
      )}
    </>
  );
}
