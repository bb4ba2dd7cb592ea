import { randomBytes } from 'node:crypto';
import { dataError, operationError } from '../dom-errors.js';
import type { SecretKey } from '../key.js';
import type { Member, Params } from '../params.js';
import { runtime, runtimeKey } from './runtime.js';
import type { Spec } from './spec.js';

const KEY_BITS = [128, 192, 256];
const TAG_BITS = [32, 64, 96, 104, 112, 120, 128];
const BLOCK_BYTES = 16;
const KEY_OPERATIONS = { generateKey: ['length'], importKey: [], length: ['length'] } as const;

function keyLength({ length = 0 }: Params): number {
  if (!KEY_BITS.includes(length)) throw operationError('An AES key has 128, 192 or 256 bits.');
  return length;
}

function common(mode: string): Omit<Spec<SecretKey>, 'operations' | 'usages'> {
  return {
    name: `AES-${mode}`,
    kind: 'secret',
    formats: ['raw', 'jwk'],
    keyLength,
    generate: (params) => ({ kind: 'secret', secret: randomBytes(keyLength(params) / 8) }),
    describe({ name }, { secret }) {
      if (!KEY_BITS.includes(secret.length * 8)) throw dataError('An AES key has 128, 192 or 256 bits.');
      return { name, length: secret.length * 8 };
    },
    jwkNames: ({ length }) => [`A${length}${mode}`],
  };
}

/** `check` throws when the parameters are wrong. */
function cipher(mode: string, members: readonly Member[], check: (params: Params) => void): Spec<SecretKey> {
  const checked = (params: Params): Params => {
    check(params);
    return params;
  };
  return {
    ...common(mode),
    operations: { ...KEY_OPERATIONS, encrypt: members, decrypt: members },
    usages: { secret: ['encrypt', 'decrypt', 'wrapKey', 'unwrapKey'] },
    encrypt: async (params, key, data) => runtime().encrypt(checked(params), await runtimeKey(key), data),
    decrypt: async (params, key, data) => runtime().decrypt(checked(params), await runtimeKey(key), data),
  };
}

export const aesCbc = cipher('CBC', ['iv'], ({ iv }) => {
  if (iv.length !== BLOCK_BYTES) throw operationError('The IV must have 16 bytes.');
});

export const aesCtr = cipher('CTR', ['counter', 'length'], ({ counter, length = 0 }) => {
  if (counter.length !== BLOCK_BYTES) throw operationError('The counter block must have 16 bytes.');
  if (length < 1 || length > 128) throw operationError('The counter must have from 1 to 128 bits.');
});

export const aesGcm = cipher('GCM', ['iv', 'additionalData?', 'tagLength?'], ({ iv, tagLength = 128 }) => {
  if (iv.length < 12) throw operationError('The IV must have at least 12 bytes.');
  if (!TAG_BITS.includes(tagLength)) throw operationError(`The tag must have ${TAG_BITS.join(', ')} bits.`);
});

async function keyWrap(key: SecretKey): Promise<Record<'encrypt' | 'decrypt', (data: Uint8Array) => Uint8Array>> {
  return (await import('@noble/ciphers/aes.js')).aeskw(key.secret);
}

/** From @noble/ciphers, because BoringSSL lacks it. */
export const aesKw: Spec<SecretKey> = {
  ...common('KW'),
  operations: { ...KEY_OPERATIONS, wrapKey: [], unwrapKey: [] },
  usages: { secret: ['wrapKey', 'unwrapKey'] },
  encrypt: async (_, { material }, data) => (await keyWrap(material)).encrypt(data),
  decrypt: async (_, { material }, data) => (await keyWrap(material)).decrypt(data),
};
