import { describe, expect, it } from 'vitest';
import { EXTENSION } from '../../../app/pki/oids.js';
import { validateCertificate } from '../../../app/pki/validate.js';
import { der, explicit, extension, integer, NULL, sequence, text } from '../../support/der.js';
import { contextOf, days, makeCa, selfSigned } from '../../support/pki.js';
import { saying } from '../../support/saying.js';

const root = makeCa();
const ca = root.issueCa();
const leaf = ca.issue();
const crls = [root.crl(), ca.crl()];

const validate = (holder, context, options?) =>
  validateCertificate(holder.certificate, contextOf({ crls, ...context }), options);
const codeOf = async (...args) => (await validate(...args)).problems[0]?.code;

describe('anchors', () => {
  it('may be a root, an intermediate or the leaf', async () => {
    for (const [length, anchor] of [leaf, ca, root].entries()) {
      const { problems, chain } = await validate(leaf, { anchors: [anchor], certificates: [root, ca] });
      expect([problems, chain.length]).toEqual([[], length + 1]);
    }
  });

  it('are never taken from the evidence, or by name alone', async () => {
    const { problems, chain } = await validate(leaf, { anchors: [makeCa()], certificates: [ca, root] });
    expect(problems).toMatchObject([{ code: 'NO_CERTIFICATE_CHAIN_FOUND', reason: saying('Test Root CA') }]);
    expect(chain).toHaveLength(3);
  });

  it("do not make a trusted person an authority, or outlive the person's dates", async () => {
    const person = selfSigned({ name: 'Person', keyUsage: null });
    expect(await codeOf(person.issue(), { anchors: [person], crls: [person.crl()] })).toBe('CHAIN_CONSTRAINTS_FAILURE');
    expect(await codeOf(person, { anchors: [person], at: days(400) })).toBe('OUT_OF_BOUNDS_NO_POE');
  });

  it('count only while a trusted list approves them', async () => {
    const anchor = { certificate: ca.certificate, origin: 'trusted-list', trustedAt: (time) => time < days(-5) };
    const context = {
      ...contextOf({ crls }),
      anchors: { bySubject: (name) => (name.equals(ca.certificate.subject) ? [anchor] : []) },
    };
    expect((await validateCertificate(leaf.certificate, context)).problems[0].reason).toEqual(saying('not approved'));
    expect((await validateCertificate(leaf.certificate, context, { provenAt: days(-10) })).problems).toEqual([]);
  });
});

