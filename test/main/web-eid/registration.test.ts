import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { frame } from '../../../main/web-eid/framing.js';
import { GREETING } from '../../../main/web-eid/launch.js';
import { Registration } from '../../../main/web-eid/registration.js';
import { temporaryFile, temporaryFolder } from '../../support/files.js';

const THEIRS = '{ "name": "eu.webeid", "path": "/usr/bin/web-eid" }';

afterEach(() => vi.unstubAllEnvs());

/** A machine in a folder. */
function machine(platform, id) {
  const folder = temporaryFolder();
  const stateFolder = join(folder, "Účet's $HOME 100%");
  const locate = (place) => join(folder, place);
  const browser = (command = ['app']) =>
    Registration.all({ platform, command, stateFolder, locate }).find((each) => each.id === id);
  const status = async (command?) => (await browser(command).view()).status;
  return { browser, status, stateFolder, manifest: (place) => join(locate(place), 'eu.webeid.json') };
}

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

describe.each([
  ['linux', 'chrome', '$C/google-chrome/NativeMessagingHosts', '/etc/opt/chrome/native-messaging-hosts'],
  ['linux', 'firefox', '~/.mozilla/native-messaging-hosts', '/usr/lib/mozilla/native-messaging-hosts'],
  [
    'darwin',
    'edge',
    '~/Library/Application Support/Microsoft Edge/NativeMessagingHosts',
    '/Library/Microsoft/Edge/NativeMessagingHosts',
  ],
])('on %s, %s', (platform, id, user, system) => {
  it('is registered only when asked, for the Web eID extension alone, and can be undone', async () => {
    const { browser, status, manifest, stateFolder } = machine(platform, id);
    expect(await status()).toBe('not-registered');
    expect(existsSync(stateFolder)).toBe(false);
    await browser().register();
    expect(await status()).toBe('registered');
    expect(JSON.parse(readFileSync(manifest(user), 'utf8'))).toEqual({
      name: 'eu.webeid',
      description: 'Sealwright',
      type: 'stdio',
      path: join(stateFolder, 'web-eid/host.sh'),
      ...(id === 'firefox'
        ? { allowed_extensions: ['{e68418bc-f2b0-4459-a9ea-3e72b6751b07}'] }
        : {
            allowed_origins: [
              'chrome-extension://ncibgoaomkmdpilpocfeponihegamlic/',
              'chrome-extension://gnmckgbandlkacikdndelhfghdejfido/',
            ],
          }),
    });
    await browser().unregister();
    expect(existsSync(manifest(user))).toBe(false);
  });

  it.each([user, system])(
    "replaces another program's registration in %s only when told, and puts it back",
    async (place) => {
      const { browser, status, manifest } = machine(platform, id);
      write(manifest(place), THEIRS);
      await expect(browser().register()).rejects.toMatchObject({ code: 'ERR_BROWSER_TAKEN' });
      await browser().unregister();
      expect(await status()).toBe('other-program');
      await browser().register({ replace: true });
      await browser().register();
      expect(await status()).toBe('registered');
      await browser().unregister();
      expect(await status()).toBe('other-program');
      expect(readFileSync(manifest(place), 'utf8')).toBe(THEIRS);
    },
  );
});

it('shows as not registered once the app has moved', async () => {
  const { browser, status } = machine('linux', 'chromium');
  await browser(['old']).register();
  expect(await status(['new'])).toBe('not-registered');
  await browser(['new']).register();
  expect(await status(['new'])).toBe('registered');
});

describe.skipIf(process.platform === 'win32')('with a shell', () => {
  it("starts the app without the browser's arguments, and keeps its chatter off the browser's pipe", async () => {
    const { browser, stateFolder } = machine('linux', 'chromium');
    const app = temporaryFile(
      "it's an app.cjs",
      `
      console.log('chatter');
      require('fs').writeSync(3, JSON.stringify([process.argv.slice(2), process.env.SEALWRIGHT_HOME]));`,
    );
    await browser([process.execPath, app]).register();
    const { stdout } = spawnSync(join(stateFolder, 'web-eid/host.sh'), [
      'chrome-extension://abc/',
      '--parent-window=0',
    ]);
    const greeting = frame(GREETING);
    expect(stdout.subarray(0, greeting.length)).toEqual(greeting);
    expect(JSON.parse(stdout.subarray(greeting.length))).toEqual([['--web-eid-host', '--greeted'], stateFolder]);
  });

  it('counts the script of the first release, which does not greet, as registered', async () => {
    const { browser, status, stateFolder } = machine('linux', 'chromium');
    await browser(['/opt/sealwright']).register();
    const released = `#!/bin/sh\nunset ELECTRON_RUN_AS_NODE\nexport SEALWRIGHT_HOME='${stateFolder.replaceAll("'", "'\\''")}'\nexec '/opt/sealwright' --web-eid-host 3>&1 1>&2\n`;
    write(join(stateFolder, 'web-eid/host.sh'), released);
    expect(await status(['/opt/sealwright'])).toBe('registered');
    expect(await status(['/moved/sealwright'])).toBe('not-registered');
  });

  it("uses Windows' registry, played by a script in place of reg.exe", async () => {
    const systemRoot = temporaryFolder();
    const [store, reg] = [join(systemRoot, 'registry.json'), join(systemRoot, 'System32/reg.exe')];
    const key = 'HKCU\\Software\\Mozilla\\NativeMessagingHosts\\eu.webeid';
    const theirs = { [key]: 'C:\\Users\\Účet\\Web eID\\eu.webeid.json' };
    write(store, JSON.stringify(theirs));
    mkdirSync(dirname(reg));
    writeFileSync(
      reg,
      `#!${process.execPath}
      const fs = require('fs'), store = ${JSON.stringify(store)}, [verb, key, ...rest] = process.argv.slice(2);
      const keys = JSON.parse(fs.readFileSync(store));
      if (verb !== 'export') fs.writeFileSync(store, JSON.stringify({ ...keys, [key]: verb === 'add' ? rest[4] : undefined }));
      else if (key in keys) fs.writeFileSync(rest[0], '\\ufeff[' + key + ']\\r\\n@=' + JSON.stringify(keys[key]) + '\\r\\n', 'utf16le');
      else process.exit(1);`,
      { mode: 0o755 },
    );
    vi.stubEnv('SystemRoot', systemRoot);
    const { browser, status } = machine('win32', 'firefox');
    const registry = () => JSON.parse(readFileSync(store, 'utf8'));

    expect(await status()).toBe('other-program');
    await browser().register({ replace: true });
    expect(await status()).toBe('registered');
    const { path } = JSON.parse(readFileSync(registry()[key], 'utf8'));
    expect(readFileSync(path, 'utf8')).toMatch(/^@echo off\r\n.*100%%"\r\n"app" --web-eid-host\r\n$/s);
    await browser().unregister();
    expect(registry()).toEqual(theirs);
  });
});
