/** Listed timestamp and revocation services over time, time-marks, and the age of evidence. */
import { createHash } from 'node:crypto';
import { afterAll, beforeEach, describe, expect, it } from 'vitest';
import { EXTENSION } from '../../../app/pki/oids.js';
import { extension, octets, sequence } from '../../support/der.js';
import { memoryFile, temporaryFolder } from '../../support/files.js';
import { SHA256 } from '../../support/keys.js';
import { makeOcspResponse } from '../../support/ocsp.js';
import { startServers } from '../../support/openssl-servers.js';
import { days, makeCa, selfSigned } from '../../support/pki.js';
import { trustedList } from '../../support/trusted-lists.js';
import { checkOf, envelop, Forged, keyInfoOf, makeWorld, tag, verdictOf } from './forge.js';

const servers = await startServers();
beforeEach(() => servers.reset());
afterAll(() => servers.stop());

const { root, signer, tsa, issueTsa, judge } = makeWorld();
const operator = selfSigned({ name: 'Scheme operator' });
const expired = root.issue({ notBefore: days(-400), notAfter: days(-10) });
const oldCrl = () => root.crl({ thisUpdate: days(-20), nextUpdate: days(7) });
const stamped = (authority, day = -99) => new Forged(expired, { time: days(-100) }).stamp(authority, days(day));
const withdrawn = (type, day, status = 'withdrawn') => ({ type, status, from: days(day), history: [{ type }] });

/** Verifies with a list of the root and `services` as the only trust. */
function underList(forged, services, options) {
  const list = trustedList({ signer: operator, services: [{ holder: root }, ...services] });
  const trustedLists = [memoryFile('list.xml', list)];
  return judge(envelop(forged), { trust: [], trustedLists, evidence: [oldCrl()], ...options });
}

describe('a listed timestamp unit', () => {
  const type = 'TSA/QTST';

  it('is qualified while it is granted, and needs no advice', async () => {
    expect(await underList(stamped(tsa), [{ holder: tsa, type }])).toMatchObject({
      indication: 'TOTAL_PASSED',
      advice: null,
      warnings: [],
      timestamps: [{ qualified: true }],
    });
  });

  it.each([
    ['listed as another kind', [{ holder: tsa, type: 'TSA', status: 'recognisedatnationallevel' }]],
    ['listed only later', [{ holder: tsa, type, from: days(-50) }]],
    ['only issued by a listed CA', []],
  ])('is trusted but not qualified when it is %s', async (_, services) => {
    expect((await underList(stamped(tsa), services)).timestamps).toMatchObject([{ trusted: true, qualified: false }]);
  });

  const lapsed = issueTsa({ notAfter: days(-50) });
  describe.each([
    ['withdrawn', tsa, withdrawn(type, -50)],
    ['expired', lapsed, { type }],
  ])('that has since been %s', (_, holder, entry) => {
    const current = issueTsa({ name: 'Next TSA' });
    const services = [
      { holder, ...entry },
      { holder: current, type },
    ];

    it('proves a time before that, with advice until an archive timestamp is added', async () => {
      const forged = stamped(holder);
      const signature = await underList(forged, services);
      expect(signature).toMatchObject({ indication: 'TOTAL_PASSED', timestamps: [{ qualified: true }] });
      expect(signature.advice).toContain('archive timestamp');
      expect(await underList(forged.archive(current, days(-1)), services)).toMatchObject({
        advice: null,
        warnings: [],
      });
    });

    it('proves no time after that, though its CA is still listed', async () => {
      expect(await underList(stamped(holder, -30), services)).toMatchObject({
        indication: 'INDETERMINATE',
        timestamps: [{ trusted: false, qualified: false }],
      });
    });
  });

  it('proves nothing after its approval is revoked, unless an archive timestamp came first', async () => {
    const current = issueTsa({ name: 'Next TSA' });
    const services = [{ holder: tsa, ...withdrawn(type, -50, 'supervisionrevoked') }];
    const isTrusted = async (forged) => (await underList(forged, services)).timestamps[0].trusted;
    expect(await isTrusted(stamped(tsa))).toBe(false);
    expect(await isTrusted(stamped(tsa).archive(current, days(-40)))).toBe(false);
    expect(await isTrusted(stamped(tsa).archive(current, days(-60)))).toBe(true);
  });

  it.each([
    ['keyCompromise', -50, false],
    ['unspecified', -50, false],
    ['superseded', -50, true],
    ['superseded', -120, false],
  ])('that its CA revoked as %s on day %i is trusted for day -99: %s', async (reason, day, trusted) => {
    const holder = issueTsa();
    root.revoke(holder, { at: days(day), reason });
    const { timestamps } = await underList(stamped(holder), [{ holder, ...withdrawn(type, -50) }]);
    expect(timestamps).toMatchObject([{ trusted }]);
  });

  it('is looked up at its CA once it is withdrawn', async () => {
    const holder = servers.ca.issue({ extendedKeyUsage: ['timeStamping'], notBefore: days(-400) });
    servers.ca.revoke(holder, { at: days(-50), reason: 'keyCompromise' });
    const forged = stamped(holder).embed({ certificates: [servers.ca] });
    const services = [{ holder, ...withdrawn(type, -50) }];
    const { timestamps } = await underList(forged, services, { offline: false, home: temporaryFolder() });
    expect(timestamps).toMatchObject([{ trusted: false, detail: expect.stringContaining('compromised') }]);
  });
});

