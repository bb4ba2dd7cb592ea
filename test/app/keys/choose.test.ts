import { expect, it } from 'vitest';
import { chooseIdentity, purposesOf } from '../../../app/keys/choose.js';
import { days, makeCa } from '../../support/pki.js';

const ca = makeCa();
const identity = (name, options = {}) => ({
  name,
  source: 'token',
  chain: [],
  certificate: ca.issue(options).certificate,
});

const signing = identity('Signature', { name: 'Example Signer', keyUsage: ['nonRepudiation'] });
const expired = identity('Old signature', { keyUsage: ['nonRepudiation'], notAfter: days(-1) });
const login = identity('Authentication', { keyUsage: ['digitalSignature'], extendedKeyUsage: ['clientAuth'] });
const encryption = identity('Encryption', { keyUsage: ['keyAgreement'] });
const all = [encryption, login, expired, signing];

it('takes the current non-repudiation key for signing, and the authentication key for login', () => {
  expect(chooseIdentity(all, { purpose: 'signing' })).toBe(signing);
  expect(chooseIdentity(all, { purpose: 'authentication' })).toBe(login);
  expect(chooseIdentity([encryption, login], { purpose: 'signing' })).toBe(login);
});

it("stays with an expired signing key rather than try its PIN on the card's other key", () => {
  expect(chooseIdentity([login, expired], { purpose: 'signing' })).toBe(expired);
});

it('finds a key by its name, its holder or its fingerprint, whatever it is for', () => {
  const choose = (name) => chooseIdentity(all, { name, purpose: 'signing' });
  expect([choose('encryption'), choose('EXAMPLE SIGNER'), choose(login.certificate.fingerprint.slice(0, 8))]).toEqual([
    encryption,
    signing,
    login,
  ]);
  expect(() => choose('Sig')).toThrow(/no key called "Sig".*"Encryption", "Authentication"/);
  expect(() => chooseIdentity([], { purpose: 'signing' })).toThrow(
    expect.objectContaining({ code: 'ERR_KEY_NOT_FOUND' }),
  );
});

it('asks when two keys are as good, with names that tell them apart', () => {
  const twin = identity('Signature');
  const message = expect.stringContaining(`"${twin.certificate.fingerprint.slice(0, 8)}" (Signature)`);
  expect(() => chooseIdentity([...all, twin], { purpose: 'signing' })).toThrow(
    expect.objectContaining({ code: 'ERR_KEY_AMBIGUOUS', message }),
  );
  expect(chooseIdentity([signing, { ...signing, name: 'Copy' }], { purpose: 'signing' })).toBe(signing);
});

it.each([
  [{ keyUsage: ['nonRepudiation'] }, false, ['signing']],
  [{ keyUsage: ['digitalSignature'] }, false, ['signing', 'authentication']],
  [{ keyUsage: ['digitalSignature'] }, true, ['authentication']],
  [{ keyUsage: ['digitalSignature'], extendedKeyUsage: ['clientAuth'] }, false, ['authentication']],
  [{ keyUsage: ['digitalSignature'], extendedKeyUsage: ['emailProtection'] }, true, ['signing']],
  [
    { keyUsage: ['digitalSignature', 'nonRepudiation'], extendedKeyUsage: ['clientAuth'] },
    true,
    ['signing', 'authentication'],
  ],
  [{ keyUsage: ['keyEncipherment'] }, false, []],
])('tells the purposes of %j, with a signing certificate beside it: %s', (usage, beside, purposes) => {
  const issuer = makeCa();
  const others = beside ? [issuer.issue({ keyUsage: ['nonRepudiation'] }).certificate] : [];
  expect(purposesOf(issuer.issue(usage).certificate, others)).toEqual(purposes);
});
