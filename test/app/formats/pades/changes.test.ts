import { describe, expect, test } from 'vitest';
import { memorySource } from '../../../../app/common/source.js';
import { changeHistory } from '../../../../app/formats/pades/changes/history.js';
import { isLocked, restrictionsIn } from '../../../../app/formats/pades/changes/permissions.js';
import { openPdf } from '../../../../app/pdf/file.js';
import { appendRevision, fillSignature, makePdf, signatureDictionary, stream } from '../../../support/pdf.js';

const catalog = (entries = '') => `<< /Type /Catalog /Pages 2 0 R /AcroForm 6 0 R ${entries} >>`;
const pages = (kids, count = 2) => `<< /Type /Pages /Kids [${kids}] /Count ${count} /MediaBox [0 0 600 800] >>`;
const page = (annots = '', entries = '', contents = '4 0 R') =>
  `<< /Type /Page /Parent 2 0 R /Contents ${contents} /Resources 13 0 R /Annots [7 0 R 9 0 R 11 0 R ${annots}] ${entries} >>`;
const resources = (entries = '') => `<< /Font << /F1 5 0 R >> ${entries} >>`;
const form = (fields = '', entries = '') => `<< /Fields [7 0 R 9 0 R 11 0 R ${fields}] ${entries} >>`;
const widget = (name, rect, entries) => `<< /Type /Annot /Subtype /Widget /T (${name}) /Rect [${rect}] ${entries} >>`;
const amount = (value, entries = '') =>
  widget('amount', '100 500 200 520', `/FT /Tx /V (${value}) /AP << /N 10 0 R >> ${entries}`);
const witness = (entries = '') => widget('witness', '90 690 200 720', `/FT /Sig ${entries}`);
const drawing = (content, entries = '') => stream(content, `/Subtype /Form /BBox [0 0 600 800] ${entries}`);
const text = (words) => `BT /F1 12 Tf 100 700 Td (${words}) Tj ET`;
const seal = (pdf) => fillSignature(pdf, () => Buffer.from([0x30, 0]));

/** Two pages, a signature, a text field, and an empty signature field that lies over the text. */
function signed(objects = {}, { signature = '', field = '' } = {}) {
  return seal(
    makePdf({
      1: catalog(),
      2: pages('3 0 R 12 0 R'),
      3: page(),
      4: stream(text('Pay 100 euros')),
      5: '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
      6: form(),
      7: widget('first', '100 100 200 150', `/FT /Sig /V 8 0 R /AP << /N 14 0 R >> ${field}`),
      8: signatureDictionary(`/Type /Sig ${signature}`, 16),
      9: amount(''),
      10: drawing(''),
      11: witness(),
      12: '<< /Type /Page /Parent 2 0 R >>',
      13: resources(),
      14: drawing('0 g'),
      ...objects,
    }),
  );
}

const newSignature = (rect = '300 100 400 150', entries = '', kind = '/Type /Sig') => ({
  3: page('20 0 R'),
  6: form('20 0 R', '/SigFlags 3'),
  20: widget('second', rect, `/FT /Sig /V 21 0 R /AP << /N 22 0 R >> ${entries}`),
  21: signatureDictionary(kind, 16),
  22: drawing('1 g 0 0 600 800 re f'),
});
const TIMESTAMP = newSignature('0 0 0 0', '', '/Type /DocTimeStamp /SubFilter /ETSI.RFC3161');
const FILLED = { 9: amount('100'), 10: drawing(text('100')) };
const WITNESSED = { 11: witness('/V 21 0 R /AP << /N 22 0 R >>'), 21: signatureDictionary('', 16), 22: drawing('') };
const COMMENTED = { 3: page('20 0 R'), 20: '<< /Subtype /FreeText /Rect [100 690 200 720] >>' };
const EVIDENCE = { 1: catalog('/DSS << /Certs [30 0 R] >>'), 30: stream('certificate') };
const SCRIPT = '<< /S /JavaScript /JS (x) >>';

function update(pdf, objects, options?) {
  const updated = appendRevision(pdf, objects, options);
  return Object.values(objects).some((body) => String(body).includes('/ByteRange')) ? seal(updated) : updated;
}

