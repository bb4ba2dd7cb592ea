import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { root, temporaryFile, temporaryFolder } from '../../support/files.js';
import { makePdf, onePage, stream } from '../../support/pdf.js';

const READ_ALL = `
  import { openSource } from './app/common/source.js';
  import { openPdf } from './app/pdf/file.js';
  import { pagesOf } from './app/pdf/pages.js';
  try {
    const pdf = await openPdf(await openSource(process.argv[2]));
    for (const { index } of pdf.revisions) pdf.ambiguitiesOf(index);
    console.log(pagesOf(pdf.latest).length, 'page');
  } catch (error) {
    console.log(error.details?.limit ?? error);
  }`;

let program;
beforeAll(() => {
  program = join(temporaryFolder(), 'read.mjs');
  const stdin = { contents: READ_ALL, resolveDir: root };
  buildSync({ stdin, bundle: true, platform: 'node', format: 'esm', outfile: program });
});

function readUnderCaps(bytes) {
  const command = [process.execPath, '--max-old-space-size=768', program, temporaryFile('a.pdf', bytes)];
  return execFileSync('sh', ['-c', 'ulimit -t 30 && exec "$@"', 'sh', ...command], { encoding: 'utf8' }).trim();
}

const holding = (object) => makePdf({ ...onePage(), 6: object });
const zeros = (megabytes) => deflateSync(Buffer.alloc(megabytes * 2 ** 20), { level: 1 });
const packed = (data, filter = '/FlateDecode') => stream(data, `/Type /ObjStm /N 0 /First 0 /Filter ${filter}`);
const numbered = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, at) => [at + 6, make(at + 6)]));

function manyEntries() {
  const xref = stream(zeros(3), '/Type /XRef /W [1 0 0] /Size 3000000 /Root 1 0 R /Filter /FlateDecode');
  return Buffer.concat([Buffer.from('%PDF-1.7\n1 0 obj'), xref, Buffer.from(' endobj startxref 9 %%EOF')]);
}

function manyBombs() {
  const bomb = packed(zeros(16));
  return makePdf({ ...onePage(), ...numbered(40, () => bomb) });
}

test.each([
  ['pdfObjects', manyEntries],
  ['pdfRevisions', () => Buffer.concat([makePdf(), Buffer.from('startxref 1 %%EOF\n'.repeat(10_000))])],
  ['pdfDepth', () => holding('['.repeat(100_000))],
  [
    'pdfDepth',
    () => makePdf({ ...onePage(), ...numbered(200, (at) => `<< /Length ${at + 1} 0 R >> stream\nendstream`) }),
  ],
  ['pdfDepth', () => makePdf({ ...onePage(), 2: '6 0 R', ...numbered(200, (at) => `<< /Kids [${at + 1} 0 R] >>`) })],
  ['pdfValues', () => holding(`[${'/'.repeat(1_000_000)}]`)],
  ['pdfNameBytes', () => holding(`/${'a'.repeat(20_000)}`)],
  ['pdfStringBytes', () => holding(`(${'a'.repeat(33 * 2 ** 20)})`)],
  ['pdfStreamBytes', () => holding(packed(zeros(65)))],
  ['pdfFilters', () => holding(packed('', `[${'/FlateDecode'.repeat(9)}]`))],
  ['pdfWork', manyBombs],
])('stops at %s (%#)', { timeout: 60_000 }, (limit, make) => {
  expect(readUnderCaps(make())).toBe(limit);
});
