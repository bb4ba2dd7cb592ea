import { expect, it } from 'vitest';
import { detectFormat, seemsSigned } from '../../../app/formats/detect.js';
import { memorySource, openSource } from '../../../app/common/source.js';
import { temporaryFile } from '../../support/files.js';
import { encodeXml } from '../../support/xml-generator.js';
import { makeZip } from '../../support/zip.js';

const detect = async (content) => detectFormat(await openSource(temporaryFile('misleading.xml', content)));
const CMS = Buffer.from('3082100006092a864886f70d010702a0820ff1', 'hex');
const mimetype = (type) => ({ name: 'mimetype', data: `application/vnd.${type}` });

it.each([
  ['empty', ''],
  ['xml', '\r\n <a/>'],
  ['xml', '<ž>%PDF-1.7'],
  ['xml', encodeXml('<a/>', 'UTF-8 BOM')],
  ['xml', encodeXml('<a/>', 'UTF-16BE')],
  ['xml', encodeXml('<a/>', 'UTF-16LE').subarray(2)],
  ['other', '<!DOCTYPE html><html lang="en"><br>'],
  ['other', '<3 from a text file'],
  ['other', Buffer.from('89504e470d0a1a0a', 'hex')],
  ['pdf', 'junk\n%PDF-1.7\n'],
  ['cms', CMS],
  ['cms', Buffer.concat([Buffer.of(0x30, 0x80), CMS.subarray(4), Buffer.from('%PDF-1.7')])],
  ['cms', CMS.toString('base64')],
  ['cms', `-----BEGIN PKCS7-----\n${CMS.toString('base64')}\n`],
  ['container', makeZip([mimetype('etsi.asic-e+zip')])],
  ['container', makeZip([mimetype('oasis.opendocument.text'), { name: 'META-INF/documentsignatures.xml' }])],
  ['zip', makeZip([mimetype('oasis.opendocument.text')])],
  ['zip', makeZip([])],
])('tells %s by content (%#)', async (kind, content) => expect((await detect(content)).kind).toBe(kind));

it('names signatures of other kinds in an archive', async () => {
  const cades = await detect(makeZip([mimetype('etsi.asic-e+zip'), { name: 'META-INF/signature001.p7s' }]));
  expect(cades.container.unsupportedSignature).toBe('cms');
  expect(await detect(makeZip([{ name: '_xmlsignatures/sig1.xml' }]))).toEqual({
    kind: 'zip',
    unsupportedSignature: 'office',
  });
});

it('says that an archive is cut off', async () => {
  expect(await detect(makeZip([mimetype('etsi.asic-e+zip')]).subarray(0, -30))).toMatchObject({
    kind: 'unreadable-zip',
    error: { code: 'ERR_CONTAINER_DAMAGED', message: expect.stringContaining('cut off') },
  });
});

it("finds a PDF's signature, also across two reads", async () => {
  const signed = temporaryFile('a.pdf', `${'%PDF-1.7'.padEnd(1024 * 1024 - 4)}/ByteRange [0 1 2 3]`);
  expect(await seemsSigned(await openSource(signed), { kind: 'pdf' })).toBe(true);
  expect(await seemsSigned(memorySource('a.pdf', Buffer.from('%PDF-1.7 /Type /Page')), { kind: 'pdf' })).toBe(false);
});
