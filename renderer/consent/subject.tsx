import type { ReactNode } from 'react';
import type { ConsentFile, ConsentPrompt } from '../../main/ipc/contract.js';
import { PinLabel } from '../identities/identity-label.js';
import { text } from '../texts/catalogue.js';
import { formatSize } from '../texts/format.js';
import { LongList } from '../widgets/long-list.js';
import { Notice } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';

const words = text.consent;

/** What the user is asked to agree to: names and digests, never a document's content. */
export function Subject({ subject }: Pick<ConsentPrompt, 'subject'>): ReactNode {
  switch (subject.kind) {
    case 'sign':
    case 'countersign':
      return <Files files={subject.files} />;
    case 'login':
      return <p className="muted">{words.login}</p>;
    case 'web-login':
    case 'web-certificate':
      return (
        <>
          <Named label={words.site} name={subject.origin} />
          <p className="muted">{subject.kind === 'web-login' ? words.webLogin : words.webCertificate}</p>
        </>
      );
    case 'web-sign':
      return (
        <>
          <Named label={words.site} name={subject.origin} />
          <Notice tone="caution" title={words.hashOnly}>
            {words.hashOnlyWhy}
          </Notice>
          <Digest name={subject.hashFunction} hex={subject.hash} />
        </>
      );
    case 'webcrypto':
      return (
        <>
          <Notice tone="caution" title={words.rawData}>
            {words.rawDataWhy(subject.operation, formatSize(subject.size))}
          </Notice>
          <Digest name={text.preview.fingerprint} hex={subject.sha256} />
        </>
      );
    case 'open-keystore':
      return <Named label={words.keystore} name={subject.name} />;
    case 'tsa-password':
      return <Named label={words.tsaAccount(subject.username)} name={subject.url} />;
    case 'change-pin':
    case 'unblock-pin':
      return <PinLabel pin={subject.pin} />;
    case 'passphrase':
      return <p className="muted">{subject.creating ? words.newPassphrase : words.oldPassphrase}</p>;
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

function Files({ files }: { files: readonly ConsentFile[] }): ReactNode {
  return (
    <div className="stack tight">
      <p id="files" className="muted">
        {words.files(files.length)}
      </p>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- the keyboard scrolls what has the focus */}
      <section className="consent-box consent-files" aria-labelledby="files" tabIndex={0}>
        <LongList items={files}>
          {({ name, size, sha256 }) => (
            <>
              <strong>
                <Plain>{name}</Plain>
              </strong>{' '}
              <span className="muted small">{formatSize(size)}</span>
              <Digest name={text.preview.fingerprint} hex={sha256} />
            </>
          )}
        </LongList>
      </section>
    </div>
  );
}
