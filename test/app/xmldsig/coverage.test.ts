import { expect, it } from 'vitest';
import { covers } from '../../../app/xmldsig/coverage.js';
import { checkReference } from '../../../app/xmldsig/references.js';
import { noExternalData } from '../../../app/common/resolvers.js';
import { findSignatures } from '../../../app/xmldsig/signature.js';
import { withXml } from '../../../app/xml/document.js';
import {
  BASE64,
  C14N,
  checkFirst,
  DS,
  ENVELOPED,
  filter2,
  reference,
  template,
  transform,
  xpath,
} from '../../support/xmlsec-templates.js';

const ALL_BUT_SIGNATURES = reference('', filter2(['subtract', '/descendant::ds:Signature']));
const ITEM = '<item Id="one" rate="21"><sum>MTAw</sum></item>';
const XADES = 'xmlns="http://uri.etsi.org/01903/v1.3.2#"';
const unsignedIn = async (xml) => (await checkFirst(xml)).unsigned;

it.each([
  ['an enveloped signature', reference('', ENVELOPED), []],
  ['all but the signatures', ALL_BUT_SIGNATURES, []],
  [
    'signatures taken out of a copy',
    reference('', transform(C14N), ENVELOPED, xpath('not(ancestor-or-self::ds:Signature)')),
    [],
  ],
  ['one element', reference('#one'), ['/doc/@total', '/doc/other']],
  ['a subtracted element', reference('', ENVELOPED, filter2(['subtract', '//sum'])), ['/doc/item/sum']],
  ['subtracted text', reference('', ENVELOPED, filter2(['subtract', '//sum/text()'])), ['/doc/item/sum/text()']],
  ['a subtracted attribute', reference('', ENVELOPED, filter2(['subtract', '//@rate'])), ['/doc/item/@rate']],
  ['a dropped tag', reference('', ENVELOPED, xpath('not(self::sum)')), ['/doc/item/sum']],
  [
    'a gap that another reference fills',
    reference('', ENVELOPED, filter2(['subtract', '//item'])) + reference('#one'),
    [],
  ],
  ['a filter that keeps nothing', reference('', xpath('false()')), ['/doc/@total', '/doc/item', '/doc/other']],
  [
    'a filter on a copy',
    reference('', transform(C14N), filter2(['subtract', '//sum'])),
    ['/doc/@total', '/doc/item', '/doc/other'],
  ],
  [
    'base64, which drops markup',
    reference('#one', BASE64),
    ['/doc/@total', '/doc/item/@rate', '/doc/item/sum', '/doc/other'],
  ],
])('lists what is left unsigned by %s', async (_, references, expected) => {
  expect(await unsignedIn(`<doc total="1">\n${ITEM}<!-- -->\n<other/>${template(references)}</doc>`)).toEqual(expected);
});

it('takes a bare root for no content, but not a style sheet or text', async () => {
  const signature = template(reference('#one'));
  expect(await unsignedIn(`<doc>${ITEM}${signature}</doc>`)).toEqual([]);
  expect(await unsignedIn(`<?xml-stylesheet href="a"?><doc>void ${ITEM}${signature}</doc>`)).toEqual([
    "/processing-instruction('xml-stylesheet')",
    '/doc/text()',
  ]);
});

it.each([
  ['an Object', '<ds:Object><item>more</item></ds:Object>', 'ds:Object/item'],
  ['an Object, as text', '<ds:Object>more</ds:Object>', 'ds:Object/text()'],
  ['an Object, as an instruction', '<ds:Object><?pay more?></ds:Object>', "ds:Object/processing-instruction('pay')"],
  ['an Object, under a borrowed name', '<ds:Object><ds:item>more</ds:item></ds:Object>', 'ds:Object/ds:item'],
  ['the signature itself', '<item>more</item>', 'item'],
  ['the signature itself, as text', 'more', 'text()'],
  [
    'properties',
    `<ds:Object><QualifyingProperties ${XADES}><item xmlns=""/></QualifyingProperties></ds:Object>`,
    'ds:Object/QualifyingProperties/item',
  ],
])('finds content put into %s', async (_, objects, path) => {
  for (const references of [reference('', ENVELOPED), ALL_BUT_SIGNATURES]) {
    expect(await unsignedIn(`<doc>${ITEM}${template(references, { objects })}</doc>`)).toEqual([
      `/doc/ds:Signature/${path}`,
    ]);
  }
});

it('accepts a second signature, but not content dressed as one', async () => {
  const first = template(ALL_BUT_SIGNATURES);
  expect(await unsignedIn(`<doc>${ITEM}${first}${first}</doc>`)).toEqual([]);
  expect(await unsignedIn(`<doc>${ITEM}${first}<Signature xmlns="${DS}"><item xmlns=""/></Signature></doc>`)).toEqual([
    '/doc/Signature/item',
  ]);
});

it('tells a signed Object from an added one', async () => {
  const objects = `<ds:Object Id="data">${ITEM}</ds:Object><ds:Object><added/></ds:Object>`;
  expect(await unsignedIn(template(reference('#data'), { objects }))).toEqual(['/ds:Signature/ds:Object[2]/added']);
});

it('stops listing at twenty', async () => {
  expect(await unsignedIn(`<doc>${ITEM}${'<x/>'.repeat(50)}${template(reference('#one'))}</doc>`)).toHaveLength(20);
});

it.each([
  [reference('#one'), true],
  [reference('', ENVELOPED), true],
  [reference('', filter2(['intersect', '//item'])), true],
  [reference('#one', transform(C14N), transform(C14N)), true],
  [reference('#one', xpath('true()')), true],
  [reference('#one', xpath("name() != 'rate'")), false],
  [reference('#one', filter2(['subtract', '//sum/text()'])), false],
  [reference('#one', filter2(['subtract', '/*'])), false],
  [reference('#one', filter2(['intersect', '//sum'])), false],
  [reference('#one', transform(C14N), filter2(['subtract', '//sum'])), false],
  [reference('#one', BASE64), false],
])('knows whether an element is wholly signed (%#)', (references, expected) =>
  withXml(Buffer.from(`<doc>${ITEM}${template(references)}</doc>`), 'a.xml', async (document) => {
    const { target } = await checkReference(findSignatures(document)[0].references[0], noExternalData);
    expect(covers(target, document.elementsById('one')[0])).toBe(expected);
  }),
);