const open = (bytes) => openPdf(memorySource('a.pdf', bytes));
const after = async (bytes, revision = 0) => changeHistory(await open(bytes)).after(revision);
const short = ({ id }) => id.split('.').at(-1);
const violations = ({ laterChanges }) => [
  ...new Set(laterChanges.flatMap(({ violation }) => (violation ? short(violation) : []))),
];
const named = ({ laterChanges }, wanted) =>
  laterChanges
    .filter(({ kind }) => kind === wanted)
    .map(({ detail, page }) => short(detail) + (page ? `@${page}` : ''));

describe('allowed changes', () => {
  test('a file that ends with the signed revision has none', async () => {
    expect(await after(signed())).toEqual({ laterChanges: [], unsignedContent: [] });
  });

  test.each([
    ['a visible signature in blank space', newSignature(), 'signed@1'],
    ['a signature in a field that lay over the text when it was signed', WITNESSED, 'signed@1'],
    ['a document timestamp', TIMESTAMP, 'timestamped'],
    ['validation data', EVIDENCE, 'validation-data'],
    ['metadata', { 1: catalog('/Version /2.0 /Metadata 30 0 R'), 30: stream('<x/>') }, 'housekeeping'],
    ['objects written again as they were', { 3: page(), 4: stream(text('Pay 100 euros')) }, 'housekeeping'],
    ['resources copied to a new object', { 3: page().replace('13 0 R', '30 0 R'), 30: resources() }, 'housekeeping'],
    ['a new default font', { 6: form('', '/DA (/Helv 0 Tf) /DR << /Font << /Helv 5 0 R >> >>') }, 'housekeeping'],
  ])('%s', async (_, objects, expected) => {
    const changes = await after(update(signed(), objects));
    expect(named(changes, 'allowed')).toContain(expected);
    expect([named(changes, 'other'), violations(changes), changes.unsignedContent]).toEqual([[], [], []]);
  });

  test('a filled field is content that the signer did not sign', async () => {
    const changes = await after(update(signed(), FILLED));
    expect(changes.laterChanges).toMatchObject([
      { kind: 'allowed', page: 1, detail: { parameters: { names: ['amount'] } } },
    ]);
    expect(changes.unsignedContent).toHaveLength(1);
  });

  test.each([
    ['', []],
    ['/ActualText (Pay 900 euros)', ['structure']],
  ])('a structure element for the new widget, with "%s"', async (entries, expected) => {
    const root = (kids, parents) =>
      `<< /Type /StructTreeRoot /K [31 0 R ${kids}] /ParentTree << /Nums [0 [31 0 R] ${parents}] >> >>`;
    const tagged = signed({
      1: catalog('/StructTreeRoot 30 0 R'),
      30: root('', ''),
      31: '<< /S /P /P 30 0 R /Pg 3 0 R /K 0 >>',
    });
    const tag = `<< /S /Form /P 30 0 R /K << /Type /OBJR /Obj 20 0 R >> ${entries} >>`;
    const pdf = update(tagged, { ...newSignature(), 30: root('32 0 R', '1 32 0 R'), 32: tag });
    expect(named(await after(pdf), 'other')).toEqual(expected);
  });
});

