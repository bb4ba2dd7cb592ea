import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

/** Dependencies are bundled: loading their hundreds of files would take longer than a signature. */
export async function bundle(options) {
  const { build } = await import('esbuild');
  return build({
    absWorkingDir: root,
    bundle: true,
    metafile: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: ['electron', 'koffi', 'pkcs11js'],
    // fontkit's table of Unicode properties. Its Node version is a file of its own, which a bundle would lack.
    alias: { '#binary-trie': './node_modules/unicode-properties/binaryTrie.browser.js' },
    logLevel: 'warning',
    ...options,
  });
}

/** The font of visible signatures, which is read from beside the code. */
export const FONT = 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf';

/** ES modules, split so that each use loads only what it needs. */
export function bundleModules(entryPoints, outdir) {
  rmSync(join(outdir, 'chunks'), { recursive: true, force: true });
  cpSync(join(root, FONT), join(outdir, 'DejaVuSans.ttf'));
  const js =
    "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);";
  return bundle({
    entryPoints,
    outdir,
    format: 'esm',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    banner: { js },
  });
}
