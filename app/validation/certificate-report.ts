import { isoTime } from '../common/text.js';
import { message } from '../messages/message.js';
import { summarize, type Certificate } from '../pki/certificate.js';
import type { CertificateValidation } from '../pki/verdict.js';
import { skipped } from '../signature/finding.js';
import type { TrustContext } from '../trust/context.js';
import { reportChain, withoutStanding } from './chain-report.js';
import {
  lookupsSucceeded,
  notRevoked,
  pathRules,
  trustedChain,
  withinValidity,
  type PathFacts,
} from './checks/certificate-path.js';
import { certificateHeadline } from './headline.js';
import type { CertificateReport } from './report.js';
import { conclude, findingsOf, runRules, toCheck, toVerdict, type Rule } from './rule.js';
import { strengthFindings, usesInChain } from './strength.js';

const algorithmStrength: Rule<PathFacts> = {
  id: 'algorithm-strength',
  judge: ({ path, bestTime }) =>
    path?.anchor
      ? strengthFindings([
          { subject: message('proof.use.certificate'), key: path.chain[0]!.certificate.key, provenAt: bestTime },
          ...usesInChain(path.chain, bestTime, () => bestTime),
        ])
      : skipped(message('check.no-chain')),
};

const RULES = [trustedChain, pathRules, notRevoked, lookupsSucceeded(), withinValidity, algorithmStrength];

// For these, the rules' own advice is about signatures.
const CALLS_FOR_ANOTHER = /^(?:REVOKED|OUT_OF_BOUNDS|CRYPTO)/;

export function reportCertificate(
  file: string,
  certificate: Certificate,
  path: CertificateValidation,
  trust: TrustContext,
): CertificateReport {
  const outcomes = runRules(RULES, { path, bestTime: trust.at });
  const conclusion = conclude(findingsOf(outcomes), message('verdict.certificate-passed'));
  const callsForAnother = CALLS_FOR_ANOTHER.test(conclusion.subIndication ?? '');
  const verdict = toVerdict(
    callsForAnother ? { ...conclusion, advice: message('advice.ask-for-current-certificate') } : conclusion,
  );
  const chain = path.chain.map((link) => link.certificate);
  const listed = path.anchor && trust.qualify(chain, trust.at);
  const isValid = listed && verdict.indication === 'TOTAL_PASSED';
  return {
    file,
    ...verdict,
    headline: certificateHeadline(verdict.indication, certificate.demo),
    validationTime: isoTime(trust.at),
    certificate: summarize(certificate),
    chain: reportChain(path),
    qualification: isValid ? listed : withoutStanding(listed, message('verdict.standing.certificate-not-valid')),
    checks: outcomes.map(toCheck),
  };
}
