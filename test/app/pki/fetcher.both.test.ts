import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { LIMITS } from '../../../app/common/limits.js';
import { readEvidence } from '../../../app/pki/evidence-file.js';
import { createFetcher, limitLookups } from '../../../app/pki/fetcher.js';
import { EXTENSION } from '../../../app/pki/oids.js';
import { httpTransport } from '../../../app/pki/transport.js';
import { validateCertificate } from '../../../app/pki/validate.js';
import { collectValidationData } from '../../../app/pki/validation-data.js';
import { extension, integer, sequence } from '../../support/der.js';
import { temporaryFile, temporaryFolder } from '../../support/files.js';
import { makeOcspResponse } from '../../support/ocsp.js';
import { startServers } from '../../support/openssl-servers.js';
import { contextOf, days, makeCa, pointName } from '../../support/pki.js';
import { saying } from '../../support/saying.js';

const servers = await startServers();
const { root, ca, modes, requests } = servers;
afterAll(() => servers.stop());
beforeEach(() => servers.reset());
afterEach(() => vi.useRealTimers());

const online = ({ home = temporaryFolder(), transport = httpTransport, anchors = [ca], ...rest } = {}) =>
  contextOf({ anchors, fetcher: createFetcher(transport, { home }), ...rest });
const problemOf = async (holder, context = online(), options?) =>
  (await validateCertificate(holder.certificate, context, options)).problems[0];

/** Makes what is stored under `home` look as if an earlier process had left it. */
function endRun(home) {
  const folder = join(home, 'cache', 'revocation-v1');
  const before = Date.now() / 1000 - process.uptime() - 2;
  for (const name of readdirSync(folder)) utimesSync(join(folder, name), before, before);
}

describe.each([
  ['ocsp', { crlUrl: null }],
  ['crl', { ocspUrl: null }],
])('by %s', (source, only) => {
  it('a certificate is good until it is revoked', async () => {
    const signer = ca.issue(only);
    expect((await validateCertificate(signer.certificate, online())).chain[0].revocation).toMatchObject({
      status: 'good',
      source,
    });
    ca.revoke(signer, { reason: 'superseded' });
    const { problems, chain } = await validateCertificate(signer.certificate, online());
    expect([problems[0].code, chain[0].revocation.reason]).toEqual(['REVOKED_NO_POE', 'superseded']);
  });

  it.each([
    ['stale', 'out of date'],
    ['unreachable', 'Cannot reach'],
    ['error', '503'],
    ['garbage', 'not a readable'],
  ])('a server that is %s gives TRY_LATER with the cause, and is not remembered', async (mode, cause) => {
    const [signer, home] = [ca.issue(only), temporaryFolder()];
    modes[source] = mode;
    expect(await problemOf(signer, online({ home }))).toMatchObject({
      code: 'TRY_LATER',
      reason: saying(cause),
    });
    modes[source] = 'ok';
    expect(await problemOf(signer, online({ home }))).toBeUndefined();
  });

  it('a thousand validations ask once, and another thread reads the disk', async () => {
    const [signer, home] = [ca.issue(only), temporaryFolder()];
    const context = online({ home });
    const problems = await Promise.all(Array.from({ length: 1000 }, () => problemOf(signer, context)));
    problems.push(await problemOf(signer, context), await problemOf(signer, online({ home })));
    expect([problems.filter(Boolean), requests[source]]).toEqual([[], 1]);
  });

  it("an earlier run's answer is used only when no server answers", async () => {
    const [signer, home] = [ca.issue(only), temporaryFolder()];
    await problemOf(signer, online({ home }));
    endRun(home);
    ca.revoke(signer);
    modes[source] = 'unreachable';
    expect(await problemOf(signer, online({ home }))).toBeUndefined();
    modes[source] = 'ok';
    expect((await problemOf(signer, online({ home })))?.code).toBe('REVOKED_NO_POE');
  });

  it('an answer from before a timestamp is not reused for it', async () => {
    const [signer, context] = [ca.issue(only), online()];
    await problemOf(signer, context);
    ca.revoke(signer);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 2000 });
    const provenAt = new Date(Date.now() - 1000);
    expect((await problemOf(signer, { ...context, at: new Date() }, { provenAt }))?.code).toBe('REVOKED_NO_POE');
  });

  it('a batch of timestamped signatures does not wait for a dead server at every file', async () => {
    const [signer, context] = [ca.issue(only), online()];
    modes[source] = 'unreachable';
    for (const day of [-3, -2, -1]) await problemOf(signer, context, { provenAt: days(day), askFirst: true });
    expect(requests[source]).toBe(1);
  });

  it('a damaged or unwritable cache costs only a request', async () => {
    const [signer, home] = [ca.issue(only), temporaryFolder()];
    await problemOf(signer, online({ home }));
    const folder = join(home, 'cache', 'revocation-v1');
    for (const name of readdirSync(folder)) writeFileSync(join(folder, name), 'damaged');
    expect(await problemOf(signer, online({ home }))).toBeUndefined();
    expect(await problemOf(signer, online({ home: temporaryFile('not-a-folder', '') }))).toBeUndefined();
    expect(requests[source]).toBe(3);
  });

  it('a remembered answer does not hide a revocation from a long-term signature', async () => {
    const [signer, context] = [ca.issue(only), online()];
    await problemOf(signer, context);
    ca.revoke(signer);
    const collecting = collectValidationData(signer.certificate, context, { issuedAfter: new Date(Date.now() + 100) });
    await expect(collecting).rejects.toMatchObject({ code: 'ERR_CERTIFICATE_REVOKED' });
  });
});