describe('changes to the signed pages fail', () => {
  const overlay = { 13: resources('/XObject << /X 30 0 R >>'), 4: stream(`${text('Pay 900')} /X Do`) };
  test.each([
    ['a page redrawn', {}, { 3: page('', '', '[4 0 R 30 0 R]'), 30: stream('0 0 9 9 re f') }, 'page-redrawn@1'],
    ['its content replaced', {}, { 4: stream(text('Pay 900 euros')) }, 'page-redrawn@1'],
    ['its content freed', {}, { 4: null }, 'page-redrawn@1'],
    ['all pages cropped', {}, { 2: pages('3 0 R 12 0 R').replace('800', '600') }, 'pages-redrawn'],
    ['a page added', {}, { 2: pages('3 0 R 12 0 R 30 0 R', 3), 30: '<< /Type /Page /Parent 2 0 R >>' }, 'page-added@3'],
    ['a page removed', {}, { 2: pages('3 0 R', 1) }, 'pages-removed'],
    ['pages reordered', {}, { 2: pages('12 0 R 3 0 R') }, 'pages-reordered'],
    ['a reference that dangled filled', overlay, { 30: drawing('0 0 9 9 re f') }, 'page-redrawn@1'],
    [
      'shadow attack, hide: an overlay relabelled',
      { ...overlay, 30: drawing('') },
      { 30: stream('', '/Subtype /XML') },
      'page-redrawn@1',
    ],
    [
      'shadow attack, replace: the font',
      {},
      { 5: '<< /Type /Font /Subtype /Type1 /BaseFont /Symbol >>' },
      'page-redrawn@1',
    ],
    [
      'shadow attack, hide and replace: a page tree that lay unused',
      { 30: pages('31 0 R', 1), 31: '<< /Type /Page /Parent 30 0 R >>' },
      { 1: catalog().replace('2 0 R', '30 0 R') },
      'page-added@1',
    ],
    [
      "a field's appearance that the page draws too",
      { 13: resources('/XObject << /X 10 0 R >>') },
      FILLED,
      'page-redrawn@1',
    ],
    ['a field that is also a table of resources', { 13: resources('/ExtGState 9 0 R') }, FILLED, 'page-redrawn@1'],
    ['metadata that is also the content', { 1: catalog('/Metadata 4 0 R') }, { 4: stream('<x/>') }, 'page-redrawn@1'],
  ])('%s', async (_, prepared, objects, expected) => {
    const changes = await after(update(signed(prepared), objects));
    expect(named(changes, 'other')).toContain(expected);
    expect(violations(changes)).toEqual(['pages']);
    expect(changes.unsignedContent).not.toEqual([]);
  });

  test('also when a later revision undoes them, but not for who signed after that', async () => {
    const undone = update(update(signed(), { 4: stream(text('900')) }), { 4: stream(text('Pay 100 euros')) });
    const history = changeHistory(await open(update(update(undone, newSignature()), EVIDENCE)));
    expect(named(history.after(3), 'other')).toEqual([]);
    expect(violations(history.after(0))).toEqual(['pages']);
  });

  test('also under a new catalog', async () => {
    const root = { 30: catalog().replace('2 0 R', '31 0 R'), 31: pages('12 0 R', 1) };
    expect(violations(await after(update(signed(), root, { trailer: '/Root 30 0 R' })))).toEqual(['pages']);
  });

  test('a change to many pages is told for three', async () => {
    const numbers = Array.from({ length: 50 }, (_, index) => 100 + index);
    const many = Object.fromEntries(numbers.map((n) => [n, '<< /Type /Page /Parent 2 0 R /Contents 4 0 R >>']));
    const pdf = signed({ ...many, 2: pages(numbers.map((n) => `${n} 0 R`).join(' '), 50) });
    const { laterChanges } = await after(update(pdf, { 4: stream('') }));
    expect(laterChanges.map(({ page }) => page)).toEqual([1, 2, 3]);
    expect(laterChanges[2].detail.parameters.count).toBe(47);
  });
});

