import { Award } from 'lucide-react';
import type { ReactNode } from 'react';
import { paragraph } from '../../app/messages/message.js';
import type { SignatureReport, VerificationReport } from '../../app/validation/report.js';
import { COMMITMENTS } from '../signing/choices.js';
import { formatTime } from '../texts/format.js';
import { inWords, t } from '../texts/translate.js';
import { Disclosure, Facts } from '../widgets/facts.js';
import { Notice, Warnings } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';
import { Badge } from '../widgets/tone.js';
import { Chain } from './chain.js';
import { Checks, CoverageList } from './status-lists.js';
import { signerName } from './signer-name.js';
import { isUnreadable, STANDING_TONES } from './standing.js';
import { Timeline } from './timeline.js';
import { StandingBadge } from './verdict-banner.js';

/** The words for a commitment type of ETSI TS 119 172-1; any other stays its URI. */
function commitmentName(uri: string): string {
  const name = /^http:\/\/uri\.etsi\.org\/01903\/v1\.2\.2#ProofOf(\w+)$/.exec(uri)?.[1]?.toLowerCase();
  const known = COMMITMENTS.find((commitment) => commitment === name);
  return known ? t(`sign-screen.commitments.${known}`) : uri;
}

function timeOf({ provenTime, claimedTime, timeMark }: SignatureReport): string {
  if (provenTime && timeMark?.trusted && timeMark.time === provenTime)
    return t('report.marked-time', { time: formatTime(provenTime) });
  if (provenTime) return t('report.proven-time', { time: formatTime(provenTime) });
  return claimedTime ? t('report.claimed-time', { time: formatTime(claimedTime) }) : t('report.no-time');
}

function integrityOf({ integrity, revision }: SignatureReport): string {
  // "Unchanged" would be taken for the file as it is now.
  if (integrity === 'intact' && revision?.changes.length) return t('report.integrity.version-intact');
  return t(`report.integrity.${integrity}`);
}

interface Props {
  readonly signature: SignatureReport;
  readonly report: VerificationReport;
  /** What only its format has to show. */
  readonly children?: ReactNode;
}

export function SignatureCard(props: Props): ReactNode {
  return isUnreadable(props.signature) ? <UnreadableCard {...props} /> : <ReadCard {...props} />;
}

function UnreadableCard({ signature }: Props): ReactNode {
  return (
    <article className="card stack tight signature">
      <header className="row wrap">
        <h2 className="signer">{t('report.unreadable')}</h2>
        <StandingBadge standing={signature.headline.standing} />
      </header>
      <p className="muted">
        <Plain>{inWords(signature.messages.reason)}</Plain>
      </p>
    </article>
  );
}

function ReadCard({ signature, report, children }: Props): ReactNode {
  const { signer, qualification, indication, subIndication } = signature;
  const standing = signature.headline.standing;
  const { reason, advice, warnings } = signature.messages;
  const countersigned = report.signatures[signature.countersigns ?? -1];
  const origin = [signer?.organization, signer?.country].filter(Boolean).join(', ');
  const qualified = qualification.level === 'qualified-signature' || qualification.level === 'qualified-seal';
  const valueHolds = signature.checks.some(({ id, status }) => id === 'signature-value' && status === 'passed');
  const isNotKnown = qualification.level === 'advanced' && !qualification.known;

  return (
    <article className="card stack signature">
      <header className="row wrap">
        <div className="signer">
          {signer && indication !== 'TOTAL_PASSED' && <p className="muted small">{t('report.claimed-signer')}</p>}
          <h2>
            <Plain>{signerName(signature)}</Plain>
          </h2>
          <p className="muted">
            <Plain>{countersigned ? t('report.countersigns', { name: signerName(countersigned) }) : origin}</Plain>
          </p>
        </div>
        {qualification.level !== 'not-determined' && (
          <Badge tone={qualified ? 'info' : 'neutral'} icon={qualified ? Award : undefined}>
            {isNotKnown ? t('report.advanced-not-known') : t(`report.levels.${qualification.level}`)}
          </Badge>
        )}
        <StandingBadge standing={standing} />
      </header>
      {indication !== 'TOTAL_PASSED' && report.signatures.length > 1 && (
        <Notice tone={STANDING_TONES[standing]}>{inWords(paragraph(advice ? [reason, advice] : [reason]))}</Notice>
      )}
      {children}
      <Facts
        rows={[
          [t('report.facts.content'), integrityOf(signature)],
          // A proved time beside altered content would seem to vouch for that content.
          [t('report.facts.time'), signature.integrity !== 'broken' && timeOf(signature)],
          [t('report.facts.standing'), inWords(qualification.messages.reason)],
          [t('report.facts.commitment'), signature.commitments.map(commitmentName).join('; ')],
          [t('report.facts.reason'), signature.purpose],
          [t('report.facts.roles'), signature.roles.join('; ')],
          [t('report.facts.place'), signature.place],
        ]}
      />
      <Warnings warnings={warnings} />
      {indication === 'TOTAL_PASSED' && advice && <Notice tone="info">{inWords(advice)}</Notice>}
      <div className="pictures">
        <Chain chain={signature.chain} />
        <Timeline signature={signature} checkedAt={report.validationTime} />
      </div>
      <CoverageList coverage={signature.coverage} by="signature" holds={valueHolds} />
      <div>
        <Checks checks={signature.checks} />
        <Disclosure title={t('report.technical')}>
          <Facts
            rows={[
              [t('report.facts.indication'), [indication, subIndication].filter(Boolean).join(' / ')],
              [t('report.facts.level'), signature.level],
              [t('report.facts.packaging'), signature.packaging],
              [t('report.facts.algorithm'), signature.algorithm],
              [t('report.facts.policy'), signature.policy],
              [t('report.facts.id'), signature.id],
              [t('report.facts.field'), signature.revision?.field],
              [t('report.facts.entry'), signature.entry],
            ]}
          />
        </Disclosure>
      </div>
    </article>
  );
}
