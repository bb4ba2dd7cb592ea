/** Documents for the window's tests. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, temporaryFolder } from '../../support/files.js';

export const CONTRACT = `<?xml version="1.0" encoding="UTF-8"?>
<Agreement xmlns="urn:example:agreement" reference="SA-0142">
  <Title>Supply agreement</Title>
  <Parties>
    <Supplier>Example Supplies Ltd</Supplier>
    <Customer>Example Trading Ltd</Customer>
  </Parties>
  <Terms>
    <Delivery>The supplier delivers the goods to the customer's warehouse within thirty days of each order.</Delivery>
    <Payment Id="payment">
      <Amount currency="EUR">12500.00</Amount>
      <Due>Within fourteen days of delivery.</Due>
    </Payment>
    <Termination>Either party may end this agreement with three months' notice in writing.</Termination>
  </Terms>
</Agreement>
`;

export const IMAGE = readFileSync(join(root, 'main/assets/icon.png'));

/** A PDF whose pages say "Annex, page N". */
export function pdf(pages) {
  const numbers = Array.from({ length: pages }, (_, index) => index);
  return pdfOf([
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pages}/Kids[${numbers.map((index) => `${4 + 2 * index} 0 R`).join(' ')}]>>`,
    '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
    ...numbers.flatMap((index) => {
      const drawing = `BT /F 28 Tf 72 740 Td (Annex, page ${index + 1}) Tj ET`;
      return [
        `<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<</Font<</F 3 0 R>>>>/Contents ${5 + 2 * index} 0 R>>`,
        stream(drawing),
      ];
    }),
  ]);
}

export const stream = (content, entries = '') =>
  `<<${entries}/Length ${content.length}>>\nstream\n${content}\nendstream`;

/** The objects are numbered from 1, and the first is the catalogue. */
export function pdfOf(objects) {
  let file = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, index) => {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  return `${file}${table}trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${file.length}\n%%EOF\n`;
}

/** A new folder named Contracts with these files, and their paths in order. */
export function folderWith(files) {
  const folder = join(temporaryFolder(), 'Contracts');
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return { folder, paths: Object.keys(files).map((name) => join(folder, name)) };
}

export const fileWith = (name, content) => folderWith({ [name]: content }).paths[0];

/** A copy of a signed contract in which one digit of the price differs. */
export const withOtherPrice = (path) => fileWith('altered.xml', readFileSync(path, 'utf8').replace('12500', '92500'));
