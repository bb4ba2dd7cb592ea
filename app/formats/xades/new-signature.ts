/** A XAdES signature from its placement to its value, whether in a document, a container or another signature. */
import { toBase64 } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import type { Resolver } from '../../common/resolvers.js';
import { message } from '../../messages/message.js';
import type { Certificate } from '../../pki/certificate.js';
import type { DraftedSignature, PreparedSignature } from '../../signature/signing.js';
import { DEFAULT_CANONICALIZATION, elementNodes, writeCanonical } from '../../xml/c14n.js';
import type { XmlElement } from '../../xml/document.js';
import { checkIntegrity, signedInfoBytes } from '../../xmldsig/integrity.js';
import { DSIG } from '../../xmldsig/namespaces.js';
import { digestReference } from '../../xmldsig/references.js';
import { readSignature, type XmlSignature } from '../../xmldsig/signature.js';
import { draftSignature } from './build/draft-signature.js';
import type { SignatureStyle } from './build/draft.js';
import type { Placement } from './place/placement.js';
import type { Workspace } from './workspace.js';

export function prepareSignature(workspace: Workspace, placement: Placement, style: SignatureStyle): PreparedSignature {
  return {
    earlierSignatures: workspace.signatures.length,
    readInPieces: workspace.holder?.source,
    rehearse: () => rehearse(workspace, placement),
    async draft(signer) {
      const element = await placement.place(draftSignature(placement, style, signer));
      await workspace.assertEarlierSignaturesHold();
      await fillDigests(element, workspace.resolver);
      return drafted(element, workspace.resolver, signer.certificate);
    },
    save: (destination) => workspace.save(destination),
  };
}

/** Puts an empty signature in the real one's place, which shows all that the real one would disturb. */
async function rehearse(workspace: Workspace, placement: Placement): Promise<void> {
  if (!placement.parent) return;
  const { document } = await placement.place(`<ds:Signature xmlns:ds="${DSIG}"/>`);
  await workspace.assertEarlierSignaturesHold();
  // Each throws for a document that it cannot handle.
  writeCanonical(elementNodes(document.root, false), DEFAULT_CANONICALIZATION, () => undefined);
  document.toBytes();
}

/** Fills in the digests of a drafted signature where it stands: its ancestors' namespaces and xml:lang bear on them. */
async function fillDigests(element: XmlElement, resolver: Resolver): Promise<void> {
  const { references } = readSignature(element);
  const digests: string[] = [];
  for (const reference of references) digests.push(toBase64(await digestReference(reference, resolver)));
  references.forEach((reference, index) => {
    element.document.setText(reference.element.child(DSIG, 'DigestValue')!, digests[index]!);
  });
}

function drafted(element: XmlElement, resolver: Resolver, certificate: Certificate): DraftedSignature {
  const signature = readSignature(element);
  return {
    id: signature.id!,
    bytesToSign: signedInfoBytes(signature),
    async embed(value) {
      element.document.setText(signature.signatureValue!, toBase64(value));
      await assertIntact(signature, resolver, certificate);
    },
    firstCertificate: () => certificate,
    // Level B, the most common, loads neither of these.
    read: async (supplied) => (await import('./extend/steps.js')).readState(element, resolver, supplied),
    selfCheck: async () => (await import('./extend/soundness.js')).assertSound(element, resolver),
  };
}

async function assertIntact(signature: XmlSignature, resolver: Resolver, certificate: Certificate): Promise<void> {
  const { integrity, value, references } = await checkIntegrity(signature, resolver, [certificate.spki]);
  if (integrity === 'intact') return;
  if (value.status === 'invalid')
    throw new SealwrightError('ERR_KEY_MISMATCH', message('signing.self-check.key-mismatch'));
  const reason = value.status === 'valid' ? references.find((result) => result.reason)!.reason! : value.reason;
  throw new SealwrightError('ERR_SELF_CHECK', message('signing.self-check.failed', { reason: reason }));
}