describe('changes that no rule explains', () => {
  test.each([
    ['a comment', COMMENTED, 'annotation-added@1'],
    ['a script on opening', { 1: catalog(`/OpenAction ${SCRIPT}`) }, 'actions'],
    ['a script on a new signature', newSignature(undefined, `/AA << /PO ${SCRIPT} >>`), 'actions@1'],
    ['layers', { 1: catalog('/OCProperties << /OCGs [] >>') }, 'layers'],
    ['an attached file', { 1: catalog('/Names << /EmbeddedFiles << /Names [] >> >>') }, 'attachments'],
    ['XFA', { 6: form('', '/XFA 30 0 R'), 30: stream('<xdp/>') }, 'form-settings'],
    ['a new text field', { 3: page('20 0 R'), 20: widget('new', '0 0 9 9', '/FT /Tx') }, 'field-added@1'],
    ['a field moved', { 9: amount('1').replace('500', '400') }, 'field-changed@1'],
    ['a field hidden', { 9: amount('', '/F 2') }, 'field-changed@1'],
    ['shadow attack, replace: a field redrawn with its value kept', { 10: drawing(text('900')) }, 'field-changed@1'],
    ["a default font for a field's value", { 6: form('', '/DR << /Font << /Own 5 0 R >> >>') }, 'form-settings'],
    ["a signature's appearance", { 14: drawing(text('Someone else')) }, 'signature-changed@1'],
    ['a field moved while it is signed', { ...WITNESSED, 11: WITNESSED[11].replace('690', '10') }, 'field-changed@1'],
    [
      'an earlier signature shown again',
      { ...newSignature(), 21: null, 20: widget('copy', '0 0 9 9', '/FT /Sig /V 8 0 R') },
      'field-changed@1',
    ],
    ['a field removed', { 3: page().replace('9 0 R', '') }, 'field-removed@1'],
  ])('%s', async (_, objects, expected) => {
    const changes = await after(update(signed({ 6: form(), 9: amount('', '/DA (/Own 9 Tf)') }), objects));
    expect(named(changes, 'other')).toContain(expected);
    expect(violations(changes)).toEqual([]);
  });

  test('a read-only field filled', async () => {
    const pdf = update(signed({ 9: amount('1', '/Ff 1') }), { 9: amount('9', '/Ff 1') });
    expect(named(await after(pdf), 'other')).toEqual(['field-changed@1']);
  });

  test('a widget that fills a gap in the annotations', async () => {
    const pdf = update(signed({ 3: page('20 0 R') }), newSignature());
    expect(named(await after(pdf), 'other')).toContain('dangling@1');
  });

  test('an empty field that turns into content', async () => {
    const prepared = signed({ 3: page('', '', '[4 0 R 30 0 R]'), 6: form('30 0 R'), 30: '<< >>' });
    expect(named(await after(update(prepared, { 30: stream(text('900')) })), 'other')).toEqual(['replaced']);
  });

  test('a /Size that hides objects from the reader', async () => {
    const hiding = update(signed(), {}, { size: 4 });
    expect(named(await after(hiding), 'other')).toContain('ambiguous');
  });

  test('bytes appended', async () => {
    const pdf = Buffer.concat([signed(), Buffer.from('4 0 obj null endobj')]);
    expect(named(await after(pdf), 'other')).toEqual(['appended']);
  });

  test('an object that only a repairing reader finds', async () => {
    const pdf = update(signed(), EVIDENCE, { body: `4 0 obj\n${stream(text('900'))}\nendobj\n` });
    expect(named(await after(pdf), 'other')).toContain('ambiguous');
  });
});

describe('a new signature field on the page', () => {
  const line = (words) => ({ 4: stream(`BT /F1 12 Tf 310 110 Td (${words}) Tj ET`) });
  const inForm = {
    4: stream('q 1 0 0 1 200 0 cm /X Do Q'),
    13: resources('/XObject << /X 30 0 R >>'),
    30: drawing(text('100'), '/Matrix [1 0 0 1 0 -580]'),
  };
  test.each([
    ['over text', line('Pay 100'), ['over-text@1']],
    ['over a decimal point', line('.'), ['over-text@1']],
    ['over text in a form', inForm, ['over-text@1']],
    [
      'over text that follows an inline image',
      { 4: stream('BI /W 1 /H 1 ID ( EI BT /F1 9 Tf 310 110 Td (x) Tj ET') },
      ['over-text@1'],
    ],
    ['over another field', { 9: widget('amount', '350 120 450 140', '/FT /Tx') }, ['over-annotation@1']],
    ['on a page that draws itself for ever', { ...inForm, 30: drawing('/X Do') }, ['over-unknown@1']],
    ['on a page that saves its state without end', { 4: stream('q '.repeat(2000)) }, ['over-unknown@1']],
    ['over a line to sign on', line('____ ......'), []],
    ['beside its label', { 4: stream('BT /F1 12 Tf 240 110 Td (Signature:   ______) Tj ET') }, []],
  ])('%s', async (_, prepared, expected) => {
    expect(named(await after(update(signed(prepared), newSignature())), 'other')).toEqual(expected);
  });

  test('over a picture it is allowed, but not silently', async () => {
    const scan = signed({ 4: stream('600 0 0 800 0 0 cm BI /W 1 /H 1 ID x EI') });
    const changes = await after(update(scan, newSignature()));
    expect(named(changes, 'allowed')).toContain('over-picture@1');
    expect(changes.unsignedContent).toHaveLength(1);
  });

  test.each([
    ['300 100 400 150', []],
    ['100 690 200 720', ['over-text@1']],
  ])('listed in the form before, and put on the page at %s when it is signed', async (rect, expected) => {
    const unplaced = signed({ 6: form('20 0 R'), 20: widget('second', rect, '/FT /Sig') });
    expect(named(await after(update(unplaced, newSignature(rect))), 'other')).toEqual(expected);
  });

  test('placed empty over the text, and signed in the next revision', async () => {
    const empty = { 3: page('20 0 R'), 6: form('20 0 R'), 20: widget('second', '100 690 200 720', '/FT /Sig') };
    const pdf = update(update(signed(), empty), newSignature('100 690 200 720'));
    expect(named(await after(pdf), 'other')).toEqual(['over-text@1']);
  });
});

