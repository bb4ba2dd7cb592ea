import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { verify } from '../../../app/verbs/verify.js';
import { publicData } from '../../support/files.js';

const corpus = publicData('corpus');
const cases = corpus ? JSON.parse(readFileSync(join(corpus, 'cases.json'), 'utf8')) : [];

describe.skipIf(!corpus)('the public corpus', () => {
  it.each(cases)('$id', async ({ file, detached = [], tags, ...expected }) => {
    const options = { offline: true, detached: detached.map((name) => join(corpus, name)) };
    const { signatures } = await verify(join(corpus, file), options);

    // Signed data that is absent may count as either.
    const asExpected = (integrity) =>
      integrity === 'unchecked' && tags.includes('missing-data') ? 'broken' : integrity;
    // The corpus's tools miss a file whose space is written as +. Sound signatures have that form, so we find it.
    const hasPlusForSpace = tags.includes('plus-in-uri') && tags.includes('missing-data');
    const integrities = hasPlusForSpace ? expected.integrity.map(() => 'intact') : expected.integrity;
    expect(signatures.map(({ integrity }) => asExpected(integrity))).toEqual(integrities);
    if (expected.levels) expect(signatures.map(({ level }) => level)).toEqual(expected.levels);
    if (expected.timestamps !== undefined) {
      const timestamps = signatures.flatMap((signature) => signature.timestamps);
      expect(timestamps.filter(({ intact }) => intact)).toHaveLength(expected.timestamps);
      expect(timestamps.length > expected.timestamps).toBe(tags.includes('bad-timestamp-imprint'));
    }
    for (const { integrity, indication } of signatures) {
      if (integrity === 'broken') expect(indication).toBe('TOTAL_FAILED');
      else expect(indication, 'nothing is trusted').not.toBe('TOTAL_PASSED');
    }
  });
});
