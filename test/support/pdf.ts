/** Builds small PDFs and appends revisions to them. Objects are given by number as PDF text; null frees one. */
import { deflateSync } from 'node:zlib';

const bytes = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));

export function stream(data, entries = '') {
  return bytes(`<< ${entries} /Length ${bytes(data).length} >>\nstream\n`, data, '\nendstream');
}

export function onePage(text = 'Hello') {
  return {
    1: '<< /Type /Catalog /Pages 2 0 R >>',
    2: '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    3: '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources << /Font << /F1 5 0 R >> >> >>',
    4: stream(`BT /F1 24 Tf 72 720 Td (${text}) Tj ET`),
    5: '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
  };
}

export function objectStream(members) {
  let [header, body] = ['', ''];
  for (const [number, text] of members) {
    header += `${number} ${body.length} `;
    body += `${text}\n`;
  }
  const entries = `/Type /ObjStm /N ${members.length} /First ${header.length} /Filter /FlateDecode`;
  return stream(deflateSync(bytes(header, body)), entries);
}

function lastNumberAfter(pdf, word) {
  const at = pdf.lastIndexOf(word);
  return at < 0 ? undefined : Number.parseInt(pdf.toString('latin1', at + word.length, at + word.length + 20));
}

const padded = (number, digits) => String(number).padStart(digits, '0');

function tableRow([number, [type, offset, generation]]) {
  return `${number} 1\n${padded(offset, 10)} ${padded(generation, 5)} ${type === 1 ? 'n' : 'f'} \n`;
}

function streamRow([, [type, second, third]]) {
  const row = Buffer.alloc(7, type);
  row.writeUInt32BE(second, 1);
  row.writeUInt16BE(third, 5);
  return row;
}

/**
 * Options: `xref` ('table' or 'stream'), `compress` (the numbers that go into an object stream), `trailer` (more
 * entries), `prev` (null for none), `size`, and `body` (text before the cross-reference).
 */
export function appendRevision(pdf, objects, options = {}) {
  const { compress = [], xref = compress.length > 0 ? 'stream' : 'table', trailer = '', body = '' } = options;
  const { prev = lastNumberAfter(pdf, 'startxref') } = options;
  let unused = Object.keys(objects).reduce((most, key) => Math.max(most, +key + 1), lastNumberAfter(pdf, '/Size') ?? 1);
  const rows = new Map(pdf.includes('startxref') ? [] : [[0, [0, 0, 65535]]]);
  const parts = [pdf];
  let length = pdf.length;
  const write = (...more) => (length += parts[parts.push(bytes(...more)) - 1].length);
  const writeObject = (number, content) => {
    rows.set(number, [1, length, 0]);
    write(`${number} 0 obj\n`, content, '\nendobj\n');
  };

  for (const [key, content] of Object.entries(objects)) {
    if (content === null) rows.set(+key, [0, 0, 1]);
    else if (!compress.includes(+key)) writeObject(+key, content);
  }
  if (compress.length > 0) {
    compress.forEach((number, index) => rows.set(number, [2, unused, index]));
    writeObject(unused++, objectStream(compress.map((number) => [number, objects[number]])));
  }
  write(body);

  const start = length;
  if (xref === 'stream') rows.set(unused++, [1, start, 0]);
  const sorted = [...rows].sort(([a], [b]) => a - b);
  const root = trailer.includes('/Root') ? '' : '/Root 1 0 R';
  const entries = `/Size ${options.size ?? unused} ${root} ${typeof prev === 'number' ? `/Prev ${prev}` : ''} ${trailer}`;
  if (xref === 'stream') {
    const index = sorted.map(([number]) => `${number} 1`).join(' ');
    const data = Buffer.concat(sorted.map(streamRow));
    writeObject(unused - 1, stream(data, `/Type /XRef /W [1 4 2] /Index [${index}] ${entries}`));
  } else {
    write(`xref\n${sorted.map(tableRow).join('')}trailer\n<< ${entries} >>\n`);
  }
  write(`startxref\n${start}\n%%EOF\n`);
  return Buffer.concat(parts);
}

export function makePdf(objects = onePage(), options = {}) {
  return appendRevision(bytes('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n'), objects, options);
}

const BYTE_RANGE = '/ByteRange [0 0000000000 0000000000 0000000000]';

export function signatureDictionary(entries = '/Type /Sig /SubFilter /ETSI.CAdES.detached', size = 8192) {
  return `<< /Filter /Adobe.PPKLite ${entries} ${BYTE_RANGE} /Contents <${'00'.repeat(size)}> >>`;
}

/** Makes the last signature dictionary cover the whole file. */
export function fillByteRange(unsigned) {
  const pdf = Buffer.from(unsigned);
  const at = pdf.lastIndexOf(BYTE_RANGE);
  const start = pdf.indexOf('<', at);
  const end = pdf.indexOf('>', start) + 1;
  pdf.write(`${`/ByteRange [0 ${start} ${end} ${pdf.length - end}`.padEnd(BYTE_RANGE.length - 1)}]`, at);
  function withContents(der) {
    if (der.length * 2 > end - start - 2) throw new Error('The signature does not fit.');
    const signed = Buffer.from(pdf);
    signed.write(Buffer.from(der).toString('hex'), start + 1);
    return signed;
  }
  return { pdf, covered: Buffer.concat([pdf.subarray(0, start), pdf.subarray(end)]), withContents };
}

export function fillSignature(pdf, sign = (_covered) => Buffer.from([0x30, 0])) {
  const { covered, withContents } = fillByteRange(pdf);
  return withContents(sign(covered));
}
