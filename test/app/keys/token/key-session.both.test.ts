import { constants, createHmac, createPublicKey, publicEncrypt } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openModule } from '../../../../app/keys/token/module.js';
import { createCrypto, crypto } from '../../../../app/webcrypto/crypto.js';
import { createSoftHsm, hasSoftHsm } from '../../../support/softhsm.js';

const { subtle } = crypto;
const data = Buffer.from('data');
const rsa = { modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1) };
const HMAC_KEY = Buffer.alloc(64, 7);

describe.skipIf(!hasSoftHsm())('keys on a token, through the provider', () => {
  let module, session;

  beforeAll(async () => {
    const hsm = createSoftHsm();
    hsm.addToken({ secrets: { shared: HMAC_KEY, 'verify only': { VALUE: HMAC_KEY, SIGN: false, VERIFY: true } } });
    module = await openModule(hsm.module);
    session = await module.openSession({ pin: '1234' });
  });
  afterAll(() => module.close());

  it.each([
    [{ name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-384', ...rsa }],
    [{ name: 'RSASSA-PKCS1-v1_5', hash: 'SHA3-256', ...rsa }],
    [{ name: 'rsa-pss', hash: 'SHA-256', saltLength: 20, ...rsa }],
    [{ name: 'ECDSA', hash: 'SHA-512', namedCurve: 'P-256' }],
    [{ name: 'ECDSA', hash: 'SHA-256', namedCurve: 'P-521' }],
    [{ name: 'ECDSA', hash: 'SHA-384', namedCurve: 'brainpoolP384r1' }],
    [{ name: 'Ed25519' }],
    [{ name: 'Ed448' }],
  ])('generates a pair and signs: %j', async (algorithm) => {
    const { privateKey, publicKey } = await session.generateKey(algorithm);
    expect(privateKey).toMatchObject({ type: 'private', extractable: false, usages: ['sign'] });
    expect(privateKey.algorithm).toEqual(publicKey.algorithm);
    const signature = await subtle.sign(algorithm, privateKey, data);
    expect(await subtle.verify(algorithm, publicKey, signature, data)).toBe(true);
    await expect(subtle.exportKey('pkcs8', privateKey)).rejects.toMatchObject({ name: 'InvalidAccessError' });
  });

  it.each(['SHA-1', 'SHA-224', 'SHA-256', 'SHA-384', 'SHA-512'])("gives OpenSSL's HMAC with %s", async (hash) => {
    const key = await session.getKey('shared', { name: 'HMAC', hash });
    const expected = createHmac(hash.replace('-', ''), HMAC_KEY).update(data).digest();
    expect(key.algorithm).toEqual({ name: 'HMAC', hash: { name: hash }, length: 512 });
    expect(Buffer.from(await subtle.sign('HMAC', key, data))).toEqual(expected);
    expect(await subtle.verify('HMAC', key, expected, data)).toBe(true);
    expect(await subtle.verify('HMAC', key, expected.subarray(1), data)).toBe(false);
  });

  it('verifies with an HMAC key that may not sign', async () => {
    const key = await session.getKey('verify only', { name: 'HMAC', hash: 'SHA-256' });
    const tag = createHmac('sha256', HMAC_KEY).update(data).digest();
    const tags = [tag, Buffer.alloc(32), tag.subarray(1), Buffer.alloc(0), tag];
    const verdicts = await Promise.all(tags.map((each) => subtle.verify('HMAC', key, each, data)));
    expect(verdicts).toEqual([true, false, false, false, true]);
  });

  it('decrypts, with one answer for a bad ciphertext', async () => {
    // SoftHSM offers OAEP with SHA-1 only.
    const oaep = { name: 'RSA-OAEP', hash: 'SHA-1', ...rsa };
    const { privateKey, publicKey } = await session.generateKey(oaep, { label: 'inbox' });
    const key = createPublicKey({ key: await subtle.exportKey('jwk', publicKey), format: 'jwk' });
    await expect(subtle.decrypt(oaep, privateKey, Buffer.alloc(128, 1))).rejects.toMatchObject({
      name: 'OperationError',
    });
    await expect(subtle.decrypt(oaep, privateKey, data)).rejects.toMatchObject({ name: 'OperationError' });
    expect(Buffer.from(await subtle.decrypt(oaep, privateKey, publicEncrypt(key, data)))).toEqual(data);

    const sha256 = await session.getKey('inbox', { ...oaep, hash: 'SHA-256' });
    const forSha256 = publicEncrypt({ key, oaepHash: 'sha256' }, data);
    await expect(subtle.decrypt(oaep, sha256, forSha256)).rejects.toMatchObject({ code: 'ERR_TOKEN_UNSUPPORTED' });

    const name = 'RSAES-PKCS1-v1_5';
    const [old, padded] = [
      await session.getKey('inbox', { name }),
      publicEncrypt({ key, padding: constants.RSA_PKCS1_PADDING }, data),
    ];
    await expect(subtle.decrypt(name, old, padded)).rejects.toMatchObject({ name: 'NotSupportedError' });
    expect(Buffer.from(await createCrypto({ enable: [name] }).subtle.decrypt(name, old, padded))).toEqual(data);
  });

  it('keeps a labelled key for later sessions, and never makes a second one of that name', async () => {
    const hmac = { name: 'HMAC', hash: 'SHA-256', length: 256 };
    const first = await module.openSession({ pin: '1234' });
    const key = await first.generateKey(hmac, { label: 'kept' });
    const tag = await subtle.sign(hmac, key, data);
    await first.close();
    await expect(subtle.sign(hmac, key, data)).rejects.toMatchObject({ code: 'ERR_TOKEN_LOGGED_OUT' });
    expect(await subtle.verify(hmac, await session.getKey('kept', hmac), tag, data)).toBe(true);
    await expect(session.generateKey(hmac, { label: 'kept' })).rejects.toMatchObject({ code: 'ERR_TOKEN_KEY_EXISTS' });
    await expect(session.getKey('other', hmac)).rejects.toMatchObject({ code: 'ERR_TOKEN_KEY_NOT_FOUND' });
  });

  it('refuses a key for another algorithm or use', async () => {
    await session.generateKey({ name: 'Ed25519' }, { label: 'edwards' });
    expect((await session.getKey('edwards', { name: 'Ed25519' })).algorithm).toEqual({ name: 'Ed25519' });
    await expect(session.getKey('edwards', { name: 'Ed448' })).rejects.toMatchObject({ name: 'InvalidAccessError' });
    await expect(session.generateKey({ name: 'AES-GCM' })).rejects.toMatchObject({ name: 'NotSupportedError' });
  });
});
