/** X.509 certificate validation (ETSI EN 319 102-1, 5.2.6), shared by signatures and certificates on their own. */
import { message, paragraph, type Message } from '../../messages/message.js';
import type { CertificateValidation, Link, Problem, ProblemCode } from '../../pki/verdict.js';
import {
  faultsOr,
  indeterminate,
  passed,
  skipped,
  warning,
  type Finding,
  type SubIndication,
} from '../../signature/finding.js';
import type { CheckId, Rule } from '../rule.js';

export interface PathFacts {
  /** Undefined when there is no certificate to validate. */
  readonly path: CertificateValidation | undefined;
  /** The time at which the certificate had to be good. */
  readonly bestTime: Date;
}

const ADVICE: Record<ProblemCode, Message> = {
  NO_CERTIFICATE_CHAIN_FOUND: message('advice.find-anchor'),
  CERTIFICATE_CHAIN_GENERAL_FAILURE: message('advice.ask-issuer'),
  CHAIN_CONSTRAINTS_FAILURE: message('advice.ask-issuer'),
  REVOKED_NO_POE: message('advice.ask-for-older-timestamp'),
  REVOKED_CA_NO_POE: message('advice.ask-for-older-timestamp'),
  NOT_YET_VALID: message('advice.check-clock'),
  OUT_OF_BOUNDS_NOT_REVOKED: message('advice.ask-for-older-timestamp'),
  OUT_OF_BOUNDS_NO_POE: message('advice.ask-for-older-timestamp'),
  REVOCATION_OUT_OF_BOUNDS_NO_POE: message('advice.get-newer-evidence'),
  TRY_LATER: message('advice.try-later'),
};

function problemFinding({ code, reason, certificate }: Problem): Finding {
  const isUntrustedDemo = certificate.demo && code === 'NO_CERTIFICATE_CHAIN_FOUND';
  return indeterminate(code, reason, isUntrustedDemo ? message('advice.trust-demo') : ADVICE[code]);
}

const REVOKED_OR_EXPIRED: readonly (SubIndication | undefined)[] = [
  'REVOKED_NO_POE',
  'REVOKED_CA_NO_POE',
  'OUT_OF_BOUNDS_NOT_REVOKED',
  'OUT_OF_BOUNDS_NO_POE',
];

/** For a signature, expiry and revocation count only because nothing proves that it came first. */
export function unlessProvenOlder({ id, judge }: Rule<PathFacts>): Rule<PathFacts> {
  return {
    id,
    judge(facts) {
      const hadBegun = facts.path?.chain.every(({ certificate }) => certificate.notBefore <= facts.bestTime);
      return [judge(facts)].flat().map((finding) => {
        if (!hadBegun || !REVOKED_OR_EXPIRED.includes(finding.subIndication)) return finding;
        return { ...finding, detail: message('check.not-proven-older', { problem: finding.detail }) };
      });
    },
  };
}

function pathRule(
  id: CheckId,
  check: Problem['check'],
  whenSound: (path: CertificateValidation, bestTime: Date) => Message,
): Rule<PathFacts> {
  return {
    id,
    judge({ path, bestTime }) {
      if (!path) return skipped(message('check.no-certificate'));
      const problems = path.problems.filter((problem) => problem.check === check);
      if (problems.length > 0) return problems.map(problemFinding);
      return path.anchor ? passed(whenSound(path, bestTime)) : skipped(message('check.no-chain'));
    },
  };
}

export const trustedChain = pathRule('trusted-chain', 'chain', ({ anchor }) => {
  const name = anchor!.certificate.subject.displayName;
  return message(anchor!.origin === 'user' ? 'check.trusted-chain.own' : 'check.trusted-chain.listed', { name });
});

export const pathRules = pathRule('path-rules', 'path-rules', () => message('check.path-rules.followed'));

export const notRevoked = pathRule('revocation', 'revocation', ({ chain }, bestTime) => {
  const status = chain[0]?.revocation;
  if (!status) return message('check.revocation.not-needed');
  if (status.revokedAt) return message('check.revocation.later', { revokedAt: status.revokedAt, bestTime });
  return message(`check.revocation.good.${status.source}`, { at: status.producedAt });
});

export const withinValidity = pathRule('validity-period', 'validity', (_, at) =>
  message('check.validity-period.within', { at }),
);

/** `otherLinks` are those of the trusted timestamps and time-marks. */
export function lookupsSucceeded<Facts extends PathFacts>(
  otherLinks: (facts: Facts) => readonly Link[] = () => [],
): Rule<Facts> {
  return {
    id: 'revocation-lookup',
    judge(facts) {
      if (!facts.path?.anchor) return skipped(message('check.no-chain'));
      // Where no evidence could stand in, `notRevoked` gives the reason.
      const ownLinks = facts.path.chain.filter(({ revocation }) => revocation);
      const faults = failedLookups([...ownLinks, ...otherLinks(facts)]);
      return faultsOr(faults, passed(message('check.revocation-lookup.succeeded')));
    },
  };
}

/** The links that were accepted although a server failed, with those of the signers of their evidence. */
function failedLookups(links: readonly Link[]): Finding[] {
  return links.flatMap(({ certificate, revocation, lookupFailures = [] }) => {
    const ofSigners = failedLookups(revocation?.signerChain ?? []);
    if (lookupFailures.length === 0) return ofSigners;
    const name = certificate.subject.displayName;
    const detail = revocation
      ? message('check.revocation-lookup.failed-since', { name, since: revocation.thisUpdate })
      : message('check.revocation-lookup.failed', { name });
    return [warning(paragraph([detail, ...lookupFailures])), ...ofSigners];
  });
}