describe('fetching', () => {
  it('says unknown, unless the CRL knows better', async () => {
    modes.ocsp = 'unknown';
    expect((await problemOf(ca.issue({ crlUrl: null }))).reason).toEqual(saying('does not know'));
    expect(await problemOf(ca.issue())).toBeUndefined();
  });

  it('prefers any server to a stored answer', async () => {
    const [signer, unlisted, home] = [ca.issue(), ca.issue({ crlUrl: null }), temporaryFolder()];
    for (const each of [signer, unlisted]) await problemOf(each, online({ home }));
    endRun(home);
    ca.revoke(signer);
    modes.ocsp = 'unreachable';
    expect((await problemOf(signer, online({ home })))?.code).toBe('REVOKED_NO_POE');
    modes.ocsp = 'unknown';
    expect((await problemOf(unlisted, online({ home })))?.code).toBe('TRY_LATER');
  });

  it('does not fall back on a stored answer that has no next update', async () => {
    const [signer, home] = [ca.issue({ crlUrl: null }), temporaryFolder()];
    const transport = async () => makeOcspResponse(signer, { nextUpdate: null });
    expect(await problemOf(signer, online({ home, transport }))).toBeUndefined();
    endRun(home);
    modes.ocsp = 'unreachable';
    expect((await problemOf(signer, online({ home })))?.code).toBe('TRY_LATER');
  });

  it('looks up only so many issuers for one file', async () => {
    const transport = vi.fn(async () => Buffer.alloc(0));
    const fetcher = limitLookups(createFetcher(transport, { home: temporaryFolder() }));
    const stranger = makeCa();
    for (let count = 0; count < 2 * LIMITS.issuerLookups.max; count++) {
      await problemOf(stranger.issue({ issuerUrl: `http://ca.test/${count}` }), online({ fetcher }));
    }
    expect(transport).toHaveBeenCalledTimes(LIMITS.issuerLookups.max);
  });

  it('reports a revoked intermediate', async () => {
    const issuer = servers.serve(root.issueCa({ name: 'Fallen CA' }));
    root.revoke(issuer);
    expect((await problemOf(issuer.issue(), online({ anchors: [root], certificates: [issuer] }))).code).toBe(
      'REVOKED_CA_NO_POE',
    );
  });

  it('refuses a replayed response', async () => {
    const signer = ca.issue({ crlUrl: null });
    let recorded;
    const transport = async (request) => (recorded ??= await httpTransport(request));
    expect(await problemOf(signer, online({ transport }))).toBeUndefined();
    expect((await problemOf(signer, online({ transport }))).reason).toEqual(saying('another request'));
  });

  it('asks again without a nonce when the responder refuses one', async () => {
    const signer = ca.issue({ crlUrl: null });
    const replies = [sequence(integer(1, 0x0a)), makeOcspResponse(signer)];
    expect(await problemOf(signer, online({ transport: async () => replies.shift() }))).toBeUndefined();
  });

  it('asks again after a minute, however distant the next update', async () => {
    const [signer, context] = [ca.issue({ ocspUrl: null }), online()];
    await problemOf(signer, context);
    ca.revoke(signer);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61_000 });
    expect((await problemOf(signer, { ...context, at: new Date() })).code).toBe('REVOKED_NO_POE');
  });

  it('follows a genuine CRL to its delta, and a forged one nowhere', async () => {
    const issuer = makeCa();
    const signer = issuer.issue({ crlUrl: 'http://ca.test/base' });
    const extensions = [extension(EXTENSION.freshestCrl, sequence(sequence(pointName('http://ca.test/delta'))))];
    const lists = { base: issuer.crl({ number: 1, extensions }) };
    issuer.revoke(signer);
    lists.delta = issuer.crl({ number: 2, extensions: [extension(EXTENSION.deltaCrlIndicator, integer(1), true)] });
    const transport = vi.fn(async ({ url }) => lists[url.split('/').at(-1)]);
    expect((await problemOf(signer, online({ anchors: [issuer], transport }))).code).toBe('REVOKED_NO_POE');
    lists.base = makeCa().crl({ extensions });
    expect((await problemOf(signer, online({ anchors: [issuer], transport }))).code).toBe('TRY_LATER');
    expect(transport).toHaveBeenCalledTimes(3);
  });

  it('does not look for an issuer on loopback', async () => {
    const signer = ca.issue({ issuerUrl: ca.certificateUrl });
    expect((await problemOf(signer, online({ anchors: [root] }))).code).toBe('NO_CERTIFICATE_CHAIN_FOUND');
    expect(requests).toEqual({ ocsp: 0, crl: 0, tsa: 0, cer: 0 });
  });
});

