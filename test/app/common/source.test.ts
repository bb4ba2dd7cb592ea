import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memorySource, openSource, sliceSource } from '../../../app/common/source.js';
import { temporaryFile } from '../../support/files.js';

const bytes = Buffer.from(Uint32Array.from({ length: 700_000 }, (_, index) => index).buffer);
const cuts = fc.array(fc.oneof(fc.nat(bytes.length), fc.constantFrom(0, 1 << 20, 2 << 20, bytes.length)));

test.each([
  ['a file', () => openSource(temporaryFile('data', bytes))],
  ['memory', () => memorySource('data', bytes)],
])('a slice of %s has the bytes of its ranges', async (_, open) => {
  const source = await open();
  const slicesRightly = async (positions) => {
    const sorted = positions.toSorted((a, b) => a - b);
    const ranges = sorted.flatMap((end, index) =>
      index % 2 ? { start: sorted[index - 1], length: end - sorted[index - 1] } : [],
    );
    const expected = Buffer.concat(ranges.map(({ start, length }) => bytes.subarray(start, start + length)));
    expect(expected.equals(await sliceSource(source, ranges).read('xmlBytes'))).toBe(true);
  };
  await fc.assert(fc.asyncProperty(cuts, slicesRightly), { seed: 1, numRuns: 30 });
});
