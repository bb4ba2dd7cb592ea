import { afterEach, expect, it, vi } from 'vitest';
import { LIMITS } from '../../../app/common/limits.js';
import { findUnsignedContent } from '../../../app/xmldsig/coverage.js';
import { checkReferences } from '../../../app/xmldsig/references.js';
import { noExternalData } from '../../../app/common/resolvers.js';
import { findSignatures } from '../../../app/xmldsig/signature.js';
import { withXml } from '../../../app/xml/document.js';
import { checkFirst, ENVELOPED, filter2, reference, template, xpath } from '../../support/xmlsec-templates.js';

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const rows = (count) => repeat(count, (index) => `<row Id="r${index}">some text</row>`);
const expectLimit = (limit, content) =>
  expect(checkFirst(`<doc>${content}</doc>`)).rejects.toMatchObject({ code: 'ERR_LIMIT', details: { limit } });

// The real bounds on work take seconds to reach.
const lower = (limit, max) => vi.spyOn(LIMITS[limit], 'max', 'get').mockReturnValue(max);
afterEach(() => vi.restoreAllMocks());

it('bounds signatures, references and transforms', async () => {
  await expectLimit('signatures', template('').repeat(1001));
  await expectLimit('references', template(reference('').repeat(10_001)).repeat(2));
  await expectLimit('transforms', template(reference('', ENVELOPED.repeat(9))));
});

it("bounds what would overrun libxml2's stack", async () => {
  const chained = (count) => template(reference('', filter2(['subtract', `(/doc)${'[1]'.repeat(count)}`])));
  const deep = (depth) =>
    `${'<a b="">'.repeat(depth)}${'</a>'.repeat(depth)}${template(reference('', xpath("name() != 'b'")))}`;
  await expectLimit('xpathOperators', chained(800));
  await expectLimit('xpathOperators', template(reference('', xpath(`concat(1,1)${'or1'.repeat(800)}`))));
  await expectLimit('xpathLength', template(reference('', xpath('1'.padEnd(20_000)))));
  await expectLimit('filteredDepth', deep(250));
  for (const content of [chained(198), deep(99)])
    expect((await checkFirst(`<doc>${content}</doc>`)).statuses).toEqual(['changed']);
});

it('bounds XPath steps, within one evaluation and over many', async () => {
  lower('xpathOperations', 1_000_000);
  await expectLimit('xpathOperations', rows(300) + template(reference('', filter2(['subtract', '//*[//*[//*[@x]]]']))));
  await expectLimit('xpathOperations', rows(2000) + template(reference('', xpath('count(//*) > 0'))));
});

it('stops XPath whose few steps are slow, and carries on with the next file', async () => {
  lower('xpathSeconds', 0.2);
  await expectLimit(
    'xpathSeconds',
    rows(50_000) + template(reference('', filter2(['subtract', "//*[contains(/, 'z')]"]))),
  );
  vi.restoreAllMocks();
  expect((await checkFirst(`<doc>${rows(3)}${template(reference('', xpath('true()')))}</doc>`)).statuses).toEqual([
    'changed',
  ]);
});

it('gives a small file less time for XPath', async () => {
  const slow = filter2(['subtract', "//*[contains(/, 'z')]"]);
  await expectLimit('xpathSecondsPerMebibyte', '<r>some text</r>'.repeat(60_000) + template(reference('', slow)));
});

it('bounds the passes over a document', async () => {
  lower('referencePasses', 2);
  const references = repeat(50, (index) => reference('', filter2(['subtract', `id('r${index}')`])));
  await expectLimit('referencePasses', rows(10_000) + template(references));
});

async function workFor(content) {
  return withXml(Buffer.from(`<doc>${content}</doc>`), 'a.xml', async (document) => {
    const reads = vi.spyOn(document.tree.engine, 'get');
    const spent = vi.spyOn(document.tree.budget, 'spendBytes');
    for (const signature of findSignatures(document)) {
      findUnsignedContent(signature, await checkReferences(signature.references, noExternalData));
    }
    const work = reads.mock.calls.length + spent.mock.calls.reduce((sum, [bytes]) => sum + bytes, 0);
    vi.restoreAllMocks();
    return work;
  });
}

it.each([
  [
    'parallel signatures',
    (n) => rows(50 * n) + template(reference('', filter2(['subtract', '/descendant::ds:Signature']))).repeat(n),
  ],
  ['signatures of one element each', (n) => rows(n) + repeat(n, (index) => template(reference(`#r${index}`)))],
  ['references', (n) => rows(10 * n) + template(repeat(10 * n, (index) => reference(`#r${index}`)))],
])('does at most twelve times the work for ten times the %s', async (_, make) => {
  expect(await workFor(make(250))).toBeLessThan(12 * (await workFor(make(25))));
});
