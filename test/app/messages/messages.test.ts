import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, TYPE } from '@formatjs/icu-messageformat-parser';
import { IntlMessageFormat } from 'intl-messageformat';
import { expect, test } from 'vitest';
import { fromErrorData, SealwrightError, toErrorData } from '../../../app/common/errors.js';
import { ENGLISH as PARTS } from '../../../app/messages/catalogue.js';
import { listed, message, paragraph, verbatim } from '../../../app/messages/message.js';
import { inEnglish, worded } from '../../../app/messages/words.js';
import { root } from '../../support/files.js';

const ENGLISH = Object.assign({}, ...Object.values(PARTS));
const english = join(root, 'app/messages/en');

const literalsOf = (elements) =>
  elements.flatMap((element) =>
    element.type === TYPE.literal
      ? element.value
      : Object.values(element.options ?? {}).flatMap(({ value }) => literalsOf(value)),
  );

test('every text is ICU MessageFormat, and no apostrophe turns a parameter into words', () => {
  const quoted = Object.entries(ENGLISH).filter(([, text]) =>
    literalsOf(parse(text, { ignoreTag: true })).some((literal) => /\{\w+[,}]/.test(literal)),
  );
  expect(quoted).toEqual([]);
});

test('each part of the catalogue holds only its own ids, so that none replaces another', async () => {
  let count = 0;
  for (const name of readdirSync(english)) {
    const [texts] = Object.values(await import(join(english, name)));
    expect(Object.keys(texts).filter((id) => !id.startsWith(name.replace(/ts$/, '')))).toEqual([]);
    count += Object.keys(texts).length;
  }
  expect(Object.keys(ENGLISH)).toHaveLength(count);
});

test('every id is used', () => {
  const source = ['app', 'main', 'renderer']
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(root, folder, name)))
    .filter((file) => /\.tsx?$/.test(file) && !file.startsWith(english))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  const named = new Set(source.match(/(?<=['"])[a-z-]+\.[\w.-]+(?=['"])/g));
  const computed = source
    .match(/(?<=`)[a-z-]+\.[\w.-]*\$\{[^`]*(?=`)/g)
    .map((template) => new RegExp(`^${template.replace(/\$\{[^}]*\}/g, '[\\w-]+')}$`));
  expect(Object.keys(ENGLISH).filter((id) => !named.has(id) && !computed.some((each) => each.test(id)))).toEqual([]);
});

test('what stands in for Intl counts as Intl does', () => {
  const id = 'check.timestamps.trusted';
  for (const count of [0, 1, 2, 21, 999, 1000, 1_234_567, 1234.5]) {
    expect(inEnglish(message(id, { count }))).toBe(new IntlMessageFormat(ENGLISH[id], 'en').format({ count }));
  }
});

test('times are in UTC, and survive JSON', () => {
  const at = new Date('2026-01-05T10:00:00.250Z');
  const again = (sentence) => inEnglish(JSON.parse(JSON.stringify(sentence)));
  expect(again(message('check.validity-period.within', { at }))).toContain(' on 2026-01-05 10:00:00 UTC.');
  const weak = message('check.algorithm-strength.not-recommended', { subject: 'It', algorithm: 'SHA-224', end: at });
  expect(again(weak)).toBe('It relies on SHA-224, which is not recommended after 2026-01-05.');
});

test('somebody’s own text is never read as a pattern', () => {
  const name = "'{name}' <b>#</b> {0, plural";
  expect(inEnglish(message('file.empty', { name }))).toBe(`${name} is empty.`);
});

test('messages hold lists and other messages', () => {
  const names = listed([message('file.item.document'), 'a', 'b', 'c', 'd', 'e', 'f']);
  expect(inEnglish(paragraph([message('check.digests.changed', { names }), verbatim('More.')]))).toBe(
    'Something in the document, a, b, c, d and 2 more was changed after signing. More.',
  );
});

test('a result has its words, and their ids beside them', () => {
  const messages = { reason: message('common.cancelled'), advice: null, warnings: [verbatim('a')] };
  expect(worded(messages)).toEqual({ reason: 'Cancelled.', advice: null, warnings: ['a'], messages });
});

test('an error keeps its id across threads, and still takes a plain text', () => {
  const error = new SealwrightError('ERR_EMPTY_FILE', message('file.empty', { name: 'a.xml' }));
  expect(fromErrorData(structuredClone(toErrorData(error)))).toMatchObject({
    message: 'a.xml is empty.',
    messages: { message: { id: 'file.empty', parameters: { name: 'a.xml' } } },
  });
  expect(fromErrorData({ code: 'ERR_OWN', message: 'Our own {words}.' }).message).toBe('Our own {words}.');
});
