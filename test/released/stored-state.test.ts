// The released code, built from the repository's history, stores its state; today's code must open all of it.
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import * as today from '../../app/index.js';
import { DiskCache } from '../../app/pki/net/reply-cache.js';
import { SettingsStore } from '../../main/settings/store.js';
import { Registration } from '../../main/web-eid/registration.js';
import { bundleModules } from '../../scripts/lib/bundle.mjs';
import { memoryFile, root, temporaryFolder } from '../support/files.js';
import { makeCa, selfSigned } from '../support/pki.js';
import { trustedList } from '../support/trusted-lists.js';

const { commit } = JSON.parse(readFileSync(new URL('surface.json', import.meta.url), 'utf8'));
const hasRelease = spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: root }).status === 0;
if (!hasRelease) console.warn(`Skipping the tests that need commit ${commit}, which a shallow clone lacks.`);

const ENTRY = `
  export * from './app/index.ts';
  export { DiskCache } from './app/pki/net/disk-cache.ts';
  export { SettingsStore } from './main/settings/store.ts';
  export { Registration } from './main/web-eid/registration.ts';`;

async function buildRelease() {
  const folder = temporaryFolder();
  const parts = ['app', 'main', 'native-bridge', 'package.json'];
  const input = execFileSync('git', ['archive', commit, ...parts], { cwd: root, maxBuffer: 1 << 28 });
  execFileSync('tar', ['-x', '-C', folder], { input });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(join(folder, 'entry.ts'), ENTRY);
  await bundleModules(
    { index: join(folder, 'entry.ts'), worker: join(folder, 'app/verbs/worker.ts') },
    join(folder, 'dist'),
  );
  return import(pathToFileURL(join(folder, 'dist/index.js')).href);
}

describe.skipIf(!hasRelease)('what the released version stored', () => {
  const contract = memoryFile('contract.xml', '<contract><price>10</price></contract>');
  let released, home;

  beforeAll(async () => void (released = await buildRelease()));
  beforeEach(() => void vi.stubEnv('SEALWRIGHT_HOME', (home = temporaryFolder())));
  afterEach(() => {
    vi.unstubAllEnvs();
    expect(readdirSync(home, { recursive: true }).filter((name) => name.includes('.damaged'))).toEqual([]);
  });

  test('settings', async () => {
    const stored = {
      theme: 'dark',
      offline: true,
      requireLogin: true,
      idleMinutes: 7,
      welcomed: true,
      tsa: { url: 'http://127.0.0.1:1/', username: 'user', sealedPassword: 'AAAA' },
      keystores: [{ path: 'a.key', certificatePath: 'a.pem', hasPassword: true, certificates: ['AAAA'] }],
      modules: ['module.so'],
      demo: true,
      lastIdentity: 'an identity',
    };
    await new released.SettingsStore(home).update(() => stored);
    const store = new SettingsStore(home);
    await store.load();
    expect(store.value).toMatchObject(stored);
  });

  test('trust anchors', async () => {
    const added = await released.addAnchors(makeCa().certificateFile());
    expect(await today.listAnchors()).toMatchObject(added);
  });

  test('named keys', async () => {
    const open = (library) => library.openKeyStore({ protectors: [library.passphraseProtector('phrase')] });
    const key = await released.crypto.subtle.generateKey({ name: 'HMAC', hash: 'SHA-256' }, false, ['sign', 'verify']);
    await open(released).storeKey('audit', key);
    const tag = await released.crypto.subtle.sign('HMAC', key, contract.bytes);
    const again = await today.createCrypto({ keys: [open(today)] }).getKeyByName('audit');
    expect(await today.crypto.subtle.verify('HMAC', again, tag, contract.bytes)).toBe(true);
  });

  test.each(['enveloped', 'enveloping', 'detached', 'asice'])(
    'the demo authority, and a file signed %s',
    async (packaging) => {
      const demo = await released.openDemo();
      const signer = released.createSigner(demo.signing);
      const { bytes } = await released.sign(contract, { signer, packaging, level: 'LTA' });
      const anchor = memoryFile('root.pem', (await today.openDemo()).root.toPem());
      const options = { offline: true, trust: [anchor], detached: packaging === 'detached' ? [contract] : [] };
      expect(await today.verify({ name: 'signed', bytes }, options)).toMatchObject({
        indication: 'TOTAL_PASSED',
        signatures: [{ level: 'LTA', coverage: { complete: true } }],
      });
    },
  );

  test('a report, which today’s views still show', async () => {
    const signer = released.createSigner((await released.openDemo()).signing);
    const { bytes } = await released.sign(contract, { signer, level: 'T' });
    const report = await released.verify({ name: 'signed.xml', bytes }, { offline: true });
    expect(today.renderTextReport(report, { allChecks: true })).toContain(report.signatures[0].advice);
    expect(today.renderHtmlReport([report])).toContain(report.signatures[0].checks[0].title);
  });

  test('trusted lists, with why an update failed', async () => {
    const [operator, ca] = [selfSigned(), makeCa()];
    const pages = {};
    const server = createServer(({ url }, reply) => reply.writeHead(url in pages ? 200 : 404).end(pages[url]));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close());
    const urlOf = (territory) => `http://127.0.0.1:${server.address().port}/${territory}`;
    const pointers = ['EU', 'EE', 'LV'].map((territory) => ({ territory, url: urlOf(territory), signers: [operator] }));
    pages['/EU'] = trustedList({ signer: operator, territory: 'EU', pointers });
    pages['/EE'] = trustedList({ signer: operator, services: [{ holder: ca }] });
    pages['/LV'] = trustedList({ signer: operator, territory: 'LV' });
    const update = () => released.updateTrustedLists({ url: urlOf('EU'), signers: [operator.certificateFile()] });
    await update();
    delete pages['/LV'];
    await update();

    const lists = await released.trustedListStatus();
    expect(lists.filter(({ error }) => error).map(({ territory }) => territory)).toEqual(['LV']);
    expect(await today.trustedListStatus()).toMatchObject(lists);
    const holder = ca.issue({ qc: { compliance: true, sscd: true, types: ['esign'] } });
    const options = { offline: true, evidence: [ca.crlFile()] };
    const { qualification } = await today.validateCertificateFile(holder.certificateFile(), options);
    expect(qualification.level).toBe('qualified-signature');
  });

  test('cached revocation evidence', async () => {
    await new released.DiskCache(home).write('an address', Uint8Array.of(1, 2));
    expect([...(await new DiskCache(home).read('an address', 0)).der]).toEqual([1, 2]);
  });

  test('the Web eID registration that it replaced', async () => {
    const locate = (place) => join(home, 'machine', place);
    const installation = { platform: 'linux', command: ['app'], stateFolder: home, locate };
    const firefox = (registrations) => registrations.all(installation).find(({ id }) => id === 'firefox');
    const manifest = join(locate('~/.mozilla/native-messaging-hosts'), 'eu.webeid.json');
    mkdirSync(dirname(manifest), { recursive: true });
    writeFileSync(manifest, '{ "path": "another" }');
    await firefox(released.Registration).register({ replace: true });
    expect(readFileSync(manifest, 'utf8')).toContain('Sealwright');
    await firefox(Registration).unregister();
    expect(readFileSync(manifest, 'utf8')).toBe('{ "path": "another" }');
  });
});
