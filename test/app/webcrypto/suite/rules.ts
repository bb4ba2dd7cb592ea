import { DH_PRIMES } from '../../../../app/webcrypto/math/dh-primes.js';
import { bytes, F4, flipped, hex, MESSAGE, rejects, same } from './tools.js';

const RSA = { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256', modulusLength: 1024, publicExponent: F4 };
const P256 = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const HMAC = { name: 'HMAC', hash: 'SHA-256' };
const GCM = { name: 'AES-GCM', length: 128, iv: new Uint8Array(12) };
const HKDF = { name: 'HKDF', hash: 'SHA-256', salt: bytes(''), info: bytes('') };

export const rules = {
  async 'names are normalised, and key.algorithm describes the key'({ subtle }) {
    const described = async (algorithm, usage) => {
      const made = await subtle.generateKey(algorithm, false, [usage]);
      return (made.privateKey ?? made).algorithm;
    };
    const shouted = { ...RSA, name: 'rsassa-pkcs1-V1_5', hash: { name: 'sha-256' }, extra: 1 };
    same(await described(shouted, 'sign'), { ...RSA, hash: { name: 'SHA-256' } });
    same(await described({ ...P256, name: 'ecdsa' }, 'sign'), { name: 'ECDSA', namedCurve: 'P-256' });
    same(await described('ED448', 'sign'), { name: 'Ed448' });
    same(await described({ name: 'aes-ctr', length: '192' }, 'encrypt'), { name: 'AES-CTR', length: 192 });
    same(await described(Object.create(HMAC), 'sign'), { name: 'HMAC', hash: { name: 'SHA-256' }, length: 512 });
  },

  async 'unknown algorithms are a NotSupportedError, and wrong types a TypeError'({ subtle }) {
    const key = await subtle.generateKey(HMAC, true, ['sign']);
    const unsupported = [
      () => subtle.digest('MD5', MESSAGE),
      () => subtle.digest('ſHA-256', MESSAGE),
      () => subtle.encrypt('HMAC', key, MESSAGE),
      () => subtle.generateKey({ ...P256, namedCurve: 'p-256' }, true, ['sign']),
      () => subtle.generateKey({ ...RSA, name: 'RSA-OAEP', hash: 'SHA3-256' }, true, ['decrypt']),
      () => subtle.generateKey('HKDF', false, ['deriveBits']),
      () => subtle.exportKey('spki', key),
    ];
    for (const call of unsupported) await rejects(call(), 'NotSupportedError');
    const mistyped = [
      () => subtle.digest({}, MESSAGE),
      () => subtle.digest('SHA-256', 'text'),
      () => subtle.digest('SHA-256'),
      () => subtle.sign('HMAC', { ...key }, MESSAGE),
      () => subtle.generateKey('HMAC', true, ['sign']),
      () => subtle.generateKey({ ...HMAC, length: -8 }, true, ['sign']),
      () => subtle.generateKey({ ...RSA, publicExponent: [1, 0, 1] }, true, ['sign']),
      () => subtle.generateKey(HMAC, true, ['seal']),
      () => subtle.generateKey(HMAC, true, 'sign'),
      () => subtle.exportKey('pem', key),
      () => subtle.importKey('jwk', MESSAGE, HMAC, true, ['sign']),
      () => subtle.importKey('raw', { kty: 'oct' }, HMAC, true, ['sign']),
    ];
    for (const call of mistyped) await rejects(call(), 'TypeError');
  },

  async 'DH and RSAES-PKCS1-v1_5 are off unless asked for'({ subtle, optional }) {
    const algorithms = [
      [{ name: 'DH', namedGroup: 'modp14' }, 'deriveBits'],
      [{ ...RSA, name: 'RSAES-PKCS1-v1_5' }, 'decrypt'],
    ];
    for (const [algorithm, usage] of algorithms) {
      await rejects(subtle.generateKey(algorithm, true, [usage]), 'NotSupportedError');
      const { publicKey } = await optional.generateKey(algorithm, true, [usage]);
      await rejects(subtle.exportKey('spki', publicKey), 'NotSupportedError');
    }
  },

  async 'DH takes any public value in range, inside the subgroup or not'({ optional: subtle }) {
    const algorithm = { name: 'DH', namedGroup: 'ffdhe2048' };
    const { privateKey } = await subtle.generateKey(algorithm, false, ['deriveBits']);
    async function agreeWith(value) {
      const peer = await subtle.importKey('raw', Uint8Array.of(value), algorithm, true, []);
      return BigInt(`0x${hex(await subtle.deriveBits({ name: 'DH', public: peer }, privateKey))}`);
    }
    // 7 is outside it, and 2^x · 7^x = 14^x.
    const prime = BigInt(`0x${DH_PRIMES.ffdhe2048.replace(/\s/g, '')}`);
    same(String(((await agreeWith(2)) * (await agreeWith(7))) % prime), String(await agreeWith(14)));
  },

  async 'usages are checked when a key is made and when it is used'({ subtle }) {
    const { privateKey, publicKey } = await subtle.generateKey(P256, false, ['verify', 'sign', 'sign']);
    same([privateKey.usages, publicKey.usages], [['sign'], ['verify']]);
    await rejects(subtle.sign(P256, publicKey, MESSAGE), 'InvalidAccessError');
    await rejects(subtle.verify(P256, privateKey, MESSAGE, MESSAGE), 'InvalidAccessError');
    for (const usages of [[], ['verify'], ['sign', 'encrypt']])
      await rejects(subtle.generateKey(P256, true, usages), 'SyntaxError');
    await rejects(
      subtle.importKey('raw', await subtle.exportKey('raw', publicKey), P256, true, ['sign']),
      'SyntaxError',
    );
    await rejects(subtle.importKey('raw', MESSAGE, HMAC, true, []), 'SyntaxError');
    const wrapper = await subtle.generateKey(GCM, true, ['wrapKey', 'unwrapKey']);
    await rejects(
      subtle.decrypt(GCM, wrapper, await subtle.wrapKey('raw', wrapper, wrapper, GCM)),
      'InvalidAccessError',
    );
    const seed = await subtle.importKey('raw', MESSAGE, 'HKDF', false, ['deriveKey']);
    await rejects(subtle.deriveBits(HKDF, seed, 128), 'InvalidAccessError');
  },

  async 'a key that is not extractable is neither exported nor wrapped'({ subtle }) {
    const { privateKey, publicKey } = await subtle.generateKey(P256, false, ['sign']);
    const wrapper = await subtle.generateKey(GCM, false, ['wrapKey']);
    same([privateKey.extractable, publicKey.extractable], [false, true]);
    for (const format of ['pkcs8', 'jwk']) {
      await rejects(subtle.exportKey(format, privateKey), 'InvalidAccessError');
      await rejects(subtle.wrapKey(format, privateKey, wrapper, GCM), 'InvalidAccessError');
    }
    await rejects(subtle.exportKey('pkcs8', publicKey), 'InvalidAccessError');
    await rejects(subtle.importKey('raw', MESSAGE, 'PBKDF2', true, ['deriveBits']), 'SyntaxError');
  },

  async 'changing a key object or an exported copy changes nothing'({ subtle }) {
    const key = await subtle.importKey('raw', MESSAGE, HMAC, true, ['verify']);
    key.usages.push('sign');
    key.algorithm.hash.name = 'SHA-1';
    new Uint8Array(await subtle.exportKey('raw', key)).fill(0);
    same(Reflect.set(key, 'extractable', false), false);
    await rejects(subtle.sign('HMAC', key, MESSAGE), 'InvalidAccessError');
    same([(await subtle.exportKey('jwk', key)).alg, await subtle.exportKey('raw', key)], ['HS256', MESSAGE]);
  },

  async "an operation under another name than the key's is an InvalidAccessError"({ subtle }) {
    const { privateKey } = await subtle.generateKey(RSA, false, ['sign']);
    await rejects(subtle.sign({ name: 'RSA-PSS', saltLength: 32 }, privateKey, MESSAGE), 'InvalidAccessError');
    const key = await subtle.generateKey(GCM, false, ['encrypt']);
    await rejects(subtle.encrypt({ name: 'AES-CBC', iv: new Uint8Array(16) }, key, MESSAGE), 'InvalidAccessError');
    const pair = (namedCurve) => subtle.generateKey({ name: 'ECDH', namedCurve }, false, ['deriveBits']);
    const own = await pair('P-256');
    const signing = await subtle.generateKey(P256, false, ['sign']);
    const derive = (peer) => subtle.deriveBits({ name: 'ECDH', public: peer }, own.privateKey, 8);
    for (const peer of [(await pair('P-384')).publicKey, own.privateKey, signing.publicKey]) {
      await rejects(derive(peer), 'InvalidAccessError');
    }
    await rejects(derive({}), 'TypeError');
  },

  async 'the hash belongs to an RSA or HMAC key, not to the call'({ subtle }) {
    for (const algorithm of [RSA, HMAC]) {
      const made = await subtle.generateKey(algorithm, false, ['sign']);
      const sign = (params) => subtle.sign(params, made.privateKey ?? made, MESSAGE);
      same(await sign({ name: algorithm.name, hash: 'SHA-512' }), await sign(algorithm.name));
    }
  },

  async 'HMAC takes a length'({ subtle }) {
    const made = await subtle.generateKey({ ...HMAC, length: 100 }, true, ['sign']);
    same([made.algorithm.length, (await subtle.exportKey('raw', made)).byteLength], [100, 13]);
    const read = (secret, length) => subtle.importKey('raw', bytes(secret), { ...HMAC, length }, true, ['sign']);
    same(
      await subtle.sign('HMAC', await read('ffff', 12), MESSAGE),
      await subtle.sign('HMAC', await read('fff0'), MESSAGE),
    );
    for (const [secret, length] of [['ffff', 8], ['ffff', 17], ['ffff', 0], ['']])
      await rejects(read(secret, length), 'DataError');
    await rejects(subtle.generateKey({ ...HMAC, length: 0 }, true, ['sign']), 'OperationError');
  },

  async 'deriveKey derives as many bits as the new key needs'({ subtle }) {
    const seed = await subtle.importKey('raw', bytes(''), 'HKDF', false, ['deriveKey', 'deriveBits']);
    for (const [type, usage, bits] of [
      [GCM, 'encrypt', 128],
      [{ name: 'HMAC', hash: 'SHA-384' }, 'sign', 1024],
    ]) {
      const key = await subtle.deriveKey(HKDF, seed, type, true, [usage]);
      same(await subtle.exportKey('raw', key), await subtle.deriveBits(HKDF, seed, bits));
    }
    const { privateKey, publicKey } = await subtle.generateKey('X25519', false, ['deriveKey']);
    const next = await subtle.deriveKey({ name: 'X25519', public: publicKey }, privateKey, 'HKDF', false, [
      'deriveBits',
    ]);
    same((await subtle.deriveBits({ ...HKDF, info: new Uint8Array(2000) }, next, 64)).byteLength, 8);
    same(await subtle.deriveBits(HKDF, seed, 0), '');
    for (const length of [null, 7, 255 * 256 + 8])
      await rejects(subtle.deriveBits(HKDF, seed, length), 'OperationError');
  },

  async 'impossible parameters and forged data are an OperationError'({ subtle }) {
    const key = await subtle.generateKey(GCM, false, ['encrypt', 'decrypt']);
    const params = { ...GCM, additionalData: MESSAGE, tagLength: 96 };
    const sealed = await subtle.encrypt(params, key, MESSAGE);
    same([sealed.byteLength, await subtle.decrypt(params, key, sealed)], [MESSAGE.length + 12, MESSAGE]);
    const pss = await subtle.generateKey({ ...RSA, name: 'RSA-PSS' }, false, ['sign']);
    const failing = [
      () => subtle.decrypt(params, key, flipped(sealed)),
      () => subtle.decrypt({ ...params, additionalData: undefined }, key, sealed),
      () => subtle.decrypt(params, key, sealed.slice(0, 5)),
      () => subtle.encrypt({ ...GCM, tagLength: 40 }, key, MESSAGE),
      () => subtle.generateKey({ ...GCM, length: 100 }, false, ['encrypt']),
      () => subtle.generateKey({ ...RSA, publicExponent: Uint8Array.of(2) }, false, ['sign']),
      () => subtle.sign({ name: 'RSA-PSS', saltLength: 95 }, pss.privateKey, MESSAGE),
      () => subtle.sign({ name: 'RSA-PSS', saltLength: 2 ** 32 - 1 }, pss.privateKey, MESSAGE),
    ];
    for (const call of failing) await rejects(call(), 'OperationError');
  },

  async 'data is read at the call, from any kind of view, and results are ArrayBuffers'({ subtle }) {
    const key = await subtle.generateKey(HMAC, false, ['sign']);
    for (const call of [
      (data) => subtle.sign('HMAC', key, data),
      ...['SHA-256', 'SHA3-256'].map((hash) => (data) => subtle.digest(hash, data)),
    ]) {
      const memory = Uint8Array.of(9, 9, ...MESSAGE, 9);
      const pending = call(new DataView(memory.buffer, 2, MESSAGE.length));
      memory.fill(0);
      same(await pending, await call(MESSAGE.slice().buffer));
      same((await pending) instanceof ArrayBuffer, true);
    }
  },

  async 'random values and UUIDs follow the standard'({ crypto }) {
    const array = new Uint32Array(8);
    same([crypto.getRandomValues(array) === array, array.some(Boolean)], [true, true]);
    const fill = async (view) => crypto.getRandomValues(view);
    await rejects(fill(new Uint8Array(65_537)), 'QuotaExceededError');
    await rejects(fill(new Float32Array(1)), 'TypeMismatchError');
    same(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(crypto.randomUUID()), true);
    same([crypto, crypto.subtle].map(String), ['[object Crypto]', '[object SubtleCrypto]']);
  },
};
