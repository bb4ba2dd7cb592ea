/** PAdES as a signing format. */
import { SealwrightError } from '../../../common/errors.js';
import { message } from '../../../messages/message.js';
import type { Signature } from '../../../signature/model.js';
import type { ExistingSignature, SigningFormat } from '../../../signature/signing.js';
import { checkChoices, prepareSignature } from './new-signature.js';
import { assertAppendable, assertPermitted } from './refusals.js';
import { faultOf, signaturesIn, SignedPdf } from './signed-pdf.js';
import { WorkingCopy } from './working-copy.js';

export const pades: SigningFormat = {
  route(request, run) {
    const [{ source, content }, ...others] = request.files;
    if (others.length > 0) throw new SealwrightError('ERR_PACKAGING', message('pades-sign.several-files'));
    if (content.kind !== 'pdf') {
      throw new SealwrightError('ERR_PACKAGING', message('pades-sign.not-pdf', { name: source.name }));
    }
    checkChoices(request.choices);
    return {
      suffix: undefined,
      mayReplaceInput: true,
      async prepare() {
        const copy = await WorkingCopy.of(source, request.password, run);
        return prepareSignature(new SignedPdf(copy, await copy.signed()), request, run);
      },
    };
  },

  async open({ source, password }, run) {
    const copy = await WorkingCopy.of(source, password, run);
    const file = new SignedPdf(copy, await copy.signed());
    const signatures = signaturesIn(file.before).map((signature, index) => existing(file, signature, index));
    for (const each of file.before?.signatures ?? []) {
      if ('unreadable' in each) run.warn(each.unreadable);
    }
    return signatures.length > 0 ? { packaging: 'pades', signatures, save: file.save } : undefined;
  },
};

function existing(file: SignedPdf, signature: Signature, index: number): ExistingSignature {
  const { id } = signature;
  return {
    id,
    fullId: id ?? '',
    isCountersignature: false,
    isSealed: false,
    countersignatures: () => [],
    firstCertificate: () => signature.signer.certificate,
    read: () => file.stateOf(index),
    prepareCountersignature() {
      throw new SealwrightError('ERR_UNSUPPORTED_FORMAT', message('signing.countersign.pdf'));
    },
    async prepareExtension() {
      const reason = faultOf(signature);
      if (reason) {
        throw new SealwrightError(
          'ERR_SIGNATURE_BROKEN',
          message('pades-sign.not-extended', { field: id ?? '', reason }),
        );
      }
      const pdf = await file.copy.pdf();
      assertAppendable(pdf);
      assertPermitted(pdf, 'fill');
      return file.stateOf(index);
    },
  };
}
