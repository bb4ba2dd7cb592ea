import { spawn } from 'node:child_process';
import { createHash, verify } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { addAnchors } from '../../../app/trust/anchor-store.js';
import { withoutGreeting } from '../../../main/web-eid/launch.js';
import { opensslVerdict } from '../../app/login/support.js';
import { available, root, temporaryFile, temporaryFolder } from '../../support/files.js';
import { startServers } from '../../support/openssl-servers.js';
import { selfSigned } from '../../support/pki.js';
import { addIdCard, createSoftHsm, hasSoftHsm } from '../../support/softhsm.js';
import { appCommand, launchApp } from '../support/app.js';
import { approve, consentPage, mayClose, promptOf } from '../support/consent.js';
import { registerHost } from './support.js';

const browserFile = process.env.PATH.split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

const OFF_THE_NETWORK = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost',
];

const textOf = (page, selector) => expect.poll(() => page.locator(selector).innerText(), { timeout: 60_000 });

describe.skipIf(process.platform !== 'linux' || !hasSoftHsm())('the Web eID host', () => {
  let servers, cards, host, env;

  beforeAll(async () => {
    servers = await startServers();
    const hsm = createSoftHsm();
    cards = {};
    for (const key of ['rsa', 'P-384']) (cards[key] = addIdCard(hsm, servers.ca, { key })).remove();
    host = await registerHost();
    ({ env } = await appCommand(temporaryFolder()));
  });
  afterAll(() => servers.stop());

  async function withCard(key, work) {
    cards[key].insert();
    await work(cards[key]).finally(cards[key].remove);
  }

  describe.skipIf(!available(browserFile !== undefined, 'Chromium'))('behind Chromium and the example service', () => {
    let service, origin, browser, page;

    beforeAll(async () => {
      const tls = selfSigned({ name: 'localhost' });
      const files = [servers.ca.certificateFile(), tls.keyFile(), tls.certificateFile()];
      service = spawn(process.execPath, [join(root, 'examples/login-server.mjs'), ...files, '0'], {
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      origin = String(await once(service.stdout, 'data')).trim();
      const extension = join(root, 'test/e2e/web-eid/extension');
      browser = await chromium.launchPersistentContext(host.profile, {
        executablePath: browserFile,
        args: [
          ...OFF_THE_NETWORK,
          '--disable-gpu',
          `--disable-extensions-except=${extension}`,
          `--load-extension=${extension}`,
        ],
        ignoreHTTPSErrors: true,
        env,
      });
      const worker = browser.serviceWorkers()[0] ?? (await browser.waitForEvent('serviceworker'));
      host.allow(new URL('/', worker.url()).href);
      page = await browser.newPage();
      await page.goto(origin);
    });
    afterAll(async () => {
      await browser?.close();
      service?.kill();
    });

    const startLogin = () => host.consentAfter(() => page.getByRole('button').click());

    it.each([
      ['rsa', 'RS256'],
      ['P-384', 'ES384'],
    ])('logs in with a %s card, once', (key, algorithm) =>
      withCard(key, async () => {
        const [challenge, posted] = [
          page.waitForResponse('**/challenge'),
          page.waitForRequest('**/login', { timeout: 0 }),
        ];
        const consent = await startLogin();
        await textOf(consent, 'body').toContain(new URL(origin).host);
        await approve(consent, '1234');
        await textOf(page, 'p').toBe('Logged in as Example Signer (PNOEE-49001010000).');

        const token = (await posted).postDataJSON();
        expect(token.algorithm).toBe(algorithm);
        expect(opensslVerdict(token, { origin, ...(await (await challenge).json()) })).toBe('Verified OK');
        const replay = (body) => fetch('/login', { method: 'POST', body }).then((response) => response.json());
        expect(await page.evaluate(replay, JSON.stringify(token))).toMatchObject({ code: 'ERR_LOGIN_NONCE_REPLAYED' });
      }),
    );

    it('tells the page when the user cancels', async () => {
      const consent = await startLogin();
      await mayClose(consent, () => consent.getByRole('button', { name: 'Cancel' }).click());
      await textOf(page, 'p').toBe('The user cancelled.');
    });
  });

  describe('on its own', () => {
    const origin = 'https://notary.example';

    const ask = (...request) => host.ask(env, ...request);
    const askUser = (...request) => host.askUser(env, ...request);

    it('hands over the signing certificate, and signs a hash after a warning, with the signing PIN only', () =>
      withCard('P-384', async ({ signing: { holder, pin } }) => {
        const choice = await askUser('get-signing-certificate', { origin });
        await textOf(choice.consent, 'body').toMatch(/signer,example|example signer/i);
        await approve(choice.consent);
        const { certificate } = await choice.reply;
        expect(certificate).toBe(Buffer.from(holder.der).toString('base64'));
        await choice.exit;

        const hash = createHash('sha384').update('deed').digest('base64');
        const { consent, reply, exit } = await askUser('sign', { origin, certificate, hash, hashFunction: 'SHA-384' });
        await textOf(consent, 'body').toContain('notary.example');
        await textOf(consent, 'body').toMatch(/only a .*hash/i);
        await approve(consent, '1234');
        await textOf(consent, 'body').toMatch(/wrong|not correct|incorrect/i);
        await approve(consent, pin);
        const signature = Buffer.from((await reply).signature, 'base64');
        expect(
          verify('sha384', Buffer.from('deed'), { key: holder.privateKey, dsaEncoding: 'ieee-p1363' }, signature),
        ).toBe(true);
        expect(await exit).toEqual([0, null]);
      }));

    it('refuses a page without HTTPS, and exits', async () => {
      const { reply, exit } = await ask('authenticate', {
        origin: 'http://notary.example',
        challengeNonce: 'n'.repeat(44),
      });
      expect((await reply).error).toMatchObject({
        code: 'ERR_WEBEID_NATIVE_FATAL',
        message: expect.stringContaining('https://'),
      });
      expect(await exit).toEqual([0, null]);
    });

    it('greets by itself when an earlier release wrote the script', async () => {
      const released = temporaryFile('host.sh', withoutGreeting(readFileSync(host.script, 'utf8')));
      chmodSync(released, 0o700);
      expect(await (await ask('quit', {}, released)).reply).toEqual({});
    });

    it('closes its window when the browser leaves', async () => {
      const { leave, exit } = await askUser('authenticate', { origin, challengeNonce: 'n'.repeat(44) });
      leave();
      expect(await exit).toEqual([0, null]);
    });

    it('takes a login before it signs when Settings require one', () =>
      withCard('rsa', async ({ authentication, signing }) => {
        await addAnchors(servers.root.certificateFile(), host.home);
        const app = await launchApp({ home: host.home });
        await app.call('changeSettings', { requireLogin: true });
        await app.close();

        const [certificate, hash] = [signing.holder.der, Buffer.alloc(32)].map((bytes) =>
          Buffer.from(bytes).toString('base64'),
        );
        const { consent, reply } = await askUser('sign', { origin, certificate, hash, hashFunction: 'SHA-256' });
        expect((await promptOf(consent)).subject.kind).toBe('login');
        await approve(consent, authentication.pin);
        await expect.poll(() => consent.isClosed(), { timeout: 60_000 }).toBe(true);
        const second = await consentPage(consent.context());
        expect((await promptOf(second)).subject.kind).toBe('web-sign');
        await approve(second, signing.pin);
        expect(Buffer.from((await reply).signature, 'base64')).toHaveLength(256);
      }));
  });
});
