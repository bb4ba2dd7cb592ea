import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SealwrightError } from '../../app/common/errors.js';
import { memorySource } from '../../app/common/source.js';
import { openPdf } from '../../app/pdf/file.js';
import { pagesOf } from '../../app/pdf/pages.js';
import { fuzz, mutations } from '../support/fuzzing.js';
import { appendRevision, makePdf, onePage, stream } from '../support/pdf.js';

const FILTERED = {
  6: stream('\x80\x0b\x60\x50\x22\x0c\x0c\x85\x01', '/Filter /LZWDecode /DecodeParms << /Predictor 2 /Columns 5 >>'),
  7: stream('z87cURDZ~>', '/Filter [/ASCII85Decode /RunLengthDecode]'),
  8: '[(a\\051) <feff0041> /A#42 -1.5]',
};
const HASH = `<${'ab'.repeat(32)}>`;
const ENCRYPT = `/Encrypt << /Filter /Standard /V 4 /R 4 /P -4 /O ${HASH} /U ${HASH} /StmF /F /CF << /F << /CFM /AESV2 >> >> >>`;
const FIRST = [makePdf(), makePdf(onePage(), { compress: [1, 2, 3] })];
const updated = (first) => appendRevision(appendRevision(first, FILTERED), { 5: null, 9: '(x)' }, { compress: [9] });
const SOUND = [...FIRST.map(updated), makePdf(onePage(), { trailer: ENCRYPT })];

const open = (bytes) => openPdf(memorySource('a.pdf', bytes));
const expectNamed = (error) => expect(error instanceof SealwrightError ? undefined : error).toBeUndefined();
const objectsIn = (view) => view.numbers().map((number) => [number, view.object(number)]);

it('reads a damaged PDF or names the damage', () =>
  fuzz(
    fc.asyncProperty(fc.constantFrom(...SOUND), mutations, async (sound, mutate) => {
      try {
        const pdf = await open(mutate(sound));
        for (const { index } of pdf.revisions) pdf.ambiguitiesOf(index);
        for (const [, value] of objectsIn(pdf.latest)) {
          pdf.latest.date(value);
          if (pdf.latest.stream(value)) pdf.latest.decoded(pdf.latest.stream(value));
        }
        pagesOf(pdf.latest);
      } catch (error) {
        expectNamed(error);
      }
    }),
    0.5,
  ));

it('reads a revision the same whatever is appended to it', () =>
  fuzz(
    fc.asyncProperty(fc.constantFrom(...FIRST), mutations, async (first, mutate) => {
      const appended = await open(Buffer.concat([first, mutate(updated(first).subarray(first.length))]));
      expect(objectsIn(appended.revisions[0].view)).toEqual(objectsIn((await open(first)).latest));
      expect(appended.ambiguitiesOf(0)).toEqual([]);
    }),
    0.5,
  ));
