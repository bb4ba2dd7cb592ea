import type { ReactNode } from 'react';
import type { ConsentFile, ConsentPdf, ConsentPrompt } from '../../main/ipc/contract.js';
import { PinLabel } from '../identities/identity-label.js';
import { formatSize } from '../texts/format.js';
import { t } from '../texts/translate.js';
import { LongList } from '../widgets/long-list.js';
import { Notice } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';

/** What the user is asked to agree to: names and digests, never a document's content. */
export function Subject({ subject }: Pick<ConsentPrompt, 'subject'>): ReactNode {
  switch (subject.kind) {
    case 'sign':
    case 'countersign':
      return <Files files={subject.files} />;
    case 'login':
      return <p className="muted">{t('consent.login')}</p>;
    case 'web-login':
    case 'web-certificate':
      return (
        <>
          <Named label={t('consent.site')} name={subject.origin} />
          <p className="muted">
            {subject.kind === 'web-login' ? t('consent.web-login') : t('consent.web-certificate')}
          </p>
        </>
      );
    case 'web-sign':
      return (
        <>
          <Named label={t('consent.site')} name={subject.origin} />
          <Notice tone="caution" title={t('consent.hash-only')}>
            {t('consent.hash-only-why')}
          </Notice>
          <Digest name={subject.hashFunction} hex={subject.hash} />
        </>
      );
    case 'webcrypto':
      return (
        <>
          <Notice tone="caution" title={t('consent.raw-data')}>
            {t('consent.raw-data-why', { operation: subject.operation, size: formatSize(subject.size) })}
          </Notice>
          <Digest name={t('preview.fingerprint')} hex={subject.sha256} />
        </>
      );
    case 'open-keystore':
      return <Named label={t('consent.keystore')} name={subject.name} />;
    case 'tsa-password':
      return <Named label={t('consent.tsa-account', { username: subject.username })} name={subject.url} />;
    case 'change-pin':
    case 'unblock-pin':
      return <PinLabel pin={subject.pin} />;
    case 'passphrase':
      return <p className="muted">{subject.creating ? t('consent.new-passphrase') : t('consent.old-passphrase')}</p>;
  }
}

function Named({ label, name }: { label: string; name: string }): ReactNode {
  return (
    <div className="stack tight">
      <p className="muted">
        <Plain>{label}</Plain>
      </p>
      <p className="consent-box consent-name">
        <Plain>{name}</Plain>
      </p>
    </div>
  );
}

function Digest({ name, hex }: { name: string; hex: string }): ReactNode {
  return (
    <p className="consent-digest muted">
      <code>
        <Plain>{`${name} ${hex}`}</Plain>
      </code>
    </p>
  );
}

function placeOf({ page, field }: ConsentPdf): string {
  if (field !== undefined) return t('consent.pdf.field', { field });
  return page === undefined ? t('consent.pdf.invisible') : t('consent.pdf.visible', { page });
}

/** What holds for all the PDFs stands outside the list of files, where it cannot scroll out of sight. */
function ForAllPdfs({ files }: { files: readonly ConsentFile[] }): ReactNode {
  const pdfs = files.flatMap(({ pdf }) => pdf ?? []);
  const { certify, reason } = pdfs[0] ?? {};
  const picture = pdfs.find((pdf) => pdf.picture)?.picture;
  return (
    <>
      {reason && (
        <p className="small">
          <Plain>{t('consent.pdf.reason', { reason })}</Plain>
        </p>
      )}
      {picture && (
        <div className="small">
          <Plain>{t('consent.pdf.picture', { name: picture.name })}</Plain>
          <Digest name={t('preview.fingerprint')} hex={picture.sha256} />
        </div>
      )}
      {certify && <Notice tone="caution">{t(`consent.pdf.certifies.${certify}`, { count: pdfs.length })}</Notice>}
    </>
  );
}

function Files({ files }: { files: readonly ConsentFile[] }): ReactNode {
  return (
    <div className="stack tight">
      <p id="files" className="muted">
        {t('consent.files', { count: files.length })}
      </p>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- the keyboard scrolls what has the focus */}
      <section className="consent-box consent-files" aria-labelledby="files" tabIndex={0}>
        <LongList items={files}>
          {({ name, size, sha256, pdf }) => (
            <>
              <strong>
                <Plain>{name}</Plain>
              </strong>{' '}
              <span className="muted small">{formatSize(size)}</span>
              <Digest name={t('preview.fingerprint')} hex={sha256} />
              {pdf && (
                <p className="small">
                  <Plain>{placeOf(pdf)}</Plain>
                </p>
              )}
            </>
          )}
        </LongList>
      </section>
      <ForAllPdfs files={files} />
    </div>
  );
}
