/** What we sign, in every level, packaging and algorithm, before the other programs. */
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sign } from '../../app/verbs/sign.js';
import { verify } from '../../app/verbs/verify.js';
import { temporaryFile, temporaryFolder } from '../support/files.js';
import { CONTRACT, newPath, PDF, unpack, xmlsecVerdict } from '../support/signing.js';
import { hasXmlsec } from '../support/xmlsec-templates.js';
import { startDss } from './support/dss.mjs';
import { gist, hasDss, hasPython, MATRIX, passed, startParties } from './support/parties.js';
import { startSignxml } from './support/signxml.mjs';

const TITLE = '$level $packaging $algorithm';
const isLongTerm = ({ level }) => level.startsWith('LT');
const made = new Map();
let parties, dss, signxml, data;

async function make({ level, packaging, algorithm }, more = {}) {
  const { signers, trust, tsa } = parties;
  const input = packaging === 'enveloped' || (packaging === 'enveloping' && algorithm === 'RSA') ? data.xml : data.pdf;
  const output = newPath(packaging === 'asice' ? 'signed.asice' : 'signed.xml');
  await sign(input, { signer: signers[algorithm], level, packaging, trust, tsa, output, ...more });
  return { file: output, detached: packaging === 'detached' ? [input] : [] };
}

/** The XML that holds the signature, and the folder of the files that it names. */
async function loose({ file }) {
  if (!file.endsWith('.asice')) return { file, cwd: dirname(data.pdf) };
  const cwd = await unpack(file);
  return { file: join(cwd, 'META-INF', 'signatures0.xml'), cwd };
}

beforeAll(async () => {
  [parties, dss, signxml] = await Promise.all([startParties(), hasDss && startDss(), hasPython && startSignxml()]);
  data = { xml: temporaryFile('contract.xml', CONTRACT), pdf: temporaryFile('Leping ä #1 + 5%.pdf', PDF) };
  for (const each of MATRIX) made.set(each, await make(each));
}, 900_000);

afterAll(() => Promise.all([parties.servers.stop(), dss && dss.close(), signxml && signxml.close()]));

describe.skipIf(!hasXmlsec)('xmlsec1 accepts', () => {
  // RSA-PSS came with xmlsec 1.3.
  test.each(MATRIX.filter(({ algorithm }) => algorithm !== 'PSS'))(TITLE, async (each) => {
    const { file, cwd } = await loose(made.get(each));
    expect(xmlsecVerdict(file, parties.root, { cwd })).toBe('OK');
  });
});

describe.skipIf(!hasPython)('signxml accepts', () => {
  test.each(MATRIX)(TITLE, async (each) => {
    const { file } = await loose(made.get(each));
    expect(await signxml.validateSchema(file)).toBe(1);
    // It has no XPath Filter 2.
    const plain = each.packaging === 'enveloped' ? (await make(each, { soleSigner: true })).file : file;
    expect(await signxml.verify(plain, { trust: parties.root, detached: [data.pdf] })).toBe(2);
  });
});

describe.skipIf(!hasDss)('DSS, asking the OCSP responder, passes', () => {
  test.each(MATRIX.filter((each) => !isLongTerm(each)))(TITLE, async (each) => {
    const { file, detached } = made.get(each);
    const verdicts = await dss.verify(file, { detached, trust: parties.trust, servers: [parties.servers.url] });
    expect(gist(verdicts)).toEqual(passed(each.level));
  });
});

describe('with the servers stopped', () => {
  beforeAll(() => parties.servers.stop());

  test.skipIf(!hasDss).each(MATRIX.filter(isLongTerm))(`DSS passes ${TITLE}`, async (each) => {
    const { file, detached } = made.get(each);
    const verdicts = await dss.verify(file, { detached, trust: parties.trust });
    expect(gist(verdicts)).toEqual(passed(each.level));
  });

  test.each(MATRIX.filter(isLongTerm))(`we pass ${TITLE} on a clean state folder`, async (each) => {
    const { file, detached } = made.get(each);
    const report = await verify(file, { detached, trust: parties.trust, offline: true, home: temporaryFolder() });
    expect(report.signatures).toMatchObject([{ indication: 'TOTAL_PASSED', level: each.level }]);
    expect(report.signatures[0].timestamps.map(({ trusted }) => trusted)).not.toContain(false);
  });

  test.skipIf(!hasDss)("level LTA outlives the signer's certificate, and level B does not", async () => {
    const at = new Date(parties.holders.RSA.certificate.notAfter.getTime() + 86_400_000);
    for (const [level, indication] of Object.entries({ LTA: 'TOTAL_PASSED', B: 'INDETERMINATE' })) {
      const { file } = made.get(MATRIX.find((each) => each.level === level));
      expect(await dss.verify(file, { trust: parties.trust, at })).toMatchObject([{ indication }]);
      expect(await verify(file, { trust: parties.trust, at, offline: true })).toMatchObject({ indication });
    }
  });
});
