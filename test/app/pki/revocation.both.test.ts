import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../../app/common/limits.js';
import { readEvidence } from '../../../app/pki/evidence-file.js';
import { createFetcher } from '../../../app/pki/fetcher.js';
import { EXTENSION } from '../../../app/pki/oids.js';
import { validateCertificate } from '../../../app/pki/validate.js';
import { extension, generalizedTime, integer, NULL, octets, sequence, text, time } from '../../support/der.js';
import { SHA256 } from '../../support/keys.js';
import { makeOcspResponse as ocsp } from '../../support/ocsp.js';
import { contextOf, days, makeCa, pointName } from '../../support/pki.js';
import { saying } from '../../support/saying.js';

const ca = makeCa({ notBefore: days(-900) });
const leaf = ca.issue();
const responderOptions = { name: 'Responder', extendedKeyUsage: ['ocspSigning'], ocspNoCheck: true };
const issuedAt = (day) => ({ thisUpdate: days(day), nextUpdate: days(day + 1) });

async function validate(holder, evidence, options = {}, anchors = [ca]) {
  const items = evidence.length > 0 ? await readEvidence(Buffer.concat(evidence)) : {};
  return validateCertificate(
    holder.certificate,
    contextOf({ anchors, ...items, crls: items.crls?.map(({ der }) => der) }),
    options,
  );
}
const codeOf = async (...args) => (await validate(...args)).problems[0]?.code ?? 'valid';

describe('missing evidence', () => {
  it('is never a pass, even for a signer that claims ocsp-nocheck', async () => {
    expect(await codeOf(leaf, [])).toBe('TRY_LATER');
    expect(await codeOf(ca.issue({ ocspNoCheck: true }), [])).toBe('TRY_LATER');
  });

  it('is expected for a validity-assured certificate, which can still be shown revoked', async () => {
    const assured = ca.issue({ extensions: [extension(EXTENSION.validityAssured, NULL)] });
    expect(await codeOf(assured, [])).toBe('valid');
    expect(await codeOf(assured, [ocsp(assured, { revokedAt: days(-1) })])).toBe('REVOKED_NO_POE');
  });
});

