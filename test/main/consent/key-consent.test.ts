import { setImmediate as settle } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { SealwrightError } from '../../../app/common/errors.js';
import { chooseCandidate, requestConsent } from '../../../main/consent/key-consent.js';
import { dismissQuestions } from '../../../main/consent/prompt.js';
import { Signal } from '../../../main/signal.js';

// The rules of consent, apart from its window; test/e2e/guards drives the real one.
const windows = vi.hoisted(() => []);
vi.mock('../../../main/identities/cards.js', () => ({ cardsView: () => 'no-driver' }));
vi.mock('../../../main/consent/window.js', () => ({
  openConsentWindow(listener) {
    const window = {
      ...listener,
      open: true,
      show: (prompt) => (window.prompt = prompt),
      close: () => (window.open = false),
    };
    windows.push(window);
    return window;
  },
}));

afterEach(async () => {
  dismissQuestions();
  await settle();
  windows.length = 0;
});

const expired = { code: 'ERR_CERTIFICATE_EXPIRED', message: 'Expired.' };

function card(view = {}) {
  const identity = { close: vi.fn(async () => undefined) };
  const unlock = vi.fn(async (pin) => {
    if (pin !== undefined && pin !== '1234') throw new SealwrightError('ERR_PIN_INCORRECT', 'Wrong PIN.');
    return identity;
  });
  return { view: { id: 'card', secret: 'pin', pinState: 'ok', unfit: null, ...view }, unlock, identity };
}

async function ask(candidates, request = {}, through = requestConsent) {
  const outcome = through({ subject: { kind: 'sign', files: [] }, candidates: () => candidates, ...request }).catch(
    (error) => error,
  );
  await settle();
  const window = windows.at(-1);
  const answer = (given) => (window.answered(given), settle());
  return { outcome, window, answer };
}

test('a wrong PIN is shown and never tried again by itself', async () => {
  const candidate = card();
  const { outcome, window, answer } = await ask([candidate]);
  await answer({ secret: '0000' });
  expect(window.prompt).toMatchObject({ busy: false, error: { code: 'ERR_PIN_INCORRECT' } });
  expect(candidate.unlock).toHaveBeenCalledTimes(1);
  await answer({ secret: '1234' });
  expect(await outcome).toMatchObject({ identity: candidate.identity, allowUnfit: false });
  expect(window.open).toBe(false);
});

test('a double click spends one try', async () => {
  const candidate = card();
  const { answer } = await ask([candidate]);
  await Promise.all([answer({ secret: '0000' }), answer({ secret: '0000' })]);
  expect(candidate.unlock).toHaveBeenCalledTimes(1);
});

test.each([
  ['an empty PIN', {}, { secret: '' }],
  ['a locked card', { pinState: 'locked' }, { secret: '1234' }],
  ['an unfit certificate without the override', { unfit: expired }, { secret: '1234' }],
  ['an identity that was not offered', {}, { secret: '1234', identity: 'other' }],
])('%s never reaches the card', async (_what, view, given) => {
  const candidate = card(view);
  const { window, answer } = await ask([candidate]);
  await answer(given);
  expect(candidate.unlock).not.toHaveBeenCalled();
  expect(window.open).toBe(true);
});

test('the override is passed on', async () => {
  const { outcome, answer } = await ask([card({ unfit: expired })]);
  await answer({ secret: '1234', allowUnfit: true });
  expect((await outcome).allowUnfit).toBe(true);
});

test('a login does not ask whether the certificate may sign', async () => {
  const { window } = await ask([card({ unfit: expired })], { subject: { kind: 'login' } });
  expect(window.prompt.identities[0].unfit).toBeNull();
});

test('a PIN pad is sent no PIN', async () => {
  const candidate = card({ secret: 'pin-pad' });
  await (await ask([candidate])).answer({ secret: '0000' });
  expect(candidate.unlock).toHaveBeenCalledWith(undefined, {});
});

test('choosing a certificate unlocks nothing', async () => {
  const candidate = card();
  const subject = { kind: 'web-certificate', origin: 'https://example.org' };
  const { outcome, answer } = await ask([candidate], { subject }, chooseCandidate);
  await answer({});
  expect(await outcome).toBe(candidate);
  expect(candidate.unlock).not.toHaveBeenCalled();
});

test('a card that is inserted meanwhile is offered', async () => {
  const [candidates, changed] = [[], new Signal()];
  const { window } = await ask(candidates, { watch: changed.listen });
  expect(window.prompt.identities).toEqual([]);
  candidates.push(card());
  changed.emit();
  expect(window.prompt.identities).toHaveLength(1);
});

test('a key that unlocks after the window was closed is locked again', async () => {
  const candidate = card();
  const { outcome, window } = await ask([candidate]);
  window.answered({ secret: '1234' });
  window.closed();
  expect((await outcome).code).toBe('ERR_CANCELLED');
  await settle();
  expect(candidate.identity.close).toHaveBeenCalled();
});

test('a fault that no PIN can mend ends the question', async () => {
  const candidate = card();
  candidate.unlock.mockRejectedValue(new SealwrightError('ERR_MODULE_CRASHED', 'Crashed.'));
  const { outcome, window, answer } = await ask([candidate]);
  await answer({ secret: '1234' });
  expect([(await outcome).code, window.open]).toEqual(['ERR_MODULE_CRASHED', false]);
});

test('questions take turns, and dismissing cancels those that wait too', async () => {
  const asked = [await ask([card()]), await ask([card()])];
  dismissQuestions();
  for (const { outcome } of asked) expect((await outcome).code).toBe('ERR_CANCELLED');
  expect(windows).toHaveLength(1);
});
