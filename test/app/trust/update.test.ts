import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { trustedListStatus, updateTrustedLists } from '../../../app/index.js';
import { subjectTag } from '../../../app/trust/lists/services.js';
import { loadTrust } from '../../../app/verbs/trust-context.js';
import { sealwright } from '../../support/cli.js';
import { temporaryFolder } from '../../support/files.js';
import { makeCa, selfSigned } from '../../support/pki.js';
import { trustedList } from '../../support/trusted-lists.js';

const [pinned, second, third, estonia, stranger] = ['Pinned', 'Second', 'Third', 'Estonia', 'Stranger'].map((name) =>
  selfSigned({ name }),
);
const ca = makeCa();
let pages, requested, home;

const server = createServer(async (request, reply) => {
  requested.push(request.url);
  const page = pages[request.url];
  reply.writeHead(page ? 200 : 404).end(typeof page === 'function' ? await page() : page);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => server.close());
const base = `http://127.0.0.1:${server.address().port}`;
const url = `${base}/lotl.xml`;

const national = (options = {}) =>
  trustedList({ signer: estonia, sequence: 5, services: [{ holder: ca }], ...options });
const NATIONAL = [
  { territory: 'EE', url: `${base}/ee.xml`, signers: [estonia] },
  { territory: 'EE', url: `${base}/ee.pdf`, signers: [estonia], type: 'application/pdf' },
];
const listOfLists = (signer, sequence, { next = [signer], pivots = [], pointers = NATIONAL } = {}) =>
  trustedList({
    signer,
    sequence,
    territory: 'EU',
    pivots,
    pointers: [{ territory: 'EU', url, signers: next }, ...pointers],
  });
const update = (options = {}) => updateTrustedLists({ home, url, signers: [pinned.certificateFile()], ...options });
const anchors = async () => (await loadTrust({ home, offline: true })).anchors.bySubject(ca.certificate.subject);

const FIRST_PAGES = { '/lotl.xml': listOfLists(pinned, 10), '/ee.xml': national() };
beforeEach(() => {
  [pages, requested, home] = [{ ...FIRST_PAGES }, [], temporaryFolder()];
});

test('downloads, verifies and caches the lists', async () => {
  expect(await anchors()).toEqual([]);
  expect(await update()).toMatchObject({
    failures: [],
    lists: [{ territory: 'EU' }, { territory: 'EE', services: 1, stale: false }],
  });
  expect((await anchors())[0].certificate.fingerprint).toBe(ca.certificate.fingerprint);
  await update({ ifOlderThanMs: 3_600_000 });
  expect(requested).toEqual(['/lotl.xml', '/ee.xml']);
});

test('follows the signers through pivots, and drops the retired ones', async () => {
  pages['/pivot-11.xml'] = listOfLists(pinned, 11, { next: [second] });
  pages['/pivot-12.xml'] = listOfLists(second, 12, { next: [third] });
  pages['/lotl.xml'] = listOfLists(third, 13, { pivots: [`${base}/pivot-12.xml`, `${base}/pivot-11.xml`] });
  expect((await update()).lists[0].sequenceNumber).toBe(13);
  requested = [];
  await update();
  expect(requested).toEqual(['/lotl.xml', '/ee.xml']);
  pages['/lotl.xml'] = listOfLists(pinned, 14);
  await expect(update()).rejects.toThrow(/neither pinned nor announced/);
});

test('a pivot that cannot be had matters only when the signer depends on it', async () => {
  const pivots = [`${base}/gone.xml`];
  pages['/lotl.xml'] = listOfLists(pinned, 10, { pivots });
  expect((await update()).failures).toEqual([]);
  pages['/lotl.xml'] = listOfLists(second, 12, { pivots });
  await expect(update()).rejects.toThrow('404');
  pages['/gone.xml'] = listOfLists(pinned, 11, { next: [second] });
  expect((await update()).lists[0].sequenceNumber).toBe(12);
});

test('a pivot from a stranger vouches for nobody, and pivots come only from the same server', async () => {
  pages['/pivot.xml'] = listOfLists(stranger, 11);
  const elsewhere = `http://localhost:${server.address().port}/elsewhere.xml`;
  pages['/lotl.xml'] = listOfLists(stranger, 12, { pivots: [`${base}/pivot.xml`, elsewhere] });
  await expect(update()).rejects.toThrow(/neither pinned nor announced/);
  expect(requested).toEqual(['/lotl.xml', '/pivot.xml']);
  expect(await anchors()).toEqual([]);
});

test("the EU's pins apply unless others are given", async () => {
  await expect(update({ signers: undefined })).rejects.toThrow(/neither pinned nor announced/);
});

test.each([
  ['unreachable', () => delete pages['/lotl.xml'], /404/],
  ['older', () => (pages['/lotl.xml'] = listOfLists(pinned, 9)), /older than number 10/],
  ['cut off', () => (pages['/lotl.xml'] = pages['/lotl.xml'].slice(0, 900)), /line/],
])('the last good copies stay when the list of lists is %s', async (_, spoil, message) => {
  await update();
  spoil();
  await expect(update()).rejects.toThrow(message);
  expect(await anchors()).toHaveLength(1);
  expect((await trustedListStatus(home))[0].error).toMatch(message);
});

test.each([
  ['signed by another', { signer: stranger, sequence: 6 }, /does not name its signer/],
  ['older', { sequence: 4 }, /older than number 5/],
  ["another country's", { territory: 'LV', sequence: 6 }, /for LV, not EE/],
])('the last good copy stays when a national list is %s', async (_, options, message) => {
  await update();
  pages['/ee.xml'] = national({ services: [], ...options });
  const { failures, lists } = await update();
  expect(failures).toEqual([
    {
      territory: 'EE',
      message: expect.stringMatching(message),
      messages: { message: expect.objectContaining({ id: expect.stringMatching(/^trust\.list\./) }) },
    },
  ]);
  expect(lists[1].sequenceNumber).toBe(5);
  expect(await anchors()).toHaveLength(1);
});

describe('the stored reason for a failed update', () => {
  const error = 'The trusted list cannot be used: it is number 4, older than number 5.';
  const asText = { id: 'text.verbatim', parameters: { text: error } };
  const unknown = { id: 'trust.from-a-later-release', parameters: {} };

  test.each([
    ['is a message', (stored) => stored, { id: 'trust.list.older', parameters: { number: 4, known: 5 } }],
    ['is only English, as the first release wrote it', () => undefined, asText],
    ['has an unknown id', () => ({ EE: unknown }), asText],
    ['holds an unknown id', () => ({ EE: { id: 'text.paragraph', parameters: { sentences: [unknown] } } }), asText],
    ['lacks a parameter', () => ({ EE: { id: 'trust.list.older', parameters: {} } }), asText],
    ['is damaged', () => ({ EE: 7 }), asText],
  ])('is read when it %s', async (_, alter, expected) => {
    await update();
    pages['/ee.xml'] = national({ sequence: 4 });
    await update();
    const path = join(home, 'trusted-lists', 'index.json');
    const index = JSON.parse(readFileSync(path, 'utf8'));
    expect([index.version, index.errors]).toEqual([1, { EE: error }]);
    writeFileSync(path, JSON.stringify({ ...index, errorMessages: alter(index.errorMessages) }));
    expect((await trustedListStatus(home))[1]).toMatchObject({ error, messages: { error: expected } });
  });
});

test('a territory that leaves the list of lists is no longer trusted', async () => {
  await update();
  pages['/lotl.xml'] = listOfLists(pinned, 11, { pointers: [] });
  await update();
  expect(await anchors()).toEqual([]);
});

test('a damaged cache is reported, and an update mends it', async () => {
  await update();
  writeFileSync(join(home, 'trusted-lists', 'EE.json'), '{');
  await expect(anchors()).rejects.toThrow(/damaged. Update the trusted lists/);
  await update();
  expect(await anchors()).toHaveLength(1);
});

test('the command updates and lists them', async () => {
  const env = { SEALWRIGHT_HOME: home };
  const args = ['trust', 'update', '--url', url, '--signer', pinned.certificateFile()];
  expect(await sealwright(args, { env })).toMatchObject({ status: 0 });
  delete pages['/ee.xml'];
  expect(await sealwright(args, { env })).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('EE was not updated'),
  });
  expect((await sealwright(['trust', 'list'], { env })).stdout).toMatch(
    /EE {2}number 5 .* downloaded 20.*the last update failed/,
  );
});

