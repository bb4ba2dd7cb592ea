/** PDFs that OpenSSL signs for the window's tests. */
import { execFileSync } from 'node:child_process';
import { fileWith, pdfOf, stream } from './documents.js';

const UNSET = '1111111111';
const pageText = (text) => stream(`BT /F 28 Tf 72 740 Td (${text}) Tj ET`);
const page = (contents, more = '') =>
  `<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>/Contents ${contents} 0 R${more}>>`;

/**
 * Three pages. The first has a signature that looks like a blue box, a note, and a field whose value, in red,
 * comes without an appearance.
 */
const AGREEMENT = pdfOf([
  '<</Type/Catalog/Pages 2 0 R/AcroForm<</Fields[10 0 R 11 0 R]/SigFlags 3/DR<</Font<</F 3 0 R>>>>>>>>',
  '<</Type/Pages/Count 3/Kids[4 0 R 5 0 R 6 0 R]>>',
  '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
  page(7, '/Annots[10 0 R 11 0 R 12 0 R]'),
  page(8),
  page(9),
  pageText('Supply agreement'),
  pageText('Terms'),
  pageText('Price: 12500'),
  '<</Type/Annot/Subtype/Widget/FT/Sig/T(Supplier)/V 13 0 R/F 4/P 4 0 R/Rect[72 560 272 620]/AP<</N 14 0 R>>>>',
  '<</Type/Annot/Subtype/Widget/FT/Tx/T(Buyer)/V(Example Trading)/DA(/F 24 Tf 1 0 0 rg)/F 4/P 4 0 R/Rect[72 660 372 700]>>',
  '<</Type/Annot/Subtype/Text/T(Reviewer)/Contents(See the annex)/F 4/Rect[400 740 422 762]>>',
  `<</Type/Sig/Filter/Adobe.PPKLite/SubFilter/ETSI.CAdES.detached/ByteRange[0 ${UNSET} ${UNSET} ${UNSET}]/Contents<${'0'.repeat(8192)}>>>`,
  stream('0 0 1 rg 0 0 200 60 re f', '/Type/XObject/Subtype/Form/BBox[0 0 200 60]'),
]);

export function cmsBy(holder, input, ...args) {
  const key = ['-signer', holder.certificateFile(), '-inkey', holder.keyFile()];
  return execFileSync('openssl', ['cms', '-sign', '-cades', '-binary', '-outform', 'DER', ...key, ...args], { input });
}

export function encrypted(pdf, password) {
  return execFileSync('qpdf', ['--encrypt', password, 'owner', '256', '--', fileWith('plain.pdf', pdf), '-']);
}

export function signedAgreement(holder, password?) {
  const bytes = password ? encrypted(AGREEMENT, password) : Buffer.from(AGREEMENT);
  const start = bytes.indexOf(`<${'0'.repeat(8192)}>`);
  const end = start + 8194;
  const unset = [UNSET, UNSET, UNSET].join(' ');
  bytes.write([start, end, bytes.length - end].join(' ').padEnd(unset.length), bytes.indexOf(unset));
  bytes.write(cmsBy(holder, Buffer.concat([bytes.subarray(0, start), bytes.subarray(end)])).toString('hex'), start + 1);
  return bytes;
}

/** A later revision that puts another price on page 3. */
export function withPageRedrawn(signed) {
  const previous = /startxref\n(\d+)\n%%EOF\n$/.exec(signed.toString('latin1'))[1];
  const object = `9 0 obj\n${pageText('Price: 92500')}\nendobj\n`;
  const table = `xref\n9 1\n${String(signed.length).padStart(10, '0')} 00000 n \n`;
  const trailer = `trailer\n<</Size 15/Root 1 0 R/Prev ${previous}>>\nstartxref\n${signed.length + object.length}\n%%EOF\n`;
  return Buffer.concat([signed, Buffer.from(object + table + trailer)]);
}
