/** X.509 certificate validation (ETSI EN 319 102-1, 5.2.6), shared by signatures and certificates on their own. */
import { moment } from '../../common/text.js';
import { quoted } from '../../pki/certificate.js';
import type { CertificateValidation, Link, Problem, ProblemCode } from '../../pki/verdict.js';
import { faultsOr, indeterminate, passed, skipped, warning, type Finding, type Rule } from '../../signature/finding.js';

export interface PathFacts {
  /** Undefined when there is no certificate to validate. */
  readonly path: CertificateValidation | undefined;
  /** The time at which the certificate had to be good. */
  readonly bestTime: Date;
}

const SIGN_AGAIN =
  'Ask for a copy that was timestamped before that date, or for a new signature with a valid certificate.';
const ASK_ISSUER = 'Do not rely on this certificate until its issuer has explained the fault.';

const ADVICE: Record<ProblemCode, string> = {
  NO_CERTIFICATE_CHAIN_FOUND:
    'Update the EU trusted lists. If you know and trust the issuer, get its certificate from a reliable source and add it to the authorities that you trust.',
  CERTIFICATE_CHAIN_GENERAL_FAILURE: ASK_ISSUER,
  CHAIN_CONSTRAINTS_FAILURE: ASK_ISSUER,
  REVOKED_NO_POE: SIGN_AGAIN,
  REVOKED_CA_NO_POE: SIGN_AGAIN,
  NOT_YET_VALID: "Check this computer's clock and the validation time. If they are right, ask for a new signature.",
  OUT_OF_BOUNDS_NOT_REVOKED: SIGN_AGAIN,
  OUT_OF_BOUNDS_NO_POE: SIGN_AGAIN,
  REVOCATION_OUT_OF_BOUNDS_NO_POE:
    'Verify again online to get newer revocation evidence, or ask for a copy with an archive timestamp (level LTA).',
  TRY_LATER:
    "Verify again later while online, or supply the issuer's current revocation list or OCSP response as evidence.",
};

const DEMO_ADVICE =
  'It is a demo certificate, without legal value. To try things out, add the demo root as a trust anchor.';

function problemFinding({ code, reason, certificate }: Problem): Finding {
  return indeterminate(
    code,
    reason,
    certificate.demo && code === 'NO_CERTIFICATE_CHAIN_FOUND' ? DEMO_ADVICE : ADVICE[code],
  );
}

const ENDED: readonly (string | undefined)[] = [
  'REVOKED_NO_POE',
  'REVOKED_CA_NO_POE',
  'OUT_OF_BOUNDS_NOT_REVOKED',
  'OUT_OF_BOUNDS_NO_POE',
] satisfies ProblemCode[];

/** For a signature, expiry and revocation count only because nothing proves that it came first. */
export function unlessProvenOlder(rule: Rule<PathFacts>): Rule<PathFacts> {
  return {
    ...rule,
    judge: (facts) =>
      [rule.judge(facts)].flat().map((finding) => {
        const hasEnded =
          ENDED.includes(finding.subIndication) &&
          facts.path!.chain.every(({ certificate }) => certificate.notBefore <= facts.bestTime);
        return hasEnded
          ? { ...finding, detail: `${finding.detail} No trusted timestamp proves that the signature is older.` }
          : finding;
      }),
  };
}

function pathRule(
  id: string,
  title: string,
  check: Problem['check'],
  whenSound: (path: CertificateValidation, bestTime: Date) => Finding,
): Rule<PathFacts> {
  return {
    id,
    title,
    judge({ path, bestTime }) {
      if (!path) return skipped('There is no certificate to check.');
      const problems = path.problems.filter((problem) => problem.check === check);
      if (problems.length > 0) return problems.map(problemFinding);
      return path.anchor ? whenSound(path, bestTime) : skipped('This needs a chain to a trusted authority.');
    },
  };
}

export const trustedChain = pathRule(
  'trusted-chain',
  'The certificate comes from a trusted authority',
  'chain',
  ({ anchor }) => {
    const source = anchor!.origin === 'user' ? 'one of your trust anchors' : 'on a trusted list';
    return passed(`It leads to ${anchor!.certificate.subject.displayName}, which is ${source}.`);
  },
);

export const pathRules = pathRule(
  'path-rules',
  'Each authority was entitled to issue its certificate',
  'path-rules',
  () => passed('The chain follows the rules of RFC 5280.'),
);

export const notRevoked = pathRule('revocation', 'No certificate was revoked', 'revocation', ({ chain }, bestTime) => {
  const status = chain[0]?.revocation;
  if (status?.revokedAt) {
    return passed(
      `The certificate was revoked on ${moment(status.revokedAt)}, after the time that counts, ${moment(bestTime)}.`,
    );
  }
  if (!status)
    return passed('The certificate needs no revocation evidence: it is trusted directly or cannot be revoked.');
  const source = status.source === 'ocsp' ? 'An OCSP response' : 'A revocation list';
  return passed(`${source} of ${moment(status.producedAt)} shows that the certificate was not revoked.`);
});

/** The links that were accepted although a server failed, with those of the signers of their evidence. */
function failedLookups(links: readonly Link[]): Finding[] {
  return links.flatMap(({ certificate, revocation, lookupFailures = [] }) => {
    const ofSigners = failedLookups(revocation?.signerChain ?? []);
    if (lookupFailures.length === 0) return ofSigners;
    const since = revocation ? ` after ${moment(revocation.thisUpdate)}` : '';
    const detail = `The status of the certificate of ${quoted(certificate)} could not be looked up, so a revocation${since} would not be seen.`;
    return [warning([detail, ...lookupFailures].join(' ')), ...ofSigners];
  });
}

/** `otherLinks` are those of the trusted timestamps and time-marks. */
export function lookupsSucceeded<Facts extends PathFacts>(
  otherLinks: (facts: Facts) => readonly Link[] = () => [],
): Rule<Facts> {
  return {
    id: 'revocation-lookup',
    title: 'No look-up of a revocation status failed',
    judge(facts) {
      if (!facts.path?.anchor) return skipped('This needs a chain to a trusted authority.');
      // Where no evidence could stand in, `notRevoked` gives the reason.
      const ownLinks = facts.path.chain.filter(({ revocation }) => revocation);
      const faults = failedLookups([...ownLinks, ...otherLinks(facts)]);
      return faultsOr(passed('No older evidence had to stand in for a server that was asked.'), faults);
    },
  };
}

export const withinValidity = pathRule(
  'validity-period',
  'The certificates were within their validity',
  'validity',
  (_, bestTime) => passed(`The certificates were valid on ${moment(bestTime)}.`),
);
