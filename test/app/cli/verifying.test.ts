import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createSigner, openPem, sign } from '../../../app/index.js';
import { sealwright } from '../../support/cli.js';
import { temporaryFile, temporaryFolder } from '../../support/files.js';
import { days, makeCa, selfSigned } from '../../support/pki.js';

const ca = makeCa();
const holder = ca.issue();
const trust = ['--trust', ca.certificateFile(), '--evidence', dirname(ca.crlFile()), '--offline'];

async function signedBy(who, options = {}) {
  const signer = createSigner(await openPem({ key: who.keyFile(), certificate: who.certificateFile() }));
  const { bytes } = await sign({ name: 'a.xml', bytes: Buffer.from('<Fee>100</Fee>') }, { signer, ...options });
  return Buffer.from(bytes).toString();
}

const files = {
  valid: temporaryFile('valid.xml', await signedBy(holder)),
  changed: temporaryFile('changed.xml', (await signedBy(holder)).replace('>100<', '>900<')),
  unknown: temporaryFile('unknown.xml', await signedBy(selfSigned())),
  empty: temporaryFile('empty.xml', ''),
  unsigned: temporaryFile('unsigned.xml', '<a/>'),
  cut: temporaryFile('cut.xml', '<a><b>'),
  pdf: temporaryFile('mislabelled.xml', '%PDF-1.7\n1 0 obj<</Type/Sig/ByteRange[0 1 2 3]>>endobj'),
  missing: join(temporaryFolder(), 'missing.xml'),
  folder: temporaryFolder(),
};

test.each([
  [['valid'], 0],
  [['valid', 'unknown'], 2],
  [['unknown', 'missing', 'valid'], 3],
  [['missing', 'changed', 'unknown'], 1],
])('verifying %j exits with %i and prints a line for each, in order', async (names, status) => {
  const paths = names.map((name) => files[name]);
  const result = await sealwright(['verify', ...paths, ...trust, '--json']);
  expect([result.status, result.json().map(({ file }) => file)]).toEqual([status, paths]);
});

test('an unreadable input names its cause, with no stack trace', async () => {
  const { empty, unsigned, cut, pdf, missing, folder } = files;
  const result = await sealwright(['verify', empty, unsigned, cut, pdf, missing, folder, '--json', '--offline']);
  expect(result.json().map(({ error }) => error.code)).toEqual([
    'ERR_EMPTY_FILE',
    'ERR_NO_SIGNATURE',
    'ERR_XML_MALFORMED',
    'ERR_MALFORMED_PDF',
    'ERR_FILE_NOT_FOUND',
    'ERR_NOT_A_FILE',
  ]);
  expect(result.stderr.trim().split('\n')).toHaveLength(6);
});

test.each([
  [[]],
  [['verify']],
  [['frobnicate']],
  [['verify', 'a', '--at', '2026-02-30']],
  [['extend', 'a']],
  [['trust']],
])('the usage %j exits with 3', async (args) =>
  expect(await sealwright(args)).toMatchObject({ status: 3, stdout: '' }),
);

test('help exits with 0', async () => {
  expect(await sealwright(['sign', '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--packaging'),
  });
});

test('markup and control characters stay text in the terminal, JSON and the report', async () => {
  const hostile = '<script>alert(1)</script>\u001b[2J\u009b\u202e\nVALID';
  const file = temporaryFile(
    '<img src=x>\u001b[31m.xml',
    await signedBy(ca.issue({ name: hostile }), { roles: ['<b>\u009b'] }),
  );
  const report = join(temporaryFolder(), 'report.html');
  const [text, json] = [
    await sealwright(['verify', file, `${file}\u0007`, ...trust, '--checks', '--report', report]),
    await sealwright(['verify', file, ...trust, '--json']),
  ];
  const page = readFileSync(report, 'utf8');
  for (const output of [text.stdout, text.stderr, json.stdout, page])
    expect(output).not.toMatch(/[\u0007\u001b\u009b\u202e]|^VALID/m);
  expect(page).not.toMatch(/<(script|img|b)[ >]/);
  expect(page).toContain('&#60;script&#62;alert(1)');
  expect(json.json()[0].signatures[0].signer.name).toBe(hostile);
  expect((await sealwright(['verify', file, '--offline', '--report', report])).stderr).toContain('ERR_OUTPUT_EXISTS');
});

test('cert validates at the time given', async () => {
  const check = async (...more) => {
    const result = await sealwright(['cert', holder.certificateFile(), ...trust, '--json', ...more]);
    return [result.status, result.json()[0].indication];
  };
  expect(await check()).toEqual([0, 'TOTAL_PASSED']);
  expect(await check('--at', days(400).toISOString())).toEqual([2, 'INDETERMINATE']);
});

describe('the trust store', () => {
  const verifyWith = async (env) => sealwright(['verify', files.valid, ...trust.slice(2)], { env });

  test('adds and removes anchors', async () => {
    const env = { SEALWRIGHT_HOME: temporaryFolder() };
    const others = [makeCa(), makeCa({ name: 'Other' })];
    await Promise.all([ca, ...others].map((each) => sealwright(['trust', 'add', each.certificateFile()], { env })));
    expect((await verifyWith(env)).status).toBe(0);
    await sealwright(['trust', 'remove', ca.certificate.fingerprint.slice(0, 10), others[0].certificateFile()], {
      env,
    });
    expect((await verifyWith(env)).status).toBe(2);
    expect((await sealwright(['trust', 'list', '--json'], { env })).json()[0].anchors).toMatchObject([
      { name: 'Other' },
    ]);
    expect((await sealwright(['trust', 'remove', ''], { env })).status).toBe(3);
  });

  test('opens in its first format, and is reported when damaged', async () => {
    const env = { SEALWRIGHT_HOME: temporaryFolder() };
    const path = join(env.SEALWRIGHT_HOME, 'anchors.json');
    writeFileSync(path, JSON.stringify({ version: 1, certificates: [Buffer.from(ca.der).toString('base64')] }));
    expect((await verifyWith(env)).status).toBe(0);
    writeFileSync(path, '{"version":1,"certif');
    expect(await verifyWith(env)).toMatchObject({ status: 2, stdout: expect.stringContaining('set aside') });
  });
});
