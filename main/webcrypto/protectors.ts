import { safeStorage } from 'electron';
import { asBuffer, fromBase64, toBase64 } from '../../app/common/bytes.js';
import { SealwrightError } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import { passphraseProtector, type KeyProtector } from '../../app/webcrypto/store/protector.js';
import { askSecret } from '../consent/prompt.js';
import { hasRealKeychain } from '../keychain.js';

const keychain: KeyProtector = {
  kind: 'keychain',
  protect: async (secret) => safeStorage.encryptString(toBase64(secret)),
  async unprotect(stored) {
    try {
      return fromBase64(safeStorage.decryptString(asBuffer(stored)));
    } catch (cause) {
      throw new SealwrightError('ERR_KEY_STORE_LOCKED', message('desktop.keychain-locked'), { cause });
    }
  },
};

/** The consent window says that there is no keychain when it asks. */
const askedPassphrase: KeyProtector = {
  kind: 'passphrase',
  protect: (secret) =>
    askSecret({ kind: 'passphrase', creating: true }, (typed) => passphraseProtector(typed).protect(secret)),
  unprotect: (stored) =>
    askSecret({ kind: 'passphrase', creating: false }, (typed) => passphraseProtector(typed).unprotect(stored)),
};

/** The passphrase stays on offer beside a keychain, for a store that was made before there was one. */
export const availableProtectors = (): KeyProtector[] =>
  hasRealKeychain() ? [keychain, askedPassphrase] : [askedPassphrase];
