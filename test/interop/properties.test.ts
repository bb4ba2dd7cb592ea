/** Signed properties, national profiles and the rarer keys, before the other programs. */
import { createHash } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openDemo } from '../../app/demo/demo.js';
import { createSigner } from '../../app/keys/signer.js';
import { sign } from '../../app/verbs/sign.js';
import { temporaryFile } from '../support/files.js';
import { CONTRACT, newPath, signerFor, xmlsecVerdict } from '../support/signing.js';
import { startDss } from './support/dss.mjs';
import { gist, hasDss, hasPython, passed, startParties } from './support/parties.js';
import { startSignxml } from './support/signxml.mjs';

const INVOICE = `<Invoice xmlns="urn:example:invoice" xmlns:ext="urn:example:extensions" xmlns:unused="urn:unused">
  <ext:UBLExtension><ext:ExtensionContent><Software/></ext:ExtensionContent></ext:UBLExtension>
  <ext:UBLExtension><ext:ExtensionContent></ext:ExtensionContent></ext:UBLExtension>
  <Total>1000</Total>
</Invoice>`;

describe.skipIf(!hasDss || !hasPython)('the other programs accept', () => {
  let parties, dss, signxml;

  beforeAll(async () => {
    [parties, dss, signxml] = await Promise.all([startParties(), startDss(), startSignxml()]);
  }, 900_000);
  afterAll(() => Promise.all([parties.servers.stop(), dss.close(), signxml.close()]));

  async function signed(xml, options) {
    const output = newPath('signed');
    await sign(temporaryFile('in.xml', xml), { signer: parties.signers.RSA, trust: parties.trust, output, ...options });
    return output;
  }
  const byDss = (file, more) => dss.verify(file, { trust: parties.trust, servers: [parties.servers.url], ...more });

  test('every signed property', async () => {
    const digest = createHash('sha256').update('The policy').digest('base64');
    const file = await signed(CONTRACT, {
      soleSigner: true,
      parent: "//*[local-name()='Signatures']",
      commitment: 'approval',
      roles: ['Director', 'Prokurist <&>'],
      place: { street: 'Pikk 1', city: 'Tallinn', region: 'Harju', postalCode: '10123', country: 'EE' },
      policy: { id: '1.2.3.4', hash: 'SHA-256', digest, url: 'https://policy.invalid/1' },
      description: 'Sale\r\nof goods',
    });
    const policy = { policyId: '1.2.3.4', policyFile: temporaryFile('policy', 'The policy') };
    expect(gist(await byDss(file, policy))).toEqual(passed('B'));
    expect(await signxml.verify(file, { trust: parties.root })).toBe(2);
    expect(xmlsecVerdict(file, parties.root)).toBe('OK');
  });

  test.each([
    ['facturae', 3],
    ['fatturapa', 2],
    ['ksef', 2],
    ['dian', 3],
  ])('the profile %s', async (profile, references) => {
    const file = await signed(INVOICE, { profile, place: { city: 'Bogotá' } });
    expect(xmlsecVerdict(file, parties.root)).toBe('OK');
    expect(await signxml.verify(file, { trust: parties.root })).toBe(references);
    expect(gist(await byDss(file))).toEqual(passed('B'));
  });

  test('the profile bdoc', async () => {
    expect(gist(await byDss(await signed(INVOICE, { profile: 'bdoc', tsa: parties.tsa })))).toEqual(passed('LT'));
  });

  test('inclusive canonicalisation under xml:lang, up to LTA', async () => {
    const file = await signed(CONTRACT, { profile: 'facturae', level: 'LTA', tsa: parties.tsa });
    expect(xmlsecVerdict(file, parties.root)).toBe('OK');
    expect(gist(await byDss(file))).toEqual(passed('LTA'));
  });

  test('a 20-byte serial number and an unusual issuer name', async () => {
    const subject = { C: 'ES', organizationIdentifier: 'VATES-1', O: 'Peña, Hijos + Cía', emailAddress: 'a@b.es' };
    const ca = parties.servers.serve(parties.servers.root.issueCa({ subject }));
    const signer = await signerFor(ca.issue({ serial: 2n ** 159n - 1n }));
    const [verdict] = await byDss(await signed(INVOICE, { profile: 'fatturapa', signer }));
    expect(verdict.indication).toBe('TOTAL_PASSED');
    expect(verdict.warnings.join()).not.toMatch(/issuer|serial/i);
  });

  test.each(['P-384', 'P-521', 'brainpoolP256r1', 'rsa-pss'])('a key of type %s', async (key) => {
    const signer = await signerFor(parties.servers.ca.issue({ key }));
    const file = await signed(CONTRACT, { signer, level: 'LTA', tsa: parties.tsa });
    expect(gist(await byDss(file))).toEqual(passed('LTA'));
    if (signer.algorithm.name === 'ECDSA') expect(xmlsecVerdict(file, parties.root)).toBe('OK');
  });

  test.each(['ed25519', 'ed448'])("a key of type %s, though DSS's default policy does not list it", async (key) => {
    const signer = await signerFor(parties.servers.ca.issue({ key }));
    const [verdict] = await byDss(await signed(CONTRACT, { signer, level: 'LTA', tsa: parties.tsa }));
    expect(verdict).toMatchObject({ intact: true, level: 'XAdES-BASELINE-LTA', schemaErrors: [] });
    expect(verdict.errors[0]).toMatch(/EdDSA is not authorised/);
  });

  test("evidence from CRLs alone, and the demo's own LTA", async () => {
    const signer = await signerFor(parties.servers.ca.issue({ ocspUrl: null }));
    const file = await signed(CONTRACT, { signer, level: 'LTA', tsa: parties.tsa });
    expect(gist(await byDss(file, { servers: [] }))).toEqual(passed('LTA'));
    const demo = await openDemo();
    const byDemo = await signed(CONTRACT, { signer: createSigner(demo.signing), level: 'LTA' });
    expect(gist(await byDss(byDemo, { servers: [], trust: [demo.rootFile] }))).toEqual(passed('LTA'));
  });
});
