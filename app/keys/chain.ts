import { equalBytes } from '../common/bytes.js';
import type { Certificate } from '../pki/certificate.js';

const MAX_ISSUERS = 16;

function issuerOf(certificate: Certificate, pool: readonly Certificate[]): Certificate | undefined {
  const { authorityKeyId: wanted } = certificate;
  const hasKey = ({ subjectKeyId: id }: Certificate): boolean | undefined => wanted && id && equalBytes(id, wanted);
  const named = pool.filter((other) => other.subject.equals(certificate.issuer) && hasKey(other) !== false);
  // A CA that changed its key has two certificates with one name, and only one of them is the issuer.
  const likely = named.find(hasKey) ?? named.find((other) => other.isValidAt(certificate.notBefore)) ?? named[0];
  return certificate.selfIssued && hasKey(certificate) !== false ? undefined : likely;
}

/** The issuers of `certificate` among `pool`, nearest first. It only orders them: verifiers check the signatures. */
export function chainOf(certificate: Certificate, pool: readonly Certificate[]): Certificate[] {
  const chain: Certificate[] = [];
  let rest = pool;
  for (let current = certificate; chain.length < MAX_ISSUERS;) {
    const { fingerprint } = current;
    rest = rest.filter((other) => other.fingerprint !== fingerprint);
    const issuer = issuerOf(current, rest);
    if (!issuer) break;
    chain.push(issuer);
    current = issuer;
  }
  return chain;
}