describe('certifications and locks', () => {
  const transform = (method, parameters) =>
    `/Reference [<< /TransformMethod /${method} /Data 1 0 R /TransformParams << ${parameters} >> >>]`;
  const updates = {
    EVIDENCE,
    TIMESTAMP,
    FILLED,
    WITNESSED,
    SIGNED: newSignature(),
    COMMENTED,
    SCRIPTED: { 1: catalog(`/OpenAction ${SCRIPT}`) },
  };
  test.each([
    [{ signature: transform('DocMDP', '/P 1') }, 'FILLED WITNESSED SIGNED COMMENTED SCRIPTED'],
    [{ signature: transform('DocMDP', '/P 2') }, 'COMMENTED SCRIPTED'],
    [{ signature: transform('DocMDP', '') }, 'COMMENTED SCRIPTED'],
    [{ signature: transform('DocMDP', '/P 3') }, 'SCRIPTED'],
    [{ signature: transform('FieldMDP', '/Action /All') }, 'FILLED WITNESSED SIGNED'],
    [{ signature: transform('FieldMDP', '/Action /Include /Fields [(amount)]') }, 'FILLED'],
    [{ field: '/Lock << /Action /Exclude /Fields [(amount) (second)] >>' }, 'WITNESSED'],
    [{ field: '/Lock << /Action /Include /Fields [] /P 1 >>' }, 'FILLED WITNESSED SIGNED COMMENTED SCRIPTED'],
  ])('%j forbids %s', async (restriction, expected) => {
    const forbidden: string[] = [];
    for (const [name, objects] of Object.entries(updates)) {
      if (violations(await after(update(signed({}, restriction), objects))).length > 0) forbidden.push(name);
    }
    expect(forbidden.join(' ')).toBe(expected);
  });

  test('a timestamp that draws in a field is form filling', async () => {
    const certified = signed({}, { signature: transform('DocMDP', '/P 1') });
    expect(violations(await after(update(certified, { ...WITNESSED, 21: TIMESTAMP[21] })))).toEqual(['no-changes']);
  });

  test('a lock binds its own signature, not an earlier one', async () => {
    const locked = update(signed(), newSignature(undefined, '/Lock << /Action /All >>'));
    const history = changeHistory(await open(update(locked, FILLED)));
    expect([violations(history.after(0)), violations(history.after(1))]).toEqual([[], ['locked']]);
  });

  test('a lock reaches the fields below the one that it names', async () => {
    const pdf = await open(signed({}, { field: '/Lock << /Action /Include /Fields [(a)] >>' }));
    const restrictions = restrictionsIn(pdf.latest);
    expect(['a', 'a.b', 'ab'].map((name) => isLocked(restrictions, name))).toEqual([true, true, false]);
  });
});

describe('drawing that no signer answers for', () => {
  const STAMP = '/Type /DocTimeStamp /SubFilter /ETSI.RFC3161';
  const OVER_TEXT = '100 690 200 720';

  test.each([
    ['in blank space', newSignature(undefined, '', STAMP)],
    ['in a field over the text', { ...WITNESSED, 21: signatureDictionary(STAMP, 16) }],
  ])('the appearance of a timestamp %s is not covered', async (_, objects) => {
    const changes = await after(update(signed(), objects));
    expect(named(changes, 'allowed')).toContain('timestamp-shown@1');
    expect(changes.unsignedContent).toHaveLength(1);
  });

  test('a signature that the form does not lead to, and that so gets no verdict, explains nothing', async () => {
    const dressed = {
      ...newSignature(),
      20: '<< /Subtype /Widget /Parent 23 0 R /Rect [300 100 400 150] /AP << /N 22 0 R >> >>',
      23: '<< /FT /Sig /T (second) /V 21 0 R >>',
    };
    expect(named(await after(update(signed(), dressed)), 'other')).toEqual(['field-changed@1']);
  });

  test.each(['2', '2.5', '-2'])('a new field over the text with /F %s, which some readers show', async (flags) => {
    const pdf = update(signed(), newSignature(OVER_TEXT, `/F ${flags}`));
    expect(named(await after(pdf), 'other')).toEqual(['over-text@1']);
  });

  test.each([
    ['2', '2.5'],
    ['2', '-4294967294'],
    ['0', '1'],
  ])('flags changed from %s to %s show or hide a field in some readers', async (old, current) => {
    const pdf = update(signed({ 9: amount('9', `/F ${old}`) }), { 9: amount('9', `/F ${current}`) });
    expect(named(await after(pdf), 'other')).toEqual(['field-changed@1']);
  });

  test('a first default style redraws a field that has neither style nor appearance', async () => {
    const bare = signed({ 9: widget('amount', '100 500 200 520', '/FT /Tx /V (100)') });
    const changes = await after(update(bare, { 6: form('', '/DA (/Helv 9 Tf 1 g)') }));
    expect(named(changes, 'allowed')).toEqual(['form-redrawn']);
    expect(changes.unsignedContent).toHaveLength(1);
  });
});

