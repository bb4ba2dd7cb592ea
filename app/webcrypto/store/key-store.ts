import { join } from 'node:path';
import { fromBase64, toBase64, utf8, type Bytes } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { stateFolder } from '../../common/home.js';
import { enforceLimit } from '../../common/limits.js';
import { message } from '../../messages/message.js';
import { OPTIONAL_ALGORITHMS } from '../algorithms/registry.js';
import { createCrypto, type KeySource } from '../crypto.js';
import { writePkcs8 } from '../formats/pkcs8.js';
import { writeSpki } from '../formats/spki.js';
import { softwareKey, stateOf, type KeyDescription } from '../key.js';
import type { KeyProtector } from './protector.js';
import { seal, unseal } from './sealed-box.js';
import { changeStore, readStore } from './store-file.js';
import { openSystemKeys, type SystemKeys } from './system-key.js';

const SYSTEM_KEY_NAME = 'system';
const MAX_NAME_LENGTH = 200;

/** Named keys on disk. The name `system` gives the install's own non-extractable AES-GCM key, for wrapping. */
export interface KeyStore extends KeySource {
  /** The key comes back as it was, extractability included. A name in use is ERR_KEY_EXISTS unless `overwrite` is set. */
  storeKey(name: string, key: CryptoKey, options?: { readonly overwrite?: boolean }): Promise<void>;
  removeKey(name: string): Promise<void>;
  keyNames(): Promise<string[]>;
}

/** For `openKeyStore`. */
export interface KeyStoreOptions {
  /** A new store takes the first; an existing one, that of the kind it was made with. A function is called only when one is needed. */
  readonly protectors: readonly KeyProtector[] | (() => readonly KeyProtector[]);
  /** The state folder; by default the user's. */
  readonly home?: string;
}

function checkName(name: string): void {
  if (typeof name === 'string' && name && name.length <= MAX_NAME_LENGTH && name !== SYSTEM_KEY_NAME) return;
  throw new SealwrightError(
    'ERR_KEY_NAME',
    message('webcrypto.store.bad-name', { max: MAX_NAME_LENGTH, reserved: SYSTEM_KEY_NAME }),
  );
}

/**
 * The named keys of this install, sealed under its system key. The protector is asked only when a key is needed.
 *
 * @example
 * const store = openKeyStore({ protectors: [passphraseProtector(passphrase)] });
 * await store.storeKey('archive', key);
 * const again = await createCrypto({ keys: [store] }).getKeyByName('archive');
 */
export function openKeyStore({ protectors, home }: KeyStoreOptions): KeyStore {
  const path = join(stateFolder(home), 'named-keys.json');
  let latest: Promise<SystemKeys | undefined> = Promise.resolve(undefined);

  /** One after another, so that calls made together ask for the passphrase once. */
  function systemKeys(): Promise<SystemKeys> {
    const previous = latest;
    const offered = typeof protectors === 'function' ? protectors() : protectors;
    const opening = previous.then((known) => openSystemKeys(path, offered, known));
    latest = opening.catch(() => previous);
    return opening;
  }

  return {
    async getKeyByName(name) {
      if (name === SYSTEM_KEY_NAME) return (await systemKeys()).wrapping;
      const entry = (await readStore(path)).keys.find((key) => key.name === name);
      if (!entry) return null;
      const record = await unseal((await systemKeys()).records, name, fromBase64(entry.sealed));
      if (!record)
        throw new SealwrightError('ERR_KEY_STORE_DAMAGED', message('webcrypto.store.key-damaged', { name, path }));
      return fromRecord(record);
    },

    async storeKey(name, key, { overwrite = false } = {}) {
      checkName(name);
      const record = toRecord(key);
      enforceLimit('storedKeyBytes', record.length);
      const { id, records } = await systemKeys();
      const sealed = toBase64(await seal(records, name, record));
      await changeStore(path, ({ systemKey, keys }) => {
        if (systemKey?.value !== id)
          throw new SealwrightError('ERR_FILE_CHANGED', message('webcrypto.store.replaced', { path }));
        const others = keys.filter((other) => other.name !== name);
        if (others.length < keys.length && !overwrite) {
          throw new SealwrightError('ERR_KEY_EXISTS', message('webcrypto.store.key-exists', { name }));
        }
        enforceLimit('storedKeys', others.length + 1);
        return { systemKey, keys: [...others, { name, sealed }] };
      });
    },

    async removeKey(name) {
      await changeStore(path, (now) => ({ ...now, keys: now.keys.filter((key) => key.name !== name) }));
    },

    keyNames: async () => (await readStore(path)).keys.map(({ name }) => name),
  };
}

const FORMATS = { secret: 'raw', public: 'spki', private: 'pkcs8' } as const;

/** A key with its algorithm, usages and extractability, as the store seals it. */
interface KeyRecord {
  readonly type: KeyType;
  readonly algorithm: KeyDescription;
  readonly extractable: boolean;
  readonly usages: readonly KeyUsage[];
  readonly data: string;
}

/** Takes a non-extractable key too, as a browser's IndexedDB does, but never an identity's or a token's. */
function toRecord(key: CryptoKey): Bytes {
  const { type, algorithm, extractable, usages, material } = softwareKey(stateOf(key));
  const data = material.kind === 'secret' ? material.secret : (type === 'private' ? writePkcs8 : writeSpki)(material);
  const described = { ...algorithm, publicExponent: undefined };
  const record: KeyRecord = { type, algorithm: described, extractable, usages, data: toBase64(data) };
  return utf8(JSON.stringify(record));
}

function fromRecord(bytes: Bytes): Promise<CryptoKey> {
  const { type, algorithm, extractable, usages, data } = JSON.parse(new TextDecoder().decode(bytes)) as KeyRecord;
  const { subtle } = createCrypto({ enable: OPTIONAL_ALGORITHMS });
  return subtle.importKey(FORMATS[type], fromBase64(data), algorithm, extractable, usages);
}
