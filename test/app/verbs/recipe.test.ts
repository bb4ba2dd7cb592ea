/** Runs the recipe of docs/library.md, as it stands there, against content that only looks signed. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { verify } from '../../../app/index.js';
import { sealwright } from '../../support/cli.js';
import { memoryFile, root as project, temporaryFile, temporaryFolder } from '../../support/files.js';
import { startServers } from '../../support/openssl-servers.js';
import { days, makeCa } from '../../support/pki.js';
import { makeZip } from '../../support/zip.js';
import {
  CONTRACT,
  DS,
  envelop,
  EXCLUSIVE,
  ENVELOPED,
  Forged,
  keyInfoOf,
  makeWorld,
  manifestListing,
  signatureFile,
  tag,
  wholeDocument,
  XADES,
} from '../validation/forge.js';

const page = readFileSync(join(project, 'docs', 'library.md'), 'utf8');
const [, code] = /```js\nimport \{ verify \} from 'sealwright';\n([^]*?)```/.exec(page);
const reliableSigners = new Function('verify', `${code.replace('export ', '')}\nreturn reliableSigners;`)(verify);

const { root, signer, tsa } = makeWorld();
const time = days(-2);
const signed = (options = {}, who = signer) => new Forged(who, { time, ...options });
const evidenceOf = (...crls) => crls.map((bytes) => memoryFile('crl', bytes));
const usual = {
  offline: true,
  trust: [memoryFile('root', root.der)],
  evidence: evidenceOf(root.crl({ thisUpdate: days(-1) })),
};
const namesFor = async (content, options = {}) =>
  (await reliableSigners(memoryFile('file', content), { ...usual, ...options })).map(({ name }) => name);

const overDeed = (more = {}) => signed({ references: [{ uri: 'deed.txt', data: 'Deed', ...more }] });
const containerWith = (added = [], marks = {}) =>
  makeZip([
    { name: 'mimetype', data: 'application/vnd.etsi.asic-e+zip' },
    { name: 'deed.txt', data: 'Deed', ...marks },
    { name: 'META-INF/manifest.xml', data: manifestListing(['deed.txt']) },
    { name: 'META-INF/signatures0.xml', data: signatureFile(overDeed()) },
    ...added.map((name) => ({ name, data: '<Price>1</Price>' })),
  ]);
const supplying = (content) => ({ detached: [memoryFile('deed.txt', content)] });
const NOTHING = tag(
  'Transform',
  'Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"',
  tag('XPath', '', 'false()'),
);
const DOCTYPE = '<!DOCTYPE Contract [<!ELEMENT Contract ANY>]>';
const sound = envelop(signed());
function overPrice(content, written = content) {
  const document = (text) => CONTRACT.replace('>100<', `>${text}<`);
  return envelop(signed({ references: [wholeDocument(document(content))] }), document(written));
}
const partial = envelop(signed({ references: [{ uri: '#terms', data: '<Terms Id="terms">Pay in 30 days</Terms>' }] }));

it.each([
  ['an enveloped signature', sound],
  ['a text that is one CDATA section', overPrice(' 100 ', ' <![CDATA[100]]> ')],
  ['a CDATA section that is divided as it must be', overPrice('a]]&gt;b', '<![CDATA[a]]]]><![CDATA[>b]]>')],
  [
    'comments between elements and after a text',
    overPrice('100', '100<!-- 1<![CDATA[0]]> -->').replace('<Terms', '<!---->$&'),
  ],
  ['one in UTF-16', Buffer.from(`\ufeff${sound}`, 'utf16le')],
  ['a timestamped one', envelop(signed().stamp(tsa, time))],
  ['a detached one', String(overDeed()), supplying('Deed')],
  ['a container', containerWith()],
  ['a container and its unpacked file', containerWith(), supplying('Deed')],
])('accepts %s', async (_, content, options?) => expect(await namesFor(content, options)).toEqual(['Example Signer']));

it.each([
  ['a file beside a signature about something else', sound, supplying('Dead')],
  ['a forged file beside a container', containerWith(), supplying('Dead')],
  ['a signature over one element', partial],
  ['a signature in the middle of a text', CONTRACT.replace('>100<', `>1${signed()}00<`)],
  ['a known element in the wrong place', sound.replace('</KeyInfo>', `${tag('Description', '', 'Void')}</KeyInfo>`)],
  [
    'prose in an unsigned SignatureProperty',
    envelop(
      signed({
        objects: [tag('Object', DS, tag('SignatureProperties', '', tag('SignatureProperty', 'Target="#S"', 'Void')))],
      }),
    ),
  ],
  ...['deed.txt;1', 'de\x01ed.txt', 'deed.txt\0', 'deed.txt::$DATA', 'DEED~1.TXT', 'annex.txt'].map((name) => [
    `an entry ${JSON.stringify(name)}`,
    containerWith([name]),
  ]),
  ...['signatures1.xml', 'signature.p7s', 'record.ers', 'timestamp.tst'].map((name) => [
    `content in META-INF/${name}`,
    containerWith([`META-INF/${name}`]),
  ]),
  ['a signed entry that is a link', containerWith([], { system: 3, attributes: 0o120777 * 0x10000 })],
  ['data after a container', Buffer.concat([containerWith(), Buffer.from('Void')])],
  ['a DOCTYPE', DOCTYPE + sound],
  ['a comment in the middle of a text', sound.replace('>100<', '>1<!---->00<')],
  ['a comment that stands where the text is looked for', sound.replace('>100<', '><!--1-->100<')],
  ['a comment in a text beside an element', overPrice('100<Net></Net>').replace('>100<', '>1<!---->00<')],
  ...['1<![CDATA[00]]>', '<![CDATA[1]]>00', '<![CDATA[1]]><![CDATA[00]]>', '<![CDATA[1]]><!---->00'].map((text) => [
    `a text written as ${text}`,
    sound.replace('>100<', `>${text}<`),
  ]),
  ['the same in UTF-16', Buffer.from(`\ufeff${sound.replace('>100<', '>1<![CDATA[00]]><')}`, 'utf16le')],
  [
    'the same behind an escape sequence',
    `<?xml version="1.0" encoding="ISO-2022-JP"?>${sound.replace('>100<', '>1<\x1b(B![CDATA[00]]><')}`,
  ],
  ['a DOCTYPE behind an empty CRL', DOCTYPE + sound.replace('</X509Data>', '<X509CRL></X509CRL></X509Data>')],
  [
    'a filter that keeps nothing, after C14N',
    envelop(signed({ references: [{ uri: '', data: '', transforms: [ENVELOPED, EXCLUSIVE, NOTHING] }] })),
  ],
  ['the same on a detached file', String(overDeed({ data: '', transforms: [NOTHING] })), supplying('<Dead/>')],
])('refuses %s, and so does requireWhole', async (_, content, options?) => {
  expect(await namesFor(content, options)).toEqual([]);
  const report = await verify(memoryFile('file', content), { ...usual, ...options, requireWhole: true });
  expect(report.indication).not.toBe('TOTAL_PASSED');
});

it('refuses a signature whose only evidence is from before it was made', async () => {
  const old = root.crl({ thisUpdate: days(-8), nextUpdate: days(5) });
  for (const claimed of [time, days(-9)]) {
    expect(await namesFor(envelop(signed({ time: claimed }).embed({ crls: [old] })), { evidence: [] })).toEqual([]);
  }
});

it('refuses a signature when the look-up failed and an old CRL stood in', async () => {
  const servers = await startServers();
  onTestFinished(() => servers.stop());
  const holder = servers.ca.issue({ name: 'Holder', notBefore: days(-400) });
  const crls = [servers.ca, servers.root].map((ca) => ca.crl({ thisUpdate: days(-6), nextUpdate: days(1) }));
  const content = envelop(
    Object.assign(signed({}, holder), { keyInfo: keyInfoOf(holder, servers.ca) }).embed({ crls }),
  );
  const online = { offline: false, trust: [memoryFile('root', servers.root.der)], evidence: [] };
  Object.assign(servers.modes, { ocsp: 'unreachable', crl: 'unreachable' });
  expect(await namesFor(content, { ...online, home: temporaryFolder() })).toEqual([]);
  servers.reset();
  expect(await namesFor(content, { ...online, home: temporaryFolder() })).toEqual(['Holder']);
});

it('names neither a counter-signer nor one who signed a part', async () => {
  const part = signed({ id: 'P', references: [{ uri: 'deed.txt', data: 'Deed' }] }, root.issue({ name: 'Part' }));
  const whole = signed({ references: ['deed.txt', 'annex.txt'].map((uri) => ({ uri, data: 'Deed' })) });
  const counter = signed(
    { id: 'C', references: [{ uri: '#S-value', data: whole.value }] },
    root.issue({ name: 'Notary' }),
  );
  const zip = makeZip([
    { name: 'mimetype', data: 'application/vnd.etsi.asic-e+zip' },
    ...['deed.txt', 'annex.txt'].map((name) => ({ name, data: 'Deed' })),
    { name: 'META-INF/manifest.xml', data: manifestListing(['deed.txt', 'annex.txt']) },
    {
      name: 'META-INF/signatures0.xml',
      data: signatureFile(whole.add(tag('CounterSignature', XADES, String(counter)))),
    },
    { name: 'META-INF/signatures1.xml', data: signatureFile(part) },
  ]);
  expect(await namesFor(zip)).toEqual(['Example Signer']);
});

it('refuses a stranger', async () => expect(await namesFor(envelop(signed({}, makeCa().issue())))).toEqual([]));

it.each([
  ['all is signed', sound, ['--require-whole'], 0],
  ['a part is signed', partial, [], 0],
  ['a part is signed and all is required', partial, ['--require-whole'], 2],
  ['a supplied file is not signed', sound, ['--detached', temporaryFile('deed.txt', 'Dead')], 2],
  ['it was changed', sound.replace('>100<', '>900<'), ['--require-whole'], 1],
])('the command tells by its status when %s', async (_, content, flags, status) => {
  const trust = [
    '--offline',
    '--trust',
    root.certificateFile(),
    '--evidence',
    temporaryFile('crl', usual.evidence[0].bytes),
  ];
  expect((await sealwright(['verify', temporaryFile('a.xml', content), ...trust, ...flags])).status).toBe(status);
});
