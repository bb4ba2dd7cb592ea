import type { Attempt, CertificateObject, KeyObject } from '../../../native-bridge/protocol.js';
import { toBigInt } from '../../common/bigint.js';
import { equalBytes } from '../../common/bytes.js';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import { DIGEST_LENGTHS } from '../../webcrypto/digest.js';
import type { EcKey, KeyData, RsaKey } from '../../webcrypto/formats/key-data.js';
import { CURVES } from '../../webcrypto/math/curves.js';
import { verifyEcdsaDigest } from '../../webcrypto/math/ec.js';
import { verifyPkcs1Digest } from '../../webcrypto/math/rsa.js';
import type { HashName, SignatureScheme } from '../../webcrypto/schemes.js';
import { verifySignature } from '../../webcrypto/verify-signature.js';
import type { IdentityInfo } from '../identity.js';
import { certifiedKey, signingKey } from '../signing-key.js';
import { CardKey, closeSession } from './card-key.js';
import type { Connection, OpenSession, Pins, PresentToken } from './connection.js';
import { removedError } from './errors.js';
import { gateOf, logIn, logInBehindGate, pinForKey } from './log-in.js';
import { attemptsFor, digestAttempt, notOnTokens, type Operation } from './mechanisms.js';
import { statedId } from './token-id.js';
import type { TokenInfo, UnlockedTokenIdentity } from './types.js';

/** What `Connection.keysSeen` knows a certificate's key by. */
export const keyNameOf = (token: TokenInfo, fingerprint: string): string => `${token.id} ${fingerprint}`;

export async function unlock(
  connection: Connection,
  info: IdentityInfo & { readonly token: TokenInfo },
  object: CertificateObject,
  pins: Pins,
): Promise<UnlockedTokenIdentity> {
  // The public key comes from the certificate: many cards have no public key object.
  const publicKey = await certifiedKey(info.certificate);
  const { fingerprint, spki } = info.certificate;
  const { session, key } = await connection.exclusive(async () => {
    const all = await connection.scan();
    const { present, others } = await locateCertificate(connection, all, info.token, object);
    const keyName = keyNameOf(present.token, fingerprint);
    const gate = gateOf(present.token, all);
    // Refuses before the login, while the caller can still ask for the missing PIN.
    await pinForKey(connection, present.token, fingerprint, pins);
    const session = gate
      ? await logInBehindGate(connection, gate, present, pins)
      : await logIn(connection, present, { pin: pins.pin, write: false });
    try {
      const found = await findKey(connection, session, { ...object, publicKey, name: info.name }, others);
      connection.keysSeen.set(keyName, found.alwaysAuthenticate ? 'always-authenticate' : 'present');
      if (found.alwaysAuthenticate) session.pins = gate ? { pin: pins.keyPin } : pins;
      else await connection.ownPins.set(fingerprint, false);
      return { session, key: new CardKey(connection, session, found, fingerprint) };
    } catch (error) {
      if (hasCode(error, 'ERR_TOKEN_KEY_NOT_FOUND')) connection.keysSeen.set(keyName, 'absent');
      await connection.end(session, error);
      throw error;
    }
  });
  const curveBytes = publicKey.kind === 'ec' ? CURVES[publicKey.curve].bytes : undefined;
  let keyMatchesCertificate = false;
  // A card does not say which EC key a certificate is for. Were it the login key, its signature must not get out.
  const sign = async (attempts: Attempt[], fits: (signature: Uint8Array) => Promise<boolean>): Promise<Uint8Array> => {
    const signature = await key.run('sign', attempts);
    if (!keyMatchesCertificate && !(await fits(signature))) throw mismatch(info.name);
    keyMatchesCertificate = true;
    return signature;
  };
  return {
    ...info,
    token: session.token,
    asksPerSignature: session.token.pinPad && key.object.alwaysAuthenticate,
    privateKey: (algorithm) =>
      signingKey(info.certificate, algorithm, async (params, data) => {
        const operation = { ...algorithm, ...params, curveBytes };
        return sign(attemptsFor(operation, data), (signature) => signsData(spki, operation, signature, data));
      }),
    async signDigest(hash, hashed) {
      if (hashed.length !== DIGEST_LENGTHS[hash]) {
        throw new SealwrightError('ERR_USAGE', message('cards.digest-length', { hash, bytes: DIGEST_LENGTHS[hash] }));
      }
      if (publicKey.kind !== 'rsa' && publicKey.kind !== 'ec') throw notOnTokens(message('cards.unavailable.digest'));
      const name = publicKey.kind === 'rsa' ? 'RSASSA-PKCS1-v1_5' : 'ECDSA';
      const attempt = digestAttempt({ name, hash, curveBytes }, hashed);
      return sign([attempt], (signature) => signsDigest(publicKey, hash, signature, hashed));
    },
    close: () => closeSession(connection, session),
  };
}

