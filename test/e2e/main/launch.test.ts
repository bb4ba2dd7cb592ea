import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { temporaryFile, temporaryFolder } from '../../support/files.js';
import { startServers } from '../../support/openssl-servers.js';
import { makeCa } from '../../support/pki.js';
import { appCommand, launchApp } from '../support/app.js';
import { promptOf } from '../support/consent.js';
import { addKeystore, CONTRACT, openFiles, signWith, startSigning } from '../support/signing.js';

test('a file on the command line opens, and so does that of a second launch, in the same window', async () => {
  const app = await launchApp({ args: [temporaryFile('first.xml', CONTRACT)] });
  await app.window.getByText('first.xml').first().waitFor();
  const second = temporaryFile('second ä.xml', CONTRACT);
  const { executable, args, env } = await appCommand(app.home);
  await promisify(execFile)(executable, [...args, basename(second)], { env, cwd: dirname(second) });
  await app.window.getByText('second ä.xml').first().waitFor();
  expect(app.electron.windows()).toHaveLength(1);
  await app.close();
});

test('a damaged settings file is set aside and reported; choices and keystores outlast a restart', async () => {
  const home = temporaryFolder();
  writeFileSync(join(home, 'settings.json'), '{"version":1,"theme":');
  const first = await launchApp({ home });
  const aside = readdirSync(home).find((name) => name.includes('damaged'));
  expect((await first.call('start')).notices).toContainEqual({
    kind: 'damaged-settings',
    message: expect.stringContaining(aside),
    messages: expect.anything(),
  });
  await first.call('changeSettings', { theme: 'dark' });
  const [, used] = [await addKeystore(first, makeCa().issue(), ''), await addKeystore(first, makeCa().issue())];
  await signWith(first, (await openFiles(first)).toSign, used, { secret: 'secret' });
  await first.close();

  const second = await launchApp({ home });
  expect(await second.window.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches)).toBe(true);
  expect(await second.call('identities')).toMatchObject({
    preferred: used,
    identities: [{ secret: 'none' }, { secret: 'password' }],
  });
  await second.close();
});

test("a timestamp authority's password is asked for once, is not stored in the clear, and stays with its address", async () => {
  const credentials = { username: 'office', password: 'stamp password' };
  const servers = await startServers({ credentials });
  const app = await launchApp();
  const identity = await addKeystore(app, servers.ca.issue(), '');
  const account = { url: servers.tsaUrl, username: credentials.username };
  await app.call('changeSettings', { tsa: account });
  const { toSign } = await openFiles(app);
  const { ended } = startSigning(app, toSign, identity, { level: 'T' });
  expect((await promptOf(await app.consent())).subject).toEqual({ kind: 'tsa-password', ...account });
  await app.approve(credentials.password);
  await app.approve();
  expect((await ended).items[0].level).toBe('T');
  expect((await signWith(app, toSign, identity, { level: 'T' })).items[0].level).toBe('T');
  expect(readFileSync(join(app.home, 'settings.json'), 'utf8')).not.toContain(credentials.password);
  const moved = await app.call('changeSettings', { tsa: { ...account, url: `${account.url}/other` } });
  expect(moved.tsa.hasPassword).toBe(false);
  const inAddress = { url: account.url.replace('//', '//office:password@'), username: '' };
  await expect(app.call('changeSettings', { tsa: inAddress })).rejects.toMatchObject({ code: 'ERR_USAGE' });
  await Promise.all([app.close(), servers.stop()]);
});

test("the demo signs at LTA offline, is not trusted unasked, and a container's opened file is gone after quitting", async () => {
  const app = await launchApp();
  await app.call('changeSettings', { offline: true });
  const { opened, identity } = await app.call('openDemo');
  const [{ output }] = (await signWith(app, opened.toSign, identity, { level: 'LTA', packaging: 'asice' })).items;
  const verdict = async () => (await app.call('verify', output.file.id, [])).signatures[0];
  expect(await verdict()).toMatchObject({ indication: 'INDETERMINATE', demo: true });
  await app.call('addAnchors', 'demo');
  expect(await verdict()).toMatchObject({ indication: 'TOTAL_PASSED', level: 'LTA', demo: true });

  await app.call('reveal', (await app.call('openEntry', output.file.id, opened.toSign[0].name)).id);
  const { path } = (await app.systemCalls()).at(-1);
  expect(existsSync(path)).toBe(true);
  await app.close();
  expect(existsSync(path)).toBe(false);
});

test('closing the window while it signs asks first', async () => {
  const app = await launchApp();
  const { folder, toSign } = await openFiles(app);
  startSigning(app, toSign, await addKeystore(app, makeCa().issue(), ''));
  await app.consent();
  const closeWindow = async () => (await app.electron.browserWindow(app.window)).evaluate((window) => window.close());
  await app.answerDialog(null);
  await closeWindow();
  expect((await app.systemCalls()).at(-1).call).toBe('showMessageBox');
  expect(app.window.isClosed()).toBe(false);
  await app.answerDialog(0);
  await Promise.all([app.window.waitForEvent('close'), closeWindow().catch(() => undefined)]);
  expect(readdirSync(folder)).toEqual(['contract.xml']);
});

test("a page that crashes is loaded again, and its job's consent window closes", async () => {
  const app = await launchApp();
  const identity = await addKeystore(app, makeCa().issue(), '');
  startSigning(app, (await openFiles(app)).toSign, identity);
  await app.consent();
  const after = await app.electron.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows().find((window) => !window.isModal());
    const loaded = new Promise((resolve) => webContents.once('did-finish-load', resolve));
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await loaded;
    return [
      BrowserWindow.getAllWindows().length,
      await webContents.executeJavaScript('sealwright.start().then(Boolean)'),
    ];
  });
  expect(after).toEqual([1, true]);
  await app.close();
});

test('quitting does not wait for a password that a job is asking for', async () => {
  const app = await launchApp();
  await app.call('changeSettings', { tsa: { url: 'http://127.0.0.1:1/', username: 'ana' } });
  const { ended } = startSigning(app, (await openFiles(app)).toSign, await addKeystore(app, makeCa().issue(), ''));
  await app.consent();
  const closed = app.electron.waitForEvent('close', { timeout: 20_000 });
  await app.electron.evaluate(({ app: own }) => void setTimeout(() => own.quit()));
  await closed;
  expect(await ended).toBeInstanceOf(Error);
});
