/** CAdES signing, judged by OpenSSL and by our own verifier. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openDemo } from '../../../../app/demo/demo.js';
import { SignerDraft } from '../../../../app/formats/cades/sign/signer-draft.js';
import { readSignedFile } from '../../../../app/formats/read.js';
import { countersign } from '../../../../app/verbs/countersign.js';
import { extend } from '../../../../app/verbs/extend.js';
import { planSigning, sign } from '../../../../app/verbs/sign.js';
import { verify } from '../../../../app/verbs/verify.js';
import { memoryFile, publicData, temporaryFile, temporaryFolder } from '../../../support/files.js';
import { startServers } from '../../../support/openssl-servers.js';
import { entriesOf, newPath, PDF, signerFor } from '../../../support/signing.js';

const data = memoryFile('a.txt', 'Price 1000\n');
const PACKAGINGS = ['cades', 'cades-detached', 'asice-cades'];
const NAMES = { cades: 'a.txt.p7m', 'cades-detached': 'a.txt.p7s', 'asice-cades': 'a.txt.asice' };
let servers, holder, signer, second, trust;

beforeAll(async () => {
  servers = await startServers();
  holder = servers.ca.issue();
  [signer, second] = [await signerFor(holder), await signerFor(servers.ca.issue({ name: 'Second' }))];
  trust = [servers.root.certificateFile()];
});
afterAll(() => servers.stop());

async function made(verb, input, options = {}) {
  const result = await verb(input, {
    signer,
    trust,
    tsa: servers.tsaUrl,
    home: temporaryFolder(),
    level: 'B',
    ...options,
  });
  return { ...result, ...memoryFile(NAMES[result.packaging], result.bytes) };
}

const detachedFor = (packaging) => (packaging === 'cades-detached' ? [data] : []);

/** Only the levels B and T may ask the servers. */
async function levelsOf(file) {
  const offline = !['B', 'T'].includes(file.level);
  const detached = detachedFor(file.packaging);
  const { signatures } = await verify(file, { trust, detached, offline, home: temporaryFolder() });
  expect(signatures.map(({ indication }) => indication)).toEqual(signatures.map(() => 'TOTAL_PASSED'));
  return signatures.map(({ level }) => level);
}

function opensslContent({ bytes, packaging }) {
  const content = packaging === 'cades' ? [] : ['-content', temporaryFile('a.txt', data.bytes)];
  const args = ['cms', '-verify', '-cades', '-binary', '-inform', 'DER', '-purpose', 'any', '-CAfile', trust[0]];
  const { status, stdout, stderr } = spawnSync('openssl', [...args, ...content], { input: bytes, encoding: 'utf8' });
  return status === 0 ? stdout : stderr;
}

describe('every kind of key', () => {
  test.each([
    ['rsa', {}],
    ['rsa', { padding: 'pss', hash: 'SHA-384' }],
    ['P-256', {}],
    ['P-384', {}],
    ['P-521', {}],
  ])('OpenSSL accepts %s %o, within the size foreseen', async (key, options) => {
    const own = await signerFor(servers.ca.issue({ key }), options);
    for (const packaging of ['cades', 'cades-detached']) {
      expect(opensslContent(await made(sign, data, { signer: own, packaging }))).toBe('Price 1000\n');
    }
    const draft = new SignerDraft(own, new Uint8Array(32), { variant: 'pades', properties: {} });
    const spare = draft.maxSize - draft.detached(await own.sign(draft.bytesToSign)).length;
    expect(spare).toBeGreaterThanOrEqual(0);
    expect(spare).toBeLessThan(12);
  });

  test.each(['ed25519', 'ed448'])('%s signs in every packaging, up to LTA', async (key) => {
    const signer = await signerFor(servers.ca.issue({ key }));
    for (const packaging of PACKAGINGS) {
      const file = await made(sign, data, { signer, packaging, level: 'LTA' });
      expect(await levelsOf(file)).toEqual(['LTA']);
    }
  });
});

describe.each(PACKAGINGS)('%s', (packaging) => {
  const detached = detachedFor(packaging);

  test('is raised level by level, renewed, and then takes a second signer', async () => {
    let file = await made(sign, data, { packaging });
    for (const level of ['T', 'LT', 'LTA', 'LTA']) {
      file = await made(extend, file, { level, detached });
      expect(await levelsOf(file)).toEqual([level]);
    }
    file = await made(sign, file, { packaging, signer: second, level: 'LTA', detached });
    expect(await levelsOf(file)).toEqual(['LTA', 'LTA']);
    if (packaging !== 'asice-cades') expect(opensslContent(file)).toBe('Price 1000\n');
  });

  test('takes a counter-signature, which is extended with it', async () => {
    const countersigned = await made(countersign, await made(sign, data, { packaging }), { signer: second, detached });
    expect(countersigned.signatureIds).toEqual(['2']);
    const archived = await made(extend, countersigned, { level: 'LTA', detached });
    expect(await levelsOf(archived)).toEqual(['LTA', 'LTA']);
    const sealed = made(countersign, archived, { signature: '2', detached });
    await expect(sealed).rejects.toMatchObject({ code: 'ERR_BREAKS_SIGNATURE' });
  });

  test('writes nothing when the data changes after it was hashed, unless it is kept apart', async () => {
    const [path, output] = [temporaryFile('a.txt', 'Price 1000'), newPath('out')];
    const meddling = { ...signer, sign: (bytes) => (writeFileSync(path, 'Price 9000'), signer.sign(bytes)) };
    const code = await sign(path, { signer: meddling, packaging, output }).then(
      () => 'written',
      (error) => error.code,
    );
    expect([code, existsSync(output)]).toEqual(detached.length > 0 ? ['written', true] : ['ERR_FILE_CHANGED', false]);
  });
});

