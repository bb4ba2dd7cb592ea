import { toBase64 } from '../../../common/bytes.js';
import { SealwrightError } from '../../../common/errors.js';
import type { Signer } from '../../../keys/signer.js';
import type { XmlElement } from '../../../xml/document.js';
import { checkIntegrity, signedInfoBytes } from '../../../xmldsig/integrity.js';
import { DSIG } from '../../../xmldsig/namespaces.js';
import { digestReference } from '../../../xmldsig/references.js';
import type { Resolver } from '../../../common/resolvers.js';
import { readSignature } from '../../../xmldsig/signature.js';

/** Fills in the digests of a drafted signature where it stands: its ancestors' namespaces and xml:lang bear on them. */
export async function fillDigests(element: XmlElement, resolver: Resolver): Promise<void> {
  const { references } = readSignature(element);
  const digests: string[] = [];
  for (const reference of references) digests.push(toBase64(await digestReference(reference, resolver)));
  references.forEach((reference, index) => {
    element.document.setText(reference.element.child(DSIG, 'DigestValue')!, digests[index]!);
  });
}

/** Has the key sign, then verifies the outcome as a recipient would. */
export async function fillValue(element: XmlElement, resolver: Resolver, signer: Signer): Promise<void> {
  const signature = readSignature(element);
  element.document.setText(signature.signatureValue!, toBase64(await signer.sign(signedInfoBytes(signature))));
  const { integrity, value, references } = await checkIntegrity(signature, resolver, [signer.certificate.spki]);
  if (integrity === 'intact') return;
  if (value.status === 'invalid') {
    const message =
      'The key made a signature that its certificate does not verify. Check that the two belong together.';
    throw new SealwrightError('ERR_KEY_MISMATCH', message);
  }
  const reason = value.status === 'valid' ? references.find((result) => result.reason)?.reason : value.reason;
  throw new SealwrightError('ERR_SELF_CHECK', `The new signature does not verify, so nothing was written. ${reason}`);
}