describe('path building', () => {
  it('passes over an expired, a revoked and a foreign copy of the issuer', async () => {
    const copies = [
      root.issueCa({ key: ca.key, notAfter: days(-1) }),
      root.issueCa({ key: ca.key }),
      makeCa().issueCa({ key: ca.key }),
    ];
    root.revoke(copies[1]);
    const context = { anchors: [root], crls: [root.crl(), ca.crl()] };
    expect(await codeOf(leaf, { ...context, certificates: copies })).toBe('OUT_OF_BOUNDS_NO_POE');
    expect(await codeOf(leaf, { ...context, certificates: [...copies, ca] })).toBeUndefined();
  });

  it('ends in a maze of cross-certificates, and still finds a short way out', async () => {
    const maze = [ca, ...Array.from({ length: 11 }, (_, index) => makeCa({ name: `Maze ${index}` }))];
    const certificates = maze.flatMap((from) =>
      maze.map((to) => from.issueCa({ key: to.key, subject: to.certificate.subject.der })),
    );
    expect((await validate(leaf, { anchors: [root], certificates })).problems[0].reason).toEqual(saying('too many'));
    expect(await codeOf(leaf, { anchors: [root], certificates: [...certificates, ca] })).toBeUndefined();
  });

  describe('longer than the limit', () => {
    const tower = [root];
    while (tower.length < 16) tower.push(tower.at(-1).issueCa({ name: `Level ${tower.length}` }));
    const under = (anchor) => ({ anchors: [anchor], certificates: tower, crls: tower.map((each) => each.crl()) });

    it('is an error from the 17th certificate on', async () => {
      expect(await codeOf(tower[14].issue(), under(root))).toBeUndefined();
      const error = { code: 'ERR_LIMIT', details: { limit: 'pathLength' } };
      await expect(validate(tower[15].issue(), under(root))).rejects.toMatchObject(error);
    });

    it('does no harm beside a short one', async () => {
      const detour = tower[14].issueCa({ key: ca.key, subject: ca.certificate.subject.der });
      expect(await codeOf(leaf, { anchors: [root], certificates: [...tower, detour, ca] })).toBeUndefined();
    });
  });

  it('does not pass a signature that it cannot judge', async () => {
    const old = makeCa({ key: 'rsa-1024' });
    expect((await validate(old.issue({ hash: 'md5' }), { anchors: [old] })).problems[0].reason).toEqual(
      saying('unsupported'),
    );
  });

  it('fetches missing issuers, and asks about revocation only under an anchor', async () => {
    const asked = [];
    const refuse = async (url) => Promise.reject(new Error(String(asked.push(url))));
    const fetcher = { ocsp: refuse, crl: refuse, issuers: async (url) => (asked.push(url), [ca.certificate]) };
    const signer = ca.issue({
      issuerUrl: 'http://ca.test/cer',
      ocspUrl: 'http://ca.test/ocsp',
      crlUrl: 'http://ca.test/crl',
    });
    expect(await codeOf(signer, { anchors: [root], fetcher })).toBeUndefined();
    expect(await codeOf(signer, { anchors: [], crls: [], fetcher })).toBe('NO_CERTIFICATE_CHAIN_FOUND');
    expect(asked).toEqual(['http://ca.test/cer', 'http://ca.test/cer']);
  });
});

describe('constraints', () => {
  const ip = (...bytes) => der(0x87, Buffer.from(bytes));
  const other = explicit(0, NULL);

  it.each([
    ['an address inside', 0, ip(192, 0, 2, 0, 255, 255, 255, 0), ip(192, 0, 2, 7), true],
    ['an address outside', 0, ip(192, 0, 2, 0, 255, 255, 255, 0), ip(192, 0, 3, 7), false],
    ['an excluded host with a final dot', 1, text(0x82, 'a.test'), text(0x82, 'www.A.test.'), false],
    ['a URI with no host', 1, text(0x86, '.a.test'), text(0x86, 'urn:x'), false],
    ['a form that cannot be compared', 1, other, other, false],
    ['a subtree with a maximum', 0, [text(0x82, 'a.test'), integer(0, 0x81)], text(0x82, 'www.a.test'), false],
    ['a subtree with a minimum', 0, [text(0x82, 'a.test'), integer(1, 0x80)], text(0x82, 'a.test'), false],
    ['a minimum of zero', 0, [text(0x82, 'a.test'), integer(0, 0x80)], text(0x82, 'a.test'), true],
    ['a form that is not constrained', 0, other, text(0x82, 'a.test'), true],
  ])('on names judge %s', async (_, list, base, altName, accepted) => {
    const issuer = makeCa({
      extensions: [extension(EXTENSION.nameConstraints, sequence(explicit(list, sequence(base))), true)],
    });
    const signer = issuer.issue({ extensions: [extension(EXTENSION.subjectAltName, sequence(altName))] });
    expect(await codeOf(signer, { anchors: [issuer], crls: [issuer.crl()] })).toBe(
      accepted ? undefined : 'CHAIN_CONSTRAINTS_FAILURE',
    );
  });

  it.each([
    ['damaged', extension(EXTENSION.extendedKeyUsage, NULL)],
    ['repeated', extension(EXTENSION.basicConstraints, sequence())],
  ])('that are %s fail the path', async (_, bad) => {
    expect(await codeOf(ca.issue({ extensions: [bad] }), { anchors: [ca] })).toBe('CERTIFICATE_CHAIN_GENERAL_FAILURE');
  });
});
