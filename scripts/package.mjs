// Usage: node scripts/package.mjs [--out FOLDER] [--no-build]
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildDeb } from './lib/deb.mjs';
import { installDependencies } from './lib/dependencies.mjs';
import { findElectron, STAND_IN_NOTICE } from './lib/electron.mjs';
import { onPath, root, run } from './lib/run.mjs';
import { COMPILER_PACKAGES, ELECTRON_PACKAGES, ensureSystemPackages } from './lib/system-packages.mjs';

const { values } = parseArgs({ options: { out: { type: 'string' }, 'no-build': { type: 'boolean' } } });
const output = resolve(values.out ?? join(root, 'release'));

if (!values['no-build']) {
  ensureSystemPackages([...COMPILER_PACKAGES, ...ELECTRON_PACKAGES]);
  installDependencies();
  run(process.execPath, ['scripts/build.mjs', 'desktop']);
}
if (!existsSync(join(root, 'node_modules/pkcs11js/build/Release/pkcs11.node'))) {
  console.error('pkcs11js is not compiled, so the package could not use cards. It needs a C++ compiler and Python.');
  process.exit(1);
}
if (!(await import('koffi').catch(() => undefined))) {
  console.error('koffi does not load, so the package could not use PIN pads. Install the optional dependencies.');
  process.exit(1);
}

const electron = await findElectron();
const { build } = await import('electron-builder');
let unpacked;
const options = () => ({
  projectDir: root,
  publish: 'never',
  config: {
    electronDist: electron.dist,
    electronVersion: electron.version,
    directories: { output },
    afterPack({ appOutDir, packager }) {
      unpacked = { folder: appOutDir, config: packager.config, manifest: packager.info.metadata };
      if (!electron.official) writeFileSync(join(appOutDir, 'NOT-FOR-RELEASE.txt'), `${STAND_IN_NOTICE}\n`);
    },
  },
});

/** The installers of electron-builder.yml, whose tools electron-builder downloads. */
async function installers() {
  try {
    return await build(options());
  } catch (error) {
    console.error(`The installers could not be built: ${error.message}`);
    return undefined;
  }
}

let made = electron.official ? await installers() : undefined;
if (!made) {
  await build({ ...options(), dir: true });
  made = [unpacked.folder];
  if (process.platform === 'linux' && onPath('dpkg-deb')) {
    made.push(buildDeb({ ...unpacked, output, forRelease: electron.official }));
  }
}
console.log(`\nBuilt:\n${made.map((path) => `  ${path}\n`).join('')}`);
if (!electron.official) console.error(`NOT FOR RELEASE. ${STAND_IN_NOTICE}`);
