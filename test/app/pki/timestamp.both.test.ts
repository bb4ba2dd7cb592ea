import { afterAll, beforeEach, describe, expect, it } from 'vitest';
import { Der } from '../../../app/common/der.js';
import { createFetcher } from '../../../app/pki/fetcher.js';
import { CMS, EXTENSION, PURPOSE } from '../../../app/pki/oids.js';
import { requestTimestamp } from '../../../app/pki/timestamp/client.js';
import { readTimestampToken } from '../../../app/pki/timestamp/token.js';
import { checkToken, validateTimestamp } from '../../../app/pki/timestamp/verify.js';
import { httpTransport } from '../../../app/pki/transport.js';
import { collectValidationData } from '../../../app/pki/validation-data.js';
import { digest } from '../../../app/webcrypto/digest.js';
import { extension, integer, oid, sequence } from '../../support/der.js';
import { temporaryFolder } from '../../support/files.js';
import { startServers } from '../../support/openssl-servers.js';
import { contextOf, days } from '../../support/pki.js';
import { signTstInfo } from '../../support/timestamp-token.js';
import { saying } from '../../support/saying.js';

const credentials = { username: 'user', password: 'pässword' };
const servers = await startServers({ credentials });
const { root, tsa, modes, requests } = servers;
afterAll(() => servers.stop());
beforeEach(() => servers.reset());

const asked = { hash: 'SHA-384', imprint: digest('SHA-384', Buffer.from('data')) };
const request = (options = {}, server = { url: servers.tsaUrl, ...credentials }, imprint = asked) =>
  requestTimestamp(imprint, server, { transport: httpTransport, ...options });
const codeOf = (...args) => request(...args).catch(({ code }) => code);
const token = await request();
const context = (more = {}) => contextOf({ anchors: [root], crls: [root.crl()], ...more });
const stamper = (options = {}) => root.issue({ name: 'Test TSA', extendedKeyUsage: ['timeStamping'], ...options });

/** The same statement, signed by `holder` in ways that OpenSSL's authority will not. */
const resign = (holder, options = {}) => readTimestampToken(signTstInfo(token.content, holder, options));

describe('the client', () => {
  it('gets a token for its imprint from OpenSSL', () => {
    expect([token.hash, Buffer.from(token.imprint), token.authority]).toEqual([
      'SHA-384',
      asked.imprint,
      tsa.certificate,
    ]);
  });

  it('takes an RSA authority that uses the first ESS identifier and fractions of a second', async () => {
    const other = await startServers({
      tsa: { key: 'rsa' },
      tsaSettings: { ess_cert_id_alg: 'sha1', clock_precision_digits: '6', accuracy: 'secs:1, millisecs:500' },
    });
    const { attributes, time } = await request({}, { url: other.tsaUrl }).finally(other.stop);
    expect(attributes.has(CMS.signingCertificate)).toBe(true);
    expect(time >= token.time && time <= new Date()).toBe(true);
  });

  it.each([
    ['unreachable', 'ERR_TSA_UNREACHABLE', 3],
    ['error', 'ERR_TSA_UNREACHABLE', 3],
    ['garbage', 'ERR_TSA_REPLY', 1],
    ['reject', 'ERR_TSA_REJECTED', 1],
  ])('meets an authority that is %s with %s after %i tries', async (mode, code, tries) => {
    modes.tsa = mode;
    expect([await codeOf(), requests.tsa]).toEqual([code, tries]);
  });

  it('gives up on a silent authority, and stops when cancelled', async () => {
    modes.tsa = 'silent';
    expect(await codeOf({ timeoutMs: 50 })).toBe('ERR_TSA_UNREACHABLE');
    expect(await codeOf({ signal: AbortSignal.timeout(50) })).toBe('ERR_CANCELLED');
  });

  it('recovers from a passing failure', async () => {
    modes.tsa = 'error';
    const transport = (each) => httpTransport(each).finally(() => (modes.tsa = 'ok'));
    expect((await request({ transport })).authority).toBe(tsa.certificate);
  });

  it('does not try a wrong password twice', async () => {
    const server = { url: servers.tsaUrl, username: 'user', password: 'wrong' };
    expect([await codeOf({}, server), requests.tsa]).toEqual(['ERR_TSA_AUTHENTICATION', 1]);
  });

  it('refuses a replayed reply, another imprint and a bad signature', async () => {
    const flip = (bytes, at) => Buffer.from(bytes).map((byte, index) => (index === at ? byte ^ 1 : byte));
    const replay = async () => sequence(sequence(integer(0)), token.der);
    const swap = ({ body, ...rest }) => httpTransport({ ...rest, body: { ...body, bytes: flip(body.bytes, 30) } });
    const spoil = (each) => httpTransport(each).then((reply) => flip(reply, reply.length - 1));
    await expect(request({ transport: replay })).rejects.toThrow('another request');
    await expect(request({ transport: swap })).rejects.toThrow('other data');
    await expect(request({ transport: spoil })).rejects.toThrow('signature is not valid');
  });
});

