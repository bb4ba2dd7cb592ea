// Usage: node scripts/build.mjs [core] [desktop] [types]   (everything by default)
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildCommand } from './lib/build-command.mjs';
import { buildDesktop } from './lib/build-desktop.mjs';
import { bundleModules, FONT } from './lib/bundle.mjs';
import { hasDependencies, installDependencies } from './lib/dependencies.mjs';
import { licencesOf } from './lib/licences.mjs';
import { root, runTool } from './lib/run.mjs';

if (!hasDependencies()) installDependencies();

const bridge = 'native-bridge/process.ts';

const parts = {
  async core() {
    const dist = join(root, 'dist');
    const bundles = await Promise.all([bundleModules({ index: 'app/index.ts', bridge }, dist), buildCommand()]);
    const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
    writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.md'), licencesOf([...inputs, FONT]));
  },
  desktop: () =>
    buildDesktop((outdir) => bundleModules({ main: 'main/index.ts', worker: 'app/verbs/worker.ts', bridge }, outdir)),
  types: () => runTool('tsc', ['-p', 'scripts/tsconfig.types.json']),
};

const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(parts)) await parts[name]();
