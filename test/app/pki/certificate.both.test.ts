import { describe, expect, it } from 'vitest';
import { Certificate, parseCertificates, summarize } from '../../../app/pki/certificate.js';
import { readEvidence } from '../../../app/pki/evidence-file.js';
import { toPem } from '../../../app/pki/pem.js';
import { validateCertificate } from '../../../app/pki/validate.js';
import { openssl } from '../../support/keys.js';
import { makeOcspResponse } from '../../support/ocsp.js';
import { contextOf, makeCa } from '../../support/pki.js';
import { saying } from '../../support/saying.js';

const ca = makeCa();
const leaf = ca.issue();
const fingerprints = (certificates) => certificates.map(({ fingerprint }) => fingerprint);

describe('a certificate', () => {
  it('is read as OpenSSL reads it', () => {
    const serial = 0x7fedcba9876543210123456789abcdef01234567n;
    const qc = { compliance: true, sscd: true, types: ['eseal'], legislation: ['CH'] };
    const dates = { notBefore: new Date('1999-01-02T03:04:05Z'), notAfter: new Date('2051-01-01T00:00:00Z') };
    const { certificate, pem } = ca.issue({
      serial,
      qc,
      policies: ['0.4.0.194112.1.3'],
      ocspUrl: 'http://ca.test/ocsp',
      ...dates,
    });
    const shown = String(
      openssl(['x509', '-noout', '-serial', '-fingerprint', '-sha256', '-subject', '-nameopt', 'RFC2253'], pem),
    );
    const summary = summarize(certificate);
    expect(shown).toContain(`serial=${BigInt(summary.serialNumber).toString(16).toUpperCase()}`);
    expect(shown).toContain(`subject=${summary.subject}`);
    expect(shown.replaceAll(':', '').toLowerCase()).toContain(summary.fingerprint);
    expect(summary).toMatchObject({ name: 'Test Signer', issuerName: 'Test Root CA', key: 'EC P-256', demo: false });
    expect(certificate).toMatchObject({
      ...dates,
      qcStatements: qc,
      policies: ['0.4.0.194112.1.3'],
      ocspUrls: ['http://ca.test/ocsp'],
    });
  });

  it('is parsed once, and does not change with the bytes it came from', () => {
    const bytes = Buffer.concat([leaf.der, Buffer.alloc(9)]);
    const certificate = Certificate.fromDer(bytes);
    expect(Certificate.fromDer(Buffer.from(bytes))).toBe(certificate);
    bytes.fill(0);
    expect(Buffer.from(certificate.der)).toEqual(leaf.der);
  });

  it.each([
    ['rsa', { hash: 'sha1' }, 'RSA 2048'],
    ['rsa-1024', { pss: true }, 'RSA 1024'],
    ['rsa-pss', {}, 'RSA 2048'],
    ['P-521', { hash: 'sha512' }, 'EC P-521'],
    ['brainpoolP256r1', {}, 'EC brainpoolP256r1'],
    ['ed25519', {}, 'Ed25519'],
    ['ed448', {}, 'Ed448'],
  ])('and a CRL are verified under a %s key', async (key, signing, description) => {
    const issuer = makeCa({ key });
    const { der, certificate } = issuer.issue(signing);
    const context = contextOf({ anchors: [issuer], crls: [issuer.crl(signing)] });
    expect(summarize(issuer.certificate).key).toBe(description);
    expect((await validateCertificate(certificate, context)).problems).toEqual([]);
    const altered = Certificate.fromDer(Buffer.from(der.toString('latin1').replace('Signer', 'Forger'), 'latin1'));
    expect((await validateCertificate(altered, context)).problems[0].reason).toEqual(saying('valid signature'));
  });
});

describe('files', () => {
  const bundle = (form) => openssl(['crl2pkcs7', '-nocrl', '-certfile', leaf.chainFile(), '-outform', form]);

  it.each([
    [
      'PEM among text and keys',
      () => Buffer.from(`0 subject\r\n${leaf.keyPem}${leaf.pem}\n${ca.pem}`.replaceAll('\n', '\r\n')),
    ],
    ['PEM in UTF-16', () => Buffer.from(`\ufeff${leaf.pem}${ca.pem}`, 'utf16le')],
    ['DER', () => Buffer.concat([leaf.der, ca.der])],
    ['bare base64', () => Buffer.from(Buffer.concat([leaf.der, ca.der]).toString('base64'))],
    ['PKCS#7', () => bundle('DER')],
    ['PKCS#7 in PEM', () => bundle('PEM')],
  ])('give their certificates as %s', async (_, content) => {
    const expected = fingerprints([leaf.certificate, ca.certificate]);
    expect(fingerprints(parseCertificates(content()))).toEqual(expected);
    expect(fingerprints((await readEvidence(content())).certificates)).toEqual(expected);
  });

  it('give CRLs and OCSP responses by their content', async () => {
    const [crl, response] = [ca.crl(), makeOcspResponse(leaf)];
    for (const bytes of [
      Buffer.concat([response, crl]),
      Buffer.from(toPem('X509 CRL', crl) + toPem('OCSP RESPONSE', response)),
    ]) {
      const { crls, ocspResponses } = await readEvidence(bytes);
      expect([...crls, ...ocspResponses].map(({ der }) => Buffer.from(der))).toEqual([crl, response]);
    }
  });

  it.each([
    ['empty', Buffer.alloc(0)],
    ['text', Buffer.from('hello')],
    ['cut off', leaf.der.subarray(0, 200)],
    ['cut-off PEM', Buffer.from(toPem('CERTIFICATE', leaf.der.subarray(0, 200)))],
    ['its key is no bit string', Buffer.from(leaf.der.toString('hex').replace('03420004', '00420004'), 'hex')],
    ['a key', Buffer.from(leaf.keyPem)],
  ])('are refused by name when %s', async (_, bytes) => {
    expect(() => parseCertificates(bytes)).toThrow(expect.objectContaining({ code: 'ERR_CERTIFICATE_MALFORMED' }));
    await expect(readEvidence(bytes)).rejects.toMatchObject({ code: 'ERR_EVIDENCE_MALFORMED' });
  });
});
