import { asBuffer } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { message, type Message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import { describeKey } from '../pki/x509/public-key.js';
import { crypto } from '../webcrypto/crypto.js';
import { DIGEST_LENGTHS } from '../webcrypto/digest.js';
import { pssRestrictionsOf } from '../webcrypto/formats/spki.js';
import { allowsPss } from '../webcrypto/math/rsa.js';
import type { SigningAlgorithm } from '../webcrypto/schemes.js';
import { assertFitToSign } from './fitness.js';
import type { Identity } from './identity.js';

/** All that format code knows of a key. */
export interface Signer {
  readonly certificate: Certificate;
  readonly chain: readonly Certificate[];
  readonly algorithm: SigningAlgorithm;
  sign(data: Uint8Array): Promise<Uint8Array>;
}

const SIGNING_HASHES = ['SHA-256', 'SHA-384', 'SHA-512'] as const;

/** For `createSigner`. */
export interface SignerOptions {
  /** For an RSA key. By default `pkcs1`, which every verifier reads, unless the certificate allows only PSS. */
  readonly padding?: 'pkcs1' | 'pss';
  /** By default SHA-256, or on a larger curve the hash of its size. EdDSA has its own. */
  readonly hash?: (typeof SIGNING_HASHES)[number];
  /** Sign although the certificate has expired, is not yet valid or is not for signing. */
  readonly allowUnfit?: boolean;
}

const unsuitable = (reason: Message): SealwrightError => new SealwrightError('ERR_KEY_UNSUITABLE', reason);

function rsaAlgorithm(certificate: Certificate, options: SignerOptions): SigningAlgorithm {
  const holder = certificate.subject.displayName;
  const restrictions = pssRestrictionsOf(certificate.spki);
  const hash = options.hash ?? SIGNING_HASHES.find((name) => name === restrictions?.hash) ?? 'SHA-256';
  if (!restrictions) return { name: options.padding === 'pss' ? 'RSA-PSS' : 'RSASSA-PKCS1-v1_5', hash };
  if (options.padding === 'pkcs1') throw unsuitable(message('keys.unsuitable.pss-only', { name: holder }));
  if (!allowsPss(restrictions, { hash, mgfHash: hash, saltLength: DIGEST_LENGTHS[hash] })) {
    throw unsuitable(message('keys.unsuitable.pss-parameters', { name: holder, hash }));
  }
  return { name: 'RSA-PSS', hash };
}

function hashForCurve(bits: number): (typeof SIGNING_HASHES)[number] {
  if (bits > 384) return 'SHA-512';
  return bits > 256 ? 'SHA-384' : 'SHA-256';
}

/** What the certificate's key will sign with. Like `assertFitToSign`, it can refuse before a PIN is asked. */
export function signingAlgorithmFor(certificate: Certificate, options: SignerOptions = {}): SigningAlgorithm {
  if (options.hash !== undefined && !SIGNING_HASHES.includes(options.hash)) {
    throw new SealwrightError('ERR_UNSUPPORTED_ALGORITHM', message('keys.unknown-hash', { hashes: SIGNING_HASHES }));
  }
  if (options.padding !== undefined && !['pkcs1', 'pss'].includes(options.padding)) {
    throw new SealwrightError('ERR_UNSUPPORTED_ALGORITHM', message('keys.unknown-padding'));
  }
  const { type, bits } = certificate.key;
  switch (type) {
    case 'rsa':
      return rsaAlgorithm(certificate, options);
    case 'ec':
      return { name: 'ECDSA', hash: options.hash ?? hashForCurve(bits) };
    case 'ed25519':
      return { name: 'Ed25519' };
    case 'ed448':
      return { name: 'Ed448' };
    default:
      throw unsuitable(
        message('keys.unsuitable.type', { name: certificate.subject.displayName, key: describeKey(certificate.key) }),
      );
  }
}

/**
 * Makes an identity ready for `sign`, choosing the algorithm from its key. It stays the caller's to close.
 *
 * @example
 * const signer = createSigner(identity, { padding: 'pss' });
 * await sign('contract.xml', { signer });
 */
export function createSigner(identity: Identity, options: SignerOptions = {}): Signer {
  const { certificate, chain } = identity;
  const algorithm = signingAlgorithmFor(certificate, options);
  if (!options.allowUnfit) assertFitToSign(certificate);
  const params = 'hash' in algorithm ? { ...algorithm, saltLength: DIGEST_LENGTHS[algorithm.hash] } : algorithm;
  let key: CryptoKey | undefined;
  return {
    certificate,
    chain,
    algorithm,
    async sign(data) {
      try {
        key ??= await identity.privateKey(algorithm);
        return new Uint8Array(await crypto.subtle.sign(params, key, asBuffer(data)));
      } catch (cause) {
        if (!(cause instanceof DOMException)) throw cause;
        throw new SealwrightError(
          'ERR_SIGNING_FAILED',
          message('keys.signing-failed', { name: certificate.subject.displayName, reason: cause.message }),
          { cause },
        );
      }
    },
  };
}