/** Holds back the page that is at `path` now. Resolves once it is asked for, with the function that lets it go. */
function holdBack(path) {
  const page = pages[path];
  return new Promise((asked) => (pages[path] = () => new Promise((send) => asked(() => send(page)))));
}

const numbers = async () => (await trustedListStatus(home)).map((list) => [list.territory, list.sequenceNumber]);

describe.each([
  ['this process', async () => expect((await update()).failures).toEqual([])],
  [
    'another process',
    async () => {
      const args = ['trust', 'update', '--url', url, '--signer', pinned.certificateFile()];
      expect(await sealwright(args, { env: { SEALWRIGHT_HOME: home } })).toMatchObject({ status: 0 });
    },
  ],
])('a slow update in %s, overtaken by another,', (_, slowUpdate) => {
  async function overtake(newerPages) {
    const held = holdBack('/ee.xml');
    const slow = slowUpdate();
    const release = await held;
    Object.assign(pages, newerPages);
    await update();
    release();
    await slow;
  }

  test('does not bring back an older national list', async () => {
    await overtake({ '/ee.xml': national({ sequence: 6, services: [{ holder: ca, status: 'withdrawn' }] }) });
    expect(Object.fromEntries(await numbers())).toEqual({ EU: 10, EE: 6 });
    expect((await anchors()).map((anchor) => anchor.trustedAt(new Date()))).toEqual([false]);
  });

  test('does not bring back a dropped territory or a retired signer', async () => {
    await overtake({ '/lotl.xml': listOfLists(pinned, 11, { next: [second], pointers: [] }) });
    expect(await numbers()).toEqual([['EU', 11]]);
    pages['/lotl.xml'] = listOfLists(pinned, 12);
    await expect(update()).rejects.toThrow(/neither pinned nor announced/);
  });
});

