import { join } from 'node:path';
import { expect, it } from 'vitest';
import { verify } from '../../../../app/verbs/verify.js';
import { sealwright } from '../../../support/cli.js';
import { temporaryFile, temporaryFolder } from '../../../support/files.js';
import { makePdf } from '../../../support/pdf.js';
import { makeCa } from '../../../support/pki.js';
import { addIdCard, createSoftHsm, hasSoftHsm } from '../../../support/softhsm.js';

it.skipIf(!hasSoftHsm())('signs a PDF with a card', async () => {
  const [ca, hsm, folder] = [makeCa(), createSoftHsm(), temporaryFolder()];
  const { signing } = addIdCard(hsm, ca);
  const flags = ['--packaging', 'pades', '--pkcs11', hsm.module, '--out-dir', folder];
  const env = { ...hsm.env, SEALWRIGHT_SECRET: signing.pin, SEALWRIGHT_HOME: temporaryFolder() };
  const { status, stderr } = await sealwright(['sign', temporaryFile('a.pdf', makePdf()), ...flags], { env });
  expect(status, stderr).toBe(0);
  const options = { trust: [ca.certificateFile()], evidence: [temporaryFile('ca.crl', ca.crl())], offline: true };
  const report = await verify(join(folder, 'a.signed.pdf'), { ...options, home: temporaryFolder() });
  expect(report.signatures).toMatchObject([{ indication: 'TOTAL_PASSED', id: 'Signature1' }]);
});
