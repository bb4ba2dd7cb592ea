import { expect, it } from 'vitest';
import { message } from '../../../app/messages/message.js';
import { errorText, t } from '../../../renderer/texts/translate.js';

it('chooses the plural form and groups thousands', () => {
  expect([1, 2, 12345].map((count) => t('frame.files', { count }))).toEqual(['1 file', '2 files', '12,345 files']);
});

it('leaves a name that looks like message syntax as it is', () => {
  expect(t('frame.remove-named', { name: "{name} '#' <b>" })).toBe("Remove {name} '#' <b>");
});

it('words an error from its message, and from its English text only when it has none', () => {
  const error = { code: 'ERR_CANCELLED', message: 'As it was sent.' };
  expect(errorText({ ...error, messages: { message: message('common.cancelled') } })).toBe('Cancelled.');
  expect(errorText(error)).toBe('As it was sent.');
});
