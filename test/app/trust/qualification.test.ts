import { describe, expect, test } from 'vitest';
import { createSigner, openPem, sign, verify } from '../../../app/index.js';
import { loadTrust } from '../../../app/verbs/trust-context.js';
import { days, makeCa, selfSigned } from '../../support/pki.js';
import { trustedList } from '../../support/trusted-lists.js';

const operator = selfSigned({ name: 'Scheme operator' });
const ca = makeCa({ notBefore: new Date('2010-01-01') });
const ON_DEVICE = { compliance: true, sscd: true };
const listOf = (service, list = {}) => ({
  name: 'list.xml',
  bytes: Buffer.from(trustedList({ signer: operator, services: [{ holder: ca, ...service }], ...list })),
});

async function standing(leaf, service = {}, time = new Date(), list = {}) {
  const trust = await loadTrust({ trustedLists: [listOf(service, list)], offline: true });
  return trust.qualify([ca.issue(leaf).certificate, ca.certificate], time);
}

const bit = (name, assert = 'all') =>
  `<q:CriteriaList assert="${assert}"><q:KeyUsage><q:KeyUsageBit name="${name}">true</q:KeyUsageBit></q:KeyUsage></q:CriteriaList>`;
const policy = (oid) =>
  `<q:CriteriaList assert="atLeastOne"><q:PolicySet><q:PolicyIdentifier><x:Identifier>urn:oid:${oid}</x:Identifier></q:PolicyIdentifier></q:PolicySet></q:CriteriaList>`;
const hasAttribute = (oid) =>
  `<q:CriteriaList assert="all"><q:otherCriteriaList><a:CertSubjectDNAttribute><a:AttributeOID><x:Identifier>${oid}</x:Identifier></a:AttributeOID></a:CertSubjectDNAttribute></q:otherCriteriaList></q:CriteriaList>`;
const withdrawn = { status: 'withdrawn', from: days(-10), history: [{}] };
const BOTH = ['ForeSignatures', 'ForeSeals'];

describe('the standing of a signature', () => {
  test.each([
    ['a qualified certificate on a device', { qc: ON_DEVICE }, {}, 'qualified-signature'],
    ['a seal', { qc: { ...ON_DEVICE, types: ['eseal'] } }, { purposes: BOTH }, 'qualified-seal'],
    ['a seal from a service listed for signatures only', { qc: { ...ON_DEVICE, types: ['eseal'] } }, {}, 'advanced'],
    [
      'a website certificate',
      { qc: { ...ON_DEVICE, types: ['web'] } },
      { purposes: ['ForWebSiteAuthentication'] },
      'advanced',
    ],
    ['no device', { qc: { compliance: true } }, {}, 'advanced-with-qualified-certificate'],
    ['no statement', {}, {}, 'advanced'],
    ['qualified under another law', { qc: { ...ON_DEVICE, legislation: ['CH'] } }, {}, 'advanced'],
    [
      'a service that is not qualified',
      { qc: ON_DEVICE },
      { type: 'CA/PKC', status: 'recognisedatnationallevel' },
      'advanced',
    ],
    ['a withdrawn service', { qc: ON_DEVICE }, withdrawn, 'advanced'],
    ['a service granted after the certificate was issued', { qc: ON_DEVICE }, { from: days(-10) }, 'advanced'],
    [
      'the list denying the device',
      { qc: ON_DEVICE },
      { rules: [['QCNoQSCD', bit('nonRepudiation')]] },
      'advanced-with-qualified-certificate',
    ],
    [
      'a denial for other certificates',
      { qc: ON_DEVICE },
      { rules: [['NotQualified', bit('nonRepudiation', 'none')]] },
      'qualified-signature',
    ],
    [
      'the list denying the status',
      { qc: ON_DEVICE, policies: ['1.2.3'] },
      { rules: [['NotQualified', policy('1.2.3')]] },
      'advanced',
    ],
    [
      'the list supplying both',
      { policies: ['1.2.3'] },
      {
        rules: [
          ['QCStatement', policy('1.2.3')],
          ['QCWithQSCD', policy('1.2.3')],
        ],
      },
      'qualified-signature',
    ],
    [
      'the list supplying the type',
      { qc: ON_DEVICE },
      { purposes: BOTH, rules: [['QCForESeal', hasAttribute('2.5.4.10')]] },
      'qualified-seal',
    ],
    ['an unknown critical extension', { qc: ON_DEVICE }, { extra: '<a:Novel/>' }, 'advanced'],
  ])('%s', async (_, leaf, service, level) => {
    expect((await standing(leaf, service)).level).toBe(level);
  });

  test('follows the status at the time of signing', async () => {
    expect(await standing({ qc: ON_DEVICE }, withdrawn, days(-20))).toMatchObject({
      level: 'qualified-signature',
      provider: 'Test Provider',
      territory: 'EE',
    });
  });

  test('honours the statuses and policies of the Directive before July 2016', async () => {
    const service = {
      from: new Date('2016-06-30T22:00:00Z'),
      history: [{ status: 'accredited', from: new Date('2011-01-01'), purposes: [] }],
    };
    const leaf = { policies: ['0.4.0.1456.1.1'] };
    expect((await standing({ ...leaf, notBefore: new Date('2015-01-01') }, service)).level).toBe('qualified-signature');
    expect((await standing(leaf, service)).level).toBe('advanced');
  });

  test("needs a member state's list", async () => {
    expect((await standing({ qc: ON_DEVICE }, {}, new Date(), { type: 'CHgeneric' })).level).toBe('advanced');
  });

  test("is not known without the list of the issuer's country", async () => {
    const foreign = makeCa({ subject: { C: 'FI', CN: 'Finnish CA' } });
    async function isKnown(territory, leaf) {
      const trust = await loadTrust({ trustedLists: [listOf({}, { territory })], offline: true });
      return trust.qualify([foreign.issue(leaf).certificate, foreign.certificate], new Date()).known;
    }
    const claiming = { qc: ON_DEVICE };
    expect([await isKnown('EE', claiming), await isKnown('FI', claiming), await isKnown('EE', {})]).toEqual([
      false,
      true,
      true,
    ]);
  });

  test("is not lent to another CA with the listed one's name", async () => {
    const impostor = makeCa();
    const trust = await loadTrust({ trustedLists: [listOf({})], offline: true });
    expect(trust.qualify([impostor.issue({ qc: ON_DEVICE }).certificate, impostor.certificate], new Date()).level).toBe(
      'advanced',
    );
  });
});

test('a listed service anchors a signature until it is withdrawn', async () => {
  const holder = ca.issue({ qc: ON_DEVICE });
  const signer = createSigner(await openPem({ key: holder.keyFile(), certificate: holder.certificateFile() }));
  const { bytes } = await sign({ name: 'a.xml', bytes: Buffer.from('<a>1</a>') }, { signer });
  const check = async (service) =>
    (
      await verify(
        { name: 'a.xml', bytes },
        { trustedLists: [listOf(service)], evidence: [ca.crlFile()], offline: true },
      )
    ).signatures[0];
  expect(await check({})).toMatchObject({
    indication: 'TOTAL_PASSED',
    qualification: { level: 'qualified-signature' },
  });
  expect(await check(withdrawn)).toMatchObject({
    indication: 'INDETERMINATE',
    qualification: { level: 'not-determined' },
  });
});
