import fc from 'fast-check';
import { expect, it } from 'vitest';
import { withSignatureFiles } from '../../app/formats/asic/compose.js';
import { openContainer } from '../../app/formats/asic/container.js';
import { detectFormat } from '../../app/formats/detect.js';
import { readManifest, writeManifest } from '../../app/formats/asic/manifest.js';
import { zipToBytes } from '../../app/zip/writer.js';
import { SealwrightError } from '../../app/common/errors.js';
import { memorySource } from '../../app/common/source.js';
import { fuzz, mutations } from '../support/fuzzing.js';
import { makeZip } from '../support/zip.js';

const SOUND = makeZip([
  { name: 'mimetype', data: 'application/vnd.etsi.asic-e+zip' },
  { name: 'č.txt', data: 'text '.repeat(20), deflate: true },
  { name: 'META-INF/manifest.xml', data: writeManifest(new Map([['č.txt', 'text/plain']])), deflate: true },
  { name: 'META-INF/signatures0.xml', data: '<s/>' },
]);

const contents = ({ entries }) => Promise.all(entries.map(async (entry) => [entry.name, await entry.read('xmlBytes')]));

it('reads a damaged container or names the damage, and copies what it read', () =>
  fuzz(
    fc.asyncProperty(mutations, async (mutate) => {
      let before, copy;
      try {
        const { container } = await detectFormat(memorySource('a.asice', mutate(SOUND)));
        if (!container) return;
        await readManifest(container);
        before = new Map(await contents(container));
        copy = await zipToBytes(withSignatureFiles(container, new Map()));
      } catch (error) {
        return void expect(error).toBeInstanceOf(SealwrightError);
      }
      expect(new Map(await contents(await openContainer(memorySource('copy', copy))))).toEqual(before);
    }),
  ));
