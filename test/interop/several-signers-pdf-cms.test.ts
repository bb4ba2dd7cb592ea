/** Signatures, counter-signatures and extensions by us and by DSS in one PDF or CMS file. */
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { countersign } from '../../app/verbs/countersign.js';
import { extend } from '../../app/verbs/extend.js';
import { sign } from '../../app/verbs/sign.js';
import { verify } from '../../app/verbs/verify.js';
import { newPath } from '../support/signing.js';
import { opensslContent, pdfsig } from './support/commands.js';
import { startDss } from './support/dss.mjs';
import { CMS_PACKAGINGS, gist, hasDss, hasPdfsig, hasPython, passedAs, startParties } from './support/parties.js';
import { orderForm } from './support/pdf.js';
import { startPyhanko } from './support/pyhanko.mjs';

describe.skipIf(!hasDss || !hasPython || !hasPdfsig)('the judges and we agree on', () => {
  let parties, dss, pyhanko, p12, form;

  beforeAll(async () => {
    [parties, dss, pyhanko] = await Promise.all([startParties(), startDss(), startPyhanko()]);
    [p12, form] = [parties.holders.RSA.p12File('secret'), orderForm()];
  }, 900_000);
  afterAll(() => Promise.all([parties.servers.stop(), dss.close(), pyhanko.close()]));

  describe.each(['pades', ...CMS_PACKAGINGS])('%s:', (packaging) => {
    const detached = () => (packaging === 'cades-detached' ? [form] : []);
    const common = (input) => ({
      packaging,
      detached: input === form ? [] : detached(),
      trust: parties.trust,
      tsa: parties.tsa,
      output: newPath('out'),
    });
    const ours = async (verb, input, level, signer = parties.signers.ECDSA) =>
      (await verb(input, { ...common(input), signer, level })).output;
    const theirs = (verb, input, level) =>
      verb(input, { ...common(input), servers: [parties.servers.url], p12, password: 'secret', level });

    /** All pass every signature, DSS and we at these levels, and offline when all are long-term. */
    async function expectPassed(file, levels) {
      const offline = levels.every((level) => level.startsWith('LT'));
      const { trust, crls, servers, root } = parties;
      const verdicts = await dss.verify(file, { trust, detached: detached(), servers: offline ? [] : [servers.url] });
      // DSS and we list a CMS file's signers in different orders.
      const byLevel = (a, b) => a.level.localeCompare(b.level);
      expect(gist(verdicts).sort(byLevel)).toEqual(passedAs(packaging, ...levels).sort(byLevel));
      const { signatures } = await verify(file, { trust, detached: detached(), offline, home: newPath('home') });
      const conclusions = signatures.map(({ indication, level }) => `${indication} ${level}`);
      expect(conclusions.sort()).toEqual(levels.map((level) => `TOTAL_PASSED ${level}`).sort());
      expect(signatures.flatMap(({ timestamps }) => timestamps.filter(({ trusted }) => !trusted))).toEqual([]);
      if (packaging === 'pades') {
        const unsuspected = levels.map(() => ({ passes: true, suspicion: null }));
        expect(await pyhanko.verify(file, { trust, crls })).toMatchObject(unsuspected);
        expect(pdfsig(file)).toEqual(levels.map(() => 'OK'));
      } else if (packaging !== 'asice-cades') {
        expect(opensslContent(file, root, detached())).toEqual(readFileSync(form));
      }
      return verdicts;
    }

    test.each(['B', 'LTA'])('two of our signers at %s', async (level) => {
      const first = await ours(sign, form, level, parties.signers.RSA);
      await expectPassed(await ours(sign, first, level), [level, level]);
    });

    test("our signer after DSS's LTA", async () => {
      await expectPassed(await ours(sign, await theirs(dss.sign, form, 'LTA'), 'LTA'), ['LTA', 'LTA']);
    });

    test("DSS's signer after our LTA", async () => {
      await expectPassed(await theirs(dss.sign, await ours(sign, form, 'LTA'), 'LTA'), ['LTA', 'LTA']);
    });

    test("DSS's signature, raised by us level by level and renewed", async () => {
      let file = await theirs(dss.sign, form, 'B');
      let verdicts;
      for (const level of ['T', 'LT', 'LTA', 'LTA']) {
        file = await ours(extend, file, level);
        verdicts = await expectPassed(file, [level]);
      }
      expect(verdicts[0].timestamps).toHaveLength(3);
    });

    test('our signature, raised by DSS and renewed by each in turn', async () => {
      const raised = await theirs(dss.extend, await ours(sign, form, 'B'), 'LTA');
      const renewed = await theirs(dss.extend, await ours(extend, raised, 'LTA'), 'LTA');
      const [{ timestamps }] = await expectPassed(renewed, ['LTA']);
      expect(timestamps).toHaveLength(4);
    });

    if (packaging === 'pades') {
      test("our signer after pyHanko's, and pyHanko's after ours", async () => {
        await expectPassed(await ours(sign, await theirs(pyhanko.sign, form, 'B'), 'B'), ['B', 'B']);
        await expectPassed(await theirs(pyhanko.sign, await ours(sign, form, 'B'), 'B'), ['B', 'B']);
      });
    } else {
      test("our counter-signature on DSS's signature", async () => {
        await expectPassed(await ours(countersign, await theirs(dss.sign, form, 'B'), 'B'), ['B', 'B']);
      });

      test("DSS's counter-signature on our signature", async () => {
        await expectPassed(await theirs(dss.countersign, await ours(sign, form, 'B'), 'B'), ['B', 'B']);
      });
    }
  });
});
