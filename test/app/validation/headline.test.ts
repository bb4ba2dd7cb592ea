import { expect, it } from 'vitest';
import { certificateHeadline, headlineOf } from '../../../app/validation/headline.js';
import { headline, inWords } from '../../../app/validation/views/wording.js';

const whole = { countersigns: null, demo: false, coverage: { complete: true } };
const part = { ...whole, coverage: { complete: false } };
const counter = { ...whole, countersigns: 0 };
const demo = { ...whole, demo: true };
const UNEVEN = 'Valid, but not every signature covers everything';

it.each([
  ['valid', null, 'TOTAL_PASSED', [whole, whole], 'Valid'],
  ['valid', null, 'TOTAL_PASSED', [whole, counter], 'Valid'],
  ['partial', 'partial', 'TOTAL_PASSED', [part], 'Valid, but only part is signed'],
  ['partial', 'partial', 'TOTAL_PASSED', [part, counter], 'Valid, but only part is signed'],
  ['uneven', 'uneven', 'TOTAL_PASSED', [whole, { ...part, countersigns: 0 }], UNEVEN],
  ['uneven', 'uneven', 'TOTAL_PASSED', [whole, part], UNEVEN],
  ['demo', null, 'TOTAL_PASSED', [whole, demo], 'Valid as a demo only'],
  ['demo', 'partial', 'TOTAL_PASSED', [{ ...part, demo: true }], 'Valid as a demo only, but only part is signed'],
  ['demo', 'uneven', 'TOTAL_PASSED', [demo, part], 'Valid as a demo only, but not every signature covers everything'],
  ['unconfirmed', null, 'INDETERMINATE', [demo], 'Cannot be confirmed'],
  ['invalid', 'uneven', 'TOTAL_FAILED', [demo, part], 'Invalid'],
])('is %s with the gap %s for %s', (standing, gap, indication, signatures, words) => {
  expect(headlineOf(indication, signatures)).toEqual({ standing, gap });
  expect(inWords(headline({ standing, gap }))).toBe(words);
});

it.each([
  ['valid', 'TOTAL_PASSED', false],
  ['demo', 'TOTAL_PASSED', true],
  ['unconfirmed', 'INDETERMINATE', true],
])('is %s for a certificate', (standing, indication, isDemo) => {
  expect(certificateHeadline(indication, isDemo)).toEqual({ standing, gap: null });
});
