import { equalBytes } from '../common/bytes.js';
import type { Certificate } from '../pki/certificate.js';
import type { SigningAlgorithm } from '../webcrypto/schemes.js';

/** Where an identity keeps its key. A `token` is a card or an HSM. */
export type IdentitySource = 'pkcs12' | 'pem' | 'token' | 'demo';

/** Who can sign: known without using the private key. */
export interface IdentityInfo {
  /** What `--key-name` matches: the keystore's alias or the token object's label, else the holder's name. */
  readonly name: string;
  readonly source: IdentitySource;
  readonly certificate: Certificate;
  /** The issuers that came with it, nearest first. */
  readonly chain: readonly Certificate[];
}

/** A certificate chain with its private key, ready for use. */
export interface Identity extends IdentityInfo {
  /** A non-extractable key of the provider. WebCrypto binds an RSA key to one padding and hash, hence the argument. */
  privateKey(algorithm: SigningAlgorithm): Promise<CryptoKey>;
  /** Drops the key; on a token, logs out. */
  close(): Promise<void>;
}

const MAX_ISSUERS = 16;

function issuerOf(certificate: Certificate, pool: readonly Certificate[]): Certificate | undefined {
  const { authorityKeyId: wanted } = certificate;
  const hasKey = ({ subjectKeyId: id }: Certificate): boolean | undefined => wanted && id && equalBytes(id, wanted);
  const isRoot = certificate.selfIssued && hasKey(certificate) !== false;
  if (isRoot) return undefined;
  const named = pool.filter((other) => other.subject.equals(certificate.issuer) && hasKey(other) !== false);
  // A CA that changed its key has two certificates with one name, and only one of them is the issuer.
  return named.find(hasKey) ?? named.find((other) => other.isValidAt(certificate.notBefore)) ?? named[0];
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