describe('a token', () => {
  it('is trusted only under an anchor, with revocation evidence', async () => {
    const trusted = async (more) => (await validateTimestamp(token, context(more))).trusted;
    expect([await trusted(), await trusted({ anchors: [] }), await trusted({ crls: [] })]).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('is read in BER', async () => {
    const indefinite = (element, depth) =>
      depth > 0 && element.tag & 0x20
        ? Buffer.concat([
            Buffer.of(element.tag, 0x80),
            ...element.children().map((child) => indefinite(child, depth - 1)),
            Buffer.alloc(2),
          ])
        : element.raw;
    const read = await readTimestampToken(indefinite(new Der(token.der), 4));
    expect((await validateTimestamp(read, context())).trusted).toBe(true);
  });

  it.each([
    ['rsa', { pss: true }],
    ['brainpoolP256r1', {}],
    ['ed25519', {}],
  ])('is verified under a %s key', async (key, signing) => {
    expect((await validateTimestamp(await resign(stamper({ key }), { signing }), context())).trusted).toBe(true);
  });

  it('is not spoilt by an unreadable certificate that it carries', async () => {
    const signed = await resign(tsa, { carried: [{ der: sequence(integer(1)) }, tsa] });
    expect((await validateTimestamp(signed, context())).trusted).toBe(true);
  });

  it('finds its certificate in the evidence', async () => {
    const bare = await resign(tsa, { carried: [] });
    expect((await checkToken(bare, context())).fault).toEqual(saying('not found'));
    expect((await validateTimestamp(bare, context({ certificates: [tsa] }))).trusted).toBe(true);
  });

  const shared = extension(EXTENSION.extendedKeyUsage, sequence(oid(PURPOSE.timeStamping)));
  const backdated = Buffer.from(
    Buffer.from(token.content).toString('latin1').replace('\x18\x0f20', '\x18\x0f19'),
    'latin1',
  );

  it.each([
    ['changed after', () => resign(tsa, { content: backdated })],
    ['not a timestamp', () => resign(tsa, { contentType: '1.2.840.113549.1.7.1' })],
    ['missing or damaged', () => resign(tsa, { named: null })],
    ['not found', () => resign(stamper({ key: tsa.key }), { named: tsa })],
    ['not valid', () => resign(stamper(), { named: tsa, carried: [tsa] })],
    ['not meant for timestamps', () => resign(root.issue())],
    ['not reserved', () => resign(root.issue({ extensions: [shared] }))],
    ['not reserved', () => resign(stamper({ keyUsage: ['keyAgreement'] }))],
    ['outside the validity', () => resign(stamper({ notBefore: days(1) }))],
  ])('is refused as "%s"', async (fault, make) => {
    expect(await validateTimestamp(await make(), context())).toMatchObject({
      trusted: false,
      fault: saying(fault),
    });
  });

  it('rests on the evidence of its day until its authority expires, and then on a later timestamp', async () => {
    const trusted = async (day, options?) =>
      (await validateTimestamp(token, context({ at: days(day) }), options)).trusted;
    expect([await trusted(1000), await trusted(4000), await trusted(4000, { provenAt: days(3000) })]).toEqual([
      true,
      false,
      true,
    ]);
  });

  it('needs no evidence when its authority names no source of it, but heeds any', async () => {
    const silent = stamper({ ocspUrl: null, crlUrl: null });
    const signed = await resign(silent);
    expect((await validateTimestamp(signed, context({ crls: [] }))).trusted).toBe(true);
    const { warnings } = await collectValidationData(silent.certificate, context({ crls: [] }), {
      currentAt: token.time,
    });
    expect(warnings).toEqual([saying('names no source')]);
    root.revoke(silent);
    expect((await validateTimestamp(signed, context())).trusted).toBe(false);
  });

  it('cannot hide the revocation of its authority behind a list that has not run out', async () => {
    const stolen = stamper();
    const crls = [root.crl({ thisUpdate: days(-1) })];
    root.revoke(stolen);
    const fetcher = createFetcher(httpTransport, { home: temporaryFolder() });
    expect((await validateTimestamp(await resign(stolen), context({ crls, fetcher }))).trusted).toBe(false);
  });

  it.each([
    ['TSA/QTST', true],
    ['CA/QC', false],
  ])('from a certificate with other uses too, under a listed %s service, is trusted: %s', async (type, trusted) => {
    const anchor = { certificate: root.certificate, origin: 'trusted-list', service: { type, provider: 'P' } };
    const anchors = { bySubject: (name) => (name.equals(root.certificate.subject) ? [anchor] : []) };
    const signed = await resign(stamper({ extendedKeyUsage: ['clientAuth', 'timeStamping'] }));
    expect((await validateTimestamp(signed, { ...context(), anchors })).trusted).toBe(trusted);
  });

  it('falls with its revoked authority, unless a later timestamp came first', async () => {
    const fallen = stamper();
    const signed = await resign(fallen);
    root.revoke(fallen, { at: days(5) });
    const later = context({ crls: [root.crl({ thisUpdate: days(6) })], at: days(7) });
    expect((await validateTimestamp(signed, later)).validation.problems[0].code).toBe('REVOKED_NO_POE');
    expect((await validateTimestamp(signed, later, { provenAt: days(4) })).trusted).toBe(true);
  });
});
