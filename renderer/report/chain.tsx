import { Building2, Landmark, ShieldQuestionMark, User } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ChainLink } from '../../app/validation/report.js';
import { formatDate } from '../texts/format.js';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { Modal } from '../widgets/modal.js';
import { Plain } from '../widgets/plain.js';
import { Medallion, type Tone } from '../widgets/tone.js';
import { CertificateFacts } from './certificate-facts.js';

function toneOf(link: ChainLink): Tone {
  if (link.revocation?.status === 'revoked') return 'bad';
  if (link.demo) return 'demo';
  return link.anchor || link.revocation?.status === 'good' ? 'good' : 'neutral';
}

/** The certificates from the authority down to the holder, with a visible gap where trust is missing. */
export function Chain({ chain }: { chain: readonly ChainLink[] }): ReactNode {
  const [opened, setOpened] = useState<ChainLink>();
  const close = (): void => setOpened(undefined);
  return (
    <div className="stack tight">
      <h3>{t('report.chain')}</h3>
      <ol className="chain">
        {!chain.some((link) => link.anchor) && (
          <li className="gap">
            <Medallion tone="caution" icon={ShieldQuestionMark} />
            <strong>{t('report.no-anchor')}</strong>
          </li>
        )}
        {chain.toReversed().map((link) => {
          const holder = link === chain[0];
          const notes = [
            link.anchor ? t('report.anchor') : holder ? t('report.holder') : t('report.link'),
            t('report.certificate.until', { date: formatDate(link.notAfter) }),
            link.revocation && t(`report.revocation.${link.revocation.status}`),
          ];
          return (
            <li key={link.fingerprint}>
              <Medallion tone={toneOf(link)} icon={link.anchor ? Landmark : holder ? User : Building2} />
              <div className="grow">
                <button type="button" aria-haspopup="dialog" onClick={() => setOpened(link)}>
                  <Plain>{link.name}</Plain>
                </button>
                <p className="muted small">{notes.filter(Boolean).join(' · ')}</p>
              </div>
            </li>
          );
        })}
      </ol>
      {opened && (
        <Modal
          title={t('report.certificate.title', { name: opened.name })}
          onClose={close}
          actions={<Button onClick={close}>{t('frame.close')}</Button>}
        >
          <CertificateFacts certificate={opened} />
        </Modal>
      )}
    </div>
  );
}
