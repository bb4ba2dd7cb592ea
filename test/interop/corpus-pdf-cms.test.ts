/**
 * How often we give DSS's verdict on the public PDF, CMS and timestamp files, offline under the real trusted lists.
 * SEALWRIGHT_DIFFERENCES names a file for the rest.
 */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { verify } from '../../app/verbs/verify.js';
import { publicData, temporaryFile } from '../support/files.js';
import { startDss } from './support/dss.mjs';
import { hasDss } from './support/parties.js';

const corpus = publicData('pdf-cms');
const qualified = publicData('qualified');

// The lists are of that month.
const AT = new Date('2026-08-22T00:00:00Z');

const QUALIFICATIONS = {
  QESIG: 'qualified-signature',
  QESEAL: 'qualified-seal',
  ADESIG_QC: 'advanced-with-qualified-certificate',
  ADESEAL_QC: 'advanced-with-qualified-certificate',
};

function nationalLists() {
  const folder = join(qualified, 'lists');
  return readdirSync(folder)
    .filter((name) => name.startsWith('TSL_'))
    .map((name) => join(folder, name));
}

/** DSS reads no base64 or PEM. */
function binary(path) {
  let bytes = readFileSync(path);
  for (let text; /^[\w+/=\s]+$/.test((text = bytes.toString('latin1').replace(/-----.*-----/g, '')));) {
    bytes = Buffer.from(text, 'base64');
  }
  return temporaryFile('signed', bytes);
}

/** DSS lists signatures in another order, so each of ours takes the likeliest of those that are left. */
function paired(signatures, verdicts) {
  const left = [...verdicts];
  return signatures.map((ours, index) => {
    const likeness = ({ field, signer, isCounterSignature }) =>
      4 * Number(field === ours.revision?.field) +
      2 * Number(signer === ours.signer?.fingerprint) +
      Number(isCounterSignature === (ours.countersigns !== null));
    left.sort((a, b) => likeness(b) - likeness(a) || verdicts.indexOf(a) - verdicts.indexOf(b));
    return { index, ours, theirs: left.shift() };
  });
}

const passes = ({ indication }) => indication === 'TOTAL_PASSED';
const sameIndication = ({ ours, theirs }) => ours.indication === theirs.indication;
const sameReason = (pair) => sameIndication(pair) && pair.ours.subIndication === pair.theirs.subIndication;
const otherQualification = ({ ours, theirs }) =>
  passes(ours) && passes(theirs) && ours.qualification.level !== (QUALIFICATIONS[theirs.qualification] ?? 'advanced');
const names = (pairs) => pairs.map(({ id, index }) => `${id} #${index}`);

describe.skipIf(!hasDss || !corpus || !qualified)('public PDF and CMS files under the real lists', () => {
  const pairs = [];
  let dss;

  beforeAll(async () => {
    dss = await startDss();
    const trustedLists = nationalLists();
    const cases = JSON.parse(readFileSync(join(corpus, 'cases.json'), 'utf8'));
    for (const { id, file, detached = [] } of cases.filter(({ signatures }) => signatures > 0)) {
      const path = join(corpus, file);
      const options = { detached: detached.map((name) => join(corpus, name)), trustedLists, at: AT };
      const [{ signatures }, verdicts] = await Promise.all([
        verify(path, { ...options, offline: true }),
        dss.verify(binary(path), options),
      ]);
      expect(signatures, id).toHaveLength(verdicts.length);
      pairs.push(...paired(signatures, verdicts).map((pair) => ({ id, ...pair })));
    }
    if (process.env.SEALWRIGHT_DIFFERENCES) writeFileSync(process.env.SEALWRIGHT_DIFFERENCES, differences());
  }, 900_000);
  afterAll(() => dss.close());

  test("at least 95% of the signatures get DSS's indication", () => {
    const [indications, reasons] = [pairs.filter(sameIndication).length, pairs.filter(sameReason).length];
    console.log(`Of ${pairs.length} signatures: ${indications} indications and ${reasons} sub-indications are DSS's.`);
    expect(indications / pairs.length).toBeGreaterThanOrEqual(0.95);
  });

  test('none passes that DSS fails', () => {
    expect(names(pairs.filter(({ ours, theirs }) => passes(ours) && theirs.indication === 'TOTAL_FAILED'))).toEqual([]);
  });

  test("those that both pass have DSS's qualification", () => {
    expect(pairs.filter(({ ours, theirs }) => passes(ours) && passes(theirs))).not.toEqual([]);
    expect(names(pairs.filter(otherQualification))).toEqual([]);
  });

  function differences() {
    const brief = ({ indication, subIndication, level }) => [indication, subIndication ?? '-', level].join(' ');
    return pairs
      .filter((pair) => !sameReason(pair) || otherQualification(pair))
      .flatMap(({ id, index, ours, theirs }) => [
        `${id} #${index}\n`,
        `  we:  ${brief(ours)} ${ours.qualification.level}: ${ours.reason}\n`,
        `  DSS: ${brief(theirs)} ${theirs.qualification}: ${theirs.errors.join(' ')}\n`,
      ])
      .join('');
  }
});
