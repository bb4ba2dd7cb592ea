import { expect, test, vi } from 'vitest';
import { SealwrightError } from '../../../app/common/errors.js';
import { dispatch } from '../../../main/ipc/dispatch.js';

const request = { files: ['f1'], identity: 'i1' };
const pdf = { file: 'f1', packaging: 'pades' };
const box = { page: 1, x: 0, y: 0, width: 100, height: 50 };

test('a valid call reaches its handler', async () => {
  const handler = vi.fn(() => 'done');
  expect(await dispatch('sign', ['job', request], async () => handler)).toEqual({ value: 'done' });
  expect(handler).toHaveBeenCalledWith('job', request);
});

test('optional arguments and fields may be absent or undefined', async () => {
  const ok = { value: true };
  expect(await dispatch('verify', ['f1', []], async () => () => true)).toEqual(ok);
  expect(await dispatch('verify', ['f1', [], undefined], async () => () => true)).toEqual(ok);
  expect(await dispatch('sign', ['job', { ...request, level: undefined }], async () => () => true)).toEqual(ok);
});

test.each([
  ['an unknown call', 'readFile', ['f1']],
  ['an inherited name', 'constructor', []],
  ['a name that is no text', { toString: () => 'start' }, []],
  ['arguments that are no list', 'reveal', 'f1'],
  ['an extra argument', 'addModule', ['/tmp/module.so']],
  ['a path for an id', 'read', ['/tmp/file', 0, 10]],
  ['a negative offset', 'read', ['f1', -1, 10]],
  ['a fractional length', 'read', ['f1', 0, 0.5]],
  ['a read over the limit', 'read', ['f1', 0, 8 * 1024 * 1024 + 1]],
  ['an output path', 'sign', ['job', { ...request, output: '/tmp/out' }]],
  ['a request to overwrite', 'sign', ['job', { ...request, overwrite: true }]],
  ['an override that belongs to the consent window', 'sign', ['job', { ...request, allowUnfit: true }]],
  ['a path as a picture', 'sign', ['job', { ...request, pdf: { picture: '/tmp/seal.png' } }]],
  ['an unknown certification', 'sign', ['job', { ...request, pdf: { certify: 'all' } }]],
  ['a path for one file', 'sign', ['job', { ...request, perFile: [{ ...pdf, image: '/tmp/seal.png' }] }]],
  ['a box on page 0', 'plan', [{ ...request, perFile: [{ ...pdf, visible: { ...box, page: 0 } }] }]],
  ['an endless box', 'plan', [{ ...request, perFile: [{ ...pdf, visible: { ...box, width: Infinity } }] }]],
  ['a path for a layout', 'pdfLayout', ['/tmp/a.pdf']],
  ['no files', 'sign', ['job', { ...request, files: [] }]],
  ['a path as evidence', 'verify', ['f1', [], { evidence: ['/tmp'] }]],
  ['a time without a zone', 'verify', ['f1', [], { at: '2026-01-01T00:00:00' }]],
  ['a module among the settings', 'changeSettings', [{ modules: ['/tmp/module.so'] }]],
  ['a password among the settings', 'changeSettings', [{ tsa: { url: 'https://a', username: 'u', password: 'p' } }]],
  ['an idle time of nothing', 'changeSettings', [{ idleMinutes: 0 }]],
  ['a relative path in a drop', 'drop', [['file.xml']]],
])('%s is refused before any handler loads', async (_what, name, args) => {
  const handlerFor = vi.fn();
  expect(await dispatch(name, args, handlerFor)).toMatchObject({ error: { code: 'ERR_BAD_MESSAGE' } });
  expect(handlerFor).not.toHaveBeenCalled();
});

test("a handler's error keeps its code and details, and loses its stack", async () => {
  const fail = () => Promise.reject(new SealwrightError('ERR_XML_MALFORMED', 'Bad.', { details: { line: 3 } }));
  expect(await dispatch('reveal', ['f1'], async () => fail)).toEqual({
    error: {
      code: 'ERR_XML_MALFORMED',
      message: 'Bad.',
      details: { line: 3 },
      messages: { message: { id: 'text.verbatim', parameters: { text: 'Bad.' } } },
    },
  });
});
