import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { memorySource } from '../../../app/common/source.js';
import { openPdf } from '../../../app/pdf/file.js';
import { PdfReference } from '../../../app/pdf/objects.js';
import { available, temporaryFile } from '../../support/files.js';
import { appendRevision, makePdf, onePage, stream } from '../../support/pdf.js';

const open = (bytes, password = undefined) => openPdf(memorySource('a.pdf', bytes), { password });
const hex = (bytes) => `<${Buffer.from(bytes).toString('hex')}>`;
const LONG = 'A line of the contract. '.repeat(3001);
const PLAIN = makePdf({ ...onePage(), 1: '<< /Type /Catalog /Pages 2 0 R /Lang (sk) /Data 6 0 R >>', 6: stream(LONG) });

function qpdf(...options) {
  const path = temporaryFile('a.pdf', PLAIN);
  execFileSync('qpdf', ['--allow-weak-crypto', '--compress-streams=n', ...options, path, `${path}.out`]);
  return readFileSync(`${path}.out`);
}

function expectContent({ latest }) {
  expect(latest.text(latest.catalog.get('Lang'))).toBe('sk');
  expect(Buffer.from(latest.decoded(latest.stream(latest.catalog.get('Data')))).toString()).toBe(LONG);
}

describe.runIf(available(spawnSync('qpdf', ['--version']).status === 0, 'qpdf'))('files that qpdf writes', () => {
  test.each([
    [2, '40 --modify=n'],
    [3, '128 --use-aes=n --modify=form'],
    [4, '128 --use-aes=n --force-V4 --modify=form'],
    [4, '128 --use-aes=y --cleartext-metadata --modify=form'],
    [5, '256 --force-R5 --modify=form'],
    [6, '256 --modify=form'],
  ])('revision %i: %s', async (revision, options) => {
    const bytes = qpdf('--encrypt', 'usér', 'owner', ...options.split(' '), '--', '--password-mode=unicode');
    await expect(open(bytes)).rejects.toMatchObject({ code: 'ERR_PASSWORD_REQUIRED' });
    await expect(open(bytes, 'other')).rejects.toMatchObject({ code: 'ERR_WRONG_PASSWORD' });
    for (const password of ['usér', 'owner']) {
      const pdf = await open(bytes, password);
      expectContent(pdf);
      const permissions = { modify: false, annotate: revision === 2, fillForms: true };
      expect(pdf.encryption).toMatchObject({ revision, isOwner: password === 'owner', permissions });
    }

    const { encryption } = await open(bytes, 'owner');
    const encrypted = (kind, number) => encryption.encrypt(kind, Buffer.from('added'), new PdfReference(number, 0));
    const objects = {
      20: hex(encrypted('string', 20)),
      21: stream(encrypted('stream', 21)),
      22: '<< /ByteRange [] /Contents (clear) >>',
    };
    const trailer = bytes
      .toString('latin1')
      .match(/\/(Root|Encrypt) \d+ 0 R|\/ID ?\[.*?\]/g)
      .join(' ');
    const updated = appendRevision(bytes, objects, { trailer });
    const shown = (...more) =>
      execFileSync('qpdf', ['--password=owner', ...more, temporaryFile('b.pdf', updated)], { encoding: 'latin1' });
    expect(shown('--show-object=20').trim()).toBe('(added)');
    expect(shown('--show-object=21', '--filtered-stream-data')).toBe('added');
    const pdf = await open(updated, 'usér');
    expect(pdf.latest.text(pdf.latest.object(22).get('Contents'))).toBe('clear');
    expect(pdf.ambiguitiesOf(1)).toEqual([]);
  });

  test('a linearised file with object streams and no user password is one plain revision', async () => {
    const pdf = await open(
      qpdf('--linearize', '--object-streams=generate', '--encrypt', '', 'owner', '256', '--'),
      'other',
    );
    expectContent(pdf);
    expect([pdf.revisions.length, pdf.ambiguitiesOf(0)]).toEqual([1, []]);
    const plain = (await open(PLAIN)).latest;
    const digestIn = (view) => view.storedDigest(view.stream(view.catalog.get('Data')));
    expect(digestIn(pdf.latest)).toBe(digestIn(plain));
  });
});

test.each([
  ['/Filter /Adobe.PubSec', 'ERR_UNSUPPORTED_ENCRYPTION'],
  ['/Filter /Standard /V 6 /R 7', 'ERR_UNSUPPORTED_ENCRYPTION'],
  ['/Filter /Standard /V 5 /R 6 /P 0 /O (short)', 'ERR_MALFORMED_PDF'],
])('refuses %s', async (entries, code) => {
  await expect(open(makePdf(onePage(), { trailer: `/Encrypt << ${entries} >>` }))).rejects.toMatchObject({ code });
});
