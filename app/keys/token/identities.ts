import type { CertificateObject } from '../../../native-bridge/protocol.js';
import { hasCode } from '../../common/errors.js';
import { Certificate } from '../../pki/certificate.js';
import { chainOf } from '../identity.js';
import type { Connection, PresentToken } from './connection.js';
import { gateOf } from './log-in.js';
import type { TokenIdentity } from './types.js';
import { keyNameOf, unlock } from './unlock.js';

interface Listed extends CertificateObject {
  readonly certificate: Certificate;
}

/** A YubiKey makes one of these for each key, under the key's own ID, to vouch that the key was made on the device. */
const ATTESTATION_LABEL = /^X\.509 Certificate for PIV Attestation\b/;
const ATTESTATION_SUBJECT = /^(YubiKey|Yubico) (PIV|OPGP) Attestation\b/i;

/** Runs inside `connection.exclusive`. `present` is every token of the module. */
export async function readIdentities(
  connection: Connection,
  { slot, token }: PresentToken,
  present: readonly PresentToken[],
): Promise<TokenIdentity[]> {
  const listed = (await connection.call('certificates', slot)).flatMap(parse).filter((entry) => !isAttestation(entry));
  await connection.ownPins.load();
  const certificates = listed.map(({ certificate }) => certificate);
  const keySeen = ({ certificate }: Listed): string | undefined =>
    connection.keysSeen.get(keyNameOf(token, certificate.fingerprint));
  const holders = listed.filter((entry) => belongsToHolder(entry, certificates) && keySeen(entry) !== 'absent');
  const showsKeys = holders.some(({ keyVisible }) => keyVisible);
  const inDoubt = (entry: Listed): boolean => showsKeys && !entry.keyVisible && !keySeen(entry);
  // Where no login hides a key, what does not show is not there.
  const isKeyless = (entry: Listed): boolean => inDoubt(entry) && (entry.foreign || !token.loginRequired);
  const gate = gateOf(token, present)?.token;
  return holders
    .filter((entry) => !isKeyless(entry))
    .sort((a, b) => Number(inDoubt(a)) - Number(inDoubt(b)))
    .filter((entry, index, all) => all.findIndex(({ certificate }) => certificate.equals(entry.certificate)) === index)
    .map((entry) => {
      const { certificate } = entry;
      const info = {
        name: entry.label || certificate.subject.displayName,
        source: 'token',
        certificate,
        chain: chainOf(certificate, certificates),
        token,
      } as const;
      const identity: TokenIdentity = {
        ...info,
        ...(gate && { gate }),
        get needsKeyPin() {
          if (token.pinPad) return false;
          return gate !== undefined || (!connection.isOpenSc && connection.ownPins.has(certificate.fingerprint));
        },
        get asksPerSignature() {
          if (!token.pinPad) return false;
          return keySeen(entry) ? keySeen(entry) === 'always-authenticate' : null;
        },
        get keyInDoubt() {
          return inDoubt(entry);
        },
        unlock: (pin, options) => unlock(connection, info, entry, { pin, keyPin: options?.keyPin }),
      };
      return identity;
    })
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

/** Cards also hold empty placeholders and certificates that are not X.509. */
function parse(object: CertificateObject): Listed[] {
  try {
    return [{ ...object, certificate: Certificate.fromDer(object.der) }];
  } catch (error) {
    if (hasCode(error, 'ERR_CERTIFICATE_MALFORMED', 'ERR_LIMIT')) return [];
    throw error;
  }
}

const isAttestation = ({ label, certificate }: Listed): boolean =>
  ATTESTATION_LABEL.test(label) || ATTESTATION_SUBJECT.test(certificate.subject.displayName);

/** Private keys are hidden before the login, so this tells the holder's certificates from their issuers'. */
function belongsToHolder({ certificate, keyVisible }: Listed, all: readonly Certificate[]): boolean {
  const issuesAnother = all.some((other) => !other.selfIssued && other.issuer.equals(certificate.subject));
  // `openssl req -x509` marks a person's self-signed certificate as a CA, with no key usage.
  const onlyCertifies = certificate.isCa && certificate.keyUsage?.includes('keyCertSign');
  // Some modules show a public key object for every certificate, an issuer's too.
  if (keyVisible) return !(issuesAnother && certificate.isCa);
  return !issuesAnother && !onlyCertifies;
}
