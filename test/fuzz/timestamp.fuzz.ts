import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SealwrightError } from '../../app/common/errors.js';
import { memorySource } from '../../app/common/source.js';
import { readTimestampFile } from '../../app/formats/timestamp/read.js';
import { fuzz, mutations } from '../support/fuzzing.js';
import { makeIssuers, tsd, tsdLink, tsdMetadata } from '../support/wrappers.js';

const issuers = makeIssuers();
const content = Buffer.from('The deed.');
const first = tsdLink(issuers.token(content), issuers.root.crl());
const parts = { content, links: [first, tsdLink(issuers.token(first))], metadata: tsdMetadata('deed.txt', false) };
const originals = [tsd(parts), tsd({ ...parts, chunk: 4 }), issuers.response(content)];

it('a damaged timestamp file gets a named error, and never matches other content', () =>
  fuzz(
    fc.asyncProperty(fc.constantFrom(...originals), mutations, async (original, mutate) => {
      const request = { source: memorySource('deed.tsd', mutate(original)), suppliedFiles: async () => [] };
      const file = await readTimestampFile(request).catch((error) => {
        if (!(error instanceof SealwrightError) || error.code === 'ERR_ASN1_MALFORMED') throw error;
      });
      if (!file?.content || file.timestamps[0].mismatch) return;
      expect(await file.content.read('xmlBytes')).toEqual(content);
    }),
  ));
