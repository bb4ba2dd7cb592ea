import { asMessage } from '../../messages/message.js';
import { worded } from '../../messages/words.js';
import { DEFAULT_CANONICALIZATION, elementNodes, writeCanonical } from '../../xml/c14n.js';
import { DSIG } from '../../xmldsig/namespaces.js';
import type { PlanOptions, SigningPlan } from '../options.js';
import type { Prepared } from './prepare.js';

/** Puts an empty signature in the real one's place, which shows all that the real one would disturb. */
export async function rehearse(prepared: Prepared, options: PlanOptions): Promise<SigningPlan> {
  const { workspace, placement, settings, packaging, output = prepared.suggested } = prepared;
  if (placement.parent) {
    const { document } = await placement.place(`<ds:Signature xmlns:ds="${DSIG}"/>`);
    await workspace.assertEarlierSignaturesHold();
    // Each throws for a document that it cannot handle.
    writeCanonical(elementNodes(document.root, false), DEFAULT_CANONICALIZATION, () => undefined);
    document.toBytes();
  }
  if (settings.level !== 'B') await (await import('../trust-context.js')).loadTrust(options);
  const earlierSignatures = workspace.signatures.length;
  return {
    packaging,
    level: settings.level,
    output,
    earlierSignatures,
    ...worded({ warnings: [...workspace.warnings].map(asMessage) }),
  };
}