describe('the word of a withdrawn service', () => {
  const forTime = { name: 'Unit', extendedKeyUsage: ['timeStamping'], notBefore: days(-400) };
  const isTrusted = async (forged, services, options) =>
    (await underList(forged, services, options)).timestamps[0].trusted;

  it('does not let a withdrawn CA date its own signatures because it was listed for its CRLs too', async () => {
    const ca = makeCa({ name: 'Fallen CA', notBefore: days(-900) });
    const holder = ca.issue({ notBefore: days(-400), qc: { compliance: true, sscd: true } });
    const forged = new Forged(holder, { time: days(-100) }).stamp(ca.issue(forTime), days(-99));
    const services = ['CA/QC', 'Certstatus/CRL/QC'].map((type) => ({ holder: ca, ...withdrawn(type, -50) }));
    expect(await underList(forged, services, { evidence: [ca.crl()] })).toMatchObject({
      indication: 'INDETERMINATE',
      provenTime: null,
      qualification: { level: 'not-determined' },
    });
  });

  it('is not restored by an entry of another type', async () => {
    const services = [
      { holder: tsa, ...withdrawn('TSA/QTST', -120) },
      { holder: tsa, type: 'Certstatus/OCSP/QC' },
    ];
    expect(await isTrusted(stamped(tsa), services)).toBe(false);
  });

  it('is not restored by another certificate for the same name and key', async () => {
    const services = [{ holder: tsa, ...withdrawn('TSA/QTST', -50, 'supervisionrevoked') }];
    expect(await isTrusted(stamped(issueTsa({ key: tsa.key })), services)).toBe(false);
  });

  it('is void when the list names the CA of the units, and that CA was compromised', async () => {
    const ca = root.issueCa({ name: 'CA of the units', notBefore: days(-900) });
    const forged = stamped(ca.issue(forTime));
    const services = [{ holder: ca, ...withdrawn('TSA/QTST', -50) }];
    expect(await isTrusted(forged, services)).toBe(true);
    root.revoke(ca, { at: days(-50), reason: 'keyCompromise' });
    expect(await isTrusted(forged, services)).toBe(false);
  });

  it('still shows a revocation, if the CA appointed the responder', async () => {
    const responder = root.issue({ name: 'Responder', extendedKeyUsage: ['ocspSigning'], ocspNoCheck: true });
    const services = [{ holder: responder, ...withdrawn('Certstatus/OCSP/QC', -10) }];
    const verdict = async (answer, ...crls) => {
      const evidence = [makeOcspResponse(signer, { signer: responder, ...answer }), ...crls];
      return verdictOf(await underList(new Forged(signer), services, { evidence }));
    };
    expect(await verdict({ revokedAt: days(-5) }, oldCrl())).toBe('REVOKED_NO_POE');
    expect(await verdict({})).toBe('TRY_LATER');
  });

  describe.each([
    ['unreachable', 'warning'],
    [undefined, 'passed'],
  ])('when the servers of its CA are %s', (mode, status) => {
    async function lookupOf(forged, services, options) {
      if (mode) Object.assign(servers.modes, { ocsp: mode, crl: mode });
      const online = { offline: false, home: temporaryFolder(), ...options };
      const signature = await underList(forged.embed({ certificates: [servers.ca] }), services, online);
      return [verdictOf(signature), checkOf(signature, 'revocation-lookup').status];
    }

    it(`has the look-up as ${status} for a timestamp unit`, async () => {
      const holder = servers.ca.issue(forTime);
      const services = [{ holder, ...withdrawn('TSA/QTST', -50) }];
      expect(await lookupOf(stamped(holder), services)).toEqual(['TOTAL_PASSED', status]);
    });

    it(`has the look-up as ${status} for a responder`, async () => {
      const holder = servers.ca.issue({ name: 'Responder', extendedKeyUsage: ['ocspSigning'], notBefore: days(-400) });
      const evidence = [makeOcspResponse(expired, { signer: holder, thisUpdate: days(-98) })];
      const services = [{ holder, ...withdrawn('Certstatus/OCSP/QC', -50) }];
      expect(await lookupOf(stamped(tsa), services, { evidence })).toEqual(['TOTAL_PASSED', status]);
    });
  });
});

