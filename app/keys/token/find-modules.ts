import { readdir, readFile, realpath } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, delimiter, isAbsolute, join, normalize } from 'node:path';
import { KNOWN_MODULES } from './known-modules.js';

const MULTIARCH: Partial<Record<NodeJS.Architecture, string>> = {
  x64: 'x86_64-linux-gnu',
  ia32: 'i386-linux-gnu',
  arm64: 'aarch64-linux-gnu',
  arm: 'arm-linux-gnueabihf',
};

/**
 * The paths of the PKCS#11 modules installed on this machine. SEALWRIGHT_PKCS11_MODULES, a list like PATH,
 * replaces the search.
 *
 * @example
 * for (const path of await findModules()) console.log(path);
 */
export async function findModules(): Promise<string[]> {
  const listed = process.env.SEALWRIGHT_PKCS11_MODULES;
  if (listed !== undefined) return listed.split(delimiter).filter(Boolean);
  const known = Object.values(KNOWN_MODULES).flatMap((paths) => expand(paths[process.platform]));
  const candidates = [...known, ...(await registeredWithP11Kit()).map(({ path }) => path)];
  const files = await Promise.all(candidates.map(fileBehind));
  // The name that was found is kept: a link's target changes with the module's version.
  return candidates.filter((_, index) => files[index] && files.indexOf(files[index]) === index);
}

/** What a module takes in C_Initialize: as registered with p11-kit, else for NSS the user's shared database. */
export async function initStringFor(path: string): Promise<string | undefined> {
  const file = await fileBehind(path);
  for (const { path: registered, initString } of await registeredWithP11Kit()) {
    if (initString && file && file === (await fileBehind(registered))) return initString;
  }
  if (!/^(lib)?softokn3\./.test(basename(path))) return undefined;
  const folder = join(homedir(), '.pki', 'nssdb').replace(/['\\]/g, '\\$&');
  return `configdir='sql:${folder}' flags=readOnly`;
}

const fileBehind = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);

function expand(pattern: string | undefined): string[] {
  if (!pattern) return [];
  const folders: Record<string, string[]> = {
    $L: [join('/usr/lib', MULTIARCH[process.arch] ?? ''), '/usr/lib64', '/usr/lib', '/usr/local/lib'],
    $S: [join(process.env.SystemRoot ?? 'C:/Windows', 'System32')],
    $P: [process.env.ProgramFiles, process.env['ProgramFiles(x86)']].filter((folder) => folder !== undefined),
  };
  return folders[pattern.slice(0, 2)]?.map((folder) => join(folder, pattern.slice(2))) ?? [normalize(pattern)];
}

/** pkcs11.conf(5): one file a module, and a user's settings go over the system's of the same name. */
async function registeredWithP11Kit(): Promise<{ path: string; initString?: string }[]> {
  if (process.platform !== 'linux') return [];
  const user = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'pkcs11/modules');
  const modules = new Map<string, Record<string, string>>();
  for (const folder of ['/usr/share/p11-kit/modules', '/etc/pkcs11/modules', user]) {
    for (const name of await readdir(folder).catch(() => [])) {
      if (!name.endsWith('.module')) continue;
      const text = await readFile(join(folder, name), 'utf8').catch(() => '');
      const settings = [...text.matchAll(/^[ \t]*([\w-]+)[ \t]*:(.*)$/gm)].map(([, key, value]) => [
        key,
        value?.trim(),
      ]);
      modules.set(name, { ...modules.get(name), ...Object.fromEntries(settings) });
    }
  }
  return [...modules.values()].flatMap(({ module, ...settings }) => {
    const namesUs = (key: string): boolean | undefined => settings[key]?.split(/[\s,]+/).includes('sealwright');
    // A trust policy module holds the system's root certificates and no keys.
    if (!module || settings['trust-policy'] === 'yes' || namesUs('disable-in') || namesUs('enable-in') === false)
      return [];
    const paths = isAbsolute(module) ? [module] : expand(`$L/pkcs11/${module}`);
    return paths.map((path) => ({ path, initString: settings['x-init-reserved'] }));
  });
}
