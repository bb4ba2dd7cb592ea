/** Files with timestamps and no signature, in the library, the views and the command. */
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { renderHtmlReport } from '../../../app/validation/views/html.js';
import { renderTextReport } from '../../../app/validation/views/text.js';
import { inspect } from '../../../app/verbs/inspect.js';
import { sealwright } from '../../support/cli.js';
import { memoryFile, temporaryFile } from '../../support/files.js';
import { days, makeCa } from '../../support/pki.js';
import { envelop, Forged, makeToken, makeWorld, verdictOf } from './forge.js';

const { root, signer, tsa, report } = makeWorld();
const token = makeToken(tsa, 'Deed');
const deed = memoryFile('deed.txt', 'Deed');
const check = (bytes, options) =>
  report(memoryFile('deed.txt.tst', bytes), { detached: [deed], timestampsOnly: true, ...options });

it('passes a sound timestamp only when asked to, and never as valid', async () => {
  const found = await check(token);
  expect(found).toMatchObject({
    indication: 'TOTAL_PASSED',
    headline: { standing: 'timestamped', unsigned: true },
    whollySigned: false,
    signatures: [],
    timestamps: [{ intact: true, wellSigned: true, trusted: true }],
    suppliedFiles: [{ name: 'deed.txt', timestamped: true }],
  });
  expect(renderTextReport(found)).toMatch(/^deed.txt.tst: TIMESTAMPED, NOT SIGNED \(TOTAL_PASSED\)/);
  expect(renderHtmlReport([found])).toContain('<div class="verdict RESERVED"><strong>! Timestamped, not signed');

  expect(await check(token, { timestampsOnly: undefined })).toMatchObject({
    indication: 'INDETERMINATE',
    objection: { reason: expect.stringContaining('nobody has signed') },
    timestamped: { indication: 'TOTAL_PASSED' },
  });
  expect((await check(token, { requireWhole: true })).indication).toBe('INDETERMINATE');
  expect((await check(token, { detached: [deed, memoryFile('annex.txt', 'x')] })).objection.reason).toContain('annex');
});

const stranger = makeCa({ notBefore: days(-2) }).issue({ extendedKeyUsage: ['timeStamping'], notBefore: days(-1) });

it.each([
  ['other data', makeToken(tsa, 'Other'), {}, 'TOTAL_FAILED HASH_FAILURE', { intact: false, wellSigned: true }],
  [
    'a forged token',
    makeToken(tsa, 'Deed', new Date(), signer.key),
    {},
    'TOTAL_FAILED SIG_CRYPTO_FAILURE',
    { intact: true, wellSigned: false },
  ],
  ['no data', token, { detached: [] }, 'SIGNED_DATA_NOT_FOUND', { intact: false, unchecked: true }],
  ['an unknown authority', makeToken(stranger, 'Deed'), {}, 'NO_CERTIFICATE_CHAIN_FOUND', { wellSigned: true }],
  ['a time in the future', makeToken(tsa, 'Deed', days(2)), {}, 'NO_POE', { wellSigned: true }],
])('does not pass with %s', async (_, bytes, options, verdict, timestamp) => {
  const found = await check(bytes, options);
  expect([verdictOf(found.timestamped), found.indication]).toEqual([verdict, found.timestamped.indication]);
  expect(found.timestamps).toMatchObject([{ ...timestamp, trusted: false }]);
  expect(renderTextReport(found).split('\n')[0]).toContain('NOT SIGNED');
});

it('is a file to verify, which needs its data', async () => {
  expect(await inspect(memoryFile('deed.txt.tst', token))).toMatchObject({
    kind: 'signed',
    signatures: 0,
    externalData: [''],
    foreignSignature: null,
  });
});

it('makes the command exit with 3 unless it is asked about timestamps, also beside a signed file', async () => {
  const files = [temporaryFile('deed.txt.tst', token), '--detached', temporaryFile('deed.txt', 'Deed')];
  const trust = ['--trust', root.certificateFile(), '--evidence', dirname(root.crlFile()), '--offline', '--json'];
  const signed = temporaryFile('signed.xml', envelop(new Forged(signer)));
  const unasked = await sealwright(['verify', signed, ...files, ...trust]);
  expect(unasked).toMatchObject({ status: 3, stderr: expect.stringContaining('--timestamps-only') });
  expect(unasked.json()).toMatchObject([
    { format: 'xml', indication: 'TOTAL_PASSED' },
    { format: 'timestamp', indication: 'TOTAL_PASSED', signatures: [] },
  ]);
  expect(await sealwright(['verify', ...files, ...trust, '--timestamps-only'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});
