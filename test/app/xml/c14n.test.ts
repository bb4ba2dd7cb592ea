import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { canonicalize, digestCanonical, elementNodes } from '../../../app/xml/c14n.js';
import { withXml } from '../../../app/xml/document.js';
import { exclude, subtree } from '../../../app/xml/node-set.js';
import { serialize } from '../../../app/xml/serializer.js';
import { collect } from '../../../app/common/bytes.js';
import { serializeSubset } from '../../../app/xml/subset-serializer.js';
import { available } from '../../support/files.js';
import { xmlDocuments } from '../../support/xml-generator.js';
import { canonicalDocument } from '../../support/xml-properties.js';

const FLAGS = { 'c14n-1.0': '--c14n', 'c14n-1.1': '--c14n11', exclusive: '--exc-c14n' };
const kinds = fc.constantFrom(...Object.keys(FLAGS));
const ofChild = (xml, kind) =>
  withXml(Buffer.from(xml), 'a.xml', ({ root }) =>
    canonicalize(root.children()[0], { kind, comments: false }).toString(),
  );

describe.skipIf(!available(!spawnSync('xmllint', ['--version']).error, 'xmllint'))('beside xmllint', () => {
  it('gives the same form of any document', () =>
    fc.assert(
      fc.asyncProperty(xmlDocuments(), kinds, async ({ bytes }, kind) => {
        const expected = execFileSync('xmllint', [FLAGS[kind], '-'], { input: bytes, stdio: 'pipe' }).toString();
        expect(await withXml(bytes, 'a.xml', (document) => canonicalDocument(document, kind))).toBe(expected);
      }),
      { seed: 1, numRuns: 200 },
    ));
});

it("gives libxml2's form of any subtree less other subtrees", () => {
  const methods = fc.record({
    kind: kinds,
    comments: fc.boolean(),
    prefixes: fc.subarray(['p', 'q', 'r', '#default']),
  });
  return fc.assert(
    fc.asyncProperty(
      xmlDocuments(),
      methods,
      fc.nat(),
      fc.array(fc.nat(), { maxLength: 2 }),
      ({ bytes }, chosen, top, holes) =>
        withXml(bytes, 'a.xml', (document) => {
          const method = chosen.kind === 'exclusive' ? chosen : { ...chosen, prefixes: undefined };
          const all = [document.tree.top, ...document.select('//*').map(({ pointer }) => pointer)];
          const excluded = new Set(holes.map((hole) => all[hole % all.length]));
          // Without the root, libxml2 puts the line breaks around later comments on the wrong side.
          excluded.delete(document.root.pointer);
          const nodes = exclude(subtree(document.tree, all[top % all.length], true), excluded);
          const [ours, theirs] = [serialize, serializeSubset].map((write) =>
            collect((sink) => write(nodes, method, sink)),
          );
          expect(ours.toString()).toBe(theirs.toString());
        }),
    ),
    { seed: 2, numRuns: 1500 },
  );
});

it.each([
  ['c14n-1.0', '<b xmlns:p="urn:p" xml:base="c/" xml:id="i" xml:lang="cs"></b>'],
  ['c14n-1.1', '<b xmlns:p="urn:p" xml:base="http://example.org/a/c/" xml:lang="cs"></b>'],
  ['exclusive', '<b xml:base="c/"></b>'],
])('takes from the ancestors what %s says', async (kind, expected) => {
  const xml = '<a xmlns:p="urn:p" xml:lang="cs" xml:id="i" xml:base="http://example.org/a/"><b xml:base="c/"/></a>';
  expect(await ofChild(xml, kind)).toBe(expected);
});

it('escapes a namespace name like any attribute, and sorts many attributes by code point', async () => {
  expect(await ofChild('<a xmlns="urn:x?a&amp;b"><b/></a>', 'exclusive')).toBe('<b xmlns="urn:x?a&amp;b"></b>');
  const sorted = [...'ABCDEFGHIJKLMNOPQRSTaé\uf900\u{10000}'].map((name) => ` ${name}=""`);
  expect(await ofChild(`<a><b${sorted.toReversed().join('')}/></a>`, 'exclusive')).toBe(`<b${sorted.join('')}></b>`);
});

it('carries text across the ends of its buffer', async () => {
  const text = 'é&amp;abc'.repeat(50_000);
  expect(await ofChild(`<a><b>${text}</b></a>`, 'c14n-1.0')).toBe(`<b>${text}</b>`);
});

it.each(['<a><b xmlns="invoice"/></a>', '<a xml:base="x"><b xmlns:p="invoice"/></a>'])(
  'explains the relative name in %s',
  (xml) =>
    expect(ofChild(xml, 'c14n-1.1')).rejects.toMatchObject({
      code: 'ERR_XML_RELATIVE_NAMESPACE',
      message: expect.stringContaining('"invoice"'),
    }),
);

it('keeps a large digest across edits outside its nodes, and only those', () =>
  withXml(Buffer.from(`<a>${'<b>text</b>'.repeat(5000)}<skip/></a>`), 'a.xml', (document) => {
    const skip = document.root.child('', 'skip');
    const nodes = exclude(elementNodes(document.root, false), new Set([skip.pointer]));
    const digest = () => digestCanonical(nodes, { kind: 'exclusive', comments: false }, 'SHA-256');
    const first = digest();
    document.insert(skip, 'append', '<c/>');
    expect(digest()).toBe(first);
    const [added] = document.insert(skip, 'before', '<c/>');
    expect(digest()).not.toEqual(first);
    document.remove(added);
    expect(digest()).toEqual(first);
  }));
