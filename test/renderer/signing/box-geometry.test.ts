import { expect, it } from 'vitest';
import { firstBox, moved, resized, spanning } from '../../../renderer/signing/box-geometry.js';

const page = { width: 595.3, height: 841.9 };
const box = { page: 2, x: 100, y: 100, width: 200, height: 60 };

it('keeps a box on its page', () => {
  expect(moved(box, { x: 900, y: -900 }, page)).toEqual({ ...box, x: 395, y: 0 });
  expect(resized(box, { x: 900, y: 900 }, page)).toEqual({ ...box, width: 495, height: 741 });
  expect(spanning({ x: 300, y: 160 }, { x: -50, y: 100 }, 2, page)).toEqual({ ...box, x: 0, width: 300 });
});

it('keeps a box readable, unless the page itself is too small', () => {
  expect(resized(box, { x: -900, y: -900 }, page)).toEqual({ ...box, width: 60, height: 20 });
  expect(firstBox({ width: 50, height: 15 })).toEqual({ page: 1, x: 0, y: 0, width: 50, height: 15 });
});
