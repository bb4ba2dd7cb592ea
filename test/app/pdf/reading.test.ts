import { appendFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { memorySource, openSource } from '../../../app/common/source.js';
import { openPdf } from '../../../app/pdf/file.js';
import { PdfName, PdfReference } from '../../../app/pdf/objects.js';
import { inherited, pagesOf } from '../../../app/pdf/pages.js';
import { decodeText, parseDate } from '../../../app/pdf/text.js';
import { temporaryFile } from '../../support/files.js';
import {
  appendRevision,
  fillSignature,
  makePdf,
  objectStream,
  onePage,
  signatureDictionary,
  stream,
} from '../../support/pdf.js';

const open = (bytes) => openPdf(memorySource('a.pdf', bytes));
const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');
const bytesOf = (text) => Buffer.from(text, 'latin1');
const edit = (pdf, from, to) => bytesOf(latin1(pdf).replace(from, to));
const targetOf = (pdf) => Number(/(\d+)\s+%%EOF\s*$/.exec(latin1(pdf))[1]);
const BASE = makePdf({ ...onePage(), 6: '(old)' });

function ambiguities(pdf) {
  const all = [...pdf.revisions.keys(), pdf.revisions.length].flatMap((index) => pdf.ambiguitiesOf(index));
  return [...new Set(all.map(({ revision, kind }) => `${revision} ${kind}`))];
}

describe('objects', () => {
  const read = async (text) => (await open(makePdf({ ...onePage(), 6: text }))).latest;

  test('reads every kind of value', async () => {
    const view = await read('[1 -.5 +2. 3 0 R/A#20b%comment\ntrue null(a(b)\\051\\n\\\nc\r\n)<4 1e>]');
    const values = view.object(6);
    expect(values.slice(0, 7)).toEqual([1, -0.5, 2, new PdfReference(3, 0), new PdfName('A b'), true, null]);
    expect(values.slice(7).map(({ bytes }) => latin1(bytes))).toEqual(['a(b))\nc\n', 'A\xe0']);
    expect(view.resolve(new PdfReference(6, 1))).toBeNull();
  });

  test("gives the place of a signature's value, from a file on disk", async () => {
    const signed = fillSignature(appendRevision(BASE, { 7: signatureDictionary(undefined, 20_000) }));
    const pdf = await openPdf(await openSource(temporaryFile('a.pdf', signed)));
    const [, start, end, length] = pdf.latest.object(7).get('ByteRange');
    expect(pdf.latest.object(7).get('Contents').span).toEqual({ start, end });
    expect([0, -1, -2].map((less) => pdf.revisionEndingAt(end + length + less)?.index)).toEqual([1, 1, undefined]);
  });

  test('refuses a file that changes while it is read', async () => {
    const path = temporaryFile('a.pdf', makePdf({ ...onePage(), 6: stream('x'.repeat(100_000)) }));
    const { latest } = await openPdf(await openSource(path));
    appendFileSync(path, 'more');
    expect(() => latest.decoded(latest.object(6))).toThrow(/changed while/);
  });

  test.each([
    ['/ASCIIHexDecode', '48 697>', 'Hip'],
    ['/ASCII85Decode', 'z87cURDZ~>', '\0\0\0\0Hello'],
    ['/RunLengthDecode', '\x01ab\xfec\x80', 'abccc'],
    ['/LZWDecode', '\x80\x0b\x60\x50\x22\x0c\x0c\x85\x01', '-----A---B'],
    ['[/ASCIIHexDecode /FlateDecode]', deflateSync('both').toString('hex'), 'both'],
    ['/FlateDecode /DecodeParms << /Predictor 2 /Columns 2 >>', deflateSync('a\x01c\x01'), 'abcd'],
    [
      '/FlateDecode /DecodeParms << /Predictor 15 /Columns 2 >>',
      deflateSync('\x01a\x01\x02\x02\x02\x04\x02\x01\x036\x02'),
      'abcdefhi',
    ],
  ])('undoes %s', async (filter, data, expected) => {
    const view = await read(stream(data, `/Filter ${filter}`));
    expect(latin1(view.decoded(view.object(6)))).toBe(expected);
  });

  test('reads text and dates', () => {
    const texts = ['\x80\x9e\xa0\xe9\x18', '\xfe\xff\0\x1ben\0\x1b\x01\x0d', '\xef\xbb\xbf\xc4\x8d'];
    expect(texts.map((text) => decodeText(bytesOf(text)))).toEqual(['•ž€é˘', 'č', 'č']);
    const dates = ["D:20240229120000-02'30'", 'D:2024', "D:20240101000000Z00'00'", 'D:20230229', 'soon'];
    expect(dates.map((date) => parseDate(date)?.toISOString().slice(0, 16))).toEqual([
      '2024-02-29T14:30',
      '2024-01-01T00:00',
      '2024-01-01T00:00',
      undefined,
      undefined,
    ]);
  });

  test('walks a page tree that holds itself', async () => {
    const { latest } = await open(makePdf({ ...onePage(), 2: '<< /Type /Pages /Rotate 90 /Kids [2 0 R 3 0 R] >>' }));
    expect(pagesOf(latest).map(({ reference }) => reference.number)).toEqual([3]);
    expect(inherited(latest, pagesOf(latest)[0].dictionary, 'Rotate')).toBe(90);
  });
});

describe('revisions', () => {
  test.each([{ xref: 'table' }, { xref: 'stream' }, { compress: [6, 9] }])(
    'keeps each as it stood: %j',
    async (options) => {
      const pdf = await open(appendRevision(BASE, { 5: null, 6: '(new)', 9: '1' }, options));
      expect(pdf.revisions.map(({ view }) => view.text(view.object(6)))).toEqual(['old', 'new']);
      expect(pdf.revisions[0].end).toBe(BASE.length);
      expect(
        pdf.revisions[1]
          .changes()
          .slice(0, 3)
          .map(({ number, kind }) => `${number} ${kind}`),
      ).toEqual(['5 freed', '6 redefined', '9 defined']);
      expect(ambiguities(pdf)).toEqual([]);
    },
  );

  test('sees objects change with their object stream', async () => {
    const first = makePdf({ ...onePage(), 6: '(old)' }, { compress: [6] });
    const pdf = await open(appendRevision(first, { 7: objectStream([[6, '(new)']]) }));
    expect(pdf.revisions[1].changes()).toContainEqual({ number: 6, kind: 'redefined' });
    expect(pdf.revisions.map(({ view }) => view.text(view.object(6)))).toEqual(['old', 'new']);
  });

  test("reports an update of an object stream's framing", async () => {
    const first = makePdf({ ...onePage(), 6: '(old)', 7: '1' }, { compress: [6] });
    const framed = edit(first, '/Type /ObjStm /N 1 ', '/Type/ObjStm/N 7 0 R');
    const shifted = edit(framed, 'R/First 4 /Filter /Flate', 'R/First 4/Filter /Flate');
    expect(ambiguities(await open(appendRevision(shifted, { 7: '0' })))).toEqual(['1 stream-length']);
  });

  test('takes an attached PDF for data', async () => {
    const pdf = await open(appendRevision(BASE, { 7: stream(BASE) }, { size: 8 }));
    expect([pdf.revisions.length, ambiguities(pdf)]).toEqual([2, []]);
  });

  test('ignores a /Size that would hide the catalog', async () => {
    expect(ambiguities(await open(appendRevision(appendRevision(BASE, {}, { size: 1 }), {}, { size: 7 })))).toEqual([]);
  });

  test('counts offsets from the header', async () => {
    const pdf = await open(Buffer.concat([bytesOf('junk\n'), BASE]));
    expect([pagesOf(pdf.latest).length, ambiguities(pdf)]).toEqual([1, ['0 stray-bytes']]);
  });

  test('rebuilds a file whose bytes have shifted', async () => {
    const pdf = await open(edit(makePdf(onePage(), { compress: [1, 2] }), '595', '59500000'));
    expect(pagesOf(pdf.latest)).toHaveLength(1);
    expect(ambiguities(pdf)).toEqual(['0 broken-xref']);
  });

  test('does not let an entry reach into a later revision', async () => {
    const ahead = edit(BASE, /\n6 1\n\d{10}/, `\n6 1\n${String(BASE.length).padStart(10, '0')}`);
    const pdf = await open(appendRevision(ahead, {}, { body: '6 0 obj (new) endobj\n' }));
    expect(pdf.latest.object(6)).toBeNull();
    expect(ambiguities(pdf)).toContain('1 defined-twice');
  });

  test.each([
    ['no header', bytesOf('text'), /does not begin/],
    ['no end', BASE.subarray(0, -30), /cut off/],
    ['no objects', bytesOf('%PDF-1.7\nstartxref\n9\n%%EOF'), /cannot be read or rebuilt/],
  ])('names the damage: %s', async (_, bytes, cause) => {
    await expect(open(bytes)).rejects.toMatchObject({
      code: 'ERR_MALFORMED_PDF',
      message: expect.stringMatching(cause),
    });
  });
});

describe('hybrid files', () => {
  const xrefStream = (number) => stream(`\x02\x07\x00`, `/Type /XRef /W [1 1 1] /Index [${number} 1] /Size 10`);
  const withStream = (number) =>
    makePdf({ ...onePage(), 6: '(old)', 7: objectStream([[number, '(new)']]), 8: xrefStream(number) }, { size: 10 });
  const pointer = (pdf) => ({ trailer: `/XRefStm ${pdf.indexOf('8 0 obj')}` });

  test('reads them as Word writes them, also when an update repeats /XRefStm', async () => {
    const first = withStream(9);
    const updated = appendRevision(appendRevision(first, {}, pointer(first)), { 9: '(newer)' }, pointer(first));
    const pdf = await open(updated);
    expect(pdf.revisions.map(({ view }) => view.text(view.object(9)))).toEqual([undefined, 'new', 'newer']);
    expect(ambiguities(pdf)).toEqual([]);
    expect(ambiguities(await open(appendRevision(updated, {}, pointer(first))))).toEqual(['3 hybrid-conflict']);
  });

  test('reports a table that disagrees with its stream', async () => {
    const first = withStream(6);
    expect(ambiguities(await open(appendRevision(first, { 6: '(x)' }, pointer(first))))).toContain('1 hybrid-conflict');
  });
});

describe('what can be read in two ways is reported, and leaves the earlier revision whole', () => {
  const update = appendRevision(BASE, { 6: '(new)' });
  const inUpdate = (from, to) => Buffer.concat([BASE, edit(update.subarray(BASE.length), from, to)]);
  const add = (text) => appendRevision(BASE, { 7: text });

  test.each([
    ['1 trailing-bytes', Buffer.concat([BASE, bytesOf('more')])],
    ['1 trailing-bytes', update.subarray(0, -4)],
    ['1 broken-xref', inUpdate('xref', 'xxxx')],
    ['1 broken-xref', appendRevision(BASE, { 6: '(new)' }, { prev: 3 })],
    ['1 wrong-offset', inUpdate('6 0 obj', '5 0 obj')],
    ['1 defined-twice', inUpdate('trailer', '6 1\n0000000000 00001 f \ntrailer')],
    ['1 defined-twice', appendRevision(BASE, {}, { body: '6 0 obj (new) endobj\n' })],
    ['1 defined-twice', add(objectStream([[6, '(new)']]))],
    ['1 unlisted-object', appendRevision(BASE, {}, { body: '9 0 obj (new) endobj\n' })],
    ['1 stray-bytes', appendRevision(BASE, {}, { body: 'junk\n' })],
    ['1 stray-bytes', appendRevision(BASE, {}, { body: '% 6 0 obj (new) endobj\n' })],
    ['1 duplicate-key', add('<< /A 1 /#41 2 >>')],
    ['1 duplicate-key', appendRevision(BASE, {}, { trailer: '/Size 7' })],
    ['1 stream-length', add('<< /Length 1 >> stream\nabc\nendstream')],
    ['1 stream-length', add('<< /Length 7 0 R >> stream\nabc\nendstream')],
    ['1 malformed-object', add('[1.2.3]')],
    ['1 malformed-object', add('(open')],
    ['1 prev-loop', appendRevision(BASE, { 6: '(new)' }, { prev: targetOf(update) })],
    ['2 prev-skips', appendRevision(update, {}, { prev: targetOf(BASE) })],
    ['2 prev-skips', Buffer.concat([update, bytesOf(`startxref\n${targetOf(BASE)}\n%%EOF`)])],
    ['1 size-hides', appendRevision(BASE, {}, { size: 4 })],
    ['1 size-hides', appendRevision(BASE, { 9: '1' }, { size: 7 })],
    ['1 encryption-changed', appendRevision(BASE, {}, { trailer: '/Encrypt << /Filter /Standard >>' })],
  ])('%s (%#)', async (expected, bytes) => {
    const pdf = await open(bytes);
    const [{ view, end }] = pdf.revisions;
    expect(ambiguities(pdf)).toContain(expected);
    expect([end, view.text(view.object(6)), pdf.ambiguitiesOf(0)]).toEqual([BASE.length, 'old', []]);
  });

  test('a skipped revision is undone', async () => {
    const { latest, revisions } = await open(appendRevision(update, {}, { prev: targetOf(BASE) }));
    expect([latest.text(latest.object(6)), revisions[2].changes()]).toEqual([
      'old',
      [{ number: 6, kind: 'redefined' }],
    ]);
  });
});
