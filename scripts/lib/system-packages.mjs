import { spawnSync } from 'node:child_process';
import { onPath } from './run.mjs';

// Debian and Ubuntu names. Where a package was renamed, the newer name comes first.
export const ELECTRON_PACKAGES = [
  ['libgtk-3-0t64', 'libgtk-3-0'],
  ['libasound2t64', 'libasound2'],
  'libnss3',
  'libgbm1',
  'libxss1',
  'libxtst6',
  'unzip',
];
export const COMPILER_PACKAGES = ['g++', 'make', 'python3'];
export const TEST_PACKAGES = [
  'softhsm2',
  'opensc',
  'pcscd',
  'libpcsclite-dev',
  'vsmartcard-vpcd',
  'iproute2',
  'libnss3-tools',
  'libtpm2-pkcs11-1',
  'libtpm2-pkcs11-tools',
  'swtpm',
  ['libtss2-tcti-swtpm0t64', 'libtss2-tcti-swtpm0'],
  'tpm2-tools',
  'xmlsec1',
  'libxml2-utils',
  'openssl',
  'xvfb',
  'xauth',
  'zip',
  'poppler-utils',
  'qpdf',
  'fonts-dejavu-core',
  'chromium',
];
export const INTEROP_PACKAGES = ['default-jdk-headless', 'maven', 'python3-venv'];

// These may have come from elsewhere than the package manager.
const COMMANDS = { 'default-jdk-headless': 'javac', maven: 'mvn', python3: 'python3', chromium: 'chromium' };

const output = (command, args) => spawnSync(command, args, { encoding: 'utf8' }).stdout ?? '';
const installed = (name) =>
  (name in COMMANDS && onPath(COMMANDS[name])) ||
  output('dpkg-query', ['-W', '-f=${Status}', name]).includes('ok installed');
const offered = (names) => names.find((name) => output('apt-cache', ['show', name]) !== '') ?? names.at(-1);

/**
 * Installs the missing ones among `packages` where that needs no password; otherwise prints the command.
 * @returns {boolean} false when some are known to be missing still
 */
export function ensureSystemPackages(packages) {
  if (!onPath('apt-get')) {
    if (process.platform === 'linux')
      console.error(`This needs your system's packages for: ${packages.flat().join(' ')}`);
    return true;
  }
  const missing = packages.map((entry) => [entry].flat()).filter((names) => !names.some(installed));
  if (missing.length === 0) return true;
  const install = () => ['apt-get', 'install', '-y', '--no-install-recommends', ...missing.map(offered)];
  const isRoot = process.getuid() === 0;
  if (isRoot || spawnSync('sudo', ['-n', 'true']).status === 0) {
    const asRoot = (args) => {
      const [command, ...rest] = [...(isRoot ? [] : ['sudo', '-n']), 'env', 'DEBIAN_FRONTEND=noninteractive', ...args];
      return spawnSync(command, rest, { stdio: ['ignore', 'ignore', 'inherit'] }).status === 0;
    };
    console.error(`Installing ${missing.map((names) => names.at(-1)).join(' ')}`);
    asRoot(['apt-get', 'update']);
    if (asRoot(install())) return true;
  }
  console.error(`System packages are missing. Install them with:\n\n  sudo ${install().join(' ')}\n`);
  return false;
}
