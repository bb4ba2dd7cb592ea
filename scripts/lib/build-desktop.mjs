// Builds the desktop app as a package of its own, apart from the library that the root package.json describes.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FONT } from './bundle.mjs';
import { appFolder } from './electron.mjs';
import { licencesOf } from './licences.mjs';
import { root } from './run.mjs';

const output = join(appFolder, 'dist');

// What pdf.js fetches while it draws: fonts that a PDF may leave out, character maps, colour profiles and decoders.
const PDF_RESOURCES = ['standard_fonts', 'cmaps', 'iccs', 'wasm'];

/** @param {(outdir: string) => Promise<import('esbuild').BuildResult>} bundleNodeCode bundles the main process, its worker and the bridge */
export async function buildDesktop(bundleNodeCode) {
  rmSync(appFolder, { recursive: true, force: true });
  mkdirSync(output, { recursive: true });
  const { name, productName, version, description, author, license, type } = JSON.parse(
    readFileSync(join(root, 'package.json'), 'utf8'),
  );
  const manifest = { name, productName, version, description, author, license, type, main: 'dist/main.js' };
  writeFileSync(join(appFolder, 'package.json'), JSON.stringify({ ...manifest, desktopName: `${name}.desktop` }));
  // The window's own icon is small: decoding the large one would delay its opening.
  cpSync(join(root, 'main/assets/icon-128.png'), join(output, 'icon.png'));
  const [{ metafile }, pageModules] = await Promise.all([bundleNodeCode(output), buildPages(), buildPreloads()]);
  writeFileSync(
    join(output, 'THIRD-PARTY-LICENSES.md'),
    licencesOf([...Object.keys(metafile.inputs), ...pageModules, FONT]),
  );
}

// A sandboxed preload is one CommonJS file that requires nothing but Electron.
async function buildPreloads() {
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: ['main/preload/main.ts', 'main/preload/consent.ts'],
    outdir: join(output, 'preload'),
    outExtension: { '.js': '.cjs' },
    bundle: true,
    format: 'cjs',
    external: ['electron'],
    logLevel: 'warning',
  });
}

/** @returns {Promise<string[]>} the modules that went into the pages */
async function buildPages() {
  const [{ build }, { default: react }] = await Promise.all([import('vite'), import('@vitejs/plugin-react')]);
  const outDir = join(output, 'renderer');
  const { output: files } = await build({
    configFile: false,
    root: join(root, 'renderer'),
    plugins: [react()],
    // Vite would otherwise ship React's development build when a test runner has set NODE_ENV.
    define: { 'process.env.NODE_ENV': '"production"' },
    oxc: { jsx: { development: false } },
    logLevel: 'warn',
    worker: { format: 'es' },
    build: {
      outDir,
      emptyOutDir: true,
      target: 'chrome130',
      modulePreload: { polyfill: false },
      reportCompressedSize: false,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: ['index.html', 'consent.html'].map((page) => join(root, 'renderer', page)) },
    },
  });
  for (const folder of PDF_RESOURCES) {
    cpSync(join(root, 'node_modules/pdfjs-dist', folder), join(outDir, 'pdfjs', folder), { recursive: true });
  }
  return files.flatMap(({ moduleIds = [] }) => moduleIds);
}
