import type { Bytes } from '../common/bytes.js';
import { hasCode, SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import { describeKey } from '../pki/x509/public-key.js';
import { crypto } from '../webcrypto/crypto.js';
import { createExternalKey } from '../webcrypto/key.js';
import type { KeyData } from '../webcrypto/formats/key-data.js';
import { readSpki } from '../webcrypto/formats/spki.js';
import type { Params } from '../webcrypto/params.js';
import type { SigningAlgorithm } from '../webcrypto/schemes.js';

/** The public key in a certificate that is about to be signed with. */
export function certifiedKey({ spki, subject }: Certificate): Promise<KeyData> {
  return readSpki(spki).catch((cause: unknown) => {
    if (hasCode(cause, 'ERR_UNSUPPORTED_ALGORITHM')) throw cause;
    throw new SealwrightError(
      'ERR_CERTIFICATE_MALFORMED',
      message('keys.certified-key-damaged', { name: subject.displayName }),
      { cause },
    );
  });
}

/**
 * The private key of `certificate` as a CryptoKey that can do nothing but call `sign`.
 * Throws ERR_KEY_UNSUITABLE when the certificate's key is not one for `algorithm`.
 */
export async function signingKey(
  certificate: Certificate,
  algorithm: SigningAlgorithm,
  sign: (params: Params, data: Bytes) => Promise<Uint8Array>,
): Promise<CryptoKey> {
  const key = await certifiedKey(certificate);
  const params = { ...algorithm, namedCurve: 'curve' in key ? key.curve : '' };
  const publicKey = await crypto.subtle
    .importKey('spki', certificate.spki, params, false, [])
    .catch((cause: unknown) => {
      throw new SealwrightError(
        'ERR_KEY_UNSUITABLE',
        message('keys.unsuitable.algorithm', {
          key: describeKey(certificate.key),
          algorithm: Object.values(algorithm).join(' '),
        }),
        { cause },
      );
    });
  return createExternalKey({ type: 'private', algorithm: publicKey.algorithm, usages: ['sign'] }, { sign });
}
