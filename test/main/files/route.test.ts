import { expect, test } from 'vitest';
import { route } from '../../../main/files/route.js';

const file = (path, kind = 'pdf', ...externalData) => ({ path, info: { id: path, kind }, externalData, dataFiles: [] });
const ids = (infos) => infos.map(({ id }) => id);

function routed(...files) {
  const { toVerify, toSign } = route(files);
  return { data: toVerify.map(({ detached }) => ids(detached)), toSign: ids(toSign) };
}

test('each kind goes its own way', () => {
  const opened = route(['signed', 'xml', 'other', 'certificate', 'keystore'].map((kind) => file(kind, kind)));
  expect(opened.toVerify).toMatchObject([{ file: { id: 'signed' }, detached: [] }]);
  expect([opened.toSign, opened.certificates, opened.keystores].map(ids)).toEqual([
    ['xml', 'other'],
    ['certificate'],
    ['keystore'],
  ]);
});

test('data is found by its escaped name, in either spelling of an accent, and is not offered for signing', () => {
  const signature = file('/s.xml', 'signed', 'docs/n%C3%A4ide%20%231.pdf');
  const data = '/näide #1.pdf'.normalize('NFD');
  expect(routed(signature, file(data), file('/b.pdf'))).toEqual({ data: [[data]], toSign: ['/b.pdf'] });
});

test('among like-named files a signature takes its neighbour, and otherwise does not guess', () => {
  const signatures = ['/one', '/two', '/three'].map((folder) => file(`${folder}/s.xml`, 'signed', 'a.pdf'));
  expect(routed(...signatures, file('/two/a.pdf'), file('/one/a.pdf')).data).toEqual([
    ['/one/a.pdf'],
    ['/two/a.pdf'],
    [],
  ]);
});

test('a reference with no URI takes a file only when that came alone', () => {
  const signature = file('/s.xml', 'signed', '');
  expect(routed(signature, file('/a')).data).toEqual([['/a']]);
  expect(routed(signature, file('/a'), file('/b'))).toEqual({ data: [[]], toSign: ['/a', '/b'] });
});

test.each([
  ['/d/a.pdf.p7s', ['/d/a.pdf', '/d/a.txt', '/e/a.pdf'], ['/d/a.pdf']],
  ['/d/A.tsr', ['/d/a.pdf', '/d/b.pdf'], ['/d/a.pdf']],
  ['/d/a.p7s', ['/d/a.pdf', '/d/a.txt'], []],
  ['/d/a.pdf.p7s', ['/e/a.pdf', '/d/b.pdf'], []],
])('%s, which names no data, takes from %j the file %j', (path, others, data) => {
  const { data: found, toSign } = routed(file(path, 'signed', ''), ...others.map((other) => file(other)));
  expect(found).toEqual([data]);
  expect(toSign).toEqual(others.filter((other) => !data.includes(other)));
});

test('a signature and a timestamp share their signed data, and do not take each other for it', () => {
  const beside = (...paths) => paths.map((path) => file(path, 'signed', ''));
  const data = file('/a.pdf', 'signed');
  expect(routed(...beside('/a.pdf.p7s', '/a.pdf.tsr'), data).data).toEqual([['/a.pdf'], ['/a.pdf'], []]);
  expect(routed(...beside('/a.p7s', '/a.tsr')).data).toEqual([[], []]);
});

test('data that is itself signed is verified too', () => {
  expect(routed(file('/s.xml', 'signed', 'a.xml'), file('/a.xml', 'signed')).data).toEqual([['/a.xml'], []]);
});

test('namesakes are told apart by the folders in the references', () => {
  const signature = file('/d/s.xml', 'signed', 'one/a.pdf', 'two/a.pdf');
  const files = ['/d/a.pdf', '/d/two/a.pdf', '/d/one/a.pdf'].map((path) => file(path));
  expect(routed(signature, ...files)).toEqual({ data: [['/d/one/a.pdf', '/d/two/a.pdf']], toSign: ['/d/a.pdf'] });
});

test.each([
  ['/d/a.pdf.xades', [], ['/d/a.pdf']],
  ['/d/A.PDF.xades.xml', [], ['/d/a.pdf']],
  ['/d/a.xsig', [], ['/d/a.pdf']],
  ['/d/box.asice', ['papers/a.pdf'], ['/d/a.pdf']],
  ['/d/a.xml', [], []],
  ['/e/a.pdf.asice', ['a.pdf'], []],
])('in a folder, %s holding %j answers for %j, which can still be signed', (path, dataFiles, data) => {
  const signed = { ...file(path, 'signed'), dataFiles };
  expect(routed(signed, file('/d/a.pdf'), file('/d/b.pdf'))).toEqual({
    data: [data],
    toSign: ['/d/a.pdf', '/d/b.pdf'],
  });
});

test('one signed file answers for every document that was picked with it', () => {
  const files = [file('/s.xml', 'signed'), file('/a.pdf'), file('/ca.pem', 'certificate')];
  expect(ids(route(files, new Set(files.map(({ path }) => path))).toVerify[0].detached)).toEqual(['/a.pdf']);
});
