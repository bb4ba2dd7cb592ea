import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { verify } from '../../../app/verbs/verify.js';
import { publicData } from '../../support/files.js';
import { checkOf } from './forge.js';

const folder = publicData('qualified');
const cases = folder ? JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8')) : [];
// In this order each set of lists is read once.
cases.sort((a, b) => String(a.lists).localeCompare(String(b.lists)));

/** What DSS passes and we do not, with the reason in docs/interop.md. */
const REFUSED = {
  'dss-container-with-xmlns-manifest-namespace-asice-2021-12-11': 'TRY_LATER',
  'clienteafirma-contrafirma-xades-detached-xl-xml-2026-08-22': 'REVOCATION_OUT_OF_BOUNDS_NO_POE',
};

async function signaturesOf({ file, at, lists }) {
  const trustedLists = lists.map((name) => join(folder, 'lists', name));
  return (await verify(join(folder, file), { offline: true, at: new Date(at), trustedLists })).signatures;
}

describe.skipIf(!folder)('real signatures under the real lists', () => {
  it.each(cases)('$id', async (each) => {
    const signatures = await signaturesOf(each);
    for (const { id, passes, qualification } of each.expected) {
      const signature = signatures.find((candidate) => candidate.id === id);
      if (!passes) expect(signature.indication).not.toBe('TOTAL_PASSED');
      else if (each.id in REFUSED) expect(signature.subIndication).toBe(REFUSED[each.id]);
      else expect([signature.indication, signature.qualification.level]).toEqual(['TOTAL_PASSED', qualification]);
    }
  });

  const first = async (id, more) => (await signaturesOf({ ...cases.find((each) => each.id === id), ...more }))[0];

  it.each([
    ['since eIDAS', 'siva-asice-asice-2026-08-22', true],
    ['before eIDAS', 'siva-test-ee-ser-aex-b-lt-v-2-asice-2026-08-22', false],
  ])(
    'takes the word of a retired timestamp unit from %s, and advises an archive timestamp',
    async (_, id, qualified) => {
      const signature = await first(id);
      expect(signature.timestamps).toMatchObject([{ trusted: true, qualified }]);
      expect(checkOf(signature, 'long-term-proof').status).toBe('warning');
      expect(signature.advice).toContain('archive timestamp');
    },
  );

  it('passes a time-marked signature after its certificate and its responder have expired', async () => {
    expect(await first('siva-test-ib-4828-tempel-qscd-tm-bdoc-2017-06-14', { at: '2026-08-22' })).toMatchObject({
      indication: 'TOTAL_PASSED',
      advice: null,
      provenTime: '2017-06-12T14:17:55Z',
      timestamps: [],
      timeMark: { type: 'time-mark', trusted: true, qualified: false, authority: { name: 'SK OCSP RESPONDER 2011' } },
    });
  });
});
