import { SealwrightError } from '../common/errors.js';
import type { Input } from '../common/source.js';
import { message } from '../messages/message.js';
import { anchorsFrom } from '../pki/anchors.js';
import { readCertificateFiles } from '../pki/certificate-file.js';
import { summarize } from '../pki/certificate.js';
import { Evidence } from '../pki/evidence.js';
import { createFetcher } from '../pki/fetcher.js';
import type { CertificateSummary } from '../pki/summary.js';
import { httpTransport } from '../pki/transport.js';
import type { RevocationStatus } from '../pki/verdict.js';
import type { ChallengeStore } from './challenges.js';
import { assertValid, checkToken, validateNow } from './checks.js';
import { assertPoliciesAllowed, checkPolicyIds, holderName } from './certificate.js';
import { checkNonce, checkOrigin } from './token.js';

/** For `createTokenValidator`. */
export interface TokenValidatorOptions {
  /** The service's own origin, from its configuration: never from a request. */
  readonly origin: string;
  /** The CAs whose cards may log in, PEM or DER. Nothing else is trusted. */
  readonly trust: readonly Input[];
  readonly challenges: ChallengeStore;
  /** How old the certificate's revocation status may be; 15 minutes by default. */
  readonly maxStatusAgeMs?: number;
  /** Certificate policies, as OIDs, that may not log in, such as `ESTONIAN_MOBILE_ID_POLICIES`. None by default. */
  readonly disallowedPolicies?: readonly string[];
}

/** The person whose token has passed every check. */
export interface LoggedIn {
  readonly name: string;
  /** The subject's serialNumber, such as `PNOEE-38001085718`: unlike the name, it tells people apart. */
  readonly identifier: string | null;
  readonly certificate: CertificateSummary;
}

/** Checks the Web eID tokens that one service's users send. */
export interface TokenValidator {
  /** `token` is the JSON text or its parsed value. Uses up the session's challenge, whether or not it passes. */
  validate(token: unknown, session: string): Promise<LoggedIn>;
}

const MAX_STATUS_AGE_MS = 15 * 60_000;

/**
 * The server's side of a Web eID login.
 *
 * @example
 * const challenges = createChallengeStore();
 * const validator = await createTokenValidator({ origin: 'https://example.org', trust: ['ca.pem'], challenges });
 * const { name, identifier } = await validator.validate(requestBody, sessionId);
 */
export async function createTokenValidator(options: TokenValidatorOptions): Promise<TokenValidator> {
  const { origin, challenges, maxStatusAgeMs = MAX_STATUS_AGE_MS, disallowedPolicies = [] } = options;
  checkOrigin(origin);
  checkPolicyIds(disallowedPolicies);
  if (options.trust.length === 0) throw new SealwrightError('ERR_USAGE', message('login.no-trusted-ca'));
  const anchors = anchorsFrom(await readCertificateFiles(options.trust));
  const fetcher = createFetcher(httpTransport);

  return {
    async validate(token, session) {
      const nonce = await challenges.take(session);
      checkNonce(nonce);
      const certificate = await checkToken(token, { origin, nonce });
      assertPoliciesAllowed(certificate, disallowedPolicies);
      const validation = await validateNow(certificate, {
        anchors,
        fetcher,
        evidence: new Evidence({}),
        at: new Date(),
      });
      assertValid(validation);
      assertFresh(validation.chain[0]?.revocation, maxStatusAgeMs);
      const identifier = certificate.subject.get('serialNumber') ?? null;
      return { name: holderName(certificate), identifier, certificate: summarize(certificate) };
    },
  };
}

function assertFresh(revocation: RevocationStatus | undefined, maxAgeMs: number): void {
  if (revocation?.status === 'good' && Date.now() - revocation.thisUpdate.getTime() <= maxAgeMs) return;
  throw new SealwrightError('ERR_REVOCATION_UNAVAILABLE', message('login.no-fresh-status'));
}
