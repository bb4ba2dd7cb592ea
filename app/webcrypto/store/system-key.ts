import { randomBytes } from 'node:crypto';
import { fromBase64, toBase64, utf8 } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import { crypto } from '../crypto.js';
import type { KeyProtector } from './protector.js';
import { changeStore, readStore, type ProtectedSecret } from './store-file.js';

/** Two keys from the one secret, so that whoever is given `wrapping` cannot open the store's own records with it. */
export interface SystemKeys {
  readonly id: string;
  readonly wrapping: CryptoKey;
  readonly records: CryptoKey;
}

async function expand({ value: id }: ProtectedSecret, secret: Uint8Array): Promise<SystemKeys> {
  const seed = await crypto.subtle.importKey('raw', new Uint8Array(secret), 'HKDF', false, ['deriveKey']);
  const derive = (purpose: string, usages: KeyUsage[]): Promise<CryptoKey> => {
    const params = { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info: utf8(`sealwright ${purpose}`) };
    return crypto.subtle.deriveKey(params, seed, { name: 'AES-GCM', length: 256 }, false, usages);
  };
  return {
    id,
    wrapping: await derive('wrapping', ['wrapKey', 'unwrapKey']),
    records: await derive('records', ['encrypt', 'decrypt']),
  };
}

function protectorOf(protectors: readonly KeyProtector[], stored: ProtectedSecret | null): KeyProtector {
  const protector = protectors.find(({ kind }) => !stored || kind === stored.protector);
  if (protector) return protector;
  const reason = stored
    ? message('webcrypto.store.protector-unavailable', { kind: stored.protector })
    : message('webcrypto.store.no-protector');
  throw new SealwrightError('ERR_KEY_STORE_LOCKED', reason);
}

/** Opens the install's system key, making it at first use. `known` spares asking the protector again. */
export async function openSystemKeys(
  path: string,
  protectors: readonly KeyProtector[],
  known: SystemKeys | undefined,
): Promise<SystemKeys> {
  let { systemKey: stored } = await readStore(path);
  if (!stored) {
    const [protector, secret] = [protectorOf(protectors, null), randomBytes(32)];
    // A protector may wait for the user, so this comes before the file is locked.
    const made = { protector: protector.kind, value: toBase64(await protector.protect(secret)) };
    stored = (await changeStore(path, (now) => ({ ...now, systemKey: now.systemKey ?? made }))).systemKey ?? made;
    if (stored.value === made.value) return expand(made, secret);
  }
  if (known?.id === stored.value) return known;
  return expand(stored, await protectorOf(protectors, stored).unprotect(fromBase64(stored.value)));
}
