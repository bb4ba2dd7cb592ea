import type { ReactNode } from 'react';
import type { CertificateSummary } from '../../app/pki/summary.js';
import { formatTime } from '../texts/format.js';
import { t } from '../texts/translate.js';
import { Facts } from '../widgets/facts.js';

export function CertificateFacts(props: { certificate: CertificateSummary; location?: string }): ReactNode {
  const { certificate, location } = props;
  return (
    <Facts
      rows={[
        [t('report.certificate.facts.subject'), certificate.subject],
        [t('report.certificate.facts.issuer'), certificate.issuer],
        [
          t('report.certificate.facts.period'),
          t('report.certificate.period', {
            from: formatTime(certificate.notBefore),
            to: formatTime(certificate.notAfter),
          }),
        ],
        [t('report.certificate.facts.serial-number'), certificate.serialNumber],
        [t('report.certificate.facts.key'), certificate.key],
        [t('report.certificate.facts.key-usage'), certificate.keyUsage?.join(', ')],
        [t('report.certificate.facts.fingerprint'), <code key="fingerprint">{certificate.fingerprint}</code>],
        [t('report.certificate.facts.location'), location],
      ]}
    />
  );
}
