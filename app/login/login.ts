import { toBase64 } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { VERSION } from '../common/package-files.js';
import type { Identity } from '../keys/identity.js';
import { createSigner } from '../keys/signer.js';
import { message } from '../messages/message.js';
import type { SigningAlgorithm } from '../webcrypto/schemes.js';
import { verifySignature } from '../webcrypto/verify-signature.js';
import { assertFitToLogIn, unfitKey } from './certificate.js';
import {
  checkLoginRequest,
  schemeOf,
  signedMessage,
  TOKEN_FORMAT,
  type LoginRequest,
  type TokenAlgorithm,
  type WebEidToken,
} from './token.js';

/**
 * Makes a Web eID token: proof, for one service and one challenge, that you hold this identity's key.
 *
 * @example
 * const card = chooseIdentity(await module.identities(), { purpose: 'authentication' });
 * const token = await login(await card.unlock(pin), { origin: 'https://example.org', nonce });
 */
export async function login(identity: Identity, request: LoginRequest): Promise<WebEidToken> {
  const { certificate } = identity;
  checkLoginRequest(request);
  assertFitToLogIn(certificate);
  // Fitness to log in is checked above; fitness to sign documents is another matter.
  const signer = createSigner(identity, { allowUnfit: true });
  const algorithm = tokenAlgorithm(signer.algorithm);
  const signed = signedMessage(algorithm, request);
  const signature = await signer.sign(signed);
  if (!(await verifySignature(schemeOf(algorithm), certificate.spki, signature, signed))) {
    throw new SealwrightError('ERR_KEY_MISMATCH', message('login.key-mismatch', { name: identity.name }));
  }
  return {
    unverifiedCertificate: toBase64(certificate.der),
    algorithm,
    signature: toBase64(signature),
    format: TOKEN_FORMAT,
    // The format wants a URL that names the program and its version.
    appVersion: `pkg:generic/sealwright@${VERSION}`,
  };
}

function tokenAlgorithm(algorithm: SigningAlgorithm): TokenAlgorithm {
  if (!('hash' in algorithm)) throw unfitKey();
  const families = { 'RSASSA-PKCS1-v1_5': 'RS', 'RSA-PSS': 'PS', ECDSA: 'ES' };
  return algorithm.hash.replace('SHA-', families[algorithm.name]) as TokenAlgorithm;
}