describe('an OCSP response', () => {
  const responder = ca.issue(responderOptions);
  const stranger = makeCa();
  const certHash = ({ der }) => [
    extension(EXTENSION.ocspCertHash, sequence(SHA256, octets(createHash('sha256').update(der).digest()))),
  ];

  it.each([
    ['the issuer', {}],
    ['an appointed responder', { signer: responder }],
    ['a responder beside a damaged one', { signer: responder, certificates: [{ der: sequence(NULL) }, responder] }],
    ['a responder named by name', { signer: responder, byName: true }],
    ['a responder that knows the certificate', { answerExtensions: certHash(leaf) }],
    ['a responder that gives no next update', { nextUpdate: null }],
  ])('counts from %s', async (_, options) => {
    expect(await codeOf(leaf, [ocsp(leaf, options)])).toBe('valid');
  });

  it.each([
    ['the holder signed it', { signer: leaf }],
    [
      "another of the issuer's customers signed it",
      { signer: ca.issue({ extendedKeyUsage: ['any'], ocspNoCheck: true }) },
    ],
    ["a look-alike issuer's responder signed it", { signer: stranger.issue(responderOptions) }],
    ['its signature is wrong', { signer: responder, key: stranger.key }],
    ['its responder had expired', { signer: ca.issue({ ...responderOptions, notAfter: days(-1) }) }],
    ["it is about another issuer's serial number", { issuer: stranger }],
    ['it is about another certificate with that number', { answerExtensions: certHash(responder) }],
    ['it has an unknown critical extension', { extensions: [extension('2.999.9', NULL, true)] }],
    ['it says unknown', { unknown: true }],
    ['it is stale', issuedAt(-2)],
    ['it is an hour old with no next update', { thisUpdate: days(-1 / 24), nextUpdate: null }],
    ['it is dated tomorrow', issuedAt(1)],
  ])('does not count when %s', async (_, options) => {
    expect(await codeOf(leaf, [ocsp(leaf, options)])).toBe('TRY_LATER');
  });

  it('finds a responder that is supplied apart', async () => {
    const bare = ocsp(leaf, { signer: responder, certificates: [] });
    expect([await codeOf(leaf, [bare]), await codeOf(leaf, [bare, responder.der])]).toEqual(['TRY_LATER', 'valid']);
  });

  it('counts from a foreign responder only when that is an anchor itself', async () => {
    const foreign = stranger.issue(responderOptions);
    const evidence = [ocsp(leaf, { signer: foreign })];
    expect(await codeOf(leaf, evidence, {}, [ca, stranger])).toBe('TRY_LATER');
    expect(await codeOf(leaf, evidence, {}, [ca, foreign])).toBe('valid');
  });

  it("needs someone else's word for a responder without ocsp-nocheck", async () => {
    const signer = ca.issue({ ...responderOptions, ocspNoCheck: false, crlUrl: 'ldap://ca.test' });
    const withStatus = (options) => codeOf(leaf, [ocsp(leaf, { signer }), ocsp(signer, options)]);
    expect(await withStatus({})).toBe('valid');
    expect(await withStatus({ signer })).toBe('TRY_LATER');
    expect(await withStatus({ revokedAt: days(-1) })).toBe('TRY_LATER');
  });

  it('lets a responder for which only OCSP is named answer for itself, but not outvote its successor', async () => {
    const signer = ca.issue({ ...responderOptions, ocspNoCheck: false, ocspUrl: 'http://ca.test/ocsp' });
    const own = [ocsp(leaf, { signer }), ocsp(signer, { signer })];
    expect([await codeOf(leaf, own.slice(0, 1)), await codeOf(leaf, own)]).toEqual(['TRY_LATER', 'valid']);
    expect(await codeOf(leaf, [...own, ocsp(signer, { signer: responder, revokedAt: days(-1) })])).toBe('TRY_LATER');
  });

  it('counts from a responder that names no source of revocation, until that is shown revoked', async () => {
    const signer = ca.issue({ ...responderOptions, ocspNoCheck: false });
    expect(await codeOf(leaf, [ocsp(leaf, { signer })])).toBe('valid');
    expect(await codeOf(leaf, [ocsp(leaf, { signer }), ocsp(signer, { revokedAt: days(-1) })])).toBe('TRY_LATER');
    expect(await codeOf(signer, [])).toBe('TRY_LATER');
  });

  it("shows a revocation though its clock is ahead of this computer's", async () => {
    const soon = new Date(Date.now() + 60_000);
    expect(await codeOf(leaf, [ocsp(leaf, { revokedAt: soon, thisUpdate: soon })])).toBe('REVOKED_NO_POE');
  });

  it('cannot be made costly with namesakes of its responder', async () => {
    const namesakes = Array.from({ length: 100 }, () => stranger.issue({ name: 'Responder', key: leaf.key }).der);
    const forged = ocsp(leaf, { signer: responder, byName: true, certificates: [] });
    await expect(codeOf(leaf, [...namesakes, ...Array(100).fill(forged)])).rejects.toMatchObject({ code: 'ERR_LIMIT' });
  });

  it('that shows a revocation cannot be crowded out by older ones', async () => {
    const older = Array.from({ length: LIMITS.revocationSigners.max }, () => ocsp(leaf, { signer: responder }));
    const transport = async () => ocsp(leaf, { signer: responder, revokedAt: days(-1) });
    const { certificate } = ca.issue({ serial: leaf.certificate.serialNumber, ocspUrl: 'http://ca.test/ocsp' });
    const context = contextOf({
      anchors: [ca],
      ...(await readEvidence(Buffer.concat(older))),
      fetcher: createFetcher(transport),
    });
    await expect(validateCertificate(certificate, context, { issuedAfter: days(1) })).rejects.toMatchObject({
      code: 'ERR_LIMIT',
    });
  });

  it('outlives its responder only under a timestamp', async () => {
    const evidence = [ocsp(leaf, { signer: ca.issue({ ...responderOptions, notAfter: days(-5) }), ...issuedAt(-10) })];
    const provenAt = days(-10);
    expect(await codeOf(leaf, evidence, { provenAt })).toBe('REVOCATION_OUT_OF_BOUNDS_NO_POE');
    expect(await codeOf(leaf, evidence, { provenAt, evidenceProvenAt: () => days(-9) })).toBe('valid');
  });
});

