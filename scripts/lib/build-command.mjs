// Builds the command and its worker threads as one script with saved bytecode: see scripts/command/launch.cjs.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { bundle } from './bundle.mjs';
import { root, run } from './run.mjs';

const dist = join(root, 'dist');

const ENTRIES = `
  __entries.cli = () => import('./app/cli/main.ts');
  __entries.worker = () => import('./app/verbs/worker.ts');`;

export async function buildCommand() {
  mkdirSync(dist, { recursive: true });
  for (const name of ['command.bytecode', 'verify.bytecode']) rmSync(join(dist, name), { force: true });
  const result = await bundle({
    stdin: { contents: ENTRIES, resolveDir: root },
    write: false,
    format: 'iife',
    minifyWhitespace: true,
    legalComments: 'none',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__url' },
    banner: {
      js: "(function (__entries, require, __filename, __dirname) { 'use strict'; const __url = require('node:url').pathToFileURL(__filename).href;",
    },
    footer: { js: '})' },
    plugins: [wasmAsFile],
  });
  // A script in ASCII loads faster. Only regular expressions have anything else, and they take escapes.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(join(dist, 'command.cjs'), result.outputFiles[0].text.replace(/[^\0-\x7f]/g, escape));
  cpSync(join(root, 'scripts/command/launch.cjs'), join(dist, 'launch.cjs'));
  writeFileSync(join(dist, 'cli.cjs'), "#!/usr/bin/env node\nrequire('./launch.cjs').entries.cli();\n", {
    mode: 0o755,
  });
  writeFileSync(join(dist, 'worker.js'), "import launch from './launch.cjs';\nlaunch.entries.worker();\n");
  saveBytecode();
  return result;
}

// libxml2-wasm carries its binary as a string of a megabyte, which would be decoded at every start.
const wasmAsFile = {
  name: 'wasm-as-file',
  setup(build) {
    build.onLoad({ filter: /libxml2raw\.mjs$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const [call, literal] = /\w+\(('\0asm(?:[^'\\]|\\.)*')\)/s.exec(source);
      // As its own decoder does: a character past Latin-1 stands for a zero.
      const codes = Array.from(runInNewContext(literal), (character) => character.charCodeAt(0));
      writeFileSync(
        join(dist, 'libxml2.wasm'),
        Uint8Array.from(codes, (code) => (code > 255 ? 0 : code)),
      );
      const contents = source
        .replace(call, "require('node:fs').readFileSync(__dirname + '/libxml2.wasm')")
        .replace('((m)=>import(m))("node:module")', 'import("node:module")');
      return { contents };
    });
  },
};

/** V8 saves the bytecode of the functions that have run, so the commonest commands run first. */
function saveBytecode() {
  const home = mkdtempSync(join(tmpdir(), 'sealwright-build-'));
  const options = { cwd: home, env: { ...process.env, SEALWRIGHT_HOME: home }, stdio: ['ignore', 'ignore', 'inherit'] };
  const saving = `const { entries, script, bytecodeFile } = require(${JSON.stringify(join(dist, 'launch.cjs'))});
    process.on('exit', () => require('node:fs').writeFileSync(bytecodeFile, script.createCachedData()));
    entries.cli();`;
  try {
    writeFileSync(join(home, 'saving.cjs'), saving);
    writeFileSync(join(home, 'a.xml'), '<a xmlns="urn:a" b="c"><d>e</d></a>');
    run(process.execPath, [join(dist, 'cli.cjs'), 'sign', 'a.xml', '--demo', '--level', 'LT'], options);
    run(process.execPath, ['saving.cjs', 'sign', 'a.xml', '--demo', '-o', 'b.xml'], options);
    const verifying = ['verify', 'a.signed.xml', '--trust', join('demo', 'root.pem'), '--offline'];
    run(process.execPath, ['saving.cjs', ...verifying], options);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
