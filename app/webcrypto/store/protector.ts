import { randomBytes, scrypt } from 'node:crypto';
import { concatBytes, type Bytes } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import { crypto } from '../crypto.js';
import { seal, unseal } from './sealed-box.js';

/** Keeps a key store's system key safe on disk: with the OS keychain, a passphrase or anything else. */
export interface KeyProtector {
  /** Stored beside the protected key, to find this protector again. */
  readonly kind: string;
  protect(secret: Uint8Array): Promise<Uint8Array>;
  unprotect(stored: Uint8Array): Promise<Uint8Array>;
}

// Part of version 1 of the store: other values need a new version. They take 128 MB.
const SCRYPT = { N: 2 ** 17, r: 8, p: 1, maxmem: 2 ** 28 };
const SALT_BYTES = 16;
const LABEL = 'system key';

async function keyFrom(passphrase: string, salt: Uint8Array): Promise<CryptoKey> {
  if (!passphrase) throw new SealwrightError('ERR_PASSWORD_REQUIRED', message('webcrypto.store.empty-passphrase'));
  const bytes = await new Promise<Uint8Array>((resolve, reject) => {
    scrypt(passphrase.normalize(), salt, 32, SCRYPT, (error, key) => (error ? reject(error) : resolve(key)));
  });
  return crypto.subtle.importKey('raw', bytes as Bytes, 'AES-GCM', false, ['encrypt', 'decrypt']);
}

/**
 * Protects a key store with a passphrase, for where there is no keychain.
 *
 * @example
 * const store = openKeyStore({ protectors: [passphraseProtector(passphrase)] });
 */
export function passphraseProtector(passphrase: string): KeyProtector {
  return {
    kind: 'passphrase',
    async protect(secret) {
      const salt = randomBytes(SALT_BYTES);
      return concatBytes([salt, await seal(await keyFrom(passphrase, salt), LABEL, new Uint8Array(secret))]);
    },
    async unprotect(stored) {
      const key = await keyFrom(passphrase, stored.subarray(0, SALT_BYTES));
      const secret = await unseal(key, LABEL, new Uint8Array(stored.subarray(SALT_BYTES)));
      if (!secret) throw new SealwrightError('ERR_WRONG_PASSWORD', message('webcrypto.store.wrong-passphrase'));
      return secret;
    },
  };
}
