import { execFileSync } from 'node:child_process';
import { crc32, deflateSync } from 'node:zlib';
import { temporaryFile } from '../../support/files.js';
import { newPath } from '../../support/signing.js';

const PAGE_TEXT = 'BT /F1 18 Tf 72 720 Td (Price 1000) Tj ET';

/** A page of text, with the empty text field `Buyer` and perhaps an empty signature field. */
export function orderForm({ signatureField = '' } = {}) {
  const fields = signatureField ? '[6 0 R 7 0 R]' : '[6 0 R]';
  const fonts = '<< /Font << /F1 5 0 R >> >>';
  const objects = [
    `<< /Type /Catalog /Pages 2 0 R /AcroForm << /Fields ${fields} /DR ${fonts} /DA (/F1 12 Tf 0 g) >> >>`,
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources ${fonts} /Annots ${fields} >>`,
    `<< /Length ${PAGE_TEXT.length} >>\nstream\n${PAGE_TEXT}\nendstream`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
    '<< /Type /Annot /Subtype /Widget /FT /Tx /T (Buyer) /Rect [72 640 300 670] /F 4 /P 3 0 R >>',
  ];
  if (signatureField) {
    objects.push(
      `<< /Type /Annot /Subtype /Widget /FT /Sig /T (${signatureField}) /Rect [72 540 300 600] /F 4 /P 3 0 R >>`,
    );
  }
  let body = '%PDF-1.7\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF\n`;
  return temporaryFile('order.pdf', body + table + trailer);
}

/** The PDF as qpdf writes it with `args`. */
export function rewritten(file, args) {
  const output = newPath('rewritten.pdf');
  execFileSync('qpdf', [...args, file, output]);
  return output;
}

/** A PNG of two pixels, one of them half transparent, which PDF/A-1 does not allow on a page. */
export function translucentPicture() {
  const chunk = (type, data) => {
    const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    framed.writeUInt32BE(data.length);
    framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
    return framed;
  };
  const header = chunk('IHDR', Buffer.from([0, 0, 0, 2, 0, 0, 0, 1, 8, 6, 0, 0, 0]));
  const pixels = chunk('IDAT', deflateSync(Buffer.from([0, 0, 0, 160, 255, 0, 0, 160, 128])));
  const magic = Buffer.from('89504e470d0a1a0a', 'hex');
  return temporaryFile('picture.png', Buffer.concat([magic, header, pixels, chunk('IEND', Buffer.alloc(0))]));
}