it('does not know what is qualified without a list', async () => {
  expect(await judge(envelop(stamped(tsa)), { evidence: [oldCrl()] })).toMatchObject({
    qualification: { level: 'advanced', known: false },
    timestamps: [{ trusted: true, qualified: null }],
  });
});

it('advises an archive timestamp when an unlisted authority is about to expire', async () => {
  const signature = await judge(envelop(stamped(issueTsa({ notAfter: days(30) }))), { evidence: [oldCrl()] });
  expect(signature).toMatchObject({ indication: 'TOTAL_PASSED', advice: expect.stringContaining('archive') });
});

describe('a time-mark', () => {
  const type = 'Certstatus/OCSP/QC';
  const issueResponder = (policies) =>
    root.issue({ name: 'Responder', notBefore: days(-400), extendedKeyUsage: ['ocspSigning'], policies });
  const marker = issueResponder(['1.3.6.1.4.1.10015.4.1.2']);
  const ordinary = issueResponder(['1.2.3']);
  const policyOf = (oid) =>
    tag(
      'SignaturePolicyIdentifier',
      '',
      tag('SignaturePolicyId', '', tag('SigPolicyId', '', tag('Identifier', '', `urn:oid:${oid}`))),
    );

  function marked({ policy = '1.3.6.1.4.1.10015.1000.3.2.1', about = expired, over = undefined, ...answer } = {}) {
    const forged = new Forged(expired, { time: days(-100), statements: policyOf(policy) });
    const value = over ?? Buffer.from(/>([^<]+)</.exec(forged.value)[1], 'base64');
    const nonce = sequence(SHA256, octets(createHash('sha256').update(value).digest()));
    const options = { signer: marker, thisUpdate: days(-99), extensions: [extension(EXTENSION.ocspNonce, nonce)] };
    return forged.embed({ responses: [makeOcspResponse(about, { ...options, ...answer })] });
  }
  const listed = [marker, ordinary].map((holder) => ({ holder, type }));

  it('proves the time', async () => {
    const signature = await underList(marked(), listed, { evidence: [] });
    expect(signature).toMatchObject({ indication: 'TOTAL_PASSED', timestamps: [], warnings: [] });
    expect(signature.timeMark).toMatchObject({ time: signature.provenTime, trusted: true, qualified: false });
  });

  it.each([
    ['from an ordinary listed responder', { signer: ordinary }, listed],
    ['from the CA itself', { signer: root }, listed],
    ['from a responder that only its CA vouches for', {}, []],
    ['from a responder that was already withdrawn', {}, [{ holder: marker, ...withdrawn(type, -120) }]],
    ['with a false signature', { key: expired.key }, listed],
    ['over another signature value', { over: Buffer.from('other') }, listed],
    ['about another certificate', { about: signer }, listed],
    ['that does not know the certificate', { unknown: true }, listed],
    ['under another policy', { policy: '1.2.3' }, listed],
  ])('%s proves nothing', async (_, change, services) => {
    expect(await underList(marked(change), services)).toMatchObject({ indication: 'INDETERMINATE', provenTime: null });
  });
});

