import { isoTime } from '../common/text.js';
import { summarize, type Certificate } from '../pki/certificate.js';
import type { CertificateValidation } from '../pki/verdict.js';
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
import { conclude, runRules, skipped, toCheck, type Rule } from '../signature/finding.js';
import type { CertificateReport } from './report.js';
import { strengthFindings, usesInChain } from './strength.js';

const algorithmStrength: Rule<PathFacts> = {
  id: 'algorithm-strength',
  title: 'The algorithms are strong enough',
  judge: ({ path, bestTime }) =>
    path?.anchor
      ? strengthFindings([
          { subject: 'The certificate', key: path.chain[0]!.certificate.key, provenAt: bestTime },
          ...usesInChain(path.chain, bestTime, () => bestTime),
        ])
      : skipped('This needs a chain to a trusted authority.'),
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
  const verdict = conclude(
    outcomes.flatMap(({ findings }) => findings),
    'The certificate comes from a trusted authority, is in date and is not revoked.',
  );
  const chain = path.chain.map((link) => link.certificate);
  const listed = path.anchor && trust.qualify(chain, trust.at);
  const isValid = listed && verdict.indication === 'TOTAL_PASSED';
  return {
    file,
    ...verdict,
    ...(CALLS_FOR_ANOTHER.test(verdict.subIndication ?? '') && { advice: 'Ask its holder for a current certificate.' }),
    validationTime: isoTime(trust.at),
    certificate: summarize(certificate),
    chain: reportChain(path),
    qualification: isValid ? listed : withoutStanding(listed, 'The certificate is not confirmed as valid.'),
    checks: outcomes.map(toCheck),
  };
}
