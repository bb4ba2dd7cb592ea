import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inEnglish } from '../../../app/messages/words.js';
import { SettingsStore } from '../../../main/settings/store.js';
import { temporaryFolder } from '../../support/files.js';

async function load(content) {
  const home = temporaryFolder();
  const path = join(home, 'settings.json');
  if (content !== undefined) writeFileSync(path, content);
  const [store, trouble] = [new SettingsStore(home), []];
  store.trouble.listen((message) => trouble.push(inEnglish(message)));
  await store.load();
  return { home, path, store, trouble };
}

test('changes are stored with a version, for this user only', async () => {
  const { path, store, trouble } = await load();
  await store.update(() => ({ theme: 'dark' }));
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ version: 1, theme: 'dark' });
  expect(statSync(path).mode & 0o077).toBe(0);
  expect(trouble).toEqual([]);
});

test('a file that lacks a setting gets its default', async () => {
  const { store } = await load('{"version":1,"offline":true}');
  expect(store.value).toMatchObject({ offline: true, theme: 'system', keystores: [] });
});

test.each(['', '{"version":1,"the', 'null', '{"version":1,"modules":"x"}'])(
  'the damaged file %j is set aside and reported',
  async (content) => {
    const { home, store, trouble } = await load(content);
    const [aside] = readdirSync(home);
    expect(readFileSync(join(home, aside), 'utf8')).toBe(content);
    expect(trouble).toEqual([expect.stringContaining(aside)]);
    expect(store.value.modules).toEqual([]);
  },
);

test("a newer copy's file is left alone, and the cautious choices apply", async () => {
  const { path, store, trouble } = await load('{"version":2}');
  expect(trouble).toEqual([expect.stringContaining('newer')]);
  expect(store.value).toMatchObject({ offline: true, requireLogin: true });
  await expect(store.update(() => ({ offline: false }))).rejects.toMatchObject({ code: 'ERR_STORED_VERSION' });
  expect(readFileSync(path, 'utf8')).toBe('{"version":2}');
});

test("two copies keep each other's changes", async () => {
  const { home, store } = await load();
  const stores = [store, new SettingsStore(home)];
  const paths = Array.from({ length: 10 }, (_, index) => `/module${index}`);
  await Promise.all(
    paths.map((path, index) => stores[index % 2].update(({ modules }) => ({ modules: [...modules, path] }))),
  );
  await store.load();
  expect(store.value.modules.toSorted()).toEqual(paths);
});