describe('a key that is revoked on day 1 signs on day 6, and embeds the CRL of day 0', () => {
  const holder = servers.ca.issue({ notBefore: days(-400) });
  const crls = [servers.ca, servers.root].map((ca) => ca.crl({ thisUpdate: days(-6), nextUpdate: days(1) }));
  servers.ca.revoke(holder, { at: days(-5) });
  const signed = (time) =>
    Object.assign(new Forged(holder, { time }), { keyInfo: keyInfoOf(holder, servers.ca) }).embed({ crls });
  async function statuses(forged, options) {
    const trust = [servers.root, tsa].map(({ der }) => memoryFile('anchor.cer', der));
    const signature = await judge(envelop(forged), { trust, evidence: [], home: temporaryFolder(), ...options });
    return [
      verdictOf(signature),
      ...['revocation-freshness', 'revocation-lookup'].map((id) => checkOf(signature, id).status),
    ];
  }

  it.each([
    ['the time is claimed', () => signed(new Date())],
    ['the time is proven', () => signed(days(-7)).stamp(tsa, new Date())],
    ['the claim is backdated', () => signed(days(-7))],
  ])('is warned of offline when %s', async (_, forge) => {
    expect(await statuses(forge())).toEqual(['TOTAL_PASSED', 'warning', 'passed']);
  });

  it.each(['unreachable', 'garbage'])('is warned of twice when the servers are %s', async (mode) => {
    Object.assign(servers.modes, { ocsp: mode, crl: mode });
    expect(await statuses(signed(new Date()), { offline: false })).toEqual(['TOTAL_PASSED', 'warning', 'warning']);
  });

  it('is found out when they answer', async () => {
    expect(await statuses(signed(new Date()), { offline: false })).toEqual(['REVOKED_NO_POE', 'skipped', 'passed']);
  });

  it('differs from a signature that is stamped before its evidence', async () => {
    expect(await statuses(signed(days(-7)).stamp(tsa, days(-7)))).toEqual(['TOTAL_PASSED', 'passed', 'passed']);
  });
});

describe('a rule gives all its findings', () => {
  it('for timestamps', async () => {
    const stranger = makeCa({ name: 'Other Root' }).issue({ extendedKeyUsage: ['timeStamping'] });
    const { warnings } = await judge(envelop(new Forged(signer).stamp(stranger).archive(signer)));
    expect(warnings).toEqual([expect.stringContaining('Other Root'), expect.stringContaining('not meant for')]);
  });

  it('for a path', async () => {
    const ca = root.issueCa({ name: 'Old CA', notBefore: days(-400), notAfter: days(-5) });
    const forged = new Forged(ca.issue({ name: 'Old Signer', notAfter: days(-1) })).embed({ certificates: [ca] });
    expect(checkOf(await judge(envelop(forged)), 'validity-period').detail).toMatch(/Old Signer.*Old CA/);
  });
});

it("is not turned into an error by an added timestamp whose authority's chain is too long", async () => {
  const tower = [root];
  while (tower.length < 17) tower.push(tower.at(-1).issueCa({ name: `Level ${tower.length}` }));
  const authority = tower.at(-1).issue({ extendedKeyUsage: ['timeStamping'] });
  const forged = new Forged(signer).stamp(authority).embed({ certificates: tower });
  expect(await judge(envelop(forged))).toMatchObject({ indication: 'TOTAL_PASSED', timestamps: [{ trusted: false }] });
});