describe('an output intent', () => {
  const words = (...values) => Buffer.from(Int32Array.from(values).buffer).swap32();
  const typed = (type, ...values) => Buffer.concat([Buffer.from(type), words(0, ...values)]);
  const fixed = (...values) => values.map((value) => Math.round(value * 65536));
  const curve = typed('para', 3 << 16, ...fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045));
  const SRGB = {
    rXYZ: typed('XYZ ', ...fixed(0.436, 0.2225, 0.0139)),
    gXYZ: typed('XYZ ', ...fixed(0.3851, 0.7169, 0.0971)),
    bXYZ: typed('XYZ ', ...fixed(0.1431, 0.0606, 0.7141)),
    rTRC: curve,
    gTRC: curve,
    bTRC: curve,
  };
  function profile(changedTags = {}) {
    const tags = Object.entries({ ...SRGB, ...changedTags });
    let end = 132 + 12 * tags.length;
    const table = tags.flatMap(([name, { length }]) => [Buffer.from(name), words((end += length) - length, length)]);
    const header = Buffer.alloc(128);
    header.writeUInt32BE(end);
    header.write('mntrRGB XYZ ', 12);
    return Buffer.concat([header, words(tags.length), ...table, ...tags.map(([, data]) => data)]);
  }
  const intent = (data) => ({
    1: catalog('/OutputIntents [<< /S /GTS_PDFA1 /DestOutputProfile 30 0 R >>]'),
    30: stream(data, '/N 3'),
  });

  test.each([
    ['of sRGB may be added', {}, profile(), []],
    ['may not replace another', intent('other'), profile(), ['document-settings']],
    ['may not turn all to white', {}, profile({ gTRC: typed('curv', 2, -1) }), ['document-settings']],
    ['may not drop a colour', {}, profile({ rXYZ: typed('XYZ ', 0, 0, 0) }), ['document-settings']],
    ['may not hold a look-up table', {}, profile({ A2B0: typed('mft2') }), ['document-settings']],
    ['may not be cut short', {}, profile().subarray(0, 220), ['document-settings']],
  ])('%s', async (_, prepared, data, expected) => {
    expect(named(await after(update(signed(prepared), intent(data))), 'other')).toEqual(expected);
  });
});

describe('a whole number written as a real one, which poppler ignores', () => {
  const image = (bits) => stream('x', `/Subtype /Image /Width 1 /Height 1 /BitsPerComponent ${bits}`);
  const font = (code) => `<< /Subtype /Type1 /BaseFont /Helvetica /Encoding << /Differences [${code} /nine] >> >>`;
  const pictured = { 13: resources('/XObject << /I 30 0 R >>') };
  test.each([
    ['shows a hidden field', { 9: amount('9', '/F 2') }, { 9: amount('9', '/F 2.0') }],
    ['does so by reference', { 9: amount('9', '/F 2') }, { 9: amount('9', '/F 30 0 R'), 30: '2.0' }],
    ['removes a picture', { ...pictured, 30: image('8') }, { 30: image('8.0') }],
    ['brings out a picture when it is mended', { ...pictured, 30: image('8.0') }, { 30: image('8') }],
    ['changes the letters of a font', { 5: font('49') }, { 5: font('49.0') }],
  ])('%s', async (_, prepared, objects) => {
    expect(named(await after(update(signed(prepared), objects)), 'other')).toContain('ambiguous');
  });

  test('is no change where real numbers belong', async () => {
    const pdf = update(signed(), { 2: pages('3 0 R 12 0 R').replace('600', '600.0') });
    expect(named(await after(pdf), 'other')).toEqual([]);
  });
});
