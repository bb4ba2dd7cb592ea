import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';

/**
 * What the official Web eID validators refuse by default. A phone signs whatever hash it is sent, so a Mobile-ID
 * signature does not prove which site the user visited.
 *
 * @example
 * await createTokenValidator({ origin, trust, challenges, disallowedPolicies: ESTONIAN_MOBILE_ID_POLICIES });
 */
export const ESTONIAN_MOBILE_ID_POLICIES: readonly string[] = Object.freeze([
  '1.3.6.1.4.1.10015.1.3',
  '1.3.6.1.4.1.10015.1.3.1',
  '1.3.6.1.4.1.10015.1.3.2',
  '1.3.6.1.4.1.10015.1.3.3',
]);

const OID = /^[0-2](\.(0|[1-9]\d*))+$/;

/** A misspelt policy would refuse nobody, and nobody would notice. */
export function checkPolicyIds(policies: readonly string[]): void {
  if (!Array.isArray(policies)) throw new SealwrightError('ERR_USAGE', message('login.policy.not-an-array'));
  for (const policy of policies) {
    if (OID.test(policy)) continue;
    throw new SealwrightError('ERR_USAGE', message('login.policy.not-an-oid', { policy }));
  }
}

export function assertPoliciesAllowed({ policies }: Certificate, disallowed: readonly string[]): void {
  const policy = policies.find((each) => disallowed.includes(each));
  if (policy === undefined) return;
  throw new SealwrightError('ERR_CERTIFICATE_POLICY_DISALLOWED', message('login.policy.disallowed', { policy }), {
    details: { policy },
  });
}
