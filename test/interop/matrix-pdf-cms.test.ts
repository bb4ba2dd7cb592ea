/** The PDF and CMS files that we sign, in every level, packaging and algorithm, before the other programs. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sign } from '../../app/verbs/sign.js';
import { verify } from '../../app/verbs/verify.js';
import { temporaryFile, temporaryFolder } from '../support/files.js';
import { newPath, unpack } from '../support/signing.js';
import { opensslContent, pdfsig } from './support/commands.js';
import { startDss } from './support/dss.mjs';
import {
  CMS_PACKAGINGS,
  fullMatrix,
  gist,
  hasDss,
  hasPdfsig,
  hasPython,
  passedAs,
  startParties,
} from './support/parties.js';
import { orderForm } from './support/pdf.js';
import { startPyhanko } from './support/pyhanko.mjs';

const TITLE = '$level $algorithm';
const isLongTerm = ({ level }) => level.startsWith('LT');
const withOtherPrice = (file) =>
  temporaryFile('changed', Buffer.from(readFileSync(file, 'latin1').replace('Price 1000', 'Price 1001'), 'latin1'));

let dss, pyhanko, form;

beforeAll(async () => {
  [dss, pyhanko] = await Promise.all([hasDss && startDss(), hasPython && startPyhanko()]);
  form = orderForm();
}, 900_000);
afterAll(() => Promise.all([dss && dss.close(), pyhanko && pyhanko.close()]));

describe.each(['pades', ...CMS_PACKAGINGS])('%s', (packaging) => {
  const matrix = fullMatrix([packaging]);
  const made = new Map();
  let parties, trust, detached;

  beforeAll(async () => {
    parties = await startParties();
    trust = parties.trust;
    detached = packaging === 'cades-detached' ? [form] : [];
    for (const each of matrix) {
      const options = { signer: parties.signers[each.algorithm], level: each.level, trust, tsa: parties.tsa };
      made.set(each, (await sign(form, { ...options, packaging, output: newPath('signed') })).output);
    }
  });
  afterAll(() => parties.servers.stop());

  test.skipIf(!hasDss).each(matrix.filter((each) => !isLongTerm(each)))(`DSS passes ${TITLE}`, async (each) => {
    const verdicts = await dss.verify(made.get(each), { detached, trust, servers: [parties.servers.url] });
    expect(gist(verdicts)).toEqual(passedAs(packaging, each.level));
  });

  describe('with the servers stopped', () => {
    beforeAll(() => parties.servers.stop());

    test.skipIf(!hasDss).each(matrix.filter(isLongTerm))(`DSS passes ${TITLE}`, async (each) => {
      expect(gist(await dss.verify(made.get(each), { detached, trust }))).toEqual(passedAs(packaging, each.level));
    });

    test.each(matrix.filter(isLongTerm))(`we pass ${TITLE} on a clean state folder`, async (each) => {
      const { signatures } = await verify(made.get(each), { detached, trust, offline: true, home: temporaryFolder() });
      expect(signatures).toMatchObject([{ indication: 'TOTAL_PASSED', level: each.level }]);
      expect(signatures[0].timestamps.map(({ trusted }) => trusted)).not.toContain(false);
    });

    test.skipIf(!hasDss)("level LTA outlives the signer's certificate, and level B does not", async () => {
      const at = new Date(parties.holders.RSA.certificate.notAfter.getTime() + 86_400_000);
      for (const [level, indication] of Object.entries({ LTA: 'TOTAL_PASSED', B: 'INDETERMINATE' })) {
        const file = made.get(matrix.find((each) => each.level === level));
        expect(await dss.verify(file, { detached, trust, at })).toMatchObject([{ indication }]);
        expect(await verify(file, { detached, trust, at, offline: true })).toMatchObject({ indication });
      }
    });
  });

  if (packaging === 'pades') {
    describe.skipIf(!hasPython)('pyHanko', () => {
      test.each(matrix)(`passes ${TITLE}`, async (each) => {
        const changes = isLongTerm(each) ? 'LTA_UPDATES' : 'NONE';
        const verdicts = await pyhanko.verify(made.get(each), { trust, crls: parties.crls });
        expect(verdicts).toEqual([expect.objectContaining({ passes: true, changes, suspicion: null })]);
      });

      test.each(matrix.filter(isLongTerm))(`passes ${TITLE} on the file's own evidence`, async (each) => {
        expect(await pyhanko.verifyLongTerm(made.get(each), { trust })).toMatchObject([{ passes: true }]);
      });
    });

    describe.skipIf(!hasPdfsig)('pdfsig', () => {
      test.each(matrix)(`accepts ${TITLE}`, (each) => {
        expect(pdfsig(made.get(each))).toEqual(['OK']);
      });

      test('notices a change', () => {
        expect(pdfsig(withOtherPrice(made.get(matrix[0])))).toEqual([expect.stringContaining('Digest Mismatch')]);
      });
    });
  } else if (packaging === 'asice-cades') {
    describe('OpenSSL, on the unpacked container,', () => {
      test.each(matrix)(`accepts ${TITLE}`, async (each) => {
        const folder = join(await unpack(made.get(each)), 'META-INF');
        const entry = (pattern) =>
          join(
            folder,
            readdirSync(folder).find((name) => pattern.test(name)),
          );
        const manifest = entry(/^ASiCManifest/);
        expect(opensslContent(entry(/^signature.*p7s$/), parties.root, [manifest])).toEqual(readFileSync(manifest));
      });
    });
  } else {
    describe('OpenSSL', () => {
      test.each(matrix)(`accepts ${TITLE}`, (each) => {
        expect(opensslContent(made.get(each), parties.root, detached)).toEqual(readFileSync(form));
      });

      test('notices a change', () => {
        const changed = withOtherPrice(made.get(matrix[0]));
        expect(() => opensslContent(changed, parties.root, detached.map(withOtherPrice))).toThrow('verify error');
      });
    });
  }
});
