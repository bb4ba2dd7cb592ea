/** What a build offers to programs, as one line for each thing that they can rely on. */
import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { temporaryFolder } from '../support/files.js';
import { makeCa } from '../support/pki.js';
import { trustedList } from '../support/trusted-lists.js';

function commandIn(dist, cwd = temporaryFolder()) {
  const env = { ...process.env, SEALWRIGHT_HOME: temporaryFolder(), SEALWRIGHT_SECRET: 'secret' };
  return (args) => spawnSync(process.execPath, [join(dist, 'cli.cjs'), ...args], { cwd, env, encoding: 'utf8' });
}

export async function exportsOf(dist) {
  const library = await import(pathToFileURL(join(dist, 'index.js')).href);
  const members = (holder) => Object.getOwnPropertyNames(holder ?? {}).filter((key) => key !== 'constructor');
  return Object.entries(library).flatMap(([name, value]) => [
    `${name}: ${typeof value}`,
    ...Object.keys(value).map((key) => `${name}.${key}`),
    ...(/^class\b/.test(typeof value === 'function' ? String(value) : '')
      ? [...members(value).map((key) => `${name}.${key}`), ...members(value.prototype).map((key) => `${name}#${key}`)]
      : []),
  ]);
}

export function flagsOf(dist, command = []) {
  const help = commandIn(dist)([...command, '--help']).stdout;
  const section = (title) => help.split(`\n${title}:\n`)[1]?.split('\n\n')[0] ?? '';
  const entries = (title) => section(title).split(/\n(?= {2}\S)/);
  const prefix = ['sealwright', ...command].join(' ');
  const flags = entries('Options').flatMap((entry) => {
    const [spelling] = entry.trim().split(/ {2,}|\n/);
    const names = spelling.match(/(?<=^|, )--?[\w-]+/g);
    const choices = /\(choices:\s([^)]*)\)/.exec(entry)?.[1].match(/"[^"]+"/g) ?? [];
    const values = [spelling.includes('<') ? ' VALUE' : '', ...choices.map((choice) => ` ${JSON.parse(choice)}`)];
    return names.flatMap((name) => values.map((value) => `${prefix} ${name}${value}`));
  });
  const subcommands = entries('Commands')
    .map((entry) => entry.trim().split(' ')[0])
    .filter((name) => name && name !== 'help');
  return [prefix, ...flags, ...subcommands.flatMap((name) => flagsOf(dist, [...command, name]))];
}

function fieldsOf(value, path) {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (value === null || typeof value !== 'object') return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
}

/** A day's commands: their exit statuses, the fields of their JSON, and the files that they leave. */
export function resultsOf(dist) {
  const folder = temporaryFolder();
  const sealwright = commandIn(dist, folder);
  const ca = makeCa();
  const holder = ca.issue({ qc: { compliance: true, sscd: true, types: ['esign'] } });
  const files = {
    'a.xml': '<a><b>1</b></a>',
    'a.pdf': '%PDF-1.4\n',
    'c.txt': 'text',
    'broken.xml': '<a>',
    'list.tsl': trustedList({ signer: ca, services: [{ holder: ca }] }),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const key = ['--p12', holder.p12File('secret')];
  const trust = ['--offline', '--trusted-list', 'list.tsl', '--evidence', ca.crlFile()];
  const steps = {
    'sign XML': ['sign', 'a.xml', ...key, '--json'],
    'sign a PDF': ['sign', 'a.pdf', '--demo', '--json'],
    'sign detached': ['sign', 'c.txt', ...key, '--packaging', 'detached', '--json'],
    'sign malformed XML': ['sign', 'broken.xml', ...key, '--json'],
    'sign over a file': ['sign', 'a.xml', ...key, '--json'],
    countersign: ['countersign', 'a.signed.xml', ...key, '--json'],
    extend: ['extend', 'a.pdf.asice', '--level', 'LTA', '--json'],
    verify: ['verify', 'a.signed.xml', ...trust, '--json'],
    'verify untrusted': ['verify', 'a.pdf.extended.asice', '--offline', '--json'],
    'verify detached': ['verify', 'c.txt.xades.xml', '--detached', 'c.txt', ...trust, '--json'],
    'verify without the data': ['verify', 'c.txt.xades.xml', ...trust, '--json'],
    'verify unsigned': ['verify', 'a.xml', '--offline', '--json'],
    cert: ['cert', holder.certificateFile(), ...trust, '--json'],
    keys: ['keys', ...key, '--json'],
    'trust add': ['trust', 'add', ca.certificateFile()],
    'trust list': ['trust', 'list', '--json'],
  };
  const lines = Object.entries(steps).flatMap(([step, args]) => {
    const { status, stdout } = sealwright(args);
    if (!args.includes('--json')) return [`${step} exits ${status}`];
    const result = JSON.parse(stdout);
    const code = result.error ? [`${step} gives ${result.error.code}`] : [];
    return [`${step} exits ${status}`, ...code, ...fieldsOf(result, `${step}: `)];
  });
  return [...new Set(lines), ...readdirSync(folder).map((name) => `leaves ${name}`)];
}