/** The PIN goes only to a card that holds this certificate: some modules give all cards one label and serial. */
async function locateCertificate(
  connection: Connection,
  all: readonly PresentToken[],
  token: TokenInfo,
  { der }: CertificateObject,
): Promise<{ present: PresentToken; others: CertificateObject[] }> {
  const twins = all.filter((present) => statedId(present.token) === statedId(token));
  const exact = twins.filter((present) => present.token.id === token.id);
  // Its id changes when a twin arrives, or when a certificate is added to it.
  for (const present of exact.length > 0 ? exact : twins) {
    const certificates = await connection.call('certificates', present.slot);
    const others = certificates.filter((certificate) => !equalBytes(certificate.der, der));
    if (others.length < certificates.length) return { present, others };
  }
  throw removedError();
}

async function findKey(
  connection: Connection,
  { handle: session }: OpenSession,
  { id, label, publicKey, name }: CertificateObject & { publicKey: KeyData; name: string },
  otherCertificates: readonly CertificateObject[],
): Promise<KeyObject> {
  const fits = (key: KeyObject): boolean => mayBeKeyOf(key, publicKey);
  const sameId = id ? await connection.call('keys', { session, keyClass: 'private', id }) : [];
  if (sameId.length !== 1 && 'point' in publicKey) {
    // A certificate that was loaded later often has an ID of its own, but the two halves of a key share one.
    const { point } = publicKey;
    const halves = await connection.call('keys', { session, keyClass: 'public' });
    const half = halves.find((key) => key.id && key.ecPoint && equalBytes(key.ecPoint.subarray(-point.length), point));
    const [only, another] = half ? await connection.call('keys', { session, keyClass: 'private', id: half.id }) : [];
    if (only && !another && fits(only)) return only;
  }
  // A shared CKA_ID is only a convention. Without it, a key must show its modulus or be no other certificate's.
  const free = (key: KeyObject): boolean =>
    Boolean(key.modulus?.length) || key.id === '' || !otherCertificates.some((other) => other.id === key.id);
  const candidates =
    sameId.length > 0 ? sameId : (await connection.call('keys', { session, keyClass: 'private' })).filter(free);
  const fitting = candidates.filter(fits);
  const key = fitting.length === 1 ? fitting[0] : fitting.find((key) => key.label === label || key.modulus?.length);
  if (key) return key;
  if (sameId.length > 0 && fitting.length === 0) throw mismatch(name);
  throw new SealwrightError('ERR_TOKEN_KEY_NOT_FOUND', message('cards.key.none-for-certificate', { name }));
}

/** A private key object shows its type, and at most an RSA modulus. */
function mayBeKeyOf({ type, modulus }: KeyObject, publicKey: KeyData): boolean {
  if (publicKey.kind === 'ec') return type === 'ec';
  if (publicKey.kind !== 'rsa') return type === 'edwards';
  if (type !== 'rsa') return false;
  return !modulus?.length || toBigInt(modulus) === publicKey.n;
}

const mismatch = (name: string): SealwrightError =>
  new SealwrightError('ERR_KEY_MISMATCH', message('cards.key.mismatch', { name }));

function schemeOf({ name, hash = 'SHA-256', saltLength = 0 }: Operation): SignatureScheme {
  if (name === 'RSASSA-PKCS1-v1_5') return { kind: 'rsa-pkcs1', hash };
  if (name === 'RSA-PSS') return { kind: 'rsa-pss', hash, mgfHash: hash, saltLength };
  return name === 'ECDSA' ? { kind: 'ecdsa', hash, encoding: 'raw' } : { kind: name === 'Ed448' ? 'ed448' : 'ed25519' };
}

/** Whether what a card signed came from the key in `spki`. */
function signsData(spki: Uint8Array, operation: Operation, signature: Uint8Array, data: Uint8Array): Promise<boolean> {
  return verifySignature(schemeOf(operation), spki, signature, data);
}

function signsDigest(key: RsaKey | EcKey, hash: HashName, signature: Uint8Array, hashed: Uint8Array): Promise<boolean> {
  return key.kind === 'ec'
    ? verifyEcdsaDigest(key, signature, hashed)
    : verifyPkcs1Digest(key, { hash, nullOptional: true }, signature, hashed);
}
