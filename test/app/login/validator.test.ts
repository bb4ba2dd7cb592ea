import { constants, sign } from 'node:crypto';
import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { createChallengeStore } from '../../../app/login/challenges.js';
import { ESTONIAN_MOBILE_ID_POLICIES } from '../../../app/login/certificate.js';
import { createTokenValidator } from '../../../app/login/validator.js';
import { startServers } from '../../support/openssl-servers.js';
import { days, makeCa } from '../../support/pki.js';
import { FOR_LOGIN, messageOf, REQUEST } from './support.js';

const { origin } = REQUEST;
const challenges = createChallengeStore();
let servers, validator;

beforeAll(async () => {
  servers = await startServers();
  validator = await createTokenValidator({ origin, trust: [servers.ca.certificateFile()], challenges });
});
beforeEach(() => servers.reset());
afterAll(() => servers.stop());

const issue = (options = {}) => servers.ca.issue({ ...FOR_LOGIN, ...options });

/** A token as another client makes it, which unlike ours signs with any certificate. */
async function tokenOf(holder, { algorithm = 'ES256', ...request } = {}) {
  const hash = `sha${algorithm.slice(2)}`;
  const message = messageOf(hash, { origin, nonce: await challenges.issue('session'), ...request });
  const pss = algorithm.startsWith('PS') && { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: -1 };
  const signature = sign(hash, message, { key: holder.privateKey, dsaEncoding: 'ieee-p1363', ...pss });
  const base64 = (bytes) => Buffer.from(bytes).toString('base64');
  return { unverifiedCertificate: base64(holder.der), algorithm, signature: base64(signature), format: 'web-eid:1.0' };
}

const outcome = (token, session = 'session') =>
  validator.validate(token, session).then(
    () => 'accepted',
    ({ code }) => code,
  );

it('gives the name and identifier, asking OCSP at each login', async () => {
  const holder = issue({
    subject: { CN: 'SIGNER,EXAMPLE,490', SN: 'Signer', givenName: 'Example', serialNumber: 'PNOEE-490' },
  });
  expect(await validator.validate(JSON.stringify(await tokenOf(holder)), 'session')).toMatchObject({
    name: 'Example Signer',
    identifier: 'PNOEE-490',
    certificate: { fingerprint: holder.certificate.fingerprint },
  });
  servers.ca.revoke(holder);
  expect(await outcome(await tokenOf(holder))).toBe('ERR_CERTIFICATE_REVOKED');
  expect(servers.requests.ocsp).toBe(2);
});

it('refuses the policies that the service names, before it asks OCSP, and none by default', async () => {
  const options = { origin, trust: [servers.ca.certificateFile()], challenges };
  const strict = await createTokenValidator({ ...options, disallowedPolicies: ESTONIAN_MOBILE_ID_POLICIES });
  const phone = issue({ policies: ['0.4.0.2042.1.2', '1.3.6.1.4.1.10015.1.3.2'] });
  await expect(strict.validate(await tokenOf(phone), 'session')).rejects.toMatchObject({
    code: 'ERR_CERTIFICATE_POLICY_DISALLOWED',
    details: { policy: '1.3.6.1.4.1.10015.1.3.2' },
  });
  expect(servers.requests.ocsp).toBe(0);
  const card = issue({ name: 'Card holder', policies: ['1.3.6.1.4.1.10015.1.30'] });
  expect((await strict.validate(await tokenOf(card), 'session')).name).toBe('Card holder');
  expect(await outcome(await tokenOf(phone))).toBe('accepted');
  for (const disallowedPolicies of [['Mobile-ID'], ['1.3.06'], '1.3.6']) {
    await expect(createTokenValidator({ ...options, disallowedPolicies })).rejects.toMatchObject({ code: 'ERR_USAGE' });
  }
});

it('refuses a suspended certificate as revoked', async () => {
  const holder = issue();
  servers.ca.revoke(holder, { reason: 'certificateHold' });
  expect(await outcome(await tokenOf(holder))).toBe('ERR_CERTIFICATE_REVOKED');
});

it('accepts all nine algorithms', async () => {
  const holders = { E: issue({ key: 'P-384' }), P: issue({ key: 'rsa' }) };
  for (const algorithm of ['ES', 'PS', 'RS'].flatMap((family) => [256, 384, 512].map((bits) => family + bits))) {
    expect(await outcome(await tokenOf(holders[algorithm[0]] ?? holders.P, { algorithm })), algorithm).toBe('accepted');
  }
});

it('lets one of two uses of a token in, and none in another session', async () => {
  const token = await tokenOf(issue());
  await challenges.issue('other');
  expect(await outcome(token, 'other')).toBe('ERR_LOGIN_SIGNATURE_INVALID');
  expect(await outcome(token, 'stranger')).toBe('ERR_LOGIN_NONCE_UNKNOWN');
  expect(await Promise.all([outcome(token), outcome(token)])).toEqual(['accepted', 'ERR_LOGIN_NONCE_REPLAYED']);
});