test('a slow update whose download fails keeps the copy that another has stored meanwhile', async () => {
  pages['/ee.xml'] = 'Closed for maintenance';
  const held = holdBack('/ee.xml');
  const slow = update();
  const release = await held;
  pages['/ee.xml'] = FIRST_PAGES['/ee.xml'];
  await update();
  release();
  expect((await slow).failures).toMatchObject([{ territory: 'EE' }]);
  expect(await anchors()).toHaveLength(1);
});

test('a cancelled update stores nothing', async () => {
  const others = ['FI', 'LT', 'LV', 'SE'].map((territory) => ({ ...NATIONAL[0], territory, url: `${base}/other.xml` }));
  pages['/lotl.xml'] = listOfLists(pinned, 10, { pointers: [...NATIONAL, ...others] });
  const canceller = new AbortController();
  let waiting = 0;
  // The last of them is asked for only when Estonia's list is done.
  pages['/other.xml'] = () => new Promise(() => ++waiting === others.length && canceller.abort());
  await expect(update({ signal: canceller.signal })).rejects.toMatchObject({ code: 'ERR_CANCELLED' });
  expect(readdirSync(home)).toEqual([]);
});

test('a cache of format version 1 opens, and its numbers hold against older lists', async () => {
  const [subject, der] = [subjectTag(ca.certificate.subject), Buffer.from(ca.der).toString('base64')];
  const dates = { issuedAt: '2026-01-01T00:00:00.000Z', nextUpdate: null, fetchedAt: '2026-01-02T00:00:00Z' };
  const signers = [pinned.certificate.fingerprint];
  const period = {
    from: dates.issuedAt,
    type: 'CA/QC',
    status: 'granted',
    purposes: [],
    rules: [],
    unknownTerms: false,
  };
  const files = {
    'index.json': {
      lists: [
        { territory: 'EU', kind: 'list-of-lists', sequenceNumber: 10, ...dates, serviceCount: 0, subjects: '' },
        { territory: 'EE', kind: 'member-state', sequenceNumber: 6, ...dates, serviceCount: 1, subjects: subject },
      ],
      errors: {},
      succession: { pinned: signers, signers, sequenceNumber: 10, pivotsSeen: [] },
    },
    'EE.json': { services: [{ provider: 'Test Provider', certificates: [{ subject, der }], history: [period] }] },
  };
  mkdirSync(join(home, 'trusted-lists'));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(home, 'trusted-lists', name), JSON.stringify({ version: 1, ...content }));
  }
  expect((await update()).failures).toEqual([
    {
      territory: 'EE',
      message: expect.stringMatching(/older than number 6/),
      messages: { message: { id: 'trust.list.older', parameters: { number: 5, known: 6 } } },
    },
  ]);
  expect((await anchors()).map((anchor) => anchor.trustedAt(new Date()))).toEqual([true]);
});
