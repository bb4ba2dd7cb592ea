import { Award } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SignatureReport, VerificationReport } from '../../app/validation/report.js';
import { text } from '../texts/catalogue.js';
import { formatTime } from '../texts/format.js';
import { Disclosure, Facts } from '../widgets/facts.js';
import { Notice, Warnings } from '../widgets/notice.js';
import { Plain } from '../widgets/plain.js';
import { Badge } from '../widgets/tone.js';
import { Chain } from './chain.js';
import { Checks, CoverageList } from './status-lists.js';
import { signerName } from './signer-name.js';
import { isUnreadable, signatureStanding, STANDING_TONES } from './standing.js';
import { Timeline } from './timeline.js';
import { StandingBadge } from './verdict-banner.js';

const words = text.report;

/** The words for a commitment type of ETSI TS 119 172-1; any other stays its URI. */
function commitmentName(uri: string): string {
  const name = /^http:\/\/uri\.etsi\.org\/01903\/v1\.2\.2#ProofOf(\w+)$/.exec(uri)?.[1]?.toLowerCase();
  return Object.entries(text.signing.commitments).find(([known]) => known === name)?.[1] ?? uri;
}

function timeOf({ provenTime, claimedTime, timeMark }: SignatureReport): string {
  if (provenTime && timeMark?.trusted && timeMark.time === provenTime) return words.markedTime(formatTime(provenTime));
  if (provenTime) return words.provenTime(formatTime(provenTime));
  return claimedTime ? words.claimedTime(formatTime(claimedTime)) : words.noTime;
}

interface Props {
  readonly signature: SignatureReport;
  readonly report: VerificationReport;
}

export function SignatureCard(props: Props): ReactNode {
  return isUnreadable(props.signature) ? <UnreadableCard {...props} /> : <ReadCard {...props} />;
}

function UnreadableCard({ signature }: Props): ReactNode {
  return (
    <article className="card stack tight signature">
      <header className="row wrap">
        <h2 className="signer">{words.unreadable}</h2>
        <StandingBadge standing={signatureStanding(signature)} />
      </header>
      <p className="muted">
        <Plain>{signature.reason}</Plain>
      </p>
    </article>
  );
}

function ReadCard({ signature, report }: Props): ReactNode {
  const { signer, qualification, indication, subIndication } = signature;
  const standing = signatureStanding(signature);
  const countersigned = report.signatures[signature.countersigns ?? -1];
  const origin = [signer?.organization, signer?.country].filter(Boolean).join(', ');
  const qualified = qualification.level === 'qualified-signature' || qualification.level === 'qualified-seal';
  const isNotKnown = qualification.level === 'advanced' && !qualification.known;

  return (
    <article className="card stack signature">
      <header className="row wrap">
        <div className="signer">
          {signer && indication !== 'TOTAL_PASSED' && <p className="muted small">{words.claimedSigner}</p>}
          <h2>
            <Plain>{signerName(signature)}</Plain>
          </h2>
          <p className="muted">
            <Plain>{countersigned ? words.countersigns(signerName(countersigned)) : origin}</Plain>
          </p>
        </div>
        {qualification.level !== 'not-determined' && (
          <Badge tone={qualified ? 'info' : 'neutral'} icon={qualified ? Award : undefined}>
            {isNotKnown ? words.advancedNotKnown : words.levels[qualification.level]}
          </Badge>
        )}
        <StandingBadge standing={standing} />
      </header>
      {indication !== 'TOTAL_PASSED' && report.signatures.length > 1 && (
        <Notice tone={STANDING_TONES[standing]}>{`${signature.reason} ${signature.advice ?? ''}`}</Notice>
      )}
      <Facts
        rows={[
          [words.facts.content, words.integrity[signature.integrity]],
          // A proved time beside altered content would seem to vouch for that content.
          [words.facts.time, signature.integrity !== 'broken' && timeOf(signature)],
          [words.facts.standing, qualification.reason],
          [words.facts.commitment, signature.commitments.map(commitmentName).join('; ')],
          [words.facts.roles, signature.roles.join('; ')],
          [words.facts.place, signature.place],
        ]}
      />
      <Warnings warnings={signature.warnings} />
      {indication === 'TOTAL_PASSED' && signature.advice && <Notice tone="info">{signature.advice}</Notice>}
      <div className="pictures">
        <Chain chain={signature.chain} />
        <Timeline signature={signature} checkedAt={report.validationTime} />
      </div>
      <CoverageList signature={signature} />
      <div>
        <Checks checks={signature.checks} />
        <Disclosure title={words.technical}>
          <Facts
            rows={[
              [words.facts.indication, [indication, subIndication].filter(Boolean).join(' / ')],
              [words.facts.level, signature.level],
              [words.facts.packaging, signature.packaging],
              [words.facts.algorithm, signature.algorithm],
              [words.facts.policy, signature.policy],
              [words.facts.id, signature.id],
              [words.facts.entry, signature.entry],
            ]}
          />
        </Disclosure>
      </div>
    </article>
  );
}
