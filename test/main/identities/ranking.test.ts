import { expect, test } from 'vitest';
import { bestForLogin, bestForSigning } from '../../../main/identities/candidate.js';

const identity = (id, source, usage, more = {}) => ({
  view: { id, source, certificate: { keyUsage: [usage] }, unfit: null, missing: false, ...more },
});

const ALL = [
  identity('demo', 'demo', 'nonRepudiation'),
  identity('missing file', 'pkcs12', 'nonRepudiation', { missing: true }),
  identity('card login', 'token', 'digitalSignature'),
  identity('expired card', 'token', 'nonRepudiation', { unfit: { code: 'ERR_CERTIFICATE_EXPIRED' } }),
  identity('file', 'pkcs12', 'nonRepudiation'),
  identity('card', 'token', 'nonRepudiation'),
];

test("a card's expired signing key still comes before its login key", () => {
  expect(bestForSigning(ALL).map(({ view }) => view.id)).toEqual([
    'card',
    'file',
    'expired card',
    'card login',
    'demo',
    'missing file',
  ]);
});

test("a login prefers the card's authentication key", () => expect(bestForLogin(ALL)[0].view.id).toBe('card login'));