it("a customer who got the issuer's name cannot sign its CRLs", async () => {
  const codeWith = (keyUsage) => {
    const namesake = ca.issue({ subject: ca.certificate.subject.der, keyUsage });
    return codeOf(leaf, [namesake.der, ocsp(namesake), namesake.crl()]);
  };
  expect([await codeWith(null), await codeWith(['cRLSign'])]).toEqual(['TRY_LATER', 'valid']);
});

it("a CRL may name its scope by the issuer's alternative name", async () => {
  const url = 'http://ca.test/';
  const crl = ca.crl({ extensions: [extension(EXTENSION.issuingDistributionPoint, sequence(pointName(url)), true)] });
  const holder = ca.issue({ extensions: [extension(EXTENSION.issuerAltName, sequence(text(0x86, url)))] });
  expect([await codeOf(holder, [crl]), await codeOf(leaf, [crl])]).toEqual(['valid', 'TRY_LATER']);
});

describe('a delta CRL that removes an entry', () => {
  async function codeAfterRemoval(reason, { notAfter, provenAt }) {
    const issuer = makeCa();
    const holder = issuer.issue({ notAfter });
    const earlier = issuer.crl({ thisUpdate: days(-21) });
    issuer.revoke(holder, { at: days(-20), reason });
    const base = issuer.crl({ thisUpdate: days(-15) });
    issuer.revoke(holder, { reason: 'removeFromCRL' });
    const delta = issuer.crl({ extensions: [extension(EXTENSION.deltaCrlIndicator, integer(2), true)] });
    return codeOf(holder, [earlier, base, delta], { provenAt }, [issuer]);
  }

  it('on expiry does not undo the revocation', async () => {
    expect(await codeAfterRemoval('keyCompromise', { notAfter: days(-10), provenAt: days(-18) })).toBe(
      'REVOKED_NO_POE',
    );
  });

  it('ends a suspension, but not for the time when it held', async () => {
    expect(await codeAfterRemoval('certificateHold', {})).toBe('valid');
    expect(await codeAfterRemoval('certificateHold', { provenAt: days(-18) })).toBe('TRY_LATER');
  });
});

