import { describe, expect, it } from 'vitest';
import { openModule } from '../../../app/keys/token/module.js';
import { login } from '../../../app/login/login.js';
import { checkLoginRequest } from '../../../app/login/token.js';
import { days, makeCa } from '../../support/pki.js';
import { identityOf } from '../../support/signing.js';
import { createSoftHsm, hasSoftHsm } from '../../support/softhsm.js';
import { FOR_LOGIN, opensslVerdict, REQUEST } from './support.js';

const ca = makeCa();

it.each([
  ['rsa', 'RS256'],
  ['rsa-pss', 'PS256'],
  ['P-256', 'ES256'],
  ['P-384', 'ES384'],
  ['P-521', 'ES512'],
  ['brainpoolP256r1', 'ES256'],
])('makes a token with a %s key that OpenSSL accepts, for its origin and nonce only', async (key, algorithm) => {
  const holder = ca.issue({ key, ...FOR_LOGIN });
  const request = { origin: 'https://xn--mnchen-3ya.example:8443', nonce: 'ü'.repeat(44) };
  const token = await login(await identityOf(holder), request);
  expect(token).toMatchObject({
    algorithm,
    format: 'web-eid:1.0',
    unverifiedCertificate: Buffer.from(holder.der).toString('base64'),
  });
  expect(URL.canParse(token.appVersion)).toBe(true);
  expect(opensslVerdict(token, request)).toBe('Verified OK');
  expect(opensslVerdict(token, { ...request, origin: REQUEST.origin })).toBe('Verification failure');
  expect(opensslVerdict(token, { ...request, nonce: REQUEST.nonce })).toBe('Verification failure');
});

it.each([
  [{ origin: 'http://service.example' }, 'ERR_LOGIN_ORIGIN_NOT_HTTPS'],
  [{ origin: 'http://localhost' }, 'ERR_LOGIN_ORIGIN_NOT_HTTPS'],
  [{ origin: 'service.example' }, 'ERR_LOGIN_ORIGIN_NOT_HTTPS'],
  [{ origin: '' }, 'ERR_LOGIN_ORIGIN_NOT_HTTPS'],
  [{ origin: 'https://service.example/' }, 'ERR_LOGIN_ORIGIN_INVALID'],
  [{ origin: 'https://service.example/login' }, 'ERR_LOGIN_ORIGIN_INVALID'],
  [{ origin: 'https://bank.example@other.example' }, 'ERR_LOGIN_ORIGIN_INVALID'],
  [{ origin: 'https://b\u0430nk.example' }, 'ERR_LOGIN_ORIGIN_INVALID'],
  [{ origin: 'https://bank.example\n' }, 'ERR_LOGIN_ORIGIN_INVALID'],
  [{ origin: `https://${'a.'.repeat(121)}example` }, 'ERR_LOGIN_ORIGIN_INVALID'],
  [{ nonce: 'n'.repeat(43) }, 'ERR_LOGIN_NONCE_TOO_SHORT'],
  [{ nonce: 'n'.repeat(129) }, 'ERR_LOGIN_NONCE_TOO_LONG'],
])('refuses the request %j', async (change, code) => {
  await expect(login(await identityOf(ca.issue(FOR_LOGIN)), { ...REQUEST, ...change })).rejects.toMatchObject({ code });
});

it.each(['https://a.example:443', 'https://127.0.0.1:8443', 'https://[::1]'])('takes the origin %s', (origin) => {
  expect(() => checkLoginRequest({ origin, nonce: 'n'.repeat(128) })).not.toThrow();
});

it.each([
  [{ keyUsage: ['nonRepudiation'] }, 'ERR_CERTIFICATE_NOT_FOR_AUTHENTICATION'],
  [{ extendedKeyUsage: ['emailProtection'] }, 'ERR_CERTIFICATE_NOT_FOR_AUTHENTICATION'],
  [{ notAfter: days(-1) }, 'ERR_CERTIFICATE_EXPIRED'],
  [{ notBefore: days(1) }, 'ERR_CERTIFICATE_NOT_YET_VALID'],
  [{ key: 'ed25519' }, 'ERR_LOGIN_KEY_UNFIT'],
])('refuses the certificate %j', async (change, code) => {
  await expect(login(await identityOf(ca.issue({ ...FOR_LOGIN, ...change })), REQUEST)).rejects.toMatchObject({ code });
});

describe.skipIf(!hasSoftHsm())('with a card', () => {
  it("gives no token when the card's key is not the certificate's", async () => {
    const hsm = createSoftHsm();
    hsm.addToken({ keys: [{ holder: ca.issue(FOR_LOGIN), keyOf: ca.issue() }] });
    const module = await openModule(hsm.module);
    const identity = await (await module.identities())[0].unlock('1234');
    await expect(login(identity, REQUEST)).rejects.toMatchObject({ code: 'ERR_KEY_MISMATCH' });
    await module.close();
  });
});
