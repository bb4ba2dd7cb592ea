import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { expect, vi } from 'vitest';
import { frame, readMessage } from '../../../main/web-eid/framing.js';
import { temporaryFolder } from '../../support/files.js';
import { launchApp } from '../support/app.js';
import { consentPage } from '../support/consent.js';

/** Registers the host for Chromium as Settings does, in a configuration folder of its own. */
export async function registerHost() {
  const configuration = temporaryFolder();
  const app = await launchApp({ env: { XDG_CONFIG_HOME: configuration } });
  await app.call('registerBrowser', 'chromium', true);
  await app.close();
  const profile = join(configuration, 'chromium');
  const manifestFile = join(profile, 'NativeMessagingHosts/eu.webeid.json');
  const manifest = JSON.parse(readFileSync(manifestFile, 'utf8'));
  // The browser starts the host, not Playwright, which therefore needs a way in to its window.
  writeFileSync(
    manifest.path,
    readFileSync(manifest.path, 'utf8').replace('--web-eid-host', '--remote-debugging-port=0 $&'),
  );

  const portFiles = () =>
    readdirSync(app.home)
      .map((folder) => join(app.home, folder, 'DevToolsActivePort'))
      .filter((file) => existsSync(file));
  const forget = () => portFiles().forEach((file) => rmSync(file));

  const registered = {
    profile,
    home: app.home,
    script: manifest.path,
    allow: (origin) => writeFileSync(manifestFile, JSON.stringify({ ...manifest, allowed_origins: [origin] })),
    /** Runs `start`, which must start the host, and gives the host's consent window. */
    async consentAfter(start) {
      forget();
      await start();
      const port = await vi.waitUntil(() => portFiles().map((file) => parseInt(readFileSync(file, 'utf8')))[0], 60_000);
      const host = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
      return consentPage(host.contexts()[0]);
    },
    /** Starts the host as a browser would, and sends it one command. */
    async ask(env, command, parameters, script = manifest.path) {
      const child = spawn(script, ['chrome-extension://ncibgoaomkmdpilpocfeponihegamlic/'], {
        env,
        stdio: ['pipe', 'pipe', 'ignore'],
      });
      const [output, exit] = [child.stdout[Symbol.asyncIterator](), once(child, 'exit')];
      expect(await readMessage(output)).toEqual({ version: expect.stringMatching(/^2\.\d+\.\d+\+/) });
      child.stdin.write(frame({ command, arguments: parameters }));
      return { reply: readMessage(output), exit, leave: () => child.stdin.end() };
    },
    async askUser(...request) {
      let asked;
      const consent = await registered.consentAfter(async () => (asked = await registered.ask(...request)));
      return { consent, ...asked };
    },
  };
  return registered;
}
