/** A signed PDF beside its signers: as it is now, or as one of them signed it. */
import { ArrowLeft, Download } from 'lucide-react';
import { useCallback, useState, type ReactNode } from 'react';
import type { SignatureReport, VerificationReport } from '../../app/validation/report.js';
import { FileActions, FileDigest, saveCopy } from '../preview/file-browser.js';
import { FilePreview } from '../preview/file-preview.js';
import type { PdfView } from '../preview/pdf-preview.js';
import { Headline } from '../report/headline.js';
import { LaterChanges } from '../report/later-changes.js';
import { ReportCards } from '../report/report-cards.js';
import { signerName } from '../report/signer-name.js';
import { STANDING_TONES } from '../report/standing.js';
import { standingIcon } from '../report/verdict-banner.js';
import { api } from '../state/app.js';
import type { SignedEntry } from '../state/entries.js';
import { useOutcome } from '../state/outcome.js';
import { errorText, t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { LongList } from '../widgets/long-list.js';
import { Busy, Placeholder } from '../widgets/placeholder.js';
import { Plain } from '../widgets/plain.js';
import { ToneIcon } from '../widgets/tone.js';
import { BasisNotice } from './basis.js';

interface Props {
  readonly entry: SignedEntry;
  readonly report: VerificationReport;
  /** Shown above the verdict. */
  readonly children: ReactNode;
}

export function SignedPdf({ entry, report, children }: Props): ReactNode {
  const [view, setView] = useState<{ signer?: number; goTo?: PdfView['goTo'] }>({});
  const { signer } = view;
  // A change can be seen only in the current version.
  const showPage = (page: number): void => setView({ goTo: { index: page - 1 } });
  return (
    <div className="signed-pdf">
      {signer === undefined ? (
        <CurrentVersion entry={entry} goTo={view.goTo} />
      ) : (
        <SignedVersion entry={entry} index={signer} signature={report.signatures[signer]!} onBack={() => setView({})} />
      )}
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- the keyboard scrolls what has the focus */}
      <section className="pdf-report stack" aria-label={t('report.verification')} tabIndex={0}>
        {children}
        <BasisNotice entry={entry} />
        <Headline entry={entry} report={report}>
          {report.signatures.length > 0 && (
            <section aria-label={t('report.signers')}>
              <LongList items={report.signatures} className="stack tight">
                {(signature, index) => (
                  <SignerButton
                    signature={signature}
                    isShown={index === signer}
                    onPress={() => setView(index === signer ? {} : { signer: index })}
                  />
                )}
              </LongList>
            </section>
          )}
        </Headline>
        <ReportCards
          report={report}
          extra={({ revision }) => revision && <LaterChanges revision={revision} onPage={showPage} />}
        />
      </section>
    </div>
  );
}

function SignerButton(props: { signature: SignatureReport; isShown: boolean; onPress(): void }): ReactNode {
  const { signature, isShown, onPress } = props;
  const { revision, headline } = signature;
  const hasVersion = Boolean(revision?.length);
  const action = isShown ? t('report.revision.shown') : t('report.revision.show');
  return (
    <button type="button" className="signer-button row" aria-pressed={isShown} disabled={!hasVersion} onClick={onPress}>
      <ToneIcon tone={STANDING_TONES[headline.standing]} icon={standingIcon(headline.standing)} />
      <span className="grow">
        <strong>
          <Plain>{signerName(signature)}</Plain>
        </strong>
        <span className="small">{t(`report.verdict.titles.${headline.standing}`)}</span>
        {revision?.certifies && <span className="small">{t(`report.revision.certifies.${revision.certifies}`)}</span>}
        <span className="small action">{hasVersion ? action : t('report.revision.no-version')}</span>
      </span>
    </button>
  );
}

function CurrentVersion({ entry: { file, password }, goTo }: { entry: SignedEntry; goTo: PdfView['goTo'] }): ReactNode {
  return (
    <div className="file-browser">
      <div className="file-bar row">
        <strong className="grow">{t('preview.version.current')}</strong>
        <FileActions file={file} canVerify={false} />
      </div>
      <FilePreview file={file} password={password} goTo={goTo} />
      <FileDigest size={file.size} sha256={file.sha256} />
    </div>
  );
}

/** Says no more than the verdict does about who signed these bytes. */
function versionTitle(signature: SignatureReport): string {
  const name = signerName(signature);
  if (signature.integrity === 'broken') return t('preview.version.broken', { name });
  return t(signature.indication === 'TOTAL_PASSED' ? 'preview.version.signed' : 'preview.version.claimed', { name });
}

interface VersionProps {
  readonly entry: SignedEntry;
  readonly index: number;
  readonly signature: SignatureReport;
  onBack(): void;
}

function SignedVersion({ entry: { file, password }, index, signature, onBack }: VersionProps): ReactNode {
  const opened = useOutcome(useCallback(() => api.openSignedVersion(file.id, index), [file.id, index]));
  const version = opened?.value;
  const isWholeFile = signature.revision?.length === file.size;
  return (
    <div className="file-browser signed-version" data-tone={signature.integrity === 'broken' ? 'bad' : 'info'}>
      <div className="version-bar stack tight">
        <output>
          <strong>
            <Plain>{versionTitle(signature)}</Plain>
          </strong>
          <span className="small">{t(isWholeFile ? 'preview.version.same' : 'preview.version.earlier')}</span>
        </output>
        <div className="row">
          <Button icon={ArrowLeft} onClick={onBack}>
            {t('preview.version.back')}
          </Button>
          {version && (
            <Button icon={Download} aria-label={t('preview.version.save')} onClick={() => saveCopy(version)} />
          )}
        </div>
      </div>
      {!opened && <Busy>{t('preview.reading')}</Busy>}
      {opened?.error && <Placeholder tone="bad" title={t('preview.failed')} detail={errorText(opened.error)} />}
      {version && <FilePreview key={version.id} file={version} password={password} />}
      {version && <FileDigest size={version.size} sha256={version.sha256} />}
    </div>
  );
}
