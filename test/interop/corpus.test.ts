/** How often we give DSS's indication and level on the public corpus. SEALWRIGHT_DIFFERENCES names a file for the rest. */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openDemo } from '../../app/demo/demo.js';
import { distinct } from '../../app/pki/certificate.js';
import { Evidence } from '../../app/pki/evidence.js';
import { PURPOSE } from '../../app/pki/oids.js';
import { extend } from '../../app/verbs/extend.js';
import { verify } from '../../app/verbs/verify.js';
import { readSignedFile } from '../../app/formats/read.js';
import { publicData, temporaryFile } from '../support/files.js';
import { newPath } from '../support/signing.js';
import { startDss } from './support/dss.mjs';
import { hasDss } from './support/parties.js';

const corpus = publicData('corpus');

// A fixed time keeps the figures from drifting as certificates expire.
const AT = new Date('2026-12-01T00:00:00Z');

/** The figures in docs/interop.md. */
const AGREED = { indication: 165, level: 174 };

/** The file's own CAs and status and time services, as a trusted list would name them. Never the signer. */
async function anchorsIn(file) {
  const { signatures } = await readSignedFile(file);
  const certificates = distinct(signatures.flatMap(({ evidence }) => new Evidence(evidence).certificates));
  const isService = ({ isCa, extendedKeyUsage = [] }) =>
    isCa || extendedKeyUsage.some((purpose) => [PURPOSE.timeStamping, PURPOSE.ocspSigning].includes(purpose));
  return certificates.filter(isService).map(({ der }) => temporaryFile('anchor.cer', der));
}

const levelName = (format) => format.replace(/^XAdES-(BASELINE-)?/, '').replace('XML-NOT-ETSI', 'XMLDSig');

/** DSS lists counter-signatures in another order. */
function counterpart(ours, index, verdicts) {
  const named = verdicts.filter(({ id, entry }) => id === ours.id && (ours.entry === null || entry === ours.entry));
  return named.length === 1 ? named[0] : verdicts[index];
}

describe.skipIf(!hasDss || !corpus)('the public corpus, offline', () => {
  const pairs = [];
  const refused = [];
  const files = [];
  let dss;

  beforeAll(async () => {
    dss = await startDss();
    for (const { id, file, detached = [] } of JSON.parse(readFileSync(join(corpus, 'cases.json'), 'utf8'))) {
      const path = join(corpus, file);
      const options = { detached: detached.map((name) => join(corpus, name)), trust: await anchorsIn(path), at: AT };
      const [report, verdicts] = await Promise.all([
        verify(path, { ...options, offline: true }),
        dss.verify(path, options).catch((error) => refused.push({ id, error: error.message }) && []),
      ]);
      files.push({ id, path, options, verdicts });
      for (const [index, ours] of report.signatures.entries()) {
        const theirs = counterpart(ours, index, verdicts);
        if (theirs) pairs.push({ id, index, ours, theirs: { ...theirs, level: levelName(theirs.level) } });
      }
    }
  }, 900_000);
  afterAll(() => dss.close());

  test("gets DSS's indication and level as often as is published", () => {
    const agreeing = (field) => pairs.filter(({ ours, theirs }) => ours[field] === theirs[field]).length;
    const [indication, level] = [agreeing('indication'), agreeing('level')];
    console.log(`Of ${pairs.length} signatures: ${indication} indications and ${level} levels are DSS's.`);
    if (process.env.SEALWRIGHT_DIFFERENCES) writeFileSync(process.env.SEALWRIGHT_DIFFERENCES, differences());
    expect(indication).toBeGreaterThanOrEqual(AGREED.indication);
    expect(level).toBeGreaterThanOrEqual(AGREED.level);
  });

  test('never passes what DSS fails', () => {
    const contrary = ({ ours, theirs }) => ours.indication === 'TOTAL_PASSED' && theirs.indication === 'TOTAL_FAILED';
    expect(pairs.filter(contrary).map(({ id }) => id)).toEqual([]);
  });

  test('gains archive timestamps from us that DSS finds intact', async () => {
    const { tsaUrl: tsa } = await openDemo();
    const intact = (verdicts) => verdicts.flatMap(({ timestamps }) => timestamps).filter((each) => each.intact).length;
    let extended = 0;
    for (const { id, path, options, verdicts } of files.filter((each) => intact(each.verdicts) > 0)) {
      const output = newPath(basename(path));
      const result = await extend(path, { ...options, level: 'LTA', offline: true, tsa, output }).catch((error) => {
        // Offline, old files seldom hold all the evidence that LT needs.
        expect(error.code, id).toMatch(/^ERR_(CERTIFICATE|REVOCATION|SIGNATURE_BROKEN|XADES_VERSION|BREAKS)/);
      });
      if (!result) continue;
      expect(intact(await dss.verify(output, options)), id).toBeGreaterThanOrEqual(
        intact(verdicts) + result.signatureIds.length,
      );
      extended++;
    }
    console.log(`${extended} files were raised to LTA or renewed.`);
    expect(extended).toBeGreaterThanOrEqual(10);
  }, 900_000);

  function differences() {
    const brief = ({ indication, subIndication, level }) => [indication, subIndication ?? '-', level].join(' ');
    const lines = pairs
      .filter(({ ours, theirs }) => ours.indication !== theirs.indication || ours.level !== theirs.level)
      .map(({ id, index, ours, theirs }) => {
        return `${id} #${index}\n  we:  ${brief(ours)}: ${ours.reason}\n  DSS: ${brief(theirs)}: ${theirs.errors.join(' ')}`;
      });
    return [...lines, ...refused.map(({ id, error }) => `${id}\n  DSS refuses it: ${error}`), ''].join('\n');
  }
});