it("refuses another origin's token without asking any server", async () => {
  expect(await outcome(await tokenOf(issue(), { origin: 'https://service.example:8443' }))).toBe(
    'ERR_LOGIN_SIGNATURE_INVALID',
  );
  expect(servers.requests.ocsp).toBe(0);
});

it.each([
  [{ notAfter: days(-1) }, 'ERR_CERTIFICATE_EXPIRED'],
  [{ notBefore: days(1) }, 'ERR_CERTIFICATE_NOT_YET_VALID'],
  [{ keyUsage: ['nonRepudiation'] }, 'ERR_CERTIFICATE_NOT_FOR_AUTHENTICATION'],
  [{ keyUsage: null }, 'ERR_CERTIFICATE_NOT_FOR_AUTHENTICATION'],
  [{ extendedKeyUsage: ['serverAuth'] }, 'ERR_CERTIFICATE_NOT_FOR_AUTHENTICATION'],
  [{ extendedKeyUsage: undefined }, 'accepted'],
  [{ key: 'rsa-1024' }, 'ERR_LOGIN_KEY_UNFIT'],
  [{ hash: 'sha1' }, 'ERR_CERTIFICATE_INVALID'],
  [{ ocspUrl: null }, 'accepted'],
  [{ ocspUrl: null, crlUrl: null }, 'ERR_REVOCATION_UNAVAILABLE'],
])('judges the certificate %j: %s', async (options, expected) => {
  expect(await outcome(await tokenOf(issue(options)))).toBe(expected);
});

it("refuses a CA that only has the trusted one's name, and contacts none of the addresses in its certificate", async () => {
  const impostor = makeCa({ subject: servers.ca.certificate.subject.der });
  expect(await outcome(await tokenOf(impostor.issue({ ...FOR_LOGIN, ...servers.ca.urls })))).toBe(
    'ERR_CERTIFICATE_UNTRUSTED',
  );
  expect(servers.requests).toMatchObject({ ocsp: 0, crl: 0 });
});

it.each(['unknown', 'stale', 'unreachable', 'garbage'])(
  'refuses when OCSP is %s, even after a good answer',
  async (mode) => {
    const holder = issue({ crlUrl: null });
    expect(await outcome(await tokenOf(holder))).toBe('accepted');
    servers.modes.ocsp = mode;
    expect(await outcome(await tokenOf(holder))).toBe('ERR_REVOCATION_UNAVAILABLE');
  },
);

it.each([
  { format: 'web-eid:2.0' },
  { format: undefined },
  { algorithm: 'none' },
  { algorithm: 'HS256' },
  { algorithm: ['ES256'] },
  { signature: '' },
  { signature: 'A'.repeat(40_000) },
  { unverifiedCertificate: 'AAAA' },
])('refuses a malformed token (%#)', async (change) => {
  expect(await outcome({ ...(await tokenOf(issue())), ...change })).toBe('ERR_LOGIN_TOKEN_MALFORMED');
});

it('refuses any other value as malformed', async () => {
  const refused = fc.asyncProperty(fc.oneof(fc.anything(), fc.json()), async (token) => {
    await challenges.issue('session');
    expect(await outcome(token)).toBe('ERR_LOGIN_TOKEN_MALFORMED');
  });
  await fc.assert(refused, { seed: 7 });
});

it('accepts no change to the signature or the certificate', async () => {
  const holder = issue();
  const changes = [fc.constantFrom('signature', 'unverifiedCertificate'), fc.nat(), fc.integer({ min: 1, max: 255 })];
  const refused = fc.asyncProperty(...changes, async (field, position, mask) => {
    const token = await tokenOf(holder);
    const bytes = Buffer.from(token[field], 'base64');
    bytes[position % bytes.length] ^= mask;
    expect(await outcome({ ...token, [field]: bytes.toString('base64') })).toMatch(
      /^ERR_(LOGIN|CERTIFICATE|UNSUPPORTED)_/,
    );
  });
  await fc.assert(refused, { seed: 7, numRuns: 200 });
});

it('refuses a set-up that could not work', async () => {
  const trust = [servers.ca.certificateFile()];
  await expect(createTokenValidator({ origin: 'http://a.example', trust, challenges })).rejects.toMatchObject({
    code: 'ERR_LOGIN_ORIGIN_NOT_HTTPS',
  });
  await expect(createTokenValidator({ origin, trust: [], challenges })).rejects.toMatchObject({ code: 'ERR_USAGE' });
});

it('refuses a status that is older than the service allows', async () => {
  const trust = [servers.ca.certificateFile()];
  const strict = await createTokenValidator({ origin, trust, challenges, maxStatusAgeMs: 0 });
  await expect(strict.validate(await tokenOf(issue()), 'session')).rejects.toMatchObject({
    code: 'ERR_REVOCATION_UNAVAILABLE',
  });
});
