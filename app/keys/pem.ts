// A private key on its own: PKCS#8, encrypted PKCS#8, PKCS#1 or SEC 1, in PEM or DER.
import { fromBase64, fromHex, toLatin1, type Bytes } from '../common/bytes.js';
import { Der, TAG } from '../common/der.js';
import { SealwrightError } from '../common/errors.js';
import { inputLabel, readInput, type Input } from '../common/source.js';
import { message } from '../messages/message.js';
import { readCertificateFiles } from '../pki/certificate-file.js';
import { readBlocks } from '../pki/pem.js';
import { unsupported, type KeyData } from '../webcrypto/formats/key-data.js';
import { readPkcs1, readPkcs8, readSec1 } from '../webcrypto/formats/pkcs8.js';
import { CIPHERS, decryptSequence } from './encryption/ciphers.js';
import { opensslKey, spellingsOf, type Spelling } from './encryption/derive.js';
import type { Identity } from './identity.js';
import { blamingFile, damaged, passwordRefused, unsupportedProtection } from './keystore-errors.js';
import { looksLikePfx } from './pkcs12/detect.js';
import { indexByKey, softwareIdentity } from './software-identity.js';

// RFC 1421 §4.6.1, as OpenSSL writes it.
const ENCRYPTED_PEM = /PRIVATE KEY-----\s{1,80}Proc-Type: ?4,ENCRYPTED\s{1,80}DEK-Info: ?([\w-]+),(\w+)([^-]*)-----END/;

const READERS: Readonly<Record<string, (bytes: Bytes) => KeyData | Promise<KeyData>>> = {
  [[TAG.integer, TAG.sequence].join()]: readPkcs8,
  [[TAG.integer, TAG.integer].join()]: readPkcs1,
  [[TAG.integer, TAG.octetString].join()]: readSec1,
};
const ENCRYPTED_SHAPE = [TAG.sequence, TAG.octetString].join();

/** The first two tags inside, which tell the formats apart better than a label does. */
const shapeOf = (bytes: Bytes): string =>
  new Der(bytes)
    .children()
    .slice(0, 2)
    .map(({ tag }) => tag)
    .join();

async function decryptTraditional(match: RegExpExecArray, spellings: readonly Spelling[]): Promise<Bytes | undefined> {
  const [, name = '', ivHex = '', body = ''] = match;
  if (!Object.hasOwn(CIPHERS, name)) throw unsupportedProtection(message('keys.protection.cipher', { cipher: name }));
  const [cipher, iv] = [CIPHERS[name as keyof typeof CIPHERS], fromHex(ivHex)];
  for (const spelling of spellings) {
    const key = await opensslKey(spelling, iv.subarray(0, 8), cipher.keyLength);
    const plain = await decryptSequence(cipher, key, iv, fromBase64(body));
    if (plain) return plain;
  }
  return undefined;
}

/** The key's DER, or undefined when the password does not open it. */
async function findKey(file: string, bytes: Bytes, spellings: readonly Spelling[]): Promise<Bytes | undefined> {
  const text = toLatin1(bytes);
  if (text.includes('BEGIN DSA PRIVATE KEY')) throw unsupported(message('webcrypto.unsupported.dsa'));
  const traditional = ENCRYPTED_PEM.exec(text);
  if (traditional) return decryptTraditional(traditional, spellings);
  const block = readBlocks(bytes).find(({ label }) => !label || /^((RSA|EC|ENCRYPTED) )?PRIVATE KEY$/.test(label));
  if (!block) {
    if (/BEGIN ((RSA|EC|ENCRYPTED) )?PRIVATE KEY/.test(text) || (bytes[0] === TAG.sequence && bytes[1] === 0x82)) {
      throw damaged(message('keys.damaged.cut-off', { file }));
    }
    throw noKey(file);
  }
  if (shapeOf(block.der) !== ENCRYPTED_SHAPE) return block.der;
  const [{ readEncryptedKey }, { decrypt }] = await Promise.all([
    import('./encryption/ber.js'),
    import('./encryption/schemes.js'),
  ]);
  return decrypt(readEncryptedKey(block.der), spellings);
}

function noKey(file: string): SealwrightError {
  return new SealwrightError('ERR_KEY_NOT_FOUND', message('keys.pem.no-key', { file }));
}

async function readKeyFile(file: string, bytes: Bytes, password: string | undefined): Promise<KeyData> {
  const der = await findKey(file, bytes, spellingsOf(password ?? ''));
  if (!der) throw passwordRefused(file, password);
  const read = READERS[shapeOf(der)];
  if (!read) throw noKey(file);
  return read(der);
}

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
