import { SealwrightError } from '../common/errors.js';
import { inputLabel, readInput, type Input } from '../common/source.js';
import { message } from '../messages/message.js';
import { readCertificateFiles } from '../pki/certificate-file.js';
import type { Identity } from './identity.js';
import { readKeyFile } from './key-file.js';
import { blamingFile } from './keystore-errors.js';
import { looksLikePfx } from './pkcs12/detect.js';
import { indexByKey, softwareIdentity } from './software-identity.js';

/** The files that `openPem` joins into an identity. */
export interface PemFiles {
  /** PKCS#8, encrypted PKCS#8, PKCS#1 or SEC 1, in PEM or DER. */
  readonly key: Input;
  /** The key's certificate and any issuers, in any order, in PEM, DER or PKCS#7. It may be the same file as `key`. */
  readonly certificate: Input;
  /** Left out for an encrypted key, it gives ERR_PASSWORD_REQUIRED. */
  readonly password?: string;
}

/**
 * The identity made of a key file and a certificate file; ERR_KEY_MISMATCH when they do not belong together.
 *
 * @example
 * const identity = await openPem({ key: 'me.key', certificate: 'me.crt', password });
 */
export async function openPem(files: PemFiles): Promise<Identity> {
  const [keyFile, certificateFile] = [inputLabel(files.key), inputLabel(files.certificate)];
  const bytes = await readInput(files.key, 'keystoreBytes');
  if (looksLikePfx(bytes)) {
    throw new SealwrightError('ERR_KEY_NOT_FOUND', message('keys.pem.is-pkcs12', { file: keyFile }));
  }
  const certificates = await readCertificateFiles([files.certificate], 'keystoreBytes');
  const key = await blamingFile(keyFile, () => readKeyFile(keyFile, bytes, files.password));
  const [certificate] = (await indexByKey(certificates))(key);
  if (!certificate) {
    throw new SealwrightError('ERR_KEY_MISMATCH', message('keys.pem.mismatch', { keyFile, certificateFile }));
  }
  return softwareIdentity({ source: 'pem', key, certificate, certificates });
}
