// Each usage must work without the others, and must allow nothing else.
import { each, F4, MESSAGE, rejects, same } from './tools.js';

const IV = new Uint8Array(16);
const RSA = { modulusLength: 1024, publicExponent: F4 };
const CARGO = { name: 'AES-GCM', length: 128 };
const SIGNING = ['sign', 'verify'];
const WRAPPING = ['wrapKey', 'unwrapKey'];
const CIPHER = ['encrypt', 'decrypt', ...WRAPPING];
const DERIVING = ['deriveBits', 'deriveKey'];
const PUBLIC = ['verify', 'encrypt', 'wrapKey'];

// The runtime does the work for the first hash or curve, and our own code for the others.
const withHashes = (algorithm, usages, other = 'SHA3-256') =>
  ['SHA-256', other].map((hash) => [{ ...algorithm, hash }, usages]);
const onCurves = (algorithm, usages) =>
  ['P-256', 'brainpoolP256r1'].map((namedCurve) => [{ ...algorithm, namedCurve }, usages]);

const ALGORITHMS = [
  ...withHashes({ name: 'RSASSA-PKCS1-v1_5', ...RSA }, SIGNING),
  ...withHashes({ name: 'RSA-PSS', ...RSA, saltLength: 32 }, SIGNING),
  ...withHashes({ name: 'RSA-OAEP', ...RSA }, CIPHER, 'SHA-224'),
  [{ name: 'RSAES-PKCS1-v1_5', ...RSA }, CIPHER],
  ...onCurves({ name: 'ECDSA', hash: 'SHA-256' }, SIGNING),
  ...onCurves({ name: 'ECDH' }, DERIVING),
  ...['Ed25519', 'Ed448'].map((name) => [{ name }, SIGNING]),
  ...['X25519', 'X448'].map((name) => [{ name }, DERIVING]),
  [{ name: 'DH', namedGroup: 'ffdhe2048' }, DERIVING],
  ...withHashes({ name: 'HMAC' }, SIGNING),
  ...withHashes({ name: 'HKDF', salt: IV, info: IV }, DERIVING),
  ...withHashes({ name: 'PBKDF2', salt: IV, iterations: 2 }, DERIVING),
  ...['CBC', 'CTR', 'GCM'].map((mode) => [{ name: `AES-${mode}`, length: 128, iv: IV, counter: IV }, CIPHER]),
  [{ name: 'AES-KW', length: 128 }, WRAPPING],
];

const cargo = (subtle) => subtle.importKey('raw', IV, CARGO, true, ['encrypt']);
const wrap = async (subtle, params, key) => subtle.wrapKey('raw', await cargo(subtle), key, params);
const unwrap = async (subtle, params, key, wrapped) =>
  subtle.exportKey('raw', await subtle.unwrapKey('raw', wrapped, key, params, CARGO, true, ['encrypt']));

/** Each gets its keys from `keyFor(usage)`, and checks the result. */
const ROUND_TRIPS = {
  async 'sign verify'(subtle, params, keyFor) {
    const signature = await subtle.sign(params, keyFor('sign'), MESSAGE);
    same(await subtle.verify(params, keyFor('verify'), signature, MESSAGE), true);
    same(await subtle.verify(params, keyFor('verify'), signature, IV), false);
  },
  async 'encrypt decrypt'(subtle, params, keyFor) {
    const sealed = await subtle.encrypt(params, keyFor('encrypt'), MESSAGE);
    await opens(params, subtle.decrypt(params, keyFor('decrypt'), sealed), MESSAGE);
  },
  async 'wrapKey unwrapKey'(subtle, params, keyFor) {
    const wrapped = await wrap(subtle, params, keyFor('wrapKey'));
    await opens(params, unwrap(subtle, params, keyFor('unwrapKey'), wrapped), IV);
  },
  async 'deriveBits deriveKey'(subtle, params, keyFor) {
    const derived = await subtle.deriveKey(params, keyFor('deriveKey'), CARGO, true, ['encrypt']);
    same(await subtle.exportKey('raw', derived), await subtle.deriveBits(params, keyFor('deriveBits'), 128));
  },
};

async function opens({ name }, opening, expected) {
  const plain = await opening.catch((error) => error);
  // Node 20 refuses this one whatever the usages.
  if (name === 'RSAES-PKCS1-v1_5' && plain.name === 'NotSupportedError') return;
  same(await opening, expected);
}

/** One key or pair, and the function that imports the half of it that has a usage. */
async function makeKey(subtle, algorithm, usages) {
  const made = ['HKDF', 'PBKDF2'].includes(algorithm.name) ? {} : await subtle.generateKey(algorithm, true, usages);
  async function withOnly(usage) {
    const ofPair = PUBLIC.includes(usage) ? ['spki', made.publicKey] : ['pkcs8', made.privateKey];
    const [format, key] = made.privateKey ? ofPair : ['raw', made];
    return subtle.importKey(format, key.type ? await subtle.exportKey(format, key) : IV, algorithm, false, [usage]);
  }
  return { publicKey: made.publicKey, withOnly };
}

export const singleUsages = each(
  ALGORITHMS,
  ({ name, namedCurve, hash }) => `${[name, namedCurve ?? hash].join(' ').trim()} works with each usage alone`,
  async ({ optional: subtle }, algorithm, usages) => {
    const { publicKey, withOnly } = await makeKey(subtle, algorithm, usages);
    const params = { ...algorithm, public: publicKey };
    const keys = {};
    for (const usage of usages) keys[usage] = await withOnly(usage);
    for (const [names, roundTrip] of Object.entries(ROUND_TRIPS)) {
      const [first, second] = names.split(' ');
      if (!usages.includes(first)) continue;
      await roundTrip(subtle, params, (usage) => keys[usage]);
      for (const only of [first, second]) {
        await rejects(
          roundTrip(subtle, params, () => keys[only]),
          'InvalidAccessError',
        );
      }
    }
  },
);
