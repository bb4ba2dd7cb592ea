import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { isTimestampFile } from '../../../../app/formats/timestamp/detect.js';
import { verify } from '../../../../app/verbs/verify.js';
import { memoryFile, temporaryFile } from '../../../support/files.js';
import { indefinite, makeIssuers, tsd, tsdLink, tsdMetadata } from '../../../support/wrappers.js';

const issuers = makeIssuers();
const content = 'The deed.';
const data = memoryFile('deed.txt', content);
const response = issuers.response(content);
const token = issuers.token(content);
const link = tsdLink(token);

const check = (name, bytes, ...detached) =>
  verify(memoryFile(name, bytes), { ...issuers.trust(), timestampsOnly: true, detached });
const outcome = ({ indication, timestamped }) => [indication, timestamped.subIndication];
const PASSED = ['TOTAL_PASSED', null];
const CHANGED = ['TOTAL_FAILED', 'HASH_FAILURE'];
const NOT_FOUND = ['INDETERMINATE', 'SIGNED_DATA_NOT_FOUND'];

test.each([
  ['a response', 'deed.txt.tsr', response],
  ['a token', 'deed.txt.tst', token],
  ['a token under any name', 'proof.p7s', token],
  ['a response in base64', 'deed.tsr', response.toString('base64')],
  ['a .tsd without its content', 'deed.tsd', tsd({ links: [link] })],
])('%s passes with its data, fails with other data, and is unchecked with none', async (_, name, bytes) => {
  const report = await check(name, bytes, data);
  expect(report).toMatchObject({ format: 'timestamp', signatures: [], indication: 'TOTAL_PASSED' });
  expect(report.timestamps).toMatchObject([{ intact: true, wellSigned: true, trusted: true }]);
  expect(outcome(await check(name, bytes, memoryFile('deed.txt', 'Another.')))).toEqual(CHANGED);
  const alone = await check(name, bytes);
  expect([...outcome(alone), alone.missingData]).toEqual([...NOT_FOUND, ['']]);
});

test('of several supplied files the content chooses, and no stranger is called changed', async () => {
  const [one, two] = [memoryFile('one.txt', '1'), memoryFile('two.txt', '2')];
  const report = await check('proof.tsr', response, one, data);
  expect(report.timestamped.coverage.uncovered).toEqual(['one.txt']);
  expect(report.indication).toBe('INDETERMINATE');
  expect(outcome(await check('proof.tsr', response, one, two))).toEqual(NOT_FOUND);
  expect(outcome(await check('two.txt.tsr', response, one, two))).toEqual(CHANGED);
});

test('a refused response says so, in the words of the authority', async () => {
  await expect(check('deed.tsr', issuers.response(content, 'sha512'), data)).rejects.toMatchObject({
    code: 'ERR_TIMESTAMP_REFUSED',
    message: expect.stringMatching(/refused.*digest algorithm/i),
  });
});

test('a token with a spoiled signature fails', async () => {
  const spoiled = Buffer.from(token);
  spoiled[spoiled.length - 3] ^= 1;
  expect(outcome(await check('deed.tst', spoiled, data))).toEqual(['TOTAL_FAILED', 'SIG_CRYPTO_FAILURE']);
});

test('bytes after a token are warned of', async () => {
  expect((await check('deed.tst', token, data)).warnings).toEqual([]);
  const report = await check('deed.tst', Buffer.concat([token, Buffer.from('more')]), data);
  expect(report.warnings.join()).toMatch(/4 bytes follow/);
});

test('a signature over a token is no timestamp file', () => {
  expect(isTimestampFile(issuers.cms(token, '-nodetach'))).toBe(false);
  expect(isTimestampFile(issuers.cms(token, '-nodetach -stream'))).toBe(false);
});

