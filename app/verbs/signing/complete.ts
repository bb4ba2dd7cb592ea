import { asMessage } from '../../messages/message.js';
import { worded } from '../../messages/words.js';
import { throwIfCancelled } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { summarize } from '../../pki/certificate.js';
import { draftSignature } from '../../formats/xades/build/draft-signature.js';
import { fillDigests, fillValue } from '../../formats/xades/build/fill.js';
import type { SigningResult, SignOptions } from '../options.js';
import { confirmContainer, type Prepared } from './prepare.js';
import type { Raised } from './raise.js';

/** Makes the signature, raises it to its level and saves it. Whatever can fail without the key fails before its use. */
export async function completeSignature(prepared: Prepared, options: SignOptions): Promise<SigningResult> {
  const { workspace, placement, settings, packaging, output } = prepared;
  const { signer } = options;
  enforceLimit('signatures', workspace.signatures.length + 1);
  const element = await placement.place(draftSignature(placement, settings, signer));
  await workspace.assertEarlierSignaturesHold();
  await fillDigests(element, workspace.resolver);
  await confirmContainer(workspace, options);
  // Loading the trust options first finds a missing or damaged file among them while nothing is lost.
  const raiser =
    settings.level === 'B' ? undefined : await (await import('./raise.js')).raiserFor(workspace, options, signer);
  throwIfCancelled(options.signal);
  await fillValue(element, workspace.resolver, signer);
  const raised: Raised = (await raiser?.([element], settings.level)) ?? { level: 'B', demo: false };
  return {
    ...(await workspace.save({ ...options, output })),
    signatureIds: [element.attribute('Id')!],
    level: raised.level,
    packaging,
    signer: summarize(signer.certificate),
    demo: raised.demo || signer.certificate.demo,
    ...worded({ warnings: [...workspace.warnings].map(asMessage) }),
  };
}
