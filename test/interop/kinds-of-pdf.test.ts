/** Our signatures in encrypted, certified and PDF/A files, in fields and on the page, before the other programs. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sign } from '../../app/verbs/sign.js';
import { publicData } from '../support/files.js';
import { newPath } from '../support/signing.js';
import { pdfsig } from './support/commands.js';
import { startDss } from './support/dss.mjs';
import { gist, hasDss, hasPdfsig, hasPython, hasQpdf, passedAs, startParties } from './support/parties.js';
import { orderForm, rewritten, translucentPicture } from './support/pdf.js';
import { startPyhanko } from './support/pyhanko.mjs';

const corpus = publicData('pdf-cms');
const publicFile = (name) => join(corpus, 'unsigned', name);
const publicFiles = corpus ? JSON.parse(readFileSync(publicFile('unsigned.json'), 'utf8')) : [];

/** pyHanko's strict reader objects to their own cross-references. */
const IRREGULAR = new Set(['word-hybrid-xref.pdf', 'pdfa-2a-linearised.pdf']);

const visible = { page: 1, x: 140, y: 24, width: 140, height: 36 };

describe.skipIf(!hasDss || !hasPython || !hasPdfsig || !hasQpdf)('the judges accept', () => {
  let parties, dss, pyhanko, form;

  beforeAll(async () => {
    [parties, dss, pyhanko] = await Promise.all([startParties(), startDss(), startPyhanko()]);
    form = orderForm();
  }, 900_000);
  afterAll(() => Promise.all([parties.servers.stop(), dss.close(), pyhanko.close()]));

  async function signed(input, choices = {}) {
    const { signers, trust, tsa } = parties;
    const defaults = { signer: signers.ECDSA, packaging: 'pades', level: 'B', trust, tsa };
    return (await sign(input, { ...defaults, ...choices, output: newPath('signed.pdf') })).output;
  }

  async function expectAccepted(
    file,
    levels,
    { pdfPassword, lenient, comparePages, overlaps }: Record<string, unknown> = {},
  ) {
    const { trust, crls, servers } = parties;
    const [verdicts, analyses] = await Promise.all([
      dss.verify(file, { trust, servers: [servers.url], pdfPassword, comparePages }),
      pyhanko.verify(file, { trust, crls, pdfPassword, lenient }),
    ]);
    expect(gist(verdicts)).toEqual(passedAs('pades', ...levels));
    // DSS only warns of changes to a PDF. It also warns that the tests' certificates do not say where their issuer is.
    const warnings = verdicts.flatMap((each) => each.warnings).filter((text) => !text.includes('authority info'));
    expect(warnings).toEqual(overlaps ? levels.map(() => 'Elements overlap on page(s) [1]') : []);
    expect(analyses).toMatchObject(levels.map(() => ({ passes: true, suspicion: null })));
    expect(pdfsig(file, pdfPassword)).toEqual(levels.map(() => 'OK'));
    return analyses;
  }

  test.each([
    ['RC4', ['128', '--use-aes=n']],
    ['AES-128', ['128', '--use-aes=y']],
    ['AES-256', ['256']],
  ])('two signatures in a file encrypted with %s', async (_, cipher) => {
    const password = 'open sesame';
    const input = rewritten(form, ['--allow-weak-crypto', '--encrypt', password, 'owner', ...cipher, '--']);
    const first = await signed(input, { password, reason: 'Schváleno' });
    const both = await signed(first, { password, visible, level: 'LTA' });
    await expectAccepted(both, ['LTA', 'LTA'], { pdfPassword: password });
  });

  test('two visible signatures, with no other change to the page', async () => {
    const first = await signed(form, { visible, reason: 'Έγκριση, согласовано', level: 'LTA' });
    const both = await signed(first, { visible: { ...visible, x: 300 }, image: translucentPicture(), level: 'LTA' });
    await expectAccepted(both, ['LTA', 'LTA'], { comparePages: true });
  });

  test.each(['forms', 'annotations'])('a second signature after a certification for %s', async (certify) => {
    const both = await signed(await signed(form, { certify }), { level: 'LTA' });
    await expectAccepted(both, ['LTA', 'LTA']);
  });

  test('a certification that permits no changes, at level LTA', async () => {
    await expectAccepted(await signed(form, { certify: 'no-changes', level: 'LTA' }), ['LTA']);
  });

  test.each([
    ['no-changes', false],
    ['forms', true],
  ])('a filled form after a certification for %s: %s', async (certify, permitted) => {
    const filling = { field: 'Buyer', text: 'Example Ltd', output: newPath('filled.pdf') };
    const filled = await pyhanko.fill(await signed(form, { certify }), filling);
    const { trust, crls } = parties;
    expect(await pyhanko.verify(filled, { trust, crls })).toMatchObject([{ intact: true, permitted }]);
  });

  test('a signature in a field that was empty at the certification', async () => {
    const certified = await signed(orderForm({ signatureField: 'Seller' }), { certify: 'forms' });
    const analyses = await expectAccepted(await signed(certified, { field: 'Seller', level: 'LTA' }), ['LTA', 'LTA']);
    expect(analyses[1].field).toBe('Seller');
  });

  const leftOut = ['form-filling-not-permitted', 'junk-before-header'];
  const signable = publicFiles.filter(({ traits }) => !traits.some((trait) => leftOut.includes(trait)));

  test.each(signable)('a visible signature in $file, and another where it permits one', async ({ file, traits }) => {
    // The permissions of the encrypted ones allow signing only in their own fields.
    const isRestricted = traits.includes('encrypted');
    const first = await signed(publicFile(file), isRestricted ? { field: 'Signature1' } : { visible });
    // It has a comment in the very corner where an invisible signature lies.
    const overlaps = file === 'three-rotations.pdf';
    if (isRestricted) await expectAccepted(first, ['B']);
    else await expectAccepted(await signed(first), ['B', 'B'], { lenient: IRREGULAR.has(file), overlaps });
  });

  // DSS and pyHanko do not open it, signed or not.
  test.skipIf(!corpus)('a signature in a file with junk before its header', async () => {
    const file = await signed(publicFile('junk-before-header.pdf'), { visible });
    expect(pdfsig(file)).toEqual(['OK']);
  });

  describe.skipIf(!corpus).each([
    { flavour: '1b', file: 'ghostscript-pdfa-1b.pdf', faults: 0 },
    { flavour: '2a', file: 'pdfa-2a-linearised.pdf', faults: 0 },
    // Its XMP claims PDF/UA without the extension schema that PDF/A asks for.
    { flavour: '3b', file: 'libreoffice-pdfa-3b-pdfua.pdf', faults: 2 },
    { flavour: 'ua1', file: 'libreoffice-pdfa-3b-pdfua.pdf', faults: 0 },
  ])('veraPDF finds no new fault of profile $flavour in $file after', ({ file, flavour, faults }) => {
    let before;
    beforeAll(async () => {
      before = await dss.brokenPdfRules(publicFile(file), { flavour });
      expect(before).toHaveLength(faults);
    });

    test.each([
      ['an invisible signature', () => ({})],
      ['a visible one', () => ({ visible, reason: 'Έγκριση, согласовано' })],
      ['one with a picture', () => ({ visible, image: translucentPicture() })],
      ['a certification at level LTA', () => ({ certify: 'forms', level: 'LTA' })],
    ])('%s', async (_, choices) => {
      expect(await dss.brokenPdfRules(await signed(publicFile(file), choices()), { flavour })).toEqual(before);
    });
  });

  test('but veraPDF objects to a file that never was PDF/A', async () => {
    expect(await dss.brokenPdfRules(await signed(form), { flavour: '2b' })).not.toEqual([]);
  });
});
