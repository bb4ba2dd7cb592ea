import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { openDemo } from '../../../app/demo/demo.js';
import { withDemoServices } from '../../../app/demo/services.js';
import { createSigner } from '../../../app/keys/signer.js';
import { parseCertificates } from '../../../app/pki/certificate.js';
import { createFetcher } from '../../../app/pki/fetcher.js';
import { toPem } from '../../../app/pki/pem.js';
import { requestTimestamp } from '../../../app/pki/timestamp/client.js';
import { validateTimestamp } from '../../../app/pki/timestamp/verify.js';
import { validateCertificate } from '../../../app/pki/validate.js';
import { collectValidationData } from '../../../app/pki/validation-data.js';
import { loadTrust } from '../../../app/verbs/trust-context.js';
import { digest } from '../../../app/webcrypto/digest.js';
import { verifySignature } from '../../../app/webcrypto/verify-signature.js';
import { temporaryFile, temporaryFolder } from '../../support/files.js';
import { openssl } from '../../support/keys.js';
import { contextOf, days } from '../../support/pki.js';
import { saying } from '../../support/saying.js';

const home = temporaryFolder();
const offline = (root, folder = home) =>
  contextOf({
    anchors: [root],
    fetcher: createFetcher(withDemoServices(undefined, folder), { home: temporaryFolder() }),
  });
const pemFile = (certificate) => temporaryFile('certificate.pem', certificate.toPem());
const stamp = (imprint) =>
  requestTimestamp(
    { hash: 'SHA-256', imprint },
    { url: demo.tsaUrl },
    { transport: withDemoServices(undefined, home) },
  );

let demo;
beforeAll(async () => (demo = await openDemo(home)));
afterEach(() => vi.useRealTimers());

describe('the demo CA', () => {
  it('labels every certificate as without legal value', async () => {
    const { authority } = await stamp(new Uint8Array(32));
    for (const certificate of [demo.root, demo.signing.certificate, demo.authentication.certificate, authority]) {
      expect(certificate.demo).toBe(true);
      expect(certificate.subject.displayName).toContain('no legal value');
    }
  });

  it('signs with the key of its certificate', async () => {
    const signature = await createSigner(demo.signing).sign(demo.sample.bytes);
    const scheme = { kind: 'ecdsa', hash: 'SHA-256', encoding: 'raw' };
    expect(await verifySignature(scheme, demo.signing.certificate.spki, signature, demo.sample.bytes)).toBe(true);
  });

  it('is trusted only when it is named', async () => {
    const validate = async (trust) =>
      validateCertificate(demo.signing.certificate, await loadTrust({ home, offline: true, trust }));
    expect((await validate([])).problems[0].code).toBe('NO_CERTIFICATE_CHAIN_FOUND');
    expect((await validate([demo.rootFile])).problems).toEqual([]);
  });

  it('issues certificates and a CRL that OpenSSL accepts strictly', async () => {
    const { value } = await offline(demo.root).fetcher.crl(
      demo.signing.certificate.distributionPoints[0].names[0].text,
    );
    const options = ['-x509_strict', '-crl_check', '-CRLfile', temporaryFile('list.pem', toPem('X509 CRL', value.der))];
    const files = [demo.signing, demo.authentication].map(({ certificate }) => pemFile(certificate));
    expect(String(openssl(['verify', '-CAfile', demo.rootFile, ...options, ...files])).match(/: OK/g)).toHaveLength(2);
  });

  it('gives timestamps and later OCSP responses, with no network, that OpenSSL accepts', async () => {
    const token = await stamp(digest('SHA-256', demo.sample.bytes));
    expect((await validateTimestamp(token, offline(demo.root))).trusted).toBe(true);
    const stamped = [
      '-data',
      temporaryFile('data', demo.sample.bytes),
      '-token_in',
      '-in',
      temporaryFile('token', token.der),
    ];
    expect(String(openssl(['ts', '-verify', '-CAfile', demo.rootFile, ...stamped]))).toContain('OK');

    const { certificate } = demo.signing;
    const { ocspResponses, warnings } = await collectValidationData(certificate, offline(demo.root), {
      issuedAfter: token.time,
    });
    const about = [
      '-issuer',
      demo.rootFile,
      '-cert',
      pemFile(certificate),
      '-respin',
      temporaryFile('reply', ocspResponses[0]),
    ];
    expect(String(openssl(['ocsp', '-no_nonce', '-CAfile', demo.rootFile, ...about]))).toContain(': good');
    expect(warnings).toEqual([]);
  });

  it("neither answers for another machine's CA nor makes one in order to verify", async () => {
    const elsewhere = temporaryFolder();
    const { problems } = await validateCertificate(demo.signing.certificate, offline(demo.root, elsewhere));
    expect(problems).toMatchObject([{ code: 'TRY_LATER', reason: saying('Only the computer') }]);
    expect(existsSync(join(elsewhere, 'demo'))).toBe(false);
  });

  it('refuses other addresses offline and passes them on otherwise', async () => {
    const request = { url: 'http://127.0.0.1/ocsp', limit: 'replyBytes' };
    await expect(withDemoServices(undefined, home)(request)).rejects.toMatchObject({ code: 'ERR_OFFLINE' });
    expect(await withDemoServices(async ({ url }) => url, home)(request)).toBe(request.url);
  });
});

describe('its storage', () => {
  it('is made once when several copies start together, readable by its owner alone', async () => {
    const folder = temporaryFolder();
    const copies = await Promise.all([1, 2, 3, 4].map(() => openDemo(folder)));
    expect(new Set(copies.map(({ root }) => root.fingerprint)).size).toBe(1);
    expect(copies[0].root.equals(demo.root)).toBe(false);
    expect(statSync(join(folder, 'demo', 'authorities.json')).mode & 0o077).toBe(0);
  });

  it('is renewed after expiry, and goes on answering for the old root', async () => {
    const folder = temporaryFolder();
    const old = await openDemo(folder);
    const signedAt = new Date();
    vi.useFakeTimers({ toFake: ['Date'], now: days(6 * 365) });
    const renewed = await openDemo(folder);
    expect(renewed.signing.certificate.isValidAt(new Date())).toBe(true);
    expect(parseCertificates(readFileSync(renewed.rootFile)).map((root) => root.fingerprint)).toEqual([
      renewed.root.fingerprint,
      old.root.fingerprint,
    ]);
    const { problems } = await validateCertificate(old.signing.certificate, offline(old.root, folder), {
      provenAt: signedAt,
    });
    expect(problems).toEqual([]);
  });

  it('sets a damaged file aside and starts again', async () => {
    const folder = temporaryFolder();
    const before = await openDemo(folder);
    writeFileSync(join(folder, 'demo', 'authorities.json'), '{"version":1,"authorities":[{"id":"a"}]}');
    const after = await openDemo(folder);
    expect([after.root.equals(before.root), after.notice]).toEqual([false, expect.stringContaining('set aside')]);
    expect(readdirSync(join(folder, 'demo')).some((name) => name.includes('damaged'))).toBe(true);
  });
});