test('states a commitment, roles, a place and a policy', async () => {
  const policy = {
    id: '1.2.3.4',
    hash: 'SHA-256',
    digest: Buffer.alloc(32).toString('base64'),
    url: 'https://example.org/p',
  };
  const stated = { commitment: 'approval', roles: ['Notář'], place: { city: 'Brno', country: 'CZ' }, policy };
  const signed = await made(sign, data, { packaging: 'cades', ...stated });
  const report = JSON.stringify(await verify(signed, { trust, offline: true }));
  for (const text of ['ProofOfApproval', 'Notář', 'Brno, CZ', '1.2.3.4']) expect(report).toContain(text);
  const byUri = planSigning(data, { packaging: 'cades', policy: { ...policy, id: 'https://example.org/p' } });
  await expect(byUri).rejects.toThrow(/by an OID/);
});

test("extends OpenSSL's streamed BER in PEM", async () => {
  const keys = [
    '-signer',
    holder.certificateFile(),
    '-inkey',
    holder.keyFile(),
    '-certfile',
    servers.ca.certificateFile(),
  ];
  const args = ['cms', '-sign', '-cades', '-binary', '-nodetach', '-stream', '-outform', 'PEM', ...keys];
  const theirs = temporaryFile('a.txt.p7m', spawnSync('openssl', args, { input: data.bytes }).stdout);
  const output = newPath('b.txt.p7m');
  await extend(theirs, { level: 'LTA', trust, tsa: servers.tsaUrl, output });
  const file = { packaging: 'cades', ...memoryFile('b.txt.p7m', readFileSync(output)) };
  expect(await levelsOf(file)).toEqual(['LTA']);
  expect(opensslContent(file)).toBe('Price 1000\n');
});

test('refuses to build on other data, or on none', async () => {
  const signed = await made(sign, data, { packaging: 'cades-detached' });
  const other = { detached: [memoryFile('a.txt', 'Price 9000\n')], packaging: 'cades-detached', level: 'T' };
  for (const verb of [sign, extend, countersign]) {
    await expect(made(verb, signed, other)).rejects.toMatchObject({ code: 'ERR_SIGNATURE_BROKEN' });
  }
  await expect(made(extend, signed, { level: 'LTA' })).rejects.toMatchObject({ code: 'ERR_DATA_MISSING' });
});

test('by default a CAdES container is signed whole, and a PDF goes into a container with a hint', async () => {
  const container = await made(sign, data, { packaging: 'asice-cades' });
  expect((await entriesOf(memoryFile('b', (await sign(container, { signer })).bytes))).has(container.name)).toBe(true);
  const pdf = memoryFile('a.pdf', PDF);
  const hints = [expect.stringContaining('--packaging pades')];
  expect(await planSigning(pdf)).toMatchObject({ output: 'a.pdf.asice', warnings: [], hints });
  expect(await planSigning(pdf, { packaging: 'asice' })).toMatchObject({ hints: [] });
});

test('a container archived by another authority carries the evidence about that one', async () => {
  const other = await startServers();
  const both = [...trust, other.root.certificateFile()];
  const signed = await made(sign, data, { packaging: 'asice-cades', level: 'LT' });
  const archived = await made(extend, signed, { level: 'LTA', trust: both, tsa: other.tsaUrl });
  await other.stop();
  const { signatures } = await verify(archived, { trust: both, offline: true, home: temporaryFolder() });
  expect(signatures[0].timestamps).toMatchObject([{ trusted: true }, { type: 'container', trusted: true }]);
});

const corpus = publicData('pdf-cms');

describe.skipIf(!corpus)("other programs' archives", () => {
  const read = (input) => readSignedFile(input, [], () => []);
  const timestampsOf = (file) => [...file.timestamps, ...file.signatures.flatMap(({ timestamps }) => timestamps)];

  test.each([
    ['CAdES-XL-T1-Double-AV2.png.p7m', 2],
    ['ASiC-E-CAdES-BpLTA.sce', 1],
  ])('%s is renewed, and its timestamps still match', async (name, added) => {
    const path = join(corpus, 'files/dss', name);
    const before = timestampsOf(await read(path));
    // With their authorities as anchors, no server of theirs is asked.
    const anchors = before.flatMap(({ token }) => token.certificates).map(({ der }) => memoryFile('a.der', der));
    const { tsaUrl } = await openDemo();
    const renewed = await made(extend, path, { level: 'LTA', trust: anchors, tsa: tsaUrl, offline: true });
    const after = timestampsOf(await read(renewed));
    expect(after.filter(({ mismatch }) => !mismatch)).toHaveLength(before.length + added);
  });

  test('one of version 2 takes no further signer', async () => {
    const plan = planSigning(join(corpus, 'files/dss/CAdES-XL-T1-Double-AV2.png.p7m'), { packaging: 'cades' });
    await expect(plan).rejects.toMatchObject({ code: 'ERR_BREAKS_SIGNATURE' });
  });
});
