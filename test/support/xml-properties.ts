import fc from 'fast-check';
import { expect } from 'vitest';
import { writeCanonical } from '../../app/xml/c14n.js';
import { withXml } from '../../app/xml/document.js';
import { subtree } from '../../app/xml/node-set.js';
import { collect } from '../../app/common/bytes.js';
import { xmlDocuments } from './xml-generator.js';

export const canonicalDocument = ({ tree }, kind = 'c14n-1.0') =>
  collect((sink) => writeCanonical(subtree(tree, tree.top, true), { kind, comments: true }, sink)).toString();

const isSubsequence = (part, whole) =>
  whole.reduce((matched, byte) => matched + Number(part[matched] === byte), 0) === part.length;

const edits = fc.array(
  fc.record({
    target: fc.nat(),
    position: fc.constantFrom('append', 'prepend', 'before', 'after'),
    xml: fc.constantFrom('<n/>', '<s:n xmlns:s="urn:s" v="ž&#10;€">Ж😀&#13;~\\<p:m/></s:n>', 'é', '<n/> <n><n/></n>'),
  }),
  { minLength: 1, maxLength: 4 },
);

/** Whatever is inserted wherever, the output keeps every input byte and parses to the edited tree. */
export const insertionKeepsInput = fc.asyncProperty(xmlDocuments(), edits, ({ bytes }, steps) =>
  withXml(bytes, 'input', async (document) => {
    for (const { target, position, xml } of steps) {
      const elements = document.select('//*');
      const element = elements[target % elements.length];
      document.insert(element, element.parent ? position : 'append', xml);
    }
    const output = document.toBytes();
    expect(isSubsequence(bytes, output)).toBe(true);
    expect(await withXml(output, 'output', canonicalDocument)).toBe(canonicalDocument(document));
  }),
);
