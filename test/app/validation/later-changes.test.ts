/** What a PDF's later changes mean for the verdict and the views, and how the command gets a PDF's password. */
import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { renderHtmlReport } from '../../../app/validation/views/html.js';
import { renderTextReport } from '../../../app/validation/views/text.js';
import { sealwright } from '../../support/cli.js';
import { available, memoryFile, temporaryFile } from '../../support/files.js';
import { appendRevision, fillSignature, makePdf, onePage, signatureDictionary, stream } from '../../support/pdf.js';
import { checkOf, envelop, Forged, makeWorld, verdictOf } from './forge.js';

const { signer, report, judge } = makeWorld();
const keys = ['-signer', signer.certificateFile(), '-inkey', signer.keyFile()];
const makeCms = (input, ...more) =>
  execFileSync('openssl', ['cms', '-sign', '-cades', '-binary', '-outform', 'DER', ...keys, ...more], { input });
const amount = (value) => `<< /FT /Tx /T (Amount) /V (${value}) >>`;

function signedPdf({ certifies = false } = {}) {
  const reference = '/Reference [<< /TransformMethod /DocMDP /TransformParams << /P 1 >> >>]';
  const objects = {
    ...onePage(),
    1: `<< /Type /Catalog /Pages 2 0 R /AcroForm << /Fields [10 0 R 12 0 R] >> ${certifies ? '/Perms << /DocMDP 11 0 R >>' : ''} >>`,
    10: '<< /FT /Sig /T (Buyer) /V 11 0 R >>',
    11: signatureDictionary(
      `/Type /Sig /SubFilter /ETSI.CAdES.detached /Reason (<b>Agreed) ${certifies ? reference : ''}`,
    ),
    12: amount(''),
  };
  return fillSignature(makePdf(objects), (covered) => makeCms(covered));
}

const signed = signedPdf();
const filled = (pdf) => appendRevision(pdf, { 12: amount('900') });
const redrawn = appendRevision(signed, { 4: stream('BT /F1 12 Tf 72 720 Td (Pay 900) Tj ET') });
const check = (pdf, options) => report(memoryFile('deed.pdf', pdf), options);

describe('after signing', () => {
  it('no change passes as wholly signed', async () => {
    expect(await check(signed, { requireWhole: true })).toMatchObject({
      headline: { standing: 'valid' },
      signatures: [
        {
          changesAfterSigning: 'none',
          purpose: '<b>Agreed',
          revision: { field: 'Buyer', length: signed.length, certifies: null, changes: [] },
        },
      ],
    });
  });

  it('form filling passes, but is not signed', async () => {
    expect(await check(filled(signed))).toMatchObject({
      indication: 'TOTAL_PASSED',
      headline: { standing: 'partial' },
      signatures: [{ changesAfterSigning: 'allowed' }],
    });
    expect((await check(filled(signed), { requireWhole: true })).indication).toBe('INDETERMINATE');
  });

  it('a redrawn page fails, and is named', async () => {
    const found = await check(redrawn);
    const [signature] = found.signatures;
    expect(signature).toMatchObject({
      integrity: 'intact',
      changesAfterSigning: 'other',
      coverage: { complete: false },
    });
    expect([verdictOf(signature), signature.reason]).toEqual([
      'TOTAL_FAILED FORMAT_FAILURE',
      expect.stringContaining('Page 1'),
    ]);
    expect(renderTextReport(found)).toMatch(/Later changes +\[FORBIDDEN\] Page 1/);
    expect(renderHtmlReport([found])).toMatch(/\[FORBIDDEN\] Page 1[^]*&#60;b&#62;Agreed/);
  });

  it('what no rule explains never passes', async () => {
    const found = await check(Buffer.concat([signed, Buffer.from('Pay 900')]));
    expect(found.signatures.map(verdictOf)).toEqual(['SIG_CONSTRAINTS_FAILURE']);
    expect(renderTextReport(found)).toContain('[NOT ALLOWED]');
  });

  it('what a certification forbids fails', async () => {
    const [signature] = (await check(filled(signedPdf({ certifies: true })))).signatures;
    expect([verdictOf(signature), signature.revision.certifies]).toEqual(['TOTAL_FAILED FORMAT_FAILURE', 'no-changes']);
  });

  it('a change is not hidden by a sound signature around the file', async () => {
    expect(await check(makeCms(redrawn, '-nodetach'))).toMatchObject({
      indication: 'TOTAL_FAILED',
      signatures: [{ indication: 'TOTAL_PASSED' }],
      inner: { format: 'pdf', signatures: [{ changesAfterSigning: 'other' }] },
    });
  });

  it('nothing of this is said of XML', async () => {
    const signature = await judge(envelop(new Forged(signer)));
    expect([checkOf(signature, 'later-changes'), signature.changesAfterSigning]).toEqual([undefined, undefined]);
  });
});

const hasQpdf = available(spawnSync('qpdf', ['--version']).status === 0, 'qpdf');

it.runIf(hasQpdf)("takes a PDF's password from a file or the environment", async () => {
  const locked = temporaryFile('locked.pdf', '');
  execFileSync('qpdf', ['--encrypt', 'sésame', 'owner', '256', '--', temporaryFile('plain.pdf', makePdf()), locked]);
  const run = (flags, env) => sealwright(['verify', locked, '--offline', ...flags], { env });
  expect((await run([])).stderr).toMatch(/--password-file or SEALWRIGHT_PDF_PASSWORD.*ERR_PASSWORD_REQUIRED/);
  expect((await run([], { SEALWRIGHT_PDF_PASSWORD: 'wrong' })).stderr).toContain('ERR_WRONG_PASSWORD');
  // Only once it is open can it be seen to have no signature.
  expect((await run(['--password-file', temporaryFile('password', 'sésame\n')])).stderr).toContain('ERR_NO_SIGNATURE');
});
