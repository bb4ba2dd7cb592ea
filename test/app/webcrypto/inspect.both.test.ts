import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { crypto } from '../../../app/webcrypto/crypto.js';

it('prints a key as its description, never its material', async () => {
  const secret = new Uint8Array(16).fill(0xab);
  const key = await crypto.subtle.importKey('raw', secret, { name: 'HMAC', hash: 'SHA-256' }, true, ['verify']);
  expect(inspect(key, { breakLength: Infinity })).toBe(
    "CryptoKey { type: 'secret', extractable: true, algorithm: { name: 'HMAC', hash: { name: 'SHA-256' }, length: 128 }, usages: [ 'verify' ] }",
  );
  expect(inspect({ pair: { key } }, { depth: 1 })).toBe('{ pair: { key: [CryptoKey] } }');
  expect(key).toBeInstanceOf(CryptoKey);
});