describe('a proven time', () => {
  it.each([
    ['keyCompromise', undefined, 'REVOKED_CA_NO_POE'],
    ['keyCompromise', days(-7), 'valid'],
    ['superseded', undefined, 'valid'],
  ])(
    'does not save the word of a CA that fell later for %s, unless that is proven too',
    async (reason, proof, code) => {
      const issuer = ca.issueCa();
      const signer = issuer.issue();
      const evidence = [issuer.der, ocsp(signer, issuedAt(-9)), ocsp(issuer, { revokedAt: days(-5), reason })];
      expect(await codeOf(signer, evidence, { provenAt: days(-10), evidenceProvenAt: () => proof })).toBe(code);
    },
  );

  it('saves a use from before the revocation, and no later one', async () => {
    const evidence = [ocsp(leaf), ocsp(leaf, { revokedAt: days(-5), ...issuedAt(-4) })];
    expect(await codeOf(leaf, evidence, { provenAt: days(-6) })).toBe('valid');
    expect(await codeOf(leaf, evidence, { provenAt: days(-3) })).toBe('REVOKED_NO_POE');
    expect(await codeOf(leaf, evidence)).toBe('REVOKED_NO_POE');
  });

  it('needs evidence that reaches it', async () => {
    expect(await codeOf(leaf, [ocsp(leaf, issuedAt(-9))], { provenAt: days(-10) })).toBe('valid');
    expect(await codeOf(leaf, [ocsp(leaf, issuedAt(-12))], { provenAt: days(-10) })).toBe('TRY_LATER');
  });

  it('shows a use before the certificate began', async () => {
    expect(await codeOf(leaf, [ocsp(leaf)], { provenAt: days(-40) })).toBe('NOT_YET_VALID');
  });

  it('tells a suspension that held from one that was lifted', async () => {
    const held = ocsp(leaf, { revokedAt: days(-5), reason: 'certificateHold', thisUpdate: days(-3) });
    expect((await validate(leaf, [held])).problems[0]).toMatchObject({
      code: 'TRY_LATER',
      reason: saying('suspended'),
    });
    expect(await codeOf(leaf, [held], { provenAt: days(-6) })).toBe('valid');
    expect(await codeOf(leaf, [held, ocsp(leaf)])).toBe('valid');
    expect(await codeOf(leaf, [held, ocsp(leaf)], { provenAt: days(-4) })).toBe('TRY_LATER');
  });

  describe('for a certificate that has expired', () => {
    const expired = ca.issue({ notAfter: days(-10) });
    const provenAt = days(-20);
    const since = (id, day) => [extension(id, generalizedTime(days(day)))];

    it('is needed', async () => {
      const evidence = [ocsp(expired, issuedAt(-19))];
      expect(await codeOf(expired, evidence, { provenAt })).toBe('valid');
      expect(await codeOf(expired, evidence)).toBe('OUT_OF_BOUNDS_NOT_REVOKED');
      expect(await codeOf(expired, [ocsp(expired)])).toBe('OUT_OF_BOUNDS_NO_POE');
      expect(await codeOf(expired, [])).toBe('OUT_OF_BOUNDS_NO_POE');
    });

    it.each([
      ['a plain CRL', () => ca.crl(), 'TRY_LATER'],
      ['a plain response', () => ocsp(expired), 'TRY_LATER'],
      [
        'a CRL that keeps expired certificates',
        () => ca.crl({ extensions: since(EXTENSION.expiredCertsOnCrl, -15) }),
        'valid',
      ],
      [
        'a CRL that keeps only later ones',
        () => ca.crl({ extensions: since(EXTENSION.expiredCertsOnCrl, -5) }),
        'TRY_LATER',
      ],
      [
        'a response with an archive cutoff',
        () => ocsp(expired, { answerExtensions: since(EXTENSION.ocspArchiveCutoff, -15) }),
        'valid',
      ],
    ])('with %s of today gives the right answer', async (_, make, code) => {
      expect(await codeOf(expired, [make()], { provenAt })).toBe(code);
    });
  });
});

it('a CRL of 20 MB is ordinary', async () => {
  const issuer = makeCa();
  const serialOf = (index) => (1n << 120n) + BigInt(index);
  const entry = sequence(
    integer(serialOf(0)),
    time(days(-1)),
    sequence(extension(EXTENSION.reasonCode, integer(1, 0x0a))),
  );
  const count = 430_000;
  const entries = Buffer.alloc(entry.length * count, entry);
  for (let index = 0; index < count; index++) entries.writeUInt32BE(index, index * entry.length + 16);
  const crl = issuer.crl({ entries: [entries] });
  const context = contextOf({ anchors: [issuer], crls: [crl] });
  const problemsOf = async (serial) =>
    (await validateCertificate(issuer.issue({ serial }).certificate, context)).problems;
  expect(crl.length).toBeGreaterThan(20 * 2 ** 20);
  expect(await problemsOf(serialOf(count - 1))).toMatchObject([{ code: 'REVOKED_NO_POE' }]);
  expect(await problemsOf(serialOf(count))).toEqual([]);
  expect(await problemsOf(serialOf(5) + (1n << 64n))).toEqual([]);
});
