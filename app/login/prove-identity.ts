import type { Identity, IdentityInfo } from '../keys/identity.js';
import type { Certificate } from '../pki/certificate.js';
import { Evidence } from '../pki/evidence.js';
import type { TrustContext } from '../trust/context.js';
import type { Qualification } from '../trust/model.js';
import { withoutStanding } from '../validation/chain-report.js';
import { newNonce } from './challenges.js';
import { assertValid, checkToken, validateNow } from './checks.js';
import { holderName, isSameHolder } from './certificate.js';
import { login } from './login.js';

interface ProvenIdentity<T extends IdentityInfo> {
  readonly name: string;
  /** The authentication certificate. */
  readonly certificate: Certificate;
  /** The same person's signing key, and what a signature made with it now would be. */
  readonly signing: { readonly identity: T; readonly qualification: Qualification } | undefined;
}

// No service can have this origin (RFC 2606), so the proof is worthless anywhere else.
const OWN_ORIGIN = 'https://sealwright.invalid';

/** The app's own login: a fresh challenge, then the checks of a service. `onSameCard` may include `identity`. */
export async function proveIdentity<T extends IdentityInfo>(
  identity: Identity,
  trust: TrustContext,
  onSameCard: readonly T[] = [],
): Promise<ProvenIdentity<T>> {
  const request = { origin: OWN_ORIGIN, nonce: newNonce() };
  const certificate = await checkToken(await login(identity, request), request);
  assertValid(await validateNow(certificate, withChain(trust, identity)));
  const signer = signingIdentity(certificate, onSameCard);
  const signing = signer && { identity: signer, qualification: await qualificationNow(signer, trust) };
  return { name: holderName(certificate), certificate, signing };
}

/** A valid one first, then one that is only for signing, then the newest. */
function signingIdentity<T extends IdentityInfo>(proven: Certificate, all: readonly T[]): T | undefined {
  const now = new Date();
  const rank = ({ certificate }: T): number =>
    2 * Number(certificate.isValidAt(now)) + Number(!certificate.equals(proven));
  return all
    .filter(({ certificate }) => certificate.keyUsage?.includes('nonRepudiation') && isSameHolder(certificate, proven))
    .sort((a, b) => rank(b) - rank(a) || b.certificate.notBefore.getTime() - a.certificate.notBefore.getTime())[0];
}

async function qualificationNow(signer: IdentityInfo, trust: TrustContext): Promise<Qualification> {
  const { problems, chain } = await validateNow(signer.certificate, withChain(trust, signer));
  const path = chain.map(({ certificate }) => certificate);
  if (!problems[0]) return trust.qualify(path, new Date());
  return withoutStanding(undefined, problems[0].reason);
}

function withChain(trust: TrustContext, { chain }: IdentityInfo): TrustContext {
  return { ...trust, evidence: new Evidence({ certificates: chain }, trust.evidence) };
}
