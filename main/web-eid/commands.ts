import { equalBytes, toBase64, toHex } from '../../app/common/bytes.js';
import type { UnlockedTokenIdentity } from '../../app/keys/token/types.js';
import { login } from '../../app/login/login.js';
import { isForAuthentication } from '../../app/login/certificate.js';
import { Certificate } from '../../app/pki/certificate.js';
import type { KeyUse } from '../ipc/consent.js';
import { HASH_FUNCTIONS, signsHashes, type ArgumentsOf, type HostRequest } from './requests.js';

/** Picks, from the certificates on all cards present, those that the user is offered, the best first. */
export type Offer = (present: readonly Certificate[]) => Certificate[];

/** The person at the machine. Both calls reject with ERR_CANCELLED when they say no. */
export interface Cardholder {
  choose(subject: KeyUse, offer: Offer): Promise<Certificate>;
  /** The key is locked again when `act` ends. */
  unlock<T>(subject: KeyUse, offer: Offer, act: (identity: UnlockedTokenIdentity) => Promise<T>): Promise<T>;
}

export async function runCommand(request: HostRequest, cardholder: Cardholder): Promise<object> {
  switch (request.command) {
    case 'authenticate':
      return authenticate(request.arguments, cardholder);
    case 'get-signing-certificate':
      return getSigningCertificate(request.arguments, cardholder);
    case 'sign':
      return sign(request.arguments, cardholder);
    case 'quit':
      return {};
  }
}

async function authenticate(
  { origin, challengeNonce }: ArgumentsOf<'authenticate'>,
  cardholder: Cardholder,
): Promise<object> {
  return cardholder.unlock({ kind: 'web-login', origin }, forLogin, (identity) =>
    login(identity, { origin, nonce: challengeNonce }),
  );
}

async function getSigningCertificate(
  { origin }: ArgumentsOf<'get-signing-certificate'>,
  cardholder: Cardholder,
): Promise<object> {
  const certificate = await cardholder.choose({ kind: 'web-certificate', origin }, forSigning);
  return {
    certificate: toBase64(certificate.der),
    supportedSignatureAlgorithms: HASH_FUNCTIONS.map((hashFunction) => algorithmOf(certificate, hashFunction)),
  };
}

async function sign(
  { origin, hash, hashFunction, certificate }: ArgumentsOf<'sign'>,
  cardholder: Cardholder,
): Promise<object> {
  const wanted = Certificate.fromDer(certificate);
  const signature = await cardholder.unlock(
    { kind: 'web-sign', origin, hash: toHex(hash), hashFunction },
    (present) => forSigning(present).filter((offered) => offered.equals(wanted)),
    (identity) => identity.signDigest(hashFunction, hash),
  );
  return { signature: toBase64(signature), signatureAlgorithm: algorithmOf(wanted, hashFunction) };
}

const forLogin: Offer = (present) => {
  const alsoSigns = ({ keyUsage }: Certificate): number => Number(keyUsage?.includes('nonRepudiation') ?? true);
  return present
    .filter((certificate) => isForAuthentication(certificate) && certificate.isValidAt(new Date()))
    .sort((a, b) => alsoSigns(a) - alsoSigns(b));
};

// The rule is about the key, and one key can have two certificates.
const forSigning: Offer = (present) =>
  present
    .filter(signsHashes)
    .filter(({ spki }) => !present.some((other) => isForAuthentication(other) && equalBytes(other.spki, spki)));

function algorithmOf({ key }: Certificate, hashFunction: string): object {
  return key.type === 'ec'
    ? { cryptoAlgorithm: 'ECC', hashFunction, paddingScheme: 'NONE' }
    : { cryptoAlgorithm: 'RSA', hashFunction, paddingScheme: 'PKCS1.5' };
}