test.each([0, 4])('a .tsd holds its content, in pieces of %i', async (chunk) => {
  const report = await check('deed.txt.tsd', tsd({ content, links: [link], chunk }));
  expect([...outcome(report), report.files]).toEqual([...PASSED, [{ name: 'deed.txt', size: content.length }]]);
  expect(outcome(await check('deed.txt.tsd', tsd({ content: 'Another.', links: [link], chunk }), data))).toEqual(
    CHANGED,
  );
});

test('a large .tsd is read from the disk', async () => {
  const large = randomBytes(5 * 1024 * 1024);
  const path = temporaryFile('large.tsd', tsd({ content: large, links: [tsdLink(issuers.token(large))], chunk: 1000 }));
  expect(outcome(await verify(path, { ...issuers.trust(), timestampsOnly: true }))).toEqual(PASSED);
});

test('protected metadata is hashed with the content, and other metadata is warned of', async () => {
  const metadata = tsdMetadata('deed.txt', true);
  const links = [tsdLink(issuers.token(Buffer.concat([metadata, Buffer.from(content)])))];
  expect(outcome(await check('a.tsd', tsd({ content, metadata, links })))).toEqual(PASSED);
  expect(outcome(await check('a.tsd', tsd({ content, metadata: tsdMetadata('deed.exe', true), links })))).toEqual(
    CHANGED,
  );
  const open = await check('a.tsd', tsd({ content, metadata: tsdMetadata('deed.exe', false), links: [link] }));
  expect([...outcome(open), open.warnings.join()]).toEqual([...PASSED, expect.stringMatching(/not the name/)]);
});

test('each later token is over the link before it, as DER', async () => {
  const crl = issuers.root.crl();
  const renewal = tsdLink(issuers.token(tsdLink(token, crl)));
  for (const first of [tsdLink(token, crl), indefinite(0x30, token, crl)]) {
    const report = await check('a.tsd', tsd({ content, links: [first, renewal] }));
    expect([...outcome(report), report.timestamps.map(({ type }) => type).sort()]).toEqual([
      ...PASSED,
      ['archive', 'document'],
    ]);
  }
  expect(outcome(await check('a.tsd', tsd({ content, links: [link, renewal] })))).toEqual(CHANGED);
});

test.each([
  ['no token', tsd({ content, links: [] }), 'ERR_TIMESTAMP_MALFORMED'],
  ['an evidence record', tsd({ content, links: [link], evidenceTag: 0xa1 }), 'ERR_UNSUPPORTED_FORMAT'],
  ['too many tokens', tsd({ content, links: Array(201).fill(link) }), 'ERR_LIMIT'],
])('a .tsd with %s is refused', async (_, bytes, code) => {
  await expect(check('a.tsd', bytes)).rejects.toMatchObject({ code });
});

test('a file that is cut off anywhere gets an error of its own', async () => {
  for (const bytes of [response, tsd({ content, links: [link], chunk: 4 })]) {
    for (let length = 30; length < bytes.length; length += 61) {
      await expect(check('a', bytes.subarray(0, length))).rejects.toMatchObject({ code: 'ERR_TIMESTAMP_MALFORMED' });
    }
  }
});

test('no changed byte before the token makes a .tsd pass or crash', async () => {
  const metadata = tsdMetadata('deed.txt', true);
  const first = tsdLink(issuers.token(Buffer.concat([metadata, Buffer.from(content)])));
  for (const chunk of [0, 4]) {
    const bytes = tsd({ content, metadata, links: [first], chunk });
    for (let at = 0; at < bytes.indexOf(first); at++) {
      for (const mask of [0x01, 0x80]) {
        const spoiled = Buffer.from(bytes);
        spoiled[at] ^= mask;
        const result = await check('a.tsd', spoiled).then(
          ({ indication }) => indication,
          ({ name }) => name,
        );
        expect(['TOTAL_FAILED', 'INDETERMINATE', 'SealwrightError'], `byte ${at}`).toContain(result);
      }
    }
  }
});
