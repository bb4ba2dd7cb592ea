/** A signed file that a PDF reader opens as a document which nobody signed. */
import { expect, test } from 'vitest';
import { verify } from '../../../app/verbs/verify.js';
import { attribute, makeSigner, signedAttributes, signedData } from '../../support/cms.js';
import { octets } from '../../support/der.js';
import { memoryFile } from '../../support/files.js';
import { container, makeIssuers, tsd, tsdLink, tsdMetadata } from '../../support/wrappers.js';
import { envelop, Forged } from './forge.js';

const issuers = makeIssuers();
const { signer } = issuers;
const UPDATE = '\n1 0 obj\n(Pay 900)\nendobj\ntrailer <</Root 1 0 R>>\nstartxref\n9\n%%EOF\n';
const pdf = Buffer.from(`%PDF-1.7${UPDATE.replace('900', '100')}`);
const forged = `%PDF-1.7${UPDATE}`;

const check = (name, bytes) => verify(memoryFile(name, bytes), { ...issuers.trust(), timestampsOnly: true });
const wrapped = issuers.cms(pdf, '-nodetach');
const appended = (bytes, text) => Buffer.concat([bytes, Buffer.from(text)]);
const hidden = makeSigner(signer, signedAttributes(signer, pdf)).encode(
  attribute('commitmentType', octets(Buffer.from(UPDATE))),
);
const stamped = { links: [tsdLink(issuers.token(pdf))], content: pdf };
const entries = { 'a.pdf': pdf, 'META-INF/signature.p7s': issuers.cms(pdf) };

test.each([
  ['an update after a .p7m', 'a.pdf.p7m', appended(wrapped, UPDATE)],
  ['an update in an unsigned attribute', 'a.p7m', signedData({ content: pdf, holders: [signer], signers: [hidden] })],
  ['such a file inside another', 'a.p7m.p7m', issuers.cms(appended(wrapped, UPDATE), '-nodetach')],
  ['an update after a .tsd', 'a.tsd', appended(tsd(stamped), UPDATE)],
  ['a PDF in the metadata of a .tsd', 'a.tsd', tsd({ ...stamped, metadata: tsdMetadata(forged, false) })],
  ['a PDF in a comment of XML', 'a.xml', `<!--${forged}-->${envelop(new Forged(signer))}`],
  [
    'a PDF cut into chunks and named as one',
    'a.pdf',
    issuers.cms(appended(pdf, ' '.repeat(9000)), '-nodetach -stream'),
  ],
  ['a container named as a PDF', 'a.pdf', container('s', { 'META-INF/x': forged, ...entries }).bytes],
])('%s does not pass', async (_, name, bytes) => {
  const { indication, objection } = await check(name, bytes);
  expect([indication, objection?.reason]).toEqual(['INDETERMINATE', expect.stringContaining('PDF reader')]);
});

test.each([
  ['a.pdf.p7m', wrapped],
  ['a.pdf', wrapped],
  ['padded.pdf.p7m', appended(wrapped, '\r\n')],
  ['streamed.pdf.p7m', issuers.cms(pdf, '-nodetach -stream')],
  ['a.pdf.tsd', tsd(stamped)],
  ['a.asics', container('s', entries).bytes],
  ['a.xml', `<!-- Starts with %PDF-1.7 -->${envelop(new Forged(signer))}`],
])('the sound file %s passes', async (name, bytes) => {
  expect((await check(name, bytes)).indication).toBe('TOTAL_PASSED');
});
