import { beforeAll, describe, expect, test } from 'vitest';
import { planSigning, sign } from '../../../app/verbs/sign.js';
import { verify } from '../../../app/verbs/verify.js';
import { memoryFile } from '../../support/files.js';
import { makeCa } from '../../support/pki.js';
import { CONTRACT, signerFor } from '../../support/signing.js';

const ca = makeCa({ subject: { C: 'ES', organizationIdentifier: 'VATES-1', O: 'Peña, Hijos + Cía' } });
const contract = memoryFile('a.xml', CONTRACT);
const INCLUSIVE = '<ds:CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"';
const policy = { id: '1.2.3', hash: 'SHA-1', digest: 'Ohixl6upD6av8N7pEvDABhEL6hM=' };
let signer;

beforeAll(async () => void (signer = await signerFor(ca.issue({ serial: 2n ** 159n - 1n }))));

async function signed(options, input = contract) {
  const { bytes } = await sign(input, { signer, ...options });
  const { signatures } = await verify(memoryFile('a.xml', bytes), {
    trust: [ca.certificateFile()],
    evidence: [ca.crlFile()],
  });
  expect(signatures).toMatchObject([{ indication: 'TOTAL_PASSED' }]);
  return { xml: String(bytes), report: signatures[0] };
}

test('the signed properties say what was asked, as text', async () => {
  const { xml, report } = await signed({
    commitment: 'approval',
    roles: ['</xades:ClaimedRole> & co', '$& <xades:SigningTime>'],
    place: { street: 'Pikk 1', city: 'Tallinn', country: 'EE' },
    policy: { ...policy, url: 'https://policy.invalid/?a&b' },
    mimeType: 'application/invoice+xml',
    description: 'Line\r\nend',
  });
  expect(report.roles).toEqual(['</xades:ClaimedRole> & co', '$& <xades:SigningTime>']);
  for (const part of ['Pikk 1', 'Tallinn', 'EE']) expect(report.place).toContain(part);
  expect(xml).toContain('>http://uri.etsi.org/01903/v1.2.2#ProofOfApproval<');
  expect(xml).toContain('Qualifier="OIDAsURN">urn:oid:1.2.3<');
  expect(xml).toContain('<xades:SPURI>https://policy.invalid/?a&amp;b<');
  expect(xml).toContain('>Line&#xD;\nend</xades:Description><xades:MimeType>application/invoice+xml<');
  expect(xml).toMatch(/SigningCertificateV2>.*SignatureProductionPlaceV2>.*SignerRoleV2>/);
});

describe('a national profile', () => {
  test('facturae', async () => {
    const { xml, report } = await signed({ profile: 'facturae' });
    expect(report).toMatchObject({ roles: ['emisor'], policy: expect.stringMatching(/facturae_v3_1\.pdf$/) });
    expect(xml).toContain('>Ohixl6upD6av8N7pEvDABhEL6hM=<');
    expect(xml).toMatch(/<ds:Reference URI="#[^"]*-key"/);
    expect(xml).not.toMatch(/XPath|V2>/);
  });

  test('fatturapa, with an exact serial number and the issuer per RFC 4514', async () => {
    const { xml, report } = await signed({ profile: 'fatturapa' });
    expect(report.policy).toBeNull();
    expect(xml).toMatch(/URI="".*enveloped-signature.*SigningTime>[^<]*Z<.*<xades:SigningCertificate>/s);
    expect(xml).toContain('>730750818665451459101842416358141509827966271487<');
    expect(xml).toMatch(/>O=Peña\\, Hijos \\\+ Cía,2\.5\.4\.97=#0c0756415445532d31,C=ES</i);
  });

  test('ksef, enveloping', async () => {
    expect((await signed({ profile: 'ksef', packaging: 'enveloping' })).xml).toContain('<Price kind="tax:Net">');
  });

  test('dian, inside the empty extension', async () => {
    const extensions = '<ext:ExtensionContent><Data/></ext:ExtensionContent><ext:ExtensionContent/><Total/>';
    const invoice = memoryFile('a.xml', `<Invoice xmlns="urn:i" xmlns:ext="urn:e">${extensions}</Invoice>`);
    const { xml, report } = await signed({ profile: 'dian' }, invoice);
    expect(report).toMatchObject({ roles: ['supplier'], policy: expect.stringMatching(/politicadefirmav2\.pdf$/) });
    expect(xml).toMatch(
      /<\/ext:ExtensionContent><ext:ExtensionContent><ds:Signature .*<\/ext:ExtensionContent><Total/s,
    );
    expect(xml).toContain(INCLUSIVE);
    expect(xml.match(/<ds:Reference /g)).toHaveLength(3);
  });

  test('bdoc is a container at level LT', async () => {
    expect(await planSigning(contract, { profile: 'bdoc' })).toMatchObject({ packaging: 'asice', level: 'LT' });
  });

  test.each([
    [{ profile: 'nowhere' }, 'ERR_USAGE'],
    [{ profile: 'toString' }, 'ERR_USAGE'],
    [{ profile: 'dian' }, 'ERR_PARENT'],
    [{ profile: 'bdoc', level: 'T' }, 'ERR_PROFILE'],
    [{ profile: 'bdoc', packaging: 'enveloped' }, 'ERR_PROFILE'],
    [{ profile: 'ksef', packaging: 'detached' }, 'ERR_PROFILE'],
    [{ profile: 'ksef', policy }, 'ERR_PROFILE'],
    [{ profile: 'facturae', policy }, 'ERR_PROFILE'],
    [{ profile: 'facturae', place: { street: 'Mayor 1' } }, 'ERR_PROFILE'],
  ])('refuses %j', (options, code) => expect(planSigning(contract, options)).rejects.toMatchObject({ code }));

  test.each(['rsa-1024', 'ed25519'])('ksef refuses a key of type %s', async (key) => {
    const options = { profile: 'ksef', certificate: ca.issue({ key }).certificate };
    await expect(planSigning(contract, options)).rejects.toMatchObject({ code: 'ERR_PROFILE' });
  });
});
