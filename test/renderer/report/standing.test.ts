import { expect, it } from 'vitest';
import { STANDING_TONES } from '../../../renderer/report/standing.js';

it('shows only a pass without reservation in green', () => {
  const green = Object.keys(STANDING_TONES).filter((standing) => STANDING_TONES[standing] === 'good');
  expect(green).toEqual(['valid']);
});
