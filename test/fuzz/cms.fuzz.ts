import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SealwrightError } from '../../app/common/errors.js';
import { attribute, makeSigner, objections, readCms, signedAttributes, signedData, tokenOver } from '../support/cms.js';
import { explicit, sequence } from '../support/der.js';
import { temporaryFile } from '../support/files.js';
import { fuzz, mutations } from '../support/fuzzing.js';
import { openssl } from '../support/keys.js';
import { makeCa } from '../support/pki.js';

const ca = makeCa();
const holder = ca.issue();
const content = Buffer.from('Pay 100 euros.');
const signer = makeSigner(holder, signedAttributes(holder, content));
const token = tokenOver(ca.issue({ extendedKeyUsage: ['timeStamping'] }), [signer.value]);
const counter = makeSigner(holder, signedAttributes(holder, signer.value, { contentType: null }));
const extended = signer.encode(
  attribute('counterSignature', counter.encode()),
  attribute('revocationValues', sequence(explicit(0, sequence(ca.crl())))),
  ...['signatureTimestamp', 'archiveTimestampV2', 'archiveTimestampV3'].map((name) => attribute(name, token)),
);
const files = ['-signer', holder.certificateFile(), '-inkey', holder.keyFile(), '-in', temporaryFile('a', content)];
const streamed = (form) =>
  openssl(['cms', '-sign', '-binary', '-cades', '-stream', '-nodetach', '-outform', form, ...files]);
const originals = [signedData({ content, holders: [holder], signers: [extended] }), streamed('DER'), streamed('PEM')];

it('a damaged CMS file gets a named error, and never signs other content', () =>
  fuzz(
    fc.asyncProperty(fc.constantFrom(...originals), mutations, async (original, mutate) => {
      const file = await readCms(mutate(original)).catch((error) => {
        if (!(error instanceof SealwrightError) || error.code === 'ERR_ASN1_MALFORMED') throw error;
      });
      const [signature] = file?.signatures ?? [];
      if (signature?.integrity !== 'intact' || objections(signature).length > 0) return;
      expect(await file.content.read('xmlBytes')).toEqual(content);
    }),
  ));