describe('validation data', () => {
  it("is newer than the timestamp and is enough offline, with the responders' own", async () => {
    const strict = await startServers({ responder: { ocspNoCheck: false }, ocspMinutes: null });
    const { certificate } = strict.ca.issue();
    const issuedAfter = new Date(Date.now() + 1200);
    const context = online({ anchors: [strict.root], certificates: [strict.ca] });
    const data = await collectValidationData(certificate, context, { issuedAfter }).finally(strict.stop);
    expect([data.certificates.length, data.ocspResponses.length, data.crls.length, data.warnings]).toEqual([
      5,
      2,
      2,
      [],
    ]);
    const { ocspResponses } = await readEvidence(Buffer.concat(data.ocspResponses));
    const offline = contextOf({ anchors: [strict.root], ...data, ocspResponses, at: days(800) });
    expect((await validateCertificate(certificate, offline, { provenAt: issuedAfter })).problems).toEqual([]);
  });

  it('takes a CRL before the word of a responder that cannot be checked, and warns without one', async () => {
    const lax = await startServers({ responder: { ocspNoCheck: false, crlUrl: null } });
    const collect = (options) =>
      collectValidationData(lax.ca.issue(options).certificate, online({ anchors: [lax.ca] }));
    const [both, onlyOcsp] = await Promise.all([collect({}), collect({ crlUrl: null })]).finally(lax.stop);
    expect([both.crls.length, both.ocspResponses.length, both.warnings]).toEqual([1, 0, []]);
    expect(onlyOcsp.warnings).toEqual([saying('names no source')]);
  });

  it('warns of a CRL from an authority with no key usage', async () => {
    const bare = makeCa({ keyUsage: null });
    const context = contextOf({ anchors: [bare], crls: [bare.crl()] });
    const { warnings } = await collectValidationData(bare.issue().certificate, context);
    expect(warnings).toEqual([saying('no key usage')]);
  });

  it('warns when only older evidence exists', async () => {
    const context = contextOf({ anchors: [ca], crls: [ca.crl({ thisUpdate: days(-1) })] });
    const { warnings } = await collectValidationData(ca.issue().certificate, context, { issuedAfter: new Date() });
    expect(warnings).toEqual([saying('older than the timestamp')]);
  });

  it('names what is missing, and a retry asks again at once', async () => {
    const [{ certificate }, context, issuedAfter] = [ca.issue({ crlUrl: null }), online(), new Date()];
    const collect = (within) => collectValidationData(certificate, within, { issuedAfter });
    await expect(collect(online({ anchors: [] }))).rejects.toMatchObject({ code: 'ERR_CERTIFICATE_UNTRUSTED' });
    modes.ocsp = 'unreachable';
    await expect(collect(context)).rejects.toMatchObject({ code: 'ERR_REVOCATION_UNAVAILABLE' });
    modes.ocsp = 'ok';
    expect((await collect(context)).ocspResponses).toHaveLength(1);
  });
});
