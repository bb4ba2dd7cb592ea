/** Signed files inside CMS files, which OpenSSL makes. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { renderHtmlReport } from '../../../app/validation/views/html.js';
import { renderTextReport } from '../../../app/validation/views/text.js';
import { inspect } from '../../../app/verbs/inspect.js';
import { memoryFile, temporaryFile } from '../../support/files.js';
import { selfSigned } from '../../support/pki.js';
import { CONTRACT, envelop, Forged, makeWorld, verdictOf } from './forge.js';

const { signer, report } = makeWorld();
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

function wrap(input, who = signer) {
  const keys = ['-signer', who.certificateFile(), '-inkey', who.keyFile()];
  return execFileSync('openssl', ['cms', '-sign', '-cades', '-binary', '-nodetach', '-outform', 'DER', ...keys], {
    input,
  });
}
const check = (bytes) => report(memoryFile('deed.txt.p7m.p7m', bytes));
const altered = (bytes) => Buffer.from(bytes.toString('latin1').replace('Pay 100', 'Pay 900'), 'latin1');
const once = wrap('Pay 100');

describe('a signed file inside a CMS file', () => {
  it('has a report of its own', async () => {
    expect(await check(wrap(once))).toMatchObject({
      indication: 'TOTAL_PASSED',
      signatures: [{ integrity: 'intact' }],
      inner: { file: 'deed.txt.p7m', format: 'cms', sha256: sha256(once), indication: 'TOTAL_PASSED' },
    });
  });

  it.each([
    ['altered CMS', altered(once), 'TOTAL_FAILED HASH_FAILURE'],
    ['altered CMS, two layers down', wrap(altered(once)), 'TOTAL_FAILED HASH_FAILURE'],
    ['altered XML', envelop(new Forged(signer)).replace('</Contract>', 'x</Contract>'), 'TOTAL_FAILED HASH_FAILURE'],
    ['a stranger', wrap('Pay 100', selfSigned()), 'NO_CERTIFICATE_CHAIN_FOUND'],
    ['cut-off CMS', once.subarray(0, 200), 'SIG_CONSTRAINTS_FAILURE'],
    ['cut-off signed XML', envelop(new Forged(signer)).slice(0, -5), 'SIG_CONSTRAINTS_FAILURE'],
  ])('keeps a sound outer signature from passing the file: %s', async (_, content, verdict) => {
    const { signatures, objection, indication, headline } = await check(wrap(content));
    expect(signatures.map(verdictOf)).toEqual(['TOTAL_PASSED']);
    expect([verdictOf(objection), indication]).toEqual([verdict, objection.indication]);
    expect(['invalid', 'unconfirmed']).toContain(headline.standing);
  });

  it('fails a file whose outer signature is only in doubt', async () => {
    expect((await check(wrap(altered(once), selfSigned()))).indication).toBe('TOTAL_FAILED');
  });

  it.each([CONTRACT, '<Contract>malformed', '%PDF-1.7 damaged'])('is not suspected in unsigned %j', async (content) => {
    const { indication, inner } = await check(wrap(content));
    expect([indication, inner]).toEqual(['TOTAL_PASSED', undefined]);
  });

  it('is followed for eight layers, and a ninth does not pass', async () => {
    let file = once;
    for (let layers = 1; layers < 8; layers++) file = wrap(file);
    expect((await check(file)).indication).toBe('TOTAL_PASSED');
    expect((await check(wrap(file))).objection.reason).toContain('more than 8 deep');
  });

  it('shows in the terminal and on the page', async () => {
    const found = await check(wrap(altered(once)));
    expect(renderTextReport(found)).toMatch(/^deed.txt.p7m.p7m: INVALID[^]*The file inside: deed.txt.p7m: INVALID/);
    expect(renderHtmlReport([found])).toMatch(/✗ Invalid[^]*<h3>The file inside: deed.txt.p7m<\/h3>[^]*✗ Invalid/);
  });
});

it('inspects a CMS file as signed, even when it is cut off', async () => {
  const signed = { kind: 'signed', mediaType: 'application/pkcs7-mime', foreignSignature: null };
  expect(await inspect(memoryFile('a.txt.p7m', once))).toMatchObject({
    ...signed,
    signatures: 1,
    dataFiles: ['a.txt'],
  });
  expect(await inspect(memoryFile('a.txt.p7m', once.subarray(0, 200)))).toMatchObject(signed);
});

it.each([10, 5_000_000, 34_000_000])('gives the digest of a file on disk with %i bytes of content', async (size) => {
  const [input, output] = [temporaryFile('data', Buffer.alloc(size, 1)), temporaryFile('data.p7m', '')];
  const keys = ['-signer', signer.certificateFile(), '-inkey', signer.keyFile()];
  execFileSync('openssl', [
    'cms',
    '-sign',
    '-binary',
    '-nodetach',
    '-outform',
    'DER',
    '-in',
    input,
    '-out',
    output,
    ...keys,
  ]);
  expect((await report(output)).sha256).toBe(sha256(readFileSync(output)));
});
