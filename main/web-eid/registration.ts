import { join } from 'node:path';
import { SealwrightError } from '../../app/common/errors.js';
import { updateStored, type StoredFormat } from '../../app/common/stored-file.js';
import { message } from '../../app/messages/message.js';
import type { BrowserView } from '../ipc/settings.js';
import { ALLOWED, BROWSERS, HOST_NAME, type Browser } from './browser-table.js';
import { launcherScript, withoutGreeting } from './launch.js';
import { filePlace, registryPlace, type Place } from './places.js';
import * as z from 'zod/mini';

export interface Installation {
  readonly platform: NodeJS.Platform;
  /** The program and arguments that start this app. */
  readonly command: readonly string[];
  readonly stateFolder: string;
  /** A folder of the browser table as a path on this machine. */
  locate(folder: string): string;
}

/** What other programs had registered where we now are, by browser, so that undoing puts it back. */
const REPLACED: StoredFormat<{ replaced: Record<string, string> }> = {
  version: 1,
  empty: { replaced: {} },
  parse: (json) => z.object({ replaced: z.record(z.string(), z.string()) }).parse(json),
};

/** This app's registration as the Web eID host of one browser, for the current user. */
export class Registration {
  readonly id: string;
  readonly #browser: Browser;
  readonly #own: Place;
  readonly #others: readonly Place[];
  readonly #replacedFile: string;
  /** What the browser's place holds when we are registered. */
  readonly #value: string;
  /** The files of ours that this value leads to. */
  readonly #files: readonly (readonly [Place, string])[];

  static all(installation: Installation): Registration[] {
    return Object.entries(BROWSERS).flatMap(([id, browser]) => {
      const places = browser[installation.platform as 'linux' | 'darwin' | 'win32'];
      return places ? [new Registration(id, browser, places, installation)] : [];
    });
  }

  private constructor(id: string, browser: Browser, places: readonly string[], installation: Installation) {
    const { platform, command, stateFolder, locate } = installation;
    const windows = platform === 'win32';
    const ourFile = (name: string): string => join(stateFolder, 'web-eid', name);
    const script = launcherScript(platform, command, stateFolder);
    const host = { name: HOST_NAME, description: 'Sealwright', path: ourFile(script.name), type: 'stdio' };
    const manifest = `${JSON.stringify({ ...host, ...ALLOWED[browser.family] }, undefined, 2)}\n`;
    const [own, ...others] = places.map((place) =>
      windows ? registryPlace(`${place}\\${HOST_NAME}`) : filePlace(join(locate(place), `${HOST_NAME}.json`)),
    );
    this.id = id;
    this.#browser = browser;
    this.#own = own!;
    this.#others = others;
    this.#replacedFile = ourFile('replaced.json');
    this.#value = windows ? ourFile(`${browser.family}.json`) : manifest;
    this.#files = [
      [filePlace(host.path, 0o700), script.text],
      ...(windows ? [[filePlace(this.#value), manifest] as const] : []),
    ];
  }

  async view(): Promise<BrowserView> {
    return { id: this.id, name: this.#browser.name, status: await this.#status() };
  }

  /** Without `replace`, another program's registration is ERR_BROWSER_TAKEN: a system-wide one too, which ours would hide. */
  register({ replace = false }: { replace?: boolean } = {}): Promise<void> {
    const remember = this.#withReplaced(async (earlier) => {
      if (!replace && (await this.#status()) === 'other-program') {
        throw new SealwrightError('ERR_BROWSER_TAKEN', message('desktop.browser.taken', { name: this.#browser.name }));
      }
      const current = await this.#own.read();
      return this.#isOurs(current) ? earlier : current;
    });
    // The other program's registration is safely stored before it is overwritten.
    return remember.then(async () => {
      for (const [file, content] of this.#files) await file.write(content);
      await this.#own.write(this.#value);
    });
  }

  /** Puts back what was there. Leaves the place alone when another program has taken it since. */
  unregister(): Promise<void> {
    return this.#withReplaced(async (earlier) => {
      if (!this.#isOurs(await this.#own.read())) return undefined;
      await (earlier === undefined ? this.#own.remove() : this.#own.write(earlier));
      return undefined;
    });
  }

  async #status(): Promise<BrowserView['status']> {
    const own = await this.#own.read();
    if (this.#isOurs(own)) {
      // After the app has moved, the script starts nothing: registering again mends it.
      const current = await Promise.all(
        this.#files.map(
          async ([file, content]) => withoutGreeting((await file.read()) ?? '') === withoutGreeting(content),
        ),
      );
      return current.every(Boolean) ? 'registered' : 'not-registered';
    }
    const all = [own, ...(await Promise.all(this.#others.map((place) => place.read().catch(() => undefined))))];
    return all.some((value) => value !== undefined && !this.#isOurs(value)) ? 'other-program' : 'not-registered';
  }

  /** By the script that it names: the list of extensions may differ between our versions. */
  #isOurs(value: string | undefined): boolean {
    const script = (text: string): string => /"path":\s*("(?:[^"\\]|\\.)*")/.exec(text)?.[1] ?? text;
    return value !== undefined && script(value) === script(this.#value);
  }

  async #withReplaced(change: (earlier: string | undefined) => Promise<string | undefined>): Promise<void> {
    await updateStored(this.#replacedFile, REPLACED, async ({ replaced: { [this.id]: earlier, ...rest } }) => {
      const value = await change(earlier);
      return { replaced: value === undefined ? rest : { ...rest, [this.id]: value } };
    });
  }
}
