/** Public PDF, CMS and timestamp files, against what other programs agree on. The folder's README defines the fields. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { verify } from '../../../app/verbs/verify.js';
import { publicData } from '../../support/files.js';

const corpus = publicData('pdf-cms');
const cases = corpus ? JSON.parse(readFileSync(join(corpus, 'cases.json'), 'utf8')) : [];

const KINDS = { container: 'container', pdf: 'pdf', cms: 'cms', 'timestamp-file': 'timestamp' };
const kindOf = (tags) => KINDS[Object.keys(KINDS).find((tag) => tags.includes(tag))];

/**
 * Where we hold the expectation to be wrong (see docs/interop.md). Beside its signature (widget 38), this update by iText
 * adds element 42, `/S /Form /K << /Type /OBJR /Obj 38 0 R >>`, lists it in element 14 and writes the parent tree anew
 * with that one entry more. A tagged PDF needs just that for a new field, so refusing it refuses every such signer.
 */
const CORRECTED = { 'dss-pdf-structtreeroot-changes-pdf': { changesAfterSigning: ['allowed', 'none'] } };

describe.skipIf(!corpus)('public PDF, CMS and timestamp files', () => {
  // With the kind in its name, one kind can be run alone: -t "kind:pdf".
  const named = cases.map((each) => [kindOf(each.tags), each.id, { ...each, ...CORRECTED[each.id] }]);

  it.each(named)('kind:%s %s', async (kind, _id, { file, detached = [], ...expected }) => {
    const options = { offline: true, timestampsOnly: true, detached: detached.map((name) => join(corpus, name)) };
    const report = await verify(join(corpus, file), options);
    const ofEach = (field, { signatures } = report) => signatures.map((signature) => signature[field]);

    expect(report.format.replace(/^asic-.$/, 'container'), 'format').toBe(kind);
    expect.soft(ofEach('integrity'), 'integrity').toEqual(expected.integrity);
    if (expected.levels) expect.soft(ofEach('level'), 'levels').toEqual(expected.levels);
    if (expected.timestamps !== undefined) {
      const sound = report.timestamps.filter(({ intact, wellSigned }) => intact && wellSigned);
      expect.soft(sound.length, 'timestamps').toBe(expected.timestamps);
    }
    if (expected.changesAfterSigning) {
      expect.soft(ofEach('changesAfterSigning'), 'changes').toEqual(expected.changesAfterSigning);
    }
    if (expected.inner) expect.soft(ofEach('integrity', report.inner), 'inner').toEqual(expected.inner.integrity);

    expect(report.indication, 'nothing is trusted').not.toBe('TOTAL_PASSED');
    // An absent entry breaks a container's signature, but proves no change.
    const whenBroken = expected.tags.includes('missing-data') ? 'INDETERMINATE' : 'TOTAL_FAILED';
    for (const { integrity, indication } of report.signatures) {
      if (integrity === 'broken') expect(indication).toBe(whenBroken);
    }
  });
});
