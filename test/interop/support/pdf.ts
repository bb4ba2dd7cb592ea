import { execFileSync } from 'node:child_process';
import { PNG } from 'pngjs';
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
  const picture = new PNG({ width: 2, height: 1 });
  picture.data.set([0, 0, 160, 255, 0, 0, 160, 128]);
  return temporaryFile('picture.png', PNG.sync.write(picture));
}
